"""`tune=true`, with a method whose best setting for each woman is known."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
import yaml

from fecgbench.bench.grid import run_grid
from fecgbench.bench.table import read_table
from fecgbench.bench.tuning import as_stored, tuned
from fecgbench.cli.main import main
from fecgbench.errors import InputError

PLANTED = '''
import numpy as np

def find(signals, fs, knob="plain"):
    """Finds 5 of a woman's 10 beats. `planted` finds all of woman 0's and 4 of any other's, and `good` 8."""
    with open("calls.log", "a") as log:
        print(1, file=log)
    woman = int(signals[0, 0])
    count = {"plain": 5, "planted": 4 if woman else 10, "good": 8, "same": 5}[knob]
    return (np.arange(100, 10_000, 1000) + 110 * woman)[:count]
'''
WOMEN = ("dataset=women", "method=planted.py:find", "channels=3", "engine=debug", "tune=true")


def f1_of(found):
    return 200 * found / (10 + found)


@pytest.fixture
def tune(lab):
    lab.write("planted.py", PLANTED)

    def tune(*settings):
        plan = lab.plan(*WOMEN, *settings)
        return tuned(run_grid(plan, lambda *progress: None), plan)

    return tune


def by_woman(results, column):
    return results.table.groupby("subject")[column].first().to_dict()


def test_a_setting_that_helps_only_one_subject_gives_her_no_gain(tune, lab):
    results = tune("method.knob=[plain,planted]")
    assert set(results.table["method"]) == {"find(tuned)"} and len(results.table) == 6
    # She is the only one who would gain by it, and she makes it win for the others, who lose by it.
    assert by_woman(results, "tuned_setting") == {
        "w0": "knob=plain",
        "w1": "knob=planted",
        "w2": "knob=planted",
    }
    assert by_woman(results, "f1") == pytest.approx({"w0": f1_of(5), "w1": f1_of(4), "w2": f1_of(4)})
    assert len(lab.calls()) == results.extractions == 12
    assert [(mark["method"], len(mark["correct_s"])) for mark in results.marks[::2]] == [
        ("find(tuned)", found) for found in (5, 4, 4)
    ]
    hers = results.tuning.query("subject == 'w0'")
    assert list(hers["f1_of_others"]) == pytest.approx([f1_of(5), f1_of(4)])


@pytest.mark.parametrize(("knobs", "winner"), [("plain,good", "good"), ("same,plain", "same")])
def test_a_setting_that_helps_all_wins_and_a_tie_goes_to_the_first(tune, knobs, winner):
    results = tune(f"method.knob=[{knobs}]", "window_ms=[25,50]")
    assert set(results.table["tuned_setting"]) == {f"knob={winner}"} and len(results.table) == 12


def test_each_point_of_a_datasets_sweep_has_its_own_choice(tune):
    table = tune("method.knob=[plain,planted]", "dataset.first=[0,1]").table
    assert table.query("subject == 'w1'").groupby("first")["tuned_setting"].first().to_dict() == {
        0: "knob=planted",
        1: "knob=plain",
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("method.knob=good", "none is swept"),
        ("method.knob=[plain,good] tune=maybe", "tune=true or tune=false"),
        ("method.knob=[plain,good] records=2", "two or more subjects"),
        ("dataset=spikes dataset.labelled=false method=finder method.late_ms=[0,1]", "needs labelled beats"),
        ("method=parrot method.fold_seed=[0,1]", "have learned from her"),
        ("method=parrot method.fold_seed=[0,1] method.train_on=women", "have learned from her"),
    ],
)
def test_a_choice_that_cannot_be_honest_is_refused(tune, settings, message):
    with pytest.raises(InputError, match=message):
        tune(*settings.split())


def test_a_learner_that_is_trained_on_other_women_can_be_tuned(tune):
    table = tune("method=parrot", "method.fold_seed=[0,1]", "method.train_on={name:women,first:5}").table
    assert set(table["method"]) == {"parrot(tuned)"} and not table["in_sample"].any()


def test_a_run_records_its_choices_reports_the_gain_and_can_be_checked_on_one_record(lab, tune, capsys):
    settings = [
        *WOMEN,
        "method.knob=[plain,planted]",
        "+method=finder",
        "report=fecgbench.report.tuned.write",
    ]
    assert main(lab.arguments(*settings, "report.reference=finder", "out=out", "~mlflow")) == 0
    assert "find(tuned): knob=planted was chosen in 2 of 3 folds." in capsys.readouterr().out
    assert pd.read_csv("out/tuning.csv")["chosen"].tolist() == [True, False, False, True, False, True]
    assert yaml.safe_load(Path("out/config.yaml").read_text(encoding="utf-8"))["tune"] is True
    assert not Path("out/sweep.md").exists()
    mean = (f1_of(5) + 2 * f1_of(4)) / 3
    assert pd.read_csv("out/paired.csv")["difference"].item() == pytest.approx(mean, abs=1e-3)

    plan, stored = lab.plan(*settings), read_table("out/scores.csv")
    sample = replace(plan, conditions=((plan.conditions[0][0], ("w1b",)),))
    again = as_stored(run_grid(sample, lambda *progress: None).table, plan, stored)
    assert list(again["method"]) == ["find(tuned)", "finder"] and again["f1"][0] == pytest.approx(f1_of(4))


def test_every_baseline_of_the_experiment_has_as_many_settings_and_its_default_first(lab, data_dir):
    plan = lab.plan("experiment=tuned", f"data_dir={data_dir}")
    params = {method.label: method.params for method in plan.methods}
    grids = {}
    for label, variant in plan.variants().items():
        grids.setdefault(variant.of, []).append(params[label])
    assert {len(grid) for grid in grids.values()} == {8} and len(grids) == 12
    assert all(grid[0] == params[name] for name, grid in grids.items())
