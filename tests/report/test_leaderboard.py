"""The reports that pool event scores, on tables whose figures can be worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from fecgbench.datasets.subjects import set_a_subject
from fecgbench.errors import InputError
from fecgbench.report import fetal_size, leaderboard, rhythms
from fecgbench.report.entries import entries_of
from fecgbench.report.events import event_sheet, pooled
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


def lines(path):
    return {
        line.split("|")[1].strip(): line
        for line in path.read_text(encoding="utf-8").splitlines()
        if line.startswith("|")
    }


def test_silence_does_not_improve_the_error_of_variability(by_rhythm):
    rows = by_rhythm[:3]
    assert pooled(rows.assign(rmssd_error_ms=[1, -4, np.nan]))["rmssd_error_ms"] == 4
    assert np.isnan(pooled(rows.assign(rmssd_error_ms=[1, np.nan, np.nan]))["rmssd_error_ms"])


def test_any_run_has_its_events_counted(by_rhythm):
    sheet, _ = event_sheet(entries_of(by_rhythm))
    assert list(sheet.rows[0][2:5]) == ["90 of 90", "3 of 15", "20.0"]


def test_rhythms_gives_each_rhythm_its_column(by_rhythm, tmp_path):
    metrics = rhythms.write(by_rhythm, tmp_path)
    assert metrics["kept_percent/ts_c"] == round(100 * 93 / 105, 2)
    rows = lines(tmp_path / "rhythms.md")
    assert "| Bigeminy | Dropped | Invented |" in rows[""] and "| 100 | 20 | 20.0 |" in rows["TS-c"]
    with pytest.raises(InputError, match=r"dataset\.size"):
        fetal_size.write(by_rhythm, tmp_path)


def test_size_0_gives_false_fetuses_and_no_f1(by_size, tmp_path):
    metrics = fetal_size.write(by_size, tmp_path)
    assert metrics["f1/ts_c"] == round(by_size.query("size == 1 and method == 'ts_c'")["f1"].mean(), 2)
    assert lines(tmp_path / "fetal_size.md")["TS-c"].endswith("| 33.3 |")


@pytest.fixture
def board(tmp_path):
    """Writes the leaderboard without its figure, and returns its numbers by measure and method."""

    def write(*tables, **options):
        with without_figures():
            leaderboard.write(pd.concat(tables, ignore_index=True), tmp_path, **options)
        return pd.read_csv(tmp_path / "leaderboard.csv").set_index(["measure", "method"])

    return write


def test_the_leaderboard_takes_each_column_from_its_own_rows(tidy, by_rhythm, by_size, tmp_path):
    two = tidy(LEVELS | {"jade": 40, "jade oracle": 99}).assign(cpu_s=0.25)
    one = tidy(LEVELS, n_channels=1).assign(f1=50.0, cpu_s=9.0)
    table = pd.concat([one, two, by_rhythm, by_size], ignore_index=True)
    metrics = leaderboard.write(table.assign(own_verdict=table["method"] == "matched"), tmp_path, version=7)
    assert metrics["f1_two_leads/jade"] == pytest.approx(40, abs=2)
    keys = ["odd_beats_kept", "invented_per_1000", "waveform_db", "false_fetuses", "cpu_s", "f1_one_lead"]
    assert [metrics[f"{key}/matched"] for key in keys] == [60, 20, 7, 33.33, 0.25, 50]
    assert "waveform_db/ts_c" not in metrics and "false_fetuses/ts_c" not in metrics
    text = (tmp_path / "leaderboard.md").read_text(encoding="utf-8")
    assert "Protocol version 7." in text
    rows = [line for line in text.splitlines() if line.startswith("| ")]
    assert [row.split(" | ")[0] for row in rows[1:4]] == ["| Matched", "| TS-c", "| JADE"]
    assert rows[1].startswith("| Matched | **50.0‡ (50.0 to 50.0)** |")
    assert rows[2].startswith("| TS-c | **50.0 (50.0 to 50.0)** |") and rows[2].count("**") == 4
    assert rows[3].startswith("| JADE | – |")
    assert (tmp_path / "leaderboard.png").read_bytes().startswith(b"\x89PNG")


def test_means_by_subject_by_record_and_without_the_simulated_records(tidy, board, tmp_path):
    table = tidy({"ours": 0, "theirs": 0}, records=6, n_channels=4)
    table["subject"] = table["record"].map(set_a_subject)  # a01, a02 and a06 are simulated; a04 is a05.
    table["f1"] = 100.0 - 60 * ((table["method"] == "theirs") & (table["subject"] == "set-a-a01"))
    theirs = board(table).loc["f1_four_leads", "theirs"]
    assert theirs[["value", "by_record", "women_only", "difference"]].tolist() == [85, 80, 100, -15]
    assert theirs["reference"] == "ours" and theirs["p"] > 0.05 and theirs["among_best"]
    assert "simulated: a01, a02, a06." in (tmp_path / "leaderboard.md").read_text(encoding="utf-8")


def test_heart_block_overlap_and_trusted_beats_are_counted_apart(tidy, transplanted, board):
    rhythms = transplanted({}, rhythm="steady"), transplanted({"invented": 50}, rhythm="complete_block")
    table = pd.concat([*rhythms, tidy(LEVELS).assign(overlapped_beats=20, overlapped_found=15)])
    judged = table["method"] == "matched"
    values = board(table.assign(own_verdict=judged, trusted_invented=np.where(judged, 1, np.nan)))["value"]
    assert (
        values["invented_per_1000"].tolist() == [20, 20] and values["invented_in_block"].tolist() == [500] * 2
    )
    assert values["overlapped_found"].tolist() == [75, 75]
    assert values["trusted_invented"].to_dict() == {"matched": 10}


def test_a_new_method_is_ranked_among_stored_rows_and_changes_no_other_p(tidy, board):
    table, shown = tidy({"matched": 90, "mine": 80, "ts_c": 88.5, "lms": 70}, records=10), []
    is_mine = table["method"] == "mine"
    before = board(table[~is_mine])
    after = board(
        table[is_mine], stored=leaderboard.StoredRows(table[~is_mine], ["Unlike."]), show=shown.append
    )
    assert [row[0] for row in shown[0].rows] == ["Matched", "TS-c", "> mine", "LMS"]
    assert "mine is number 3 of 4" in " ".join(shown[-1].notes) and "Unlike." in shown[-1].notes
    pd.testing.assert_series_equal(*(one["p_holm"]["f1_two_leads"].dropna() for one in (after, before)))
    assert after.loc[("f1_two_leads", "mine"), "p"] < 0.001
