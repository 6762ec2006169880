"""The leaderboard and the table of events, on tables whose figures can be worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from fecgbench.analysis.measures import RMSSD_ERROR
from fecgbench.bench.table import read_table, write_table
from fecgbench.datasets.subjects import set_a_subject
from fecgbench.report import leaderboard
from fecgbench.report.entries import entries_of
from fecgbench.report.estimates import estimate
from fecgbench.report.overview import event_sheet
from fecgbench.report.style import without_figures

LEVELS = {"ts_c": 70, "matched": 90}
EVENTS = {"early_beats": 0, "early_kept": 0, "pauses": 0, "pauses_kept": 0, "invented": 2}


@pytest.fixture
def transplanted(tidy):
    def build(scores, **setting):
        return tidy(LEVELS, records=3, n_channels=4, dataset="transplant", **setting).assign(
            **EVENTS | scores
        )

    return build


@pytest.fixture
def by_rhythm(transplanted):
    return pd.concat(
        [
            transplanted({}, rhythm="steady"),
            transplanted({"early_beats": 30, "early_kept": 30}, rhythm="bigeminy"),
            transplanted({"pauses": 5, "pauses_kept": 1}, rhythm="dropped"),
        ],
        ignore_index=True,
    )


@pytest.fixture
def by_size(transplanted):
    table = pd.concat([transplanted({"ser_db": 7.0}, size=size) for size in (1.0, 0.0)], ignore_index=True)
    table.loc[table["method"] == "ts_c", "ser_db"] = np.nan
    table.loc[table["size"] == 0, "fetal_detected"] = table["record"] == "a01"
    return table


def test_silence_does_not_improve_the_error_of_variability(by_rhythm):
    rows = by_rhythm[:3]
    rows = rows.assign(method="one")
    assert estimate(rows.assign(rmssd_error_ms=[1, -4, np.nan]), RMSSD_ERROR)["median"].item() == 4
    assert np.isnan(estimate(rows.assign(rmssd_error_ms=[1, np.nan, np.nan]), RMSSD_ERROR)["median"].item())


def test_any_run_has_its_events_counted(by_rhythm):
    sheet, _ = event_sheet(entries_of(by_rhythm))
    assert list(sheet.rows[0][2:5]) == ["90 of 90", "3 of 15", "20.0"]


@pytest.fixture
def board(tmp_path):
    """Writes the leaderboard without its figure, and returns its numbers by measure and method."""

    def write(*tables, **options):
        with without_figures():
            leaderboard.write(pd.concat(tables, ignore_index=True), tmp_path, **options)
        return pd.read_csv(tmp_path / "leaderboard.csv").set_index(["measure", "method"])

    return write


def test_the_leaderboard_takes_each_column_from_its_own_rows(tidy, by_rhythm, by_size, tmp_path, unrendered):
    two = tidy(LEVELS | {"jade": 40, "jade oracle": 99}).assign(cpu_s=0.25)
    one = tidy(LEVELS, n_channels=1).assign(f1=50.0, cpu_s=9.0)
    table = pd.concat([one, two, by_rhythm, by_size], ignore_index=True)
    held_out = {"held_out": tidy({"ts_c": 200, "not_run": 50}, dataset="silesia_b2")}
    table["own_verdict"] = table["method"] == "matched"
    metrics = leaderboard.write(table, tmp_path, version=7, committed=held_out)
    assert metrics["f1_two_leads/jade"] == pytest.approx(40, abs=2)
    keys = ["odd_beats_kept", "invented_per_1000_by_subject", "waveform_db", "false_fetuses", "cpu_s"]
    assert [metrics[f"{key}/matched"] for key in keys] == [60, 20, 7, 33.33, 0.25]
    assert "waveform_db/ts_c" not in metrics and "false_fetuses/ts_c" not in metrics
    text = (tmp_path / "leaderboard.md").read_text(encoding="utf-8")
    assert "ranked by F1 on two leads. Protocol version 7." in text
    matched, ts_c, jade = (line.split(" | ") for line in text.splitlines()[4:] if line.startswith("| "))
    assert matched[:4] == ["| 1", "Matched‡", "Matched", "**50.0**"] and matched[4].startswith("**")
    assert ts_c[:4] == ["| 2", "TS-c", "Su et al.", "**50.0**"] and not ts_c[4].startswith("**")
    assert (jade[3], ts_c[5], matched[5], matched[6]) == ("–", "100.0", "–", "0.25 |")
    assert (tmp_path / "leaderboard.png").exists()


def test_means_by_subject_by_record_and_without_the_simulated_records(tidy, board, tmp_path):
    table = tidy({"ours": 0, "theirs": 0}, records=6, n_channels=4)
    table["subject"] = table["record"].map(set_a_subject)  # a01, a02 and a06 are simulated; a04 is a05.
    table["f1"] = 100.0 - 60 * ((table["method"] == "theirs") & (table["subject"] == "set-a-a01"))
    theirs = board(table).loc["f1_four_leads", "theirs"]
    assert theirs[["value", "by_record", "women_only", "difference"]].tolist() == [85, 80, 100, -15]
    assert theirs[["reference", "wins", "ties", "losses", "p_max_t"]].tolist() == ["ours", 0, 3, 1, 1]
    assert theirs["among_best"] and not theirs["best"] and np.isnan(theirs["low"])
    details = (tmp_path / "details.md").read_text(encoding="utf-8")
    assert "simulated: a01, a02, a06." in details and "| 40.00, 100.00, 100.00, 100.00 |" in details


def test_steady_rhythm_abnormal_ones_and_heart_block_are_counted_apart(transplanted, board):
    levels = {"steady": 90.0, "early": 60.0, "run": 30.0, "complete_block": 10.0}
    values = board(*(transplanted({"f1": f1}, rhythm=rhythm) for rhythm, f1 in levels.items()))["value"]
    keys = ["f1_steady", "f1_abnormal", "f1_rhythms", "f1_in_block"]
    assert [values[key, "matched"] for key in keys] == [90, 45, 60, 10]


def test_a_copy_of_a_stored_method_gets_its_rank_marks_and_tests(tidy, board, tmp_path):
    table, shown = tidy({"a": 90, "b": 88.5, "c": 70}, records=10), []
    write_table(table, tmp_path / "scores.csv")
    stored = leaderboard.StoredRows(read_table(tmp_path / "scores.csv"), ["Unlike."])
    for name, rank in (("a", 1), ("b", 2)):
        copy = table[table["method"] == name].assign(method="mine")
        rows = board(copy, stored=stored, show=shown.append).loc["f1_two_leads"]
        same = ["value", "low", "high", "rank", "best", "among_best"] + ["p_max_t", "p_holm"] * (rank > 1)
        assert rows.loc["mine", same].tolist() == rows.loc[name, same].tolist()
        assert rows.loc["mine", "ties"] == (10 if rank == 1 else 0)
        assert f"mine is number {rank} of 4" in " ".join(shown[-1].notes) and "Unlike." in shown[-1].notes
    assert [row[1] for row in shown[-1].rows] == ["a", "b", "> mine", "c"]


def test_the_detector_follows_a_methods_settings_and_not_its_name(tidy, board):
    methods = [
        {"name": "stages", "label": "a", "function": "mine.py:stages"},
        {"name": "ts_c", "label": "b"},
        *({"name": "stages", "label": one, "tuned_as": "c", "detector": one} for one in ("paper", "matched")),
    ]
    shown = []
    board(tidy({"a": 90, "b": 70, "c": 50}, records=2), config={"methods": methods}, show=shown.append)
    assert [row[2] for row in shown[0].rows] == ["its own", "Su et al.", "Su et al. or Matched"]


def test_a_method_is_ranked_only_where_it_has_every_case(tidy, board):
    stored = pd.concat([tidy(LEVELS, n_channels=count) for count in (1, 2, 4)])
    mine, shown = pd.concat([tidy({"mine": 80}, n_channels=count) for count in (1, 4)]), []
    board(
        mine.query("channels in ['2', '1+2+3+4']"), stored=leaderboard.StoredRows(stored), show=shown.append
    )
    assert shown[0].rows[-1][:5] == ["–", "> mine", "its own", "–", "–"]
    notes = " ".join(shown[0].notes)
    assert "mine has no F1 on one lead" in notes and "mine is number 2 of 3 by F1 on four leads" in notes
