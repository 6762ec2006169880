from itertools import product

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest

from fecgbench.analysis.morphology import score_morphology
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError
from fecgbench.report import arrhythmia, delineation, figures, morphology, style, sweep
from fecgbench.report.layout import Layout, laid_out
from fecgbench.report.strips import most_irregular
from fecgbench.report.style import ratio_label


@pytest.fixture(autouse=True)
def no_pdf(monkeypatch):
    """Rendering is most of these tests' time."""
    monkeypatch.setattr(style, "_FORMATS", {"png": None})


@pytest.fixture(scope="module")
def table():
    """Three cases: a good one, one whose QT was lost, and a failed extraction."""
    case = Synthetic(seconds=12).load("s01")
    ecg, beats = case.fetal_ecg[0], case.fetal_beats
    good = {"error": "", "f1": 90.0, **score_morphology(ecg, beats, 0.9 * ecg, beats, 1000)}
    outcomes = {"good": good, "lost": good | {"qt_error_ms": np.nan}, "failed": {"error": "crash", "f1": 0.0}}
    keys = {"method": "proposed", "channels": "1+2", "n_channels": 2, "window_ms": 50, "ratio": 0.25}
    rows = [
        {
            **keys,
            "dataset": "semireal",
            "snr_db": snr_db,
            "oracle": False,
            "record": record,
            "subject": record,
            **outcome,
        }
        for snr_db, (record, outcome) in product((20, 5), outcomes.items())
    ]
    return pd.DataFrame([*rows, rows[0] | {"oracle": True, "f1": 100.0}])


def test_morphology_counts_failures_against_the_method(table, tmp_path):
    metrics = morphology.write(table, tmp_path)
    row = pd.read_csv(tmp_path / "waveform.csv").iloc[0]
    assert (row["qt_lost"], row["t_qrs_lost"]) == (2, 1) and np.isnan(row["qt_error_ms"])
    level = "proposed/2ch/ratio_0.25/20dB"
    assert (metrics[f"{level}/median_ser_db"], metrics[f"{level}/ser_db"]) == (20, 13.33)
    assert "Of 6 extractions, there is an NMDE of PR in 4" in (tmp_path / "waves.md").read_text("utf-8")
    assert {path.stem for path in tmp_path.glob("*.png")} == {"f1", "nmae", "nmde", "waveform"}


def test_morphology_takes_every_case_of_a_wider_sweep_and_each_once(table):
    wider = pd.concat(table.assign(seed=seed, window_ms=window) for seed in (0, 1) for window in (25, 50))
    cases = morphology.with_failures(wider.reset_index(drop=True))
    assert cases["seed"].value_counts().to_dict() == {0: 6, 1: 6}


def test_sweep_keeps_failures_and_leaves_out_the_oracle(table, tmp_path, unrendered):
    assert sweep.write(table, tmp_path) == {"proposed/f1_over_grid": 60}
    assert pd.read_csv(tmp_path / "sweep.csv")[["cases", "failed"]].to_numpy().tolist() == [[3, 1], [3, 1]]
    assert {"curves", "curves_ser", "heat_maps_f1", "heat_maps_ser"} <= {
        p.stem for p in tmp_path.glob("*.png")
    }


@pytest.mark.parametrize("report", [morphology, sweep])
def test_a_table_without_the_grid_is_refused(table, tmp_path, report):
    with pytest.raises(InputError, match="needs a grid"):
        report.write(table.drop(columns="ratio"), tmp_path)


def test_without_titles_a_figures_question_goes_to_its_caption(table, tmp_path, unrendered):
    with laid_out(Layout(titles=False), tmp_path):
        morphology.draw_ser(morphology.with_failures(table), tmp_path, "")
    assert (tmp_path / "waveform_caption.tex").read_text("utf-8").startswith(r"\caption{How close is")


def test_a_style_that_a_users_code_has_set_does_not_reach_the_figures():
    with mpl.rc_context({"figure.facecolor": "black"}), style.styled():
        assert style.page_figure(1, "").get_facecolor() == (1, 1, 1, 1)


def test_ratios_are_written_as_in_the_paper():
    assert [ratio_label(ratio) for ratio in (0.16667, 0.0625, 1, 0.003)] == ["1/6", "1/16", "1", "0.003"]


def test_a_strip_shows_the_premature_beat():
    beats = np.arange(0, 60_000, 400)
    beats[100] -= 150
    start, stop = most_irregular([beats], 60_000, 5)
    assert start < 39.2 and stop > 40.8
    assert most_irregular([beats[:0]], 8000, 5) == (0, 5)


def test_the_delineator_reports_held_out_records_apart(data_dir, tmp_path, monkeypatch):
    paths = delineation.record_paths(str(data_dir))
    monkeypatch.setattr(
        delineation, "record_paths", lambda _: {n: paths[n] for n in ("sel103", "sel302", "sel307")}
    )
    monkeypatch.setattr(delineation, "TUNED_ON", {"sel103", "sel302"})
    metrics = delineation.write(tmp_path)
    assert min(value for name, value in metrics.items() if name.endswith("within_percent")) >= 90
    by_record = pd.read_csv(tmp_path / "errors_by_record.csv")
    assert set(by_record.loc[by_record["records"] == "held out", "record"]) == {"sel307"}
    assert metrics["held_out/t_end_mae_ms"] != metrics["t_end_mae_ms"]


@pytest.mark.parametrize(
    ("paper", "drawn"), [({"s02": [1, 3]}, ["s02"]), ({"ARR_03": [3, 4]}, ["s01", "s02"])]
)
def test_arrhythmia_draws_the_papers_records_or_else_those_present(tmp_path, paper, drawn, unrendered):
    dataset = Synthetic(records=2, seconds=10, ratio=0.4, snr_db=30)
    metrics = arrhythmia.write(tmp_path, dataset, ["proposed"], paper, seconds=8)
    assert sorted(path.name for path in tmp_path.glob("*_strips.png")) == [
        f"{name}_strips.png" for name in drawn
    ]
    assert min(metrics.values()) > 80
    assert "f1" not in pd.read_csv(tmp_path / "pairs.csv")
    assert "| Su et al. | – |" in (tmp_path / "agreement.md").read_text("utf-8")  # It is lent no verdict.


@pytest.mark.filterwarnings("ignore:The records on disk")
def test_the_papers_figures_are_drawn(data_dir, tmp_path, unrendered):
    figures.write(tmp_path, ["proposed"], [{"fetus": 119, "ratio": 0.25, "snr_db": 20}], str(data_dir))
    names = {"combinations", "steps", "a06", "a59", "simulated_119"}
    assert {path.stem for path in tmp_path.glob("*.png")} == names
