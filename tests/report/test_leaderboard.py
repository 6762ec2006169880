"""The reports that pool event scores, on tables whose figures can be worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from fecgbench.errors import InputError
from fecgbench.report import fetal_size, leaderboard, rhythms
from fecgbench.report.tables.entries import entries_of
from fecgbench.report.tables.events import event_sheet, pooled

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
        line.split("|")[1].strip(): line for line in path.read_text().splitlines() if line.startswith("|")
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


def test_the_leaderboard_takes_each_column_from_its_own_rows(tidy, by_rhythm, by_size, tmp_path):
    two = tidy(LEVELS | {"jade": 40, "jade oracle": 99}).assign(cpu_s=0.25)
    one = tidy(LEVELS, n_channels=1).assign(f1=50.0, cpu_s=9.0)
    metrics = leaderboard.write(pd.concat([one, two, by_rhythm, by_size], ignore_index=True), tmp_path)
    assert metrics["f1_two_leads/jade"] == pytest.approx(40, abs=2)
    rows = lines(tmp_path / "leaderboard.md")
    assert list(rows)[2:] == ["Matched", "TS-c", "JADE"]
    assert rows["Matched"].endswith("| **60‡** | **20‡** | **7.0‡** | **1‡** | **0.25** |")
    assert rows["TS-c"].startswith("| TS-c | **50.0** |") and "| – | **1** |" in rows["TS-c"]
    assert rows["JADE"].startswith("| JADE | – |")
