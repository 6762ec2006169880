import numpy as np
import pandas as pd
import pytest

from fecgbench.analysis.morphology import score_intervals
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError
from fecgbench.report import scalp, waves
from fecgbench.report.style import without_figures
from fecgbench.values import Extraction


@pytest.fixture(scope="module")
def scores():
    case = Synthetic(seconds=20, ratio=0.4, snr_db=30).load("s01")
    weights = np.array([1.0, 0])
    perfect = Extraction(case.fetal_beats, case.maternal_beats, 0.9 * case.fetal_ecg[0], weights=weights)
    return score_intervals(case, (0, 1), perfect)


def test_the_scorer_sets_each_range_beside_its_truth(scores):
    assert scores["ser_db"] == pytest.approx(20)
    for name in ("pr_ms", "qt_ms", "t_qrs"):
        assert scores[f"{name}_low"] < scores[f"{name}_true"] < scores[f"{name}_high"]


def test_wrong_invented_and_failed_cases_all_count(scores, tmp_path, unrendered):
    keys = {
        "method": "matched",
        "channels": "1+2",
        "n_channels": 2,
        "oracle": False,
        "window_ms": 50,
        "p_wave": 0.08,
    }
    good = keys | scores | {"t_wave": 0.12, "error": ""}
    rows = [
        good, good, good | {"qt_ms_true": 999}, keys | {"t_wave": 0.12, "error": "crash"},
        good | {"t_wave": 0}, good | {"t_wave": 0, "qt_ms": np.nan},
    ]  # fmt: skip
    table = pd.DataFrame(rows).assign(record=list("abcdab"), subject=list("abcdab"))
    metrics = waves.write(table, tmp_path)
    names = ("given_percent", "right_percent", "in_range_percent", "invented_percent")
    assert [metrics[f"matched/2ch/qt_ms/{name}"] for name in names] == pytest.approx(
        [75, 200 / 3, 200 / 3, 50]
    )
    with pytest.raises(InputError, match="needs a grid"):
        waves.write(table.drop(columns="t_wave"), tmp_path)


def test_intervals_agree_with_the_scalp_lead_and_a_crash_is_a_row(data_dir, tmp_path, monkeypatch):
    extract = scalp.Variant.extract
    monkeypatch.setattr(
        scalp.Variant, "extract", lambda self, *given: 1 / 0 if self.label == "ekf" else extract(self, *given)
    )
    with without_figures():
        metrics = scalp.write(tmp_path, ["matched", "ekf"], minutes=1, data_dir=str(data_dir))
    assert (metrics["matched/leads/pr_ms/both"], metrics["matched/leads/pr_ms/agree_percent"]) == (5, 100)
    assert metrics["ekf/leads/pr_ms/both"] == 0
    shown = (tmp_path / "intervals.md").read_text("utf-8")
    assert "| Matched‡ |" in shown and "| EKF |" in shown
    likeness = pd.read_csv(tmp_path / "average_beat.csv", index_col="method")
    assert likeness["failed"].to_dict() == {"matched": 0, "ekf": 5, "Null†": 0}
    assert likeness.loc["matched", "median_beat_correlation"] > 0.9
