"""Methods that learn, against one that can only repeat what it was shown."""

import json
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.bench.training import deal
from fecgbench.errors import InputError
from fecgbench.report.entries import entries_of


def learn(lab, *settings, in_workers=False):
    run = lab.grid if in_workers else lab.inline
    return run("dataset=women", "method=parrot", "method.folds=2", "channels=[1,2]", *settings)


def forget_other_folds(lab):
    """Without workers the folds share one process, and so the parrot's global memory."""
    lab.edit("toy_learners.py", "REMEMBERED.update(self.beats)", "pass")


def lessons():
    return [json.loads(line) for line in Path("fits.log").read_text(encoding="utf-8").splitlines()]


def test_a_method_that_memorises_scores_0_unless_folds_are_by_record(lab):
    honest = learn(lab, in_workers=True).table
    assert (len(honest), set(honest.f1), set(honest.error), honest.in_sample.any()) == (6, {0}, {""}, False)
    forget_other_folds(lab)
    leaky = learn(lab, "method.fold_by=record", "method.folds=4", "dataset.count=2").table
    assert (set(leaky.f1), leaky.in_sample.all()) == ({100}, True)


def test_models_are_cached_and_a_lost_one_alone_is_fitted_again(lab):
    first = learn(lab)
    assert (first.fits.from_cache.tolist(), sorted(first.fits.cases)) == ([False, False], [2, 4])
    max(lab.folder.glob("cache/*/*.npz"), key=lambda path: b"model.npy" in path.read_bytes()).unlink()
    assert sorted(learn(lab, "method.label=renamed").fits.from_cache) == [False, True]
    assert len(lessons()) == 3


def test_a_change_of_the_mothers_labels_alone_fits_the_models_again(lab):
    learn(lab)
    assert not learn(lab, "dataset.maternal_beat=60").fits.from_cache.any()


def test_there_is_a_model_for_each_count_of_channels_or_one_for_all(lab):
    elsewhere = ("channels=[[1],[2,3],[1,3]]", "method.train_on={name:women,first:5,count:1}")
    assert len(learn(lab, *elsewhere).table) == 18
    assert lessons() == [["w5a:a", "w5b:a"], ["w5a:bc", "w5a:ac", "w5b:bc", "w5b:ac"]]
    assert len(learn(lab, *elsewhere, "method.train_channels=all").table) == 18
    assert lessons()[2:] == [["w5a:abc", "w5b:abc"]]


def test_a_woman_in_both_datasets_is_kept_out_of_her_own_model(lab):
    lab.write("dataset/clinic.yaml", "_target_: toy_data.Women\nfirst: 2\ncount: 2\n")
    forget_other_folds(lab)
    results = learn(lab, "method.train_on=clinic")
    assert set(results.table.f1) == {0}
    assert results.fits[["held_out", "cases"]].values.tolist() == [["", 4], ["w2a w2b", 2]]


def test_a_fit_that_fails_costs_the_rows_of_its_fold(lab):
    results = learn(lab, "dataset.count=2", "method.fails_without=w1", in_workers=True)
    assert results.table.error.tolist() == ["", "", *["In fit: KeyError: 'w1'"] * 2]
    assert (
        "raise KeyError(self.fails_without)"
        in results.tracebacks["parrot on record w1a of women, channels 1+2"]
    )


def test_a_fit_has_the_time_limit_for_each_of_its_cases(lab):
    lab.edit("toy_learners.py", "raise KeyError(self.fails_without)", "__import__('time').sleep(600)")
    hanging = ("method.fails_without=w9", "method.train_on={name:women,first:5,count:1}", "records=1")
    results = learn(lab, *hanging, "engine.timeout_s=0.25", in_workers=True)
    assert results.table.error.tolist() == ["In fit: It was stopped after 0.5 s (engine.timeout_s)."]


def test_dask_fits_models_that_the_local_engine_resumes(lab):
    pytest.importorskip("distributed")
    elsewhere = ("dataset.count=1", "method.train_on={name:women,first:5,count:1}")
    assert set(learn(lab, "engine=dask", *elsewhere, in_workers=True).table.error) == {""}
    again = learn(lab, *elsewhere)
    assert (again.fits.from_cache.all(), again.from_cache) == (True, 2)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("records=2", "nothing to learn from once the subject of w0a is held out"),
        ("method.train_on={name:spikes,labelled:false}", "spikes has no labelled beats"),
        ("method.train_on=nowhere", "Unknown dataset 'nowhere'"),
        ("method.folds=1", "a count from 2"),
        ("method.fold_by=woman", "subject or record"),
    ],
)
def test_a_mistake_is_named(lab, setting, message):
    with pytest.raises(InputError, match=message):
        learn(lab, setting, "engine=debug")


def test_a_method_is_in_sample_where_it_says_that_it_was_trained(lab):
    table = lab.grid("-m", "dataset=spikes,women", "method.trained_on=women", "engine=debug").table
    assert (table.in_sample == (table.dataset == "women")).all()
    with pytest.warns(UserWarning, match="'set-a', which is none of .*cinc2013"):
        lab.plan("method=finder", "method.trained_on=set-a")


def test_training_on_adfecgdb_marks_its_excerpts_in_set_a(lab, data_dir):
    settings = ("dataset=cinc2013", "records=[a01,a04]", "channels=all", "engine=debug")
    assert lab.grid(*settings, "method.trained_on=adfecgdb").table.in_sample.tolist() == [False, True]


def test_a_tuned_method_is_in_sample_by_what_it_is_and_not_by_its_label(lab, data_dir):
    methods = "[{name:varanini,label:strict},{name:finder,label:matched_filter}]"
    table = lab.grid("dataset=cinc2013", "records=1", "channels=1", f"method={methods}", "engine=debug").table
    assert [(one.method, one.in_sample) for one in entries_of(table)] == [
        ("strict", True),
        ("matched_filter", False),
    ]


@given(st.lists(st.integers(0, 12), min_size=1), st.integers(2, 6), st.integers(0, 9))
def test_folds_are_even_and_do_not_depend_on_the_records_order(subjects, folds, seed):
    fold_of = deal(subjects, folds, seed)
    assert fold_of == deal(subjects[::-1], folds, seed)
    sizes = Counter(fold_of[subject] for subject in subjects).values()
    assert len(sizes) == min(folds, len(set(subjects)))
    assert max(sizes) - min(sizes) <= max(Counter(subjects).values())


def test_the_seed_changes_the_folds():
    assert deal(range(20), 5, seed=0) != deal(range(20), 5, seed=1)
