"""A sweep, from the ways to ask for one to its table, figures and runs in MLflow."""

from pathlib import Path

import pandas as pd
import pytest

from fecgbench.bench.grid import run_grid
from fecgbench.bench.sweep import sweep_of
from fecgbench.bench.tracking.description import run_outcome
from fecgbench.cli.main import main
from fecgbench.report import sweep
from fecgbench.report import sweep as figures
from fecgbench.report.sweep import sweep_summary, value_labels


@pytest.mark.parametrize(
    "settings",
    [
        "-m dataset.snr_db=20,5 dataset.ratio=1/6,0.07",
        "dataset.snr_db=[20,5] dataset.ratio=[1/6,0.07]",
        "grid={dataset.snr_db:[20,5],dataset.ratio:[1/6,0.07]}",
        "+grid.dataset.snr_db=[20,5] dataset.ratio=[1/6,0.07]",
    ],
)
def test_each_way_to_ask_for_a_sweep_gives_the_same_points(lab, settings):
    plan = lab.plan("method=finder", *settings.split())
    points = [(condition.settings["snr_db"], condition.settings["ratio"]) for condition, _ in plan.conditions]
    assert points == [(20, 1 / 6), (20, 0.07), (5, 1 / 6), (5, 0.07)]
    assert plan.config["swept"] == ["dataset.snr_db", "dataset.ratio"]


def test_a_list_is_no_sweep_where_the_setting_takes_a_list(lab):
    lab.write("banded.py", "def find(signals, fs, band_hz: float | list = 5, edges=None): ...")
    settings = ["dataset=spikes", "dataset.gap_s=[1,2]", "method=[banded.py:find,proposed,parrot]"]
    settings += ["method.band_hz=[5,9]", "method.edges=[1,2]", "method.mains_hz=[50,60]"]
    plan = lab.plan(*settings, "method.train_on=[spikes,women]", "window_ms=[25,50]")
    assert (len(plan.conditions), len(plan.methods), plan.config.get("swept")) == (1, 3, None)


def test_a_list_of_a_methods_parameter_makes_variants(lab):
    variants = lab.plan("method=proposed", "method.noise_factor=[3/2,2]").methods
    assert {one.label: one.params["noise_factor"] for one in variants} == {
        "proposed(noise_factor=3/2)": 1.5,
        "proposed(noise_factor=2)": 2,
    }


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([0.2, 0.07], "0.2 0.07"),
        ([0.166667, 0.07, 3.0], "1/6 0.07 3"),
        ([0.25, 0.16667, 0.125], "1/4 1/6 1/8"),
        ([0.33, 0.0625, 0.143], "0.33 0.0625 0.143"),
        (["white", 20], "white 20"),
    ],
)
def test_values_are_shown_as_typed(values, shown):
    assert " ".join(value_labels(values).values()) == shown


def test_a_sweep_prints_one_table_and_its_figures_lead_the_page(lab, capsys):
    lab.write("plain.py", "import toy_methods\n\ndef plain(x, fs):\n    return toy_methods.finder(x, fs)\n")
    settings = ["method=[finder,plain.py:plain]", "dataset.height=[1,0.07]", "method.late_ms=[0,100]"]
    assert main(lab.arguments(*settings, "channels=3", "out=out", "~mlflow", "engine=debug")) == 0
    printed = capsys.readouterr().out
    assert printed.count("Mean F1") == 1 and f"Figure:  {Path('out/curves.png')}" in printed
    scores = pd.read_csv("out/sweep.csv").set_index(["method", "height", "method.late_ms"])["f1"]
    assert len(scores) == 8
    assert set(scores[scores > 0].index) == {("finder", 1, 0), ("plain", 1, 0), ("plain", 1, 100)}
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert page.index('alt="curves.png"') < page.index('alt="heat_maps_f1.png"') < page.index("<h2>Scores")


def test_mlflow_gets_a_run_for_each_point_with_plain_numbers(lab):
    settings = ["dataset=spikes", "method=finder", "dataset.height=[1,0.07]", "method.late_ms=[0,30]"]
    plan = lab.plan(*settings, "window_ms=[25,50]", "channels=3", "engine=debug")
    results = run_grid(plan, lambda *progress: None)
    outcome = run_outcome(plan, results, {}, [], sweep_of(plan, results.table), lab.folder, lab.folder)
    keys = ("method", "dataset.height", "method.late_ms", "window_ms")
    f1 = {tuple(child.params[key] for key in keys): child.outcome.metrics["f1"] for child in outcome.children}
    assert len(f1) == 8
    assert {point for point, score in f1.items() if score == 100} == {
        ("finder", "1", "0", "25"),
        ("finder", "1", "0", "50"),
        ("finder", "1", "30", "50"),
    }


def cases(methods):
    """Two women at two points. The first has two records, and the first of those two channel sets."""
    rows = [("a", "a1", 100.0), ("a", "a1", 0.0), ("a", "a2", 50.0), ("b", "b1", 20.0)]
    table = pd.DataFrame(rows, columns=["subject", "record", "f1"]).assign(
        error="", oracle=False, window_ms=50
    )
    return pd.concat(
        table.assign(method=method, noise=noise, f1=table["f1"] - rank)
        for rank, method in enumerate(methods)
        for noise in ("white", "muscle")
    )


def test_each_woman_counts_once_and_two_of_them_bound_nothing():
    summary = sweep_summary(cases(["proposed"]), ["noise"])
    assert summary[["f1", "f1_low", "f1_high"]].to_numpy().tolist() == [[35, 0, 100]] * 2


def test_among_many_methods_the_papers_and_the_best_other_stand_out(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(figures, "save_png_and_pdf", lambda figure, stem: drawn.append(figure))
    sweep.write_sweep(cases(["ekf", "lms", "rls", "esn", "mine", "proposed"]), ["noise"], tmp_path)
    (legend,) = drawn[0].legends
    assert {text.get_text() for text in legend.texts} == {
        "EKF (35.0)",
        "mine (31.0)",
        "Su et al. (30.0)",
        "3 others",
    }
