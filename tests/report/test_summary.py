import math

import numpy as np
import pandas as pd
import pytest

from fecgbench.analysis.measures import RIGHT_VERDICTS
from fecgbench.errors import InputError
from fecgbench.report import paper, published
from fecgbench.report.entries import entries_of, has_failed, method_label, relabelled
from fecgbench.report.estimates import estimate
from fecgbench.report.events import failure_notes
from fecgbench.report.overview import brief_overview
from fecgbench.report.paired import paired_tests, pairs_of
from fecgbench.report.published import distribution, paper_table
from fecgbench.report.sheet import Bold, as_markdown, as_text
from fecgbench.report.style import without_figures
from fecgbench.report.summary import overview, summary_text, write_summary


def test_best_median_and_mean_over_channel_sets(tidy):
    table = tidy({"proposed": 0}, records=2, n_channels=1)
    table["f1"] = [90, 100, 100, 0, 20, 40, 60, 80]
    table["mae_ms"] = [1, 4, 6, math.nan, 2, 20, 30, 9]
    figures = distribution(entries_of(table)[0])
    assert figures["mean"]["f1"].tolist() == [55, 70, 80, 40, 90, 72.5, 61.25]
    assert figures.loc[("mae_ms", "best"), "mean"] == (5 + 9) / 2  # Of the best F1, not the least MAE.
    assert figures.loc[("mae_ms", "median"), "mean"] == (4 + 14.5) / 2
    assert figures.loc[("f1", "1"), ["sd", "median", "q1"]].tolist() == pytest.approx([70 / 2**0.5, 55, 37.5])


def test_a_failed_case_counts_as_zero_and_is_reported(tidy):
    table = tidy({"proposed": 200}, records=4, n_channels=4)
    table.loc[0, ["f1", "mae_ms", "fetal_detected", "error"]] = [0, math.nan, False, "crashed"]
    row = overview(entries_of(table))[1].iloc[0]
    assert (row["f1"], row["mae_ms"], row["errors"], row["fetal_detected"]) == (75, 5, 1, 3)


@pytest.mark.parametrize("none", ["", math.nan])
def test_a_scorers_error_is_no_failure_of_the_method(tidy, none):
    table = tidy({"mine": 200}, records=2, n_channels=4).assign(error=none)
    assert not has_failed(table).any()
    table["error"] = ["Scorer mine: ValueError", none]
    assert not failure_notes(table) and estimate(table, RIGHT_VERDICTS)["by_subject"].item() == 100
    assert "1 case in which only a scorer failed" in " ".join(overview(entries_of(table))[0].notes)


def test_a_run_and_not_a_label_says_what_is_a_variant():
    methods = [
        {"name": "ts_c", "label": "ts_c(fast=1)", "function": "mine.py:ts_c"},
        {"name": "net", "label": "net(2)(rate=1)", "variant_of": "net(2)", "function": "mine.py:net"},
        {"name": "ekf", "label": "ekf(a=1)", "variant_of": "ekf", "tuned_as": "ekf(tuned)"},
    ]
    with relabelled({"net": "Other", "net(2)": "Ours"}, {"methods": methods}):
        shown = [method_label(one) for one in ("ts_c(fast=1)", "net(2)(rate=1)", "ekf(tuned)", "net(3)")]
    assert shown == ["ts_c(fast=1)", "Ours (rate=1)", "EKF (tuned)", "net(3)"]


def test_notes_speak_only_of_what_a_table_shows(tidy):
    entries = entries_of(tidy({"a": 90, "b": 80}, records=2, n_channels=4))
    printed, (sheet, _) = as_text(brief_overview(entries), 100), overview(entries)
    assert "Bold" not in printed and "IQR" not in printed
    assert "Bold marks" in as_markdown(sheet) and "Bold" not in as_markdown(sheet.with_columns(["Se"]))


def test_oracles_and_tuned_methods_are_marked_and_an_oracle_never_wins(tidy):
    levels = {"matched": 80, "jade": 30, "jade oracle": 95}
    sheet, _ = paper_table(entries_of(tidy(levels)))
    assert sheet.header[2:] == ["Matched‡", "JADE‡", "JADE†‡"]
    assert [isinstance(cell, Bold) for cell in sheet.rows[0][2:]] == [True, False, False]
    assert "‡" not in summary_text(tidy(levels, dataset="synthetic"))
    assert [e.in_sample for e in entries_of(tidy({"a": 1, "b": 2}), in_sample=["b"])] == [False, True]


def test_paired_tests_find_a_real_difference_and_no_other(tidy):
    table = tidy({"base": 80, "better": 85, "same": 80}, records=20).sample(frac=1, random_state=0)
    _, tests = paired_tests(pairs_of(entries_of(table), ["base"]))
    better, same = (tests.query("measure == 'f1' and method == @m").iloc[0] for m in ("better", "same"))
    assert better["low"] < 5 < better["high"]
    assert better["p_holm"] == pytest.approx(2 * better["p"]) and better["p"] < 1e-6
    assert same["low"] < 0 < same["high"]
    assert same["p_holm"] > 0.05


def test_with_a_fixed_family_no_other_method_changes_a_p_value(tidy):
    table = tidy({"base": 80, "a": 81, "b": 80, "newcomer": 90}, records=12)

    def p_of(*methods):
        pairs = pairs_of(entries_of(table[table["method"].isin(["base", *methods])]), ["base"])
        return paired_tests(pairs, family=["a", "b"])[1].query("measure == 'f1'").set_index("method")

    whole = p_of("a", "b", "newcomer")
    assert (
        whole["p_holm"]["a"]
        == p_of("a", "b")["p_holm"]["a"]
        == p_of("a")["p_holm"]["a"]
        == 2 * whole["p"]["a"]
    )
    assert whole["p_max_t"]["a"] == p_of("a", "b")["p_max_t"]["a"]
    assert whole["p_holm"]["newcomer"] == pytest.approx(3 * whole["p"]["newcomer"])
    assert whole.loc["newcomer", ["wins", "ties", "losses", "p_max_t"]].tolist() == [12, 0, 0, 2 / 2**12]


def test_published_figures_agree_with_the_papers_text():
    figures = published.published().query("method == 'proposed'")
    figures = figures.set_index(["n_channels", "window_ms", "measure", "row"])[["mean", "sd"]]
    assert figures.loc[2, 50, "f1", "1+4"].tolist() == [93.21, 14.31]
    assert figures.loc[3, 50, "mae_ms", "1+2+4"].tolist() == [5.64, 5.11]
    assert figures.loc[1, 50, "f1", "best"].tolist() == [88.05, 23.08]
    assert figures.loc[2, 10, "mae_ms", "best"].tolist() == [3.21, 1.99]


def test_the_comparison_subtracts_the_published_figure_and_says_when_it_is_not_like_for_like(tidy):
    table = tidy({"proposed": 200, "jade": 200, "jade oracle": 200, "mine": 200})
    sheet, numbers = published.comparison(published.comparable(entries_of(table)))
    assert set(zip(numbers["method"], numbers["oracle"], strict=True)) >= {
        ("proposed", False),
        ("jade", True),
    }
    assert numbers.query("method == 'jade'")["oracle"].all()
    differences = numbers.query("method == 'proposed' and measure == 'f1'").set_index("row")["difference"]
    assert differences[["1+4", "mean"]].tolist() == pytest.approx([6.79, 13.55], abs=0.005)
    assert "8 records" in sheet.notes[0]

    _, some = published.comparison(entries_of(table.query("method == 'proposed' and channels < '2'")))
    assert set(some["row"]) == {"1+2", "1+3", "1+4"}
    assert not published.comparable(entries_of(table.assign(protocol="whole")))
    assert not published.comparable(entries_of(table.assign(dataset="folder")))


def test_the_comparison_for_a_screen_has_a_line_for_each_method_and_then_narrow_tables(tidy):
    entries = published.comparable(entries_of(tidy({"proposed": 200, "ts_pca": 200})))
    first, *each = published.readable_comparison(entries)
    assert first.rows[0] == ["Su et al.", "86.45", "100.00", "+13.55", "6.95", "5.00", "−1.95"]
    assert [(sheet.title, len(sheet.header)) for sheet in each] == [("Su et al.", 5), ("TS-PCA", 5)]
    assert each[0].rows[0][1:] == ["1+2", "86.62 ± 23.34", "100.00 ± 0.00", "+13.38"]


def test_in_sample_marks_whole_labels_and_methods_that_saw_the_records(tidy, tmp_path):
    table = tidy({"net": 1, "net_big": 2, "other": 3}, records=2, n_channels=4)
    assert [e.in_sample for e in entries_of(table, in_sample="net_big")] == [False, True, False]
    trained = table.assign(in_sample=(table["method"] == "net") & (table["record"] == "a01"))
    assert [e.in_sample for e in entries_of(trained)] == [True, False, False]
    with pytest.warns(UserWarning, match="report.reference names nett, but the methods are net, "):
        write_summary(table.assign(f1=np.nan), tmp_path, reference="nett")


def test_groups_are_reported_apart(tidy, tmp_path, unrendered):
    parts = [tidy({"a": level, "b": 0}, 3, n_channels=4, snr_db=snr) for level, snr in ((200, 20), (-99, 5))]
    metrics = write_summary(pd.concat(parts), tmp_path, reference="b", writes=["table", "paired", "boxplots"])
    assert (metrics["snr_db=20/f1/a"], metrics["snr_db=5/f1/a"]) == (100, 0)
    assert pd.read_csv(tmp_path / "snr_db=20/table.csv")["a mean"].tolist() == [100, 5]
    assert set(pd.read_csv(tmp_path / "snr_db=5/paired.csv")["reference"]) == {"b"}
    assert (tmp_path / "snr_db=5/boxplots.png").exists()


def test_a_run_in_which_everything_failed_is_still_reported(tidy, tmp_path, unrendered):
    table = tidy({"proposed": -99, "$x^$": -99}, records=1, n_channels=3).assign(
        mae_ms=np.nan, error="crashed"
    )
    assert write_summary(table, tmp_path).items() >= {"f1/proposed": 0, "f1/$x^$": 0}.items()
    assert "nan" not in summary_text(table) + (tmp_path / "paired.md").read_text(encoding="utf-8")


def test_unlabelled_records_get_verdicts_and_no_f1(tidy, tmp_path):
    table = tidy({"proposed": 90}, dataset="nifeadb").assign(f1=np.nan, mae_ms=np.nan)
    assert "48/48" in summary_text(table)
    assert "F1" not in summary_text(table)
    assert write_summary(table, tmp_path) == {}


def test_with_two_windows_no_two_columns_share_a_name(tidy):
    header = paper_table(entries_of(tidy({"a": 50, "a oracle": 60}, 2, windows=(25, 50))))[0].header
    assert header[2:] == ["a 25 ms", "a 50 ms", "a† 25 ms", "a† 50 ms"]


def test_an_experiment_chooses_what_is_written_and_printed(tidy, tmp_path):
    table, shown = tidy({"proposed": 200, "ts_pca": 90, "mine": 80}, records=2), []
    write_summary(table, tmp_path, writes="paired", prints="comparison", show=shown.append)
    assert {path.stem for path in tmp_path.iterdir()} == {"paired", "paired_tabular"}
    (first, _, mine), f1 = shown[0].rows, table.query("method == 'mine'")["f1"].mean()
    assert first[:4] == ["Su et al.", "86.45", "100.00", "+13.55"] and len(shown) == 1
    assert mine[:4] == ["mine", "–", f"{f1:.2f}", "–"]
    with pytest.raises(InputError, match=r"report\.writes names pairs"):
        write_summary(table, tmp_path, writes="pairs")


def test_the_papers_claims_are_tested_beside_its_own_differences(tidy, tmp_path):
    def part(name, levels, **setting):
        return tidy(levels, records=7, **setting).assign(
            part=name, f1=lambda rows: rows["method"].map(levels)
        )

    two = part("two_channels", {"proposed": 90, "svd_top1": 80, "ts_pca": 90, "saver": 99})
    one = part("one_channel", {"proposed": 70}, n_channels=1)
    with without_figures():
        paper.write(pd.concat([two, one, part("windows", {"proposed": 90}, windows=(25, 50))]), tmp_path)
    assert {path.stem for path in tmp_path.glob("*.md")} == {"table_1", "table_3", "table_4", "claims"}
    rows = [line.split(" | ") for line in (tmp_path / "claims.md").read_text(encoding="utf-8").splitlines()]
    found = {(row[1], row[2]): (row[3], row[-1]) for row in rows if len(row) > 1}
    assert found["Proposed", "SVD top-1"] == ("+9.0", "shown |")
    assert found["Proposed", "TS-PCA"] == ("+3.0", "not shown |")
    assert found["Proposed, 2 leads", "Proposed, 1 lead"] == ("+15.9", "shown |")
    assert found["Proposed 25 ms, 2 leads", "SAVER‡, 2 leads"] == ("+1.3", "reversed |")


def test_the_terminal_table_fits_its_width(tidy, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    text = summary_text(tidy({"matched": 95, "proposed": 85}, records=3, windows=(10, 25, 50)))
    assert max(map(len, text.splitlines())) <= 80
    assert "Su et al. 25 ms" in text and "bold" not in text.lower()
