import numpy as np
import pandas as pd
import pytest

from fecgbench.report.reliability import calibration, kept_curve, write_reliability


def test_calibrated_confidence_lies_on_the_diagonal():
    rng = np.random.default_rng(0)
    confidence = np.append(rng.uniform(size=20_000), 1.0)
    bins = calibration(
        pd.DataFrame({"confidence": confidence, "correct": rng.uniform(size=20_001) < confidence})
    )
    assert len(bins) == 10
    np.testing.assert_allclose(bins["right"], bins["confidence"], atol=0.03)


def test_dropping_the_doubted_beats_takes_their_misses_along():
    right = [True] * 8 + [False] * 2
    beats = pd.DataFrame(
        {"confidence": np.where(right, 0.9, 0.1), "correct": right, "missed": [0] * 8 + [1, 1]}
    )
    curve = kept_curve(beats, missed=2).set_index("kept_percent")
    assert curve.loc[[100, 80, 50], "f1"].tolist() == pytest.approx([80, 100, 100])
    assert curve.loc[[100, 80, 50], "f1_of_all"].tolist() == pytest.approx([80, 1600 / 18, 1000 / 15])
    assert curve.loc[[100, 80], "threshold"].tolist() == [0.1, 0.9]
    assert kept_curve(beats.assign(confidence=0.5), missed=2)["f1"].to_numpy() == pytest.approx(80)


def test_verdicts_are_counted_also_for_a_method_without_beats(tidy, tmp_path):
    table = tidy({"proposed": 0, "silent": -99}, records=4, n_channels=4)
    table.loc[table["method"] == "proposed", ["f1", "fetal_detected"]] = [
        [99, False], [95, True], [70, True], [10, True],
    ]  # fmt: skip
    keys = ["dataset", "protocol", "record", "channels", "method", "window_ms"]
    beats = table.query("method == 'proposed'")[keys].assign(
        confidence=[0.9, 0.9, 0.3, 0.3], correct=[True, True, True, False], missed=0
    )
    assert write_reliability(table, beats, tmp_path) == pytest.approx({
        "good_absent/proposed": 1, "failed_present/proposed": 1, "ece/proposed": 0.15, "auc/proposed": 0.833,
        "good_absent/silent": 0, "failed_present/silent": 0,
    })  # fmt: skip
    assert (tmp_path / "reliability.png").stat().st_size


def test_a_method_without_a_verdict_gets_dashes(tidy, tmp_path, unrendered):
    table = tidy({"proposed": 10}, records=2).assign(own_verdict=False, tp=3, fp=1, fn=1)
    assert write_reliability(table, pd.DataFrame(), tmp_path) == {}
    assert "| Su et al. |" + " – |" * 5 + " 75.00 | – |" in (tmp_path / "verdicts.md").read_text("utf-8")
