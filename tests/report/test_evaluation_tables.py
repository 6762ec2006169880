"""The tables that every run writes for a manuscript: by record, of the heart rate, and of the waveform."""

import numpy as np
import pandas as pd
import pytest

from fecgbench.report.entries import entries_of
from fecgbench.report.fidelity import write_fidelity
from fecgbench.report.heart_rate import write_heart_rate
from fecgbench.report.records import write_records


def lines(path):
    return path.read_text("utf-8").splitlines()


def test_each_record_has_a_row_and_the_counts_are_pooled(tidy, tmp_path):
    table = tidy({"mine": 0}, records=3, n_channels=4).drop(columns=["sensitivity", "ppv"])
    table = table.assign(
        tp=[90, 10, 0], fp=[10, 0, 0], fn=[10, 0, 40], f1=[90, 100, 0], error=["", "", "crash"]
    )
    write_records(entries_of(table), tmp_path)
    shown = lines(tmp_path / "records" / "mine.md")
    assert "| a01 | 100 | 90 | 10 | 10 | 90.00 | 90.00 | 90.00 | 81.82 |" in shown
    assert "| a03 | 40 | 0 | 0 | 40 | 0.00 | 0.00 | 0.00 | 0.00 |" in shown
    assert "| Pooled | 150 | 100 | 10 | 50 | 66.67 | 90.91 | 76.92 | 62.50 |" in shown
    assert "| Mean | – | – | – | – | 63.33 | 63.33 | 63.33 | 60.61 |" in shown
    assert any("failed on a03" in line for line in shown)


def test_labels_that_make_the_same_file_name_get_a_file_each(tidy, tmp_path):
    write_records(entries_of(tidy({"a/b": 90, "A_b": 80, "..": 70}, records=1, n_channels=4)), tmp_path)
    assert sorted(path.name for path in tmp_path.rglob("*.md")) == ["A_b_2.md", "a_b.md", "method.md"]


def test_the_limits_of_agreement_allow_for_two_records_of_one_woman(tidy, tmp_path, unrendered):
    errors = [np.array([0.0, 2]), np.array([5.0, 7]), np.array([5.0, 7])]
    table = tidy({"mine": 90}, records=3, n_channels=4).assign(
        subject=list("abb"),
        reference_epochs=4,
        rated_epochs=2,
        rate_bias_bpm=[one.mean() for one in errors],
        rate_rmse_bpm=[np.sqrt(np.mean(one**2)) for one in errors],
    )
    marks = [
        row | {"true_bpm": np.full(2, 140.0), "found_bpm": 140 + one}
        for row, one in zip(table.to_dict("records"), errors, strict=True)
    ]
    assert write_heart_rate(entries_of(table), marks, tmp_path) == {
        "rate_bias_bpm_pooled/mine": 4.33, "rate_lower_limit_bpm/mine": -2.85,
        "rate_upper_limit_bpm/mine": 11.52,
    }  # fmt: skip
    assert "| mine | 6 | 50.0 | – | +4.33 | −2.85 to +11.52 |" in lines(tmp_path / "heart_rate.md")
    assert (tmp_path / "bland_altman.png").exists()


def test_every_method_has_its_null_row_and_the_bands_are_stated(tidy, tmp_path):
    table = tidy({"waves": 90, "beats": 90}, records=2, n_channels=4, dataset="adfecgdb")
    table = table.assign(scalp_null_r_wide=0.6, scalp_null_r_narrow=0.8)
    table.loc[table["method"] == "waves", ["scalp_r_wide", "scalp_r_narrow"]] = 0.7, 0.9
    assert write_fidelity(entries_of(table), tmp_path)["scalp_r_narrow/waves"] == pytest.approx(0.9)
    assert lines(tmp_path / "scalp.md")[2:8] == [
        "| Method | Waveform | 1 to 100 Hz† | 7.5 to 75 Hz† |",
        "|:--|:--|--:|--:|",
        "| waves | Its own | 0.700 | 0.900 |",
        "| waves | Null | 0.600 | 0.800 |",
        "| beats | Its own | – | – |",
        "| beats | Null | 0.600 | 0.800 |",
    ]
    assert set(pd.read_csv(tmp_path / "scalp.csv")["method"]) == {"waves", "beats"}
