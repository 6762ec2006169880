"""`method=stages` in a run: its settings, its cache and its reports."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fecgbench
from fecgbench.analysis.scores import score_beats
from fecgbench.bench.settings.methods import own_method
from fecgbench.errors import InputError
from fecgbench.methods.sharing import forget_shared, sharing
from fecgbench.report import stages
from fecgbench.report.style import without_figures

EXAMPLE = f"{Path(__file__).parents[2] / 'examples/own_canceller/canceller.py'}:cancel"
MINE = """
import numpy as np

def cancel(lead, fs, maternal_beats, gain=1.0):
    return gain * lead

def find(residuals, fs, maternal_beats, shift=0):
    return maternal_beats[:-1] + shift

def labelled(lead, fs, maternal_beats, label='a'):
    return lead

def method(signals, fs):
    return []
"""


@pytest.fixture
def plan(lab):
    lab.write("mine.py", MINE)
    return lambda *overrides: lab.plan("dataset=spikes", "method=stages", *overrides)


def test_a_pair_that_is_a_whole_method_shares_its_results(plan):
    staged = plan("method.canceller=su_wu", "method.neighbours=9").methods[0]
    assert staged.identity() == plan("method=su_wu", "method.neighbours=9").methods[0].identity()


def test_the_cache_follows_a_stages_code_and_only_the_parameters_that_it_has(plan, lab):
    sweep = ("method.canceller=[ts_c,mine.py:cancel]", "method.detector=matched", "method.gain=[1,2]")
    before = [one.identity() for one in plan(*sweep).methods]
    assert before[0] == before[1] == plan("method.canceller=ts_c", sweep[1]).methods[0].identity()
    assert len(set(before)) == 3
    lab.edit("mine.py", "gain * lead", "gain * lead / 2")
    after = [one.identity() for one in plan(*sweep).methods]
    assert [one == other for one, other in zip(before, after, strict=True)] == [True, True, False, False]


def test_each_canceller_of_a_sweep_keeps_its_own_defaults(plan):
    methods = plan("method.canceller=[su_wu,ts_c]").methods
    assert [one.params["second_pass"] for one in methods] == [False, True]


def test_a_pair_is_in_sample_where_either_stage_was_tuned_and_is_named_by_both(plan):
    made = plan("method.canceller=[ts_c,mine.py:cancel]", "method.detector=[paper,matched]")
    assert ["cinc2013" in made.trained_on[one.label] for one in made.methods] == [False, True, False, True]
    assert list(made.labels.values()) == [
        "TS-c + Su et al.",
        "TS-c + Matched",
        "cancel + Su et al.",
        "cancel + Matched",
    ]
    assert plan("method.canceller=mine.py:cancel").labels == {"stages": "cancel"}


def test_only_a_canceller_that_leaves_the_mother_in_is_warned_of(plan):
    [case] = fecgbench.cases("synthetic", records=1, seconds=10)
    idle, sound = (plan(f"method.canceller={one}").methods[0] for one in ("mine.py:cancel", EXAMPLE))
    with pytest.warns(fecgbench.SignalWarning, match="left most of the mother's QRS"):
        idle(case.recording.signals[:1], case.recording.fs)
    with warnings.catch_warnings(action="error"):
        sound(case.recording.signals[:1], case.recording.fs)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("method.canceller=ts", "Unknown canceller 'ts'"),
        ("method.detector=[paper,7]", "Unknown detector 7"),
        ("method.detector=mine.py:method", "must be a function of .samples, fs, maternal_beats."),
        ("method.canceller=mine.m", "can only be a whole method"),
        ("method.canceller=mine.py:labelled", "parameter `label`"),
        ("method.gain=2", "no setting method.gain.*noise_factor"),
        ("method.voters=0", "voters is 0"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(plan, setting, message):
    with pytest.raises(InputError, match=message):
        plan(setting)


def test_a_methods_file_gives_its_stages_to_extract(lab):
    lab.write("mine.py", MINE)
    lab.write("pair.yaml", "name: stages\ncanceller: ts_c\ndetector: mine.py:find\nshift: 100")
    label, method = own_method(str(lab.conf / "pair.yaml"))
    found = method(next(iter(fecgbench.cases("synthetic", seconds=8))).recording.signals[:1], 1000)
    assert (label, found.fetal_beats.tolist()) == ("pair", (found.maternal_beats[:-1] + 100).tolist())


@pytest.mark.usefixtures("lab")
def test_a_sweep_of_stages_gives_the_matrix_and_the_cancellers_own_scores():
    def nothing(lead, fs, maternal_beats):
        return lead

    with without_figures():
        table = fecgbench.run(
            dataset={"name": "synthetic", "seconds": 10, "ratio": 0.3},
            method={"name": "stages", "canceller": [EXAMPLE, nothing], "detector": ["paper", "power_mf"]},
            records=1,
            channels=[[1]],
            report={"function": "fecgbench.report.stages.write"},
            engine="debug",
            mlflow=False,
        )
    folder = Path(table.attrs["folder"])
    matrix = pd.read_csv(folder / "matrix.csv")
    assert list(table["error"]) == [""] * 4
    assert list(matrix["canceller"]) == [EXAMPLE, EXAMPLE, "<nothing>", "<nothing>"]
    assert list(matrix["by_subject"] > 90) == [True, True, False, False]
    assert list(pd.read_csv(folder / "paired.csv")["changed"]) == ["The canceller", "The detector"]
    assert table["mother_left_overlapped_db"][1] < -12
    assert table["mother_left_overlapped_db"][3] == pytest.approx(0, abs=1)

    config = {"methods": [{"name": "stages", "label": one, "canceller": one} for one in table["method"]]}
    metrics = stages.write_cancellers(table, folder, config)
    assert metrics[f"fetus_lost_clear_percent/{table['method'][1]}"] == pytest.approx(
        table["fetus_lost_clear_percent"][1], abs=0.01
    )


def test_on_set_a_the_detector_of_matched_gains_on_the_papers(plan, data_dir):
    methods = [one.load() for one in plan("method.detector=[paper,matched]").methods]
    gains = []
    for case in fecgbench.cases("cinc2013", records=10, data_dir=data_dir):
        with sharing():
            found = [method(case.recording.signals[1:2, :30000], 1000).fetal_beats for method in methods]
        true = case.fetal_beats[case.fetal_beats < 30000]
        gains.append(np.diff([score_beats(true, beats, 1000, 50).f1 for beats in found]))
    forget_shared()
    assert np.mean(gains) > 4
