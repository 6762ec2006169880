"""A sweep, from the ways to ask for one to its table, figures and runs in MLflow."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fecgbench.bench.grid import run_grid
from fecgbench.bench.sweep import sweep_of
from fecgbench.bench.tracking.description import run_outcome
from fecgbench.cli.main import main
from fecgbench.report import sweep
from fecgbench.report.estimates import estimate
from fecgbench.report.layout import Layout, laid_out
from fecgbench.report.sweep import value_labels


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


def test_a_sweep_prints_one_table_and_its_figures_lead_the_page(lab, capsys, unrendered):
    lab.write("plain.py", "import toy_methods\n\ndef plain(x, fs):\n    return toy_methods.finder(x, fs)\n")
    settings = ["method=[finder,plain.py:plain]", "dataset.height=[1,0.07]", "method.late_ms=[0,100]"]
    assert main(lab.arguments(*settings, "channels=3", "out=out", "~mlflow", "engine=debug")) == 0
    printed = capsys.readouterr().out
    assert (
        printed.count("F1 (%) by") == 1
        and "in-sample" in printed
        and f"Figure:  {Path('out/curves.png')}" in printed
    )
    scores = pd.read_csv("out/sweep.csv").set_index(["method", "height", "method.late_ms"])["f1_by_subject"]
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
    estimates = estimate(results.table, "f1", by="height")
    in_mlflow = [child.outcome.metrics["f1_by_subject"] for child in outcome.children]
    assert sorted(in_mlflow) == sorted(estimates["by_subject"])


def cases(methods, **settings):
    """Two women at each point. The first has two records, and the first of those two channel sets."""
    rows = [("a", "a1", "1", 100.0), ("a", "a1", "2", 0.0), ("a", "a2", "1", 50.0), ("b", "b1", "1", 20.0)]
    table = pd.DataFrame(rows, columns=["subject", "record", "channels", "f1"])
    table = table.assign(dataset="toy", n_channels=1, error="", oracle=False, window_ms=50)
    return pd.concat(
        table.assign(method=method, f1=table["f1"] - rank, **dict(zip(settings, point, strict=True)))
        for rank, method in enumerate(methods)
        for point in product(*settings.values())
    )


@pytest.fixture
def drawn(monkeypatch):
    """The figures of a sweep by their names, drawn but not rendered."""
    figures = {}
    monkeypatch.setattr(
        sweep, "save_figure", lambda stem, draw, *data: figures.update({stem.name: draw(*data)})
    )
    return figures


def test_each_woman_counts_once_and_two_of_them_bound_nothing(tmp_path, drawn):
    sheet = sweep.write_sweep(cases(["proposed"], noise=["white", "muscle"]), ["noise"], tmp_path)
    assert sheet.rows == [["white", "35.0"], ["muscle", "35.0"]]
    assert "in-sample" not in sheet.notes[0]


def test_among_many_methods_the_papers_the_users_and_the_best_other_stand_out(tmp_path, drawn):
    methods = ["ekf", "lms", "rls", "esn", "mine", "proposed"]
    sweep.write_sweep(cases(methods, noise=["white", "muscle"]), ["noise"], tmp_path)
    (legend,) = drawn["curves"].subfigs[0].legends
    assert [text.get_text() for text in legend.texts] == ["EKF", "mine", "Su et al.", "3 others"]


def test_the_legend_reads_in_the_order_of_the_table_and_f1_ends_at_100(tmp_path, drawn):
    table = cases(["ekf", "lms", "rls", "esn", "ts_c"], snr_db=[10, 20])
    table["f1"] = np.where(table["method"] == "esn", 100, 99)
    with laid_out(Layout(width_in=3.5), tmp_path):
        sheet = sweep.write_sweep(table, ["snr_db"], tmp_path)
    figure = drawn["curves"]
    figure.draw_without_rendering()
    boxes = {text.get_text(): text.get_window_extent() for text in figure.subfigs[0].legends[0].texts}
    assert sorted(boxes, key=lambda name: (-round(boxes[name].y0), boxes[name].x0)) == sheet.header[1:]
    assert figure.axes[0].get_ylim()[1] < 101


def test_a_third_setting_gives_panels_and_is_not_averaged_away(tmp_path, drawn):
    table = cases(["proposed"], ratio=[0.1, 0.2, 0.4], snr_db=[10, 20], noise=["white", "muscle"])
    table["f1"] -= 7 * ((table["snr_db"] == 20) & (table["noise"] == "muscle"))
    sweep.write_sweep(table, ["ratio", "snr_db", "noise"], tmp_path)
    means = {axes.get_title(): axes.lines[0].get_ydata().tolist() for axes in drawn["curves"].axes}
    assert means.pop("SNR 20 dB\nNoise: muscle") == [28] * 3
    assert list(means.values()) == [[35] * 3] * 3
    assert len(drawn["heat_maps_f1"].axes) == 2
