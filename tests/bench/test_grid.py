"""The tidy table, against toys whose scores are known."""

import os

import pandas as pd
import pytest

from fecgbench.bench.columns import COLUMNS
from fecgbench.bench.grid import run_grid
from fecgbench.bench.table import read_table, write_table
from fecgbench.errors import InputError


def test_there_is_a_row_for_each_record_pair_and_window(lab):
    table = lab.grid("method.late_ms=20", "window_ms=[10,50]").table
    assert tuple(table.columns[: len(COLUMNS)]) == COLUMNS
    expected = [(r, c, w) for r in ("t0", "t1") for c in ("1+2", "1+3", "2+3") for w in (10, 50)]
    assert list(zip(table.record, table.channels, table.window_ms, strict=True)) == expected
    assert table.f1.tolist() == [0, 100] * 6
    assert set(table[table.window_ms == 50].bias_ms) == {20}


def test_a_sweep_is_one_table_with_a_column_or_a_label_for_what_varies(lab):
    table = lab.inline("-m", "dataset.height=1,0.1", "method.late_ms=0,60", "channels=1,all").table
    assert list(table.columns[1:5]) == ["dataset", "protocol", "height", "record"]
    assert set(table.channels) == {"1", "2", "3", "1+2+3"}
    assert table.groupby(["height", "method"]).tp.mean().to_dict() == {
        (1, "finder(late_ms=0)"): 20,
        (1, "finder(late_ms=60)"): 0,
        (0.1, "finder(late_ms=0)"): 0,
        (0.1, "finder(late_ms=60)"): 0,
    }


def test_trimmed_ends_and_unlabelled_stretches_are_not_scored(lab):
    table = lab.inline("-m", "protocol=whole,paper", "dataset.gap_s=[4,5]").table
    assert table.groupby("protocol").tp.mean().to_dict() == {"whole": 18, "paper": 10}
    assert set(table.f1) == {100}


def test_the_oracle_row_is_apart_and_each_beat_is_judged(lab):
    results = lab.inline("method=chooser", "records=1", "channels=[1,2]", "report=toy_reports.count_beats")
    assert results.table[["oracle", "tp", "fp", "fn"]].values.tolist() == [
        [False, 18, 1, 2],
        [True, 20, 0, 0],
    ]
    beats = results.beats
    assert beats[~beats.correct][["time_s", "confidence"]].values.tolist() == [[5.0, 0.1]]
    assert beats[beats.missed > 0][["time_s", "missed"]].values.tolist() == [[2.25, 1], [3.75, 1]]


def test_the_oracle_counts_cases_that_failed_or_had_no_alternatives(lab):
    mishaps = "    if signals[0, 0] == -1:\n        return [250]\n    assert signals[0, 0] != -2\n"
    lab.edit("toy_methods.py", "    right = ", mishaps + "    right = ")
    table = lab.grid("method=chooser", "channels=1", "dataset.unreadable=[t1]").table
    assert table.oracle.tolist() == [False, True] * 6
    oracle = table[table.oracle]
    assert oracle.tp.tolist() == [1, 0, 20, 0, 0, 0]
    assert (oracle.error != "").tolist() == [False, True, False, True, True, True]
    assert oracle.invented.isna().all()


def test_without_labels_there_is_never_an_f1(lab):
    table = lab.grid("dataset.labelled=false", "method.mishap=raise").table
    assert (table.error != "").sum() == 1
    assert table.f1.isna().all()


@pytest.mark.parametrize(
    ("mishap", "error"), [("raise", "ZeroDivisionError"), ("exit", "SystemExit"), ("crash", "crashed")]
)
def test_a_mishap_costs_one_row(lab, mishap, error):
    table = lab.grid(f"method.mishap={mishap}", "dataset.count=3").table
    (failed,) = table[table.f1 != 100].itertuples()
    assert (len(table), failed.record, failed.channels, failed.f1, failed.fn) == (9, "t1", "2+3", 0, 20)
    assert error in failed.error


def test_an_unreadable_record_keeps_its_rows(lab):
    table = lab.grid("dataset.unreadable=[t0]").table
    assert table.f1.tolist() == [0, 0, 0, 100, 100, 100]
    assert table.error[0] == "OSError: torn file"
    with pytest.raises(InputError, match=r"No record of spikes.*torn file"):
        lab.grid("dataset.unreadable=[t0,t1]")


def test_channels_that_no_record_has_are_a_mistake(lab):
    with pytest.raises(InputError, match="needs 4 channels, but the records have 3"):
        lab.grid("channels=[1,4]")


def test_scorers_add_columns_and_one_that_fails_spoils_nothing(lab, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "4")
    scorers = "scorers=[toy_reports.broken,toy_reports.peak,toy_reports.threads]"
    row = lab.grid("method=chooser", "channels=[2,3]", scorers).table.iloc[0]
    assert (row.tp, row.peak, row.first_row, row.threads) == (18, pytest.approx(1 / 3), 1, 1)
    assert row.error == "Scorer broken: KeyError: 'qt'"


@pytest.mark.parametrize("column", ["height", "invented", "part"])
def test_a_scorer_cannot_overwrite_a_setting_or_a_score(lab, column):
    lab.write("clash.py", f"def score(case, channels, extraction):\n    return {{'{column}': 7}}\n")
    table = lab.inline("-m", "dataset.height=1,2", "method=chooser", "scorers=clash.score").table
    assert set(table.height) == {1, 2}
    assert set(table[~table.oracle].error) == {f"Scorer score: the table already has the columns {column}."}


def test_a_bug_keeps_its_traceback_from_the_users_first_frame(lab):
    ((place, trace),) = lab.grid("method.mishap=raise").tracebacks.items()
    assert place == "finder on record t1 of spikes, channels 2+3"
    assert "toy_methods.py" in trace.splitlines()[1]
    assert "lambda: 1 / 0" in trace


def test_the_debug_engine_runs_here_and_raises_the_error_itself(lab):
    with pytest.raises(ZeroDivisionError):
        lab.grid("method.mishap=raise", "engine=debug")
    assert lab.calls() == [os.getpid()] * 6
    assert not (lab.folder / "cache").exists()


def test_the_table_survives_its_file_and_text_stays_text(lab):
    table = lab.inline("channels=1", "records=1").table.assign(record=["007", "NA", "=1+1"], cpu_s=0.5)
    write_table(table, lab.folder / "scores.csv")
    assert ",'=1+1," in (lab.folder / "scores.csv").read_text(encoding="utf-8")
    pd.testing.assert_frame_equal(read_table("scores.csv"), table, check_dtype=False)
    write_table(table.assign(format_version=99), lab.folder / "scores.csv")
    with pytest.raises(InputError, match="format version 1"):
        read_table("scores.csv")


def test_a_worker_that_has_grown_by_a_large_library_is_kept(lab):
    """This rests on a private setting of loky, which a release may drop."""
    grow = "import time\n\nWEIGHTS = b'1' * 400_000_000\ntime.sleep(1.1)  # Loky looks once a second.\n"
    lab.write("toy_weights.py", grow)
    lab.edit(
        "toy_methods.py", '    with Path("calls.log")', '    import toy_weights\n\n    with Path("calls.log")'
    )
    lab.grid("records=1")
    assert len(set(lab.calls())) == 1


def test_a_baseline_and_a_function_with_its_beats_get_the_same_row(lab):
    lab.write(
        "same.py",
        "import fecgbench\ndef same(x, fs):\n    return fecgbench.extract(x, fs, 'ts_c').fetal_beats\n",
    )
    data = ["dataset=synthetic", "dataset.seconds=8", "dataset.ratio=[0,0.2]", "records=1", "channels=[1,2]"]
    table = lab.grid(*data, "method=[ts_c,same.py:same,matched]", "engine=debug").table
    rows = {
        name: one.drop(columns=["method", "cpu_s"]).reset_index(drop=True)
        for name, one in table.groupby("method")
    }
    of_beats = rows["same"].columns[rows["same"].notna().any()]  # The function gives no waveform to score.
    assert {"f1", "mae_ms", "invented", "fetal_detected"} <= set(of_beats)
    pd.testing.assert_frame_equal(rows["ts_c"][of_beats], rows["same"][of_beats])
    assert rows["same"].trusted_invented.isna().all()
    assert rows["ts_c"].invented[0] > 5 and rows["ts_c"].trusted_invented.isna().all()
    assert not rows["ts_c"].own_verdict.any() and rows["matched"].own_verdict.all()
    assert rows["matched"].trusted_invented.tolist() == [0, 0]


def test_progress_names_the_method_under_way(lab):
    told = []
    run_grid(lab.plan("dataset=spikes", "method=finder", "engine=debug"), lambda *one: told.append(one))
    assert told[-1] == (2, 2, "running finder")


def test_a_run_counts_a_diagnosed_mistake_also_from_the_cache(lab):
    lab.write("flat.py", "def flat(signals, fs):\n    return []\n")
    for _ in range(2):
        (line,) = lab.inline("method=flat.py:flat", "dataset.height=[2,3]").warning_lines()
        assert line.startswith("(12×) flat gave almost no beats")
        assert line.endswith("[first: flat on record t0 of spikes (height=2), channels 1+2]")
