import json

import numpy as np
import pandas as pd
import pytest

from fecgbench import InputError, SignalWarning, analyse, read
from fecgbench.cli.main import main
from fecgbench.datasets.folder import Folder
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.io.wfdb_writing import write_signals

FS = 256


def simulated(seconds=12):
    return Synthetic(seconds=seconds, fs=FS, ratio=0.35, snr_db=25).load("s01")


def save_as_the_page_does(path, beats, fs=FS):
    path.write_text("sample,time_s\n" + "".join(f"{b},{b / fs:.4f}\n" for b in beats), encoding="utf-8")
    return path


def test_saved_beats_come_back_exactly_and_serve_as_labels(tmp_path):
    case, out = simulated(100), tmp_path / "out"
    write_signals(tmp_path / "rec", case.recording)
    beats = case.fetal_beats.copy()
    seam = np.searchsorted(beats, 50 * FS)
    beats[seam] -= 30
    beats = np.delete(beats, 20)
    file = save_as_the_page_does(tmp_path / "rec_fqrs.csv", beats)

    assert main(["extract", str(tmp_path / "rec.hea"), "--beats", str(file), "--out", str(out)]) == 0
    table, summary = pd.read_csv(out / "beats.csv"), json.loads((out / "summary.json").read_bytes())
    assert table["sample"].tolist() == beats.tolist()
    assert (table.confidence == 1).all()
    assert (summary["beats_given"], summary["fetal_probability"], summary["warnings"]) == (True, None, [])
    assert (summary["rhythm"]["early_beats"], summary["rhythm"]["pauses"]) == (1, 1)
    assert summary["intervals"]["qrs_ms"]
    truth = summary["blocks"][0]["weights"] @ case.fetal_ecg[:, : 45 * FS]
    assert np.corrcoef(read(out / "separated").signals[0, : 45 * FS], truth)[0, 1] > 0.8
    assert Folder(str(tmp_path)).load("rec").fetal_beats.tolist() == beats.tolist()

    again = ["--beats", str(out / "beats.csv"), "--out", str(out), "--overwrite"]
    assert main(["extract", str(tmp_path / "rec.hea"), *again]) == 2  # It would replace its input.


def test_samples_seconds_and_a_table_give_the_same():
    case = simulated()
    found = analyse(case.recording)
    assert not found.summary["beats_given"]
    samples = found.beats["sample"].to_numpy(copy=True)
    for beats in (samples[::-1], list(samples / FS), found.beats):
        assert analyse(case.recording, beats=beats).beats["sample"].tolist() == samples.tolist()
    found.beats.loc[5, "sample"] += 1  # Its time is rounded, so the sample counts.
    assert analyse(case.recording, beats=found.beats).beats["sample"][5] == found.beats["sample"][5]
    found.beats.loc[5, "sample"] += 20
    with pytest.raises(InputError, match=r"differ: sample .* time_s"):
        analyse(case.recording, beats=found.beats)


@pytest.mark.filterwarnings("ignore::fecgbench.SignalWarning")
@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_few_beats_stay_even_at_the_recordings_ends(tmp_path, count):
    beats = [12 * FS - 1, 0, 110, 220, 330][:count]
    file = save_as_the_page_does(tmp_path / "beats.csv", sorted(beats))
    assert analyse(simulated().recording, beats=file).beats["sample"].tolist() == sorted(beats)


def test_unusable_time_keeps_its_beats_and_is_no_pause_without_them():
    case = simulated(20)
    signals, beats = case.recording.signals.copy(), case.fetal_beats
    signals[:, 9 * FS : 11 * FS] = np.nan
    through = analyse(signals, fs=FS, beats=beats)
    assert through.beats["sample"].tolist() == beats.tolist()
    assert through.beats.rr_ms.isna().sum() == 1
    around = analyse(signals, fs=FS, beats=beats[np.isfinite(signals[0, beats])])
    assert (around.beats.rr_ms.isna().sum(), around.summary["rhythm"]["pauses"]) == (2, 0)


def save_with_stretches(path, beats, *stretches):
    rows = [f"{b},{b / FS:.6f},beat,,,2" for b in beats] + [f",,{k},{a},{b},2" for k, a, b in stretches]
    path.write_text("\n".join(["sample,time_s,kind,start_s,stop_s,corrections_version", *rows]), "utf-8")
    return path


@pytest.mark.parametrize("kind", ["unreadable", "doubtful"])
@pytest.mark.parametrize(
    ("start_s", "stop_s", "removed"), [(8, 9, True), (3, 16, True), (0, 2, False), (18, 99, False)]
)
def test_nothing_is_measured_in_a_marked_stretch(tmp_path, kind, removed, start_s, stop_s):
    case = simulated(20)
    beats = case.fetal_beats.copy()
    inside = (beats > start_s * FS) & (beats < stop_s * FS)
    beats[np.flatnonzero(inside)[1]] -= 35
    given = beats[~inside] if removed else beats
    file = save_with_stretches(tmp_path / "beats.csv", given, (kind, start_s, stop_s))
    found = analyse(case.recording.signals[:1], fs=FS, beats=file)

    summary, table = found.summary, found.beats
    assert (summary["rhythm"]["events"], summary["warnings"], summary["without_fetus"]) == ([], [], [])
    assert summary[kind] == [{"start_s": start_s, "stop_s": min(stop_s, 20)}]
    assert table["sample"].tolist() == (beats[~inside] if kind == "unreadable" else given).tolist()
    assert table["sample"][table.confidence == 1].tolist() == beats[~inside].tolist()
    assert summary["trusted_share"] == pytest.approx(1 - (min(stop_s, 20) - start_s) / 20 - 0.04, abs=0.04)
    assert summary["fetal_variability"]["rmssd_ms"] < 15


def test_beats_that_are_all_unreadable_are_refused(tmp_path):
    case = simulated()
    file = save_with_stretches(tmp_path / "beats.csv", case.fetal_beats, ("unreadable", 0, 12))
    with pytest.raises(InputError, match="marked as unreadable"):
        analyse(case.recording, beats=file)


@pytest.mark.parametrize(
    ("beats", "fs", "cause"),
    [
        ([], FS, "holds no beats"),
        ([100, 210, 320, 12 * FS + 1], FS, "1 of its 4 beats lie beyond the end"),
        ([100, 210, 210, 320], FS, "marks a beat twice: those at 0.820 s and 0.820 s"),
        ([-5, 100, 210, 320], FS, "not the time or sample"),
        (
            [400, 830, 1260, 1690],
            1000,
            "does not fit a sampling rate of 256 Hz: it has sample 400 at 0.400 s",
        ),
    ],
)
def test_beats_that_do_not_fit_get_their_cause(tmp_path, beats, fs, cause):
    with pytest.raises(InputError, match=cause):
        analyse(simulated().recording, beats=save_as_the_page_does(tmp_path / "beats.csv", beats, fs))


@pytest.mark.parametrize("whose", ["another fetus", "the mother"])
def test_beats_that_the_leads_do_not_show_are_questioned(whose):
    case = simulated()
    beats = case.maternal_beats if whose == "the mother" else np.arange(50, 12 * FS, 97)
    with pytest.warns(SignalWarning, match="may not belong to this recording"):
        analyse(case.recording, beats=beats / FS)
