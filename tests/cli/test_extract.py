import json
import sys

import numpy as np
import pandas as pd
import pytest
import wfdb

from fecgbench import Recording, analyse, extract, read
from fecgbench.analysis.scores import score_beats
from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.io.wfdb_writing import write_signals
from fecgbench.monitor import folder, outputs
from fecgbench.monitor.batch import find_recordings


def simulated(seconds=12, fs=250, ratio=0.35):
    return Synthetic(seconds=seconds, fs=fs, ratio=ratio, snr_db=25, fetal_bpm=140, maternal_bpm=80).load(
        "s01"
    )


def save(path, signals, fs=250, names=(), units=()):
    path.parent.mkdir(exist_ok=True)
    write_signals(path, Recording(signals, fs, names or tuple(f"L{n}" for n in range(len(signals))), units))
    return path


def run(*arguments):
    return main(["extract", *map(str, arguments)])


def results(record, out, *flags):
    assert run(record, "--out", out, *flags) == 0
    return json.loads((out / "summary.json").read_text(encoding="utf-8")), pd.read_csv(out / "beats.csv")


@pytest.fixture
def record(tmp_path):
    return save(tmp_path / "in" / "rec", simulated().recording.signals[:2])


@pytest.mark.parametrize("fs", [250, 2048])
def test_eight_seconds_give_every_file_and_they_agree(tmp_path, fs):
    case, out = simulated(8, fs), tmp_path / "new" / "out"
    record = save(tmp_path / "rec", case.recording.signals, fs)
    summary, beats = results(record, out)

    assert {file.name for file in out.iterdir()} == set(folder.FILES) - set(folder.TWIN_FILES)
    assert score_beats(case.fetal_beats, beats["sample"].to_numpy(), fs, 50).f1 > 94
    assert beats["sample"].tolist() == extract(read(record).signals, fs).fetal_beats.tolist()
    assert beats["sample"].tolist() == wfdb.rdann(str(out / "separated"), "fqrs").sample.tolist()
    assert beats["sample"].dtype == np.int64
    np.testing.assert_allclose(beats.rr_ms[1:], np.diff(beats.time_s) * 1000, atol=0.2)
    assert (summary["fetal_detected"], summary["fetal_beats"], summary["usable_share"]) == (
        True,
        len(beats),
        1,
    )
    assert summary["fetal_rate_bpm"]["median"] == pytest.approx(140, abs=8)
    rates = pd.read_csv(out / "heart_rate.csv")
    assert rates.time_s.tolist() == (np.arange(32) / 4).tolist()
    assert rates.maternal_bpm.median() == pytest.approx(80, abs=8)
    separated = wfdb.rdrecord(str(out / "separated"))
    assert (separated.sig_name, separated.fs, separated.sig_len) == (["fetal", "maternal"], fs, 8 * fs)


def test_a_fetus_that_turns_is_followed_across_seams(tmp_path):
    case = simulated(180)
    turn = np.linspace(0, np.pi, 180 * 250)
    fetus = case.fetal_ecg[:2] * np.cos(turn) + case.fetal_ecg[2:] * np.sin(turn)
    record = save(tmp_path / "rec", case.recording.signals[:2] - case.fetal_ecg[:2] + fetus)
    summary, beats = results(record, tmp_path / "out")

    assert [block["start_s"] for block in summary["blocks"]] == [0, 60, 120]
    for seam in (60 * 250, 120 * 250):
        true, found = (b[abs(b - seam) < 1500] for b in (case.fetal_beats, beats["sample"].to_numpy()))
        assert score_beats(true, beats["sample"].to_numpy(), 250, 50).fn == 0
        assert score_beats(case.fetal_beats, found, 250, 50).fp == 0
    wave = read(tmp_path / "out" / "separated").signals[0]
    for block in summary["blocks"]:
        own = slice(int(block["start_s"] * 250), int(block["start_s"] + 60) * 250)
        assert np.corrcoef(wave[own], block["weights"] @ fetus[:, own])[0, 1] > 0.6


def test_lost_time_is_reported_and_holds_no_beats(tmp_path):
    case = simulated(70)
    signals = case.recording.signals[:3].copy()
    signals[:, 15 * 250 : 25 * 250] = np.nan
    signals[:, 40 * 250 : 42 * 250] = 500
    signals[0, 55 * 250 :] = 0
    signals[:, 5000 + 2500 : 5000 + 2510] = np.nan
    summary, beats = results(save(tmp_path / "rec", signals), tmp_path / "out")

    lost = [(15, 25, "missing samples"), (40, 42, "clipping")]
    assert [tuple(stretch.values()) for stretch in summary["unusable"]] == lost
    assert summary["channels"][0]["unusable"][-1] == {"start_s": 55, "stop_s": 70, "cause": "flat signal"}
    assert summary["usable_share"] == pytest.approx(58 / 70)
    rates, waves = pd.read_csv(tmp_path / "out/heart_rate.csv"), read(tmp_path / "out/separated").signals
    true = case.fetal_beats
    for start, stop, _ in lost:
        assert not beats.time_s.between(start, stop, "left").any()
        assert np.isnan(beats.rr_ms[beats.time_s >= stop].iloc[0])
        assert rates[rates.time_s.between(start, stop, "left")].iloc[:, 1:].isna().all(axis=None)
        assert np.isnan(waves[:, start * 250 : stop * 250]).all()
        true = true[(true < start * 250) | (true >= stop * 250)]
    assert score_beats(true, beats["sample"].to_numpy(), 250, 50).f1 > 97


def test_noise_in_place_of_both_hearts_is_lost_time(tmp_path):
    signals = simulated(40).recording.signals[:2].copy()
    signals[:, 15 * 250 : 25 * 250] = np.random.default_rng(0).normal(0, 8, (2, 2500))
    summary, beats = results(save(tmp_path / "rec", signals), tmp_path / "out")
    assert summary["usable_share"] == pytest.approx(0.75, abs=0.05)
    assert not beats.time_s.between(15.5, 24.5).any()


def test_a_wrong_sampling_rate_shows_in_the_mother(tmp_path, capsys):
    np.save(tmp_path / "rec.npy", simulated().recording.signals[:2])
    results(tmp_path / "rec.npy", tmp_path / "out", "--fs", "500")
    assert "bpm is unusual. Check the channels, and that they were sampled at 500" in capsys.readouterr().err


@pytest.mark.parametrize(
    "nuisance",
    [300 * np.sin(2 * np.pi * 50 * np.arange(3000) / 250), 1e5 * (np.arange(3000) == 1400)],
    ids=["hum", "spike"],
)
def test_a_nuisance_does_not_hide_the_mother(tmp_path, nuisance):
    signals = simulated().recording.signals[:2] + nuisance
    summary, _ = results(save(tmp_path / "rec", signals), tmp_path / "out")
    assert summary["maternal_rate_bpm"]["median"] == pytest.approx(80, abs=8)


@pytest.mark.parametrize("mother", [True, False])
def test_without_a_fetus_nothing_fetal_is_given(tmp_path, capsys, mother):
    noise = np.random.default_rng(0).normal(size=(2, 7500))
    signals = simulated(30, ratio=0).recording.signals[:2] if mother else noise
    summary, beats = results(save(tmp_path / "rec", signals), tmp_path / "out")

    assert "No fetal heartbeat found" in capsys.readouterr().out
    assert (summary["fetal_detected"], summary["fetal_beats"], len(beats)) == (False, 0, 0)
    assert summary["fetal_rate_bpm"] is summary["fetal_variability"] is summary["intervals"] is None
    assert (summary["maternal_rate_bpm"] is not None) == mother
    assert any("Check the channels" in warning for warning in summary["warnings"]) != mother
    assert np.isnan(read(tmp_path / "out/separated").signals[0]).all()


def test_channels_are_chosen_and_brought_to_one_unit(tmp_path, capsys):
    signals = simulated().recording.signals * [[1], [1], [0], [0.001]]
    names, units = ("Thorax", "Abd 1", "Abd 2", "Abd 3"), ("uV", "uV", "uV", "mV")
    record = save(tmp_path / "rec", signals, 250, names, units)
    summary, _ = results(record, tmp_path / "default")
    assert "Channels used: 2 Abd 1, 4 Abd 3" in capsys.readouterr().out
    assert [c["reason"] for c in summary["channels_left_out"]] == ["chest lead", "dead: flat signal"]
    weights = np.array(summary["blocks"][0]["weights"])
    mother = weights @ simulated().maternal_ecg[[1, 3]]
    assert summary["unit"] == "uV"
    assert read(tmp_path / "default/separated").signals[1].std() == pytest.approx(mother.std(), rel=0.3)

    summary, _ = results(record, tmp_path / "chosen", "--channels", "abd 3,1")
    assert [channel["number"] for channel in summary["channels"]] == [4, 1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--channels", "0"], "no channel '0'. Choose from 1 (L0), 2 (L1)"),
        (["--channels", "1,L0"], "twice"),
        (["--fs", "1000"], "too short"),
        (["--fs", "50"], "100 to 20000 Hz"),
        (["--fs", "nan"], "positive number"),
        (["--jobs", "0"], "at least 1"),
        (["--method", "matchd"], "Unknown method 'matchd'"),
        (["--method", "absent.py:find"], "absent.py was not found"),
    ],
)
def test_a_mistake_gets_its_cause_and_leaves_nothing(tmp_path, record, capsys, flags, cause):
    assert run(record, "--out", tmp_path / "out", *flags) == 2
    assert cause in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


def test_earlier_output_is_replaced_only_on_request_and_only_whole(tmp_path, record, monkeypatch, capsys):
    (out := tmp_path / "out").mkdir()
    (out / "beats.csv").write_text("earlier", encoding="utf-8")
    (out / "notes.txt").write_text("mine", encoding="utf-8")
    assert run(record, "--out", out) == 2
    assert "--overwrite" in capsys.readouterr().err

    def full_disk(*_):
        raise OSError("No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(outputs, "render_page", full_disk)
        assert run(record, "--out", out, "--overwrite") == 2
    assert {file.name: file.read_text(encoding="utf-8") for file in out.iterdir()} == {
        "beats.csv": "earlier",
        "notes.txt": "mine",
    }

    results(record, out, "--overwrite")
    assert (out / "notes.txt").read_text(encoding="utf-8") == "mine"
    assert run(out / "separated", "--out", out, "--overwrite") == 2
    assert "is an input" in capsys.readouterr().err


def test_a_batch_goes_on_past_a_bad_file_and_keeps_names_as_text(tmp_path, record):
    given = record.parent
    (given / "=bad.edf").write_bytes(b"0       " * 9)
    (given / "README.txt").write_text("About these files.", encoding="utf-8")
    np.savez(given / "rec.npz", x=read(record).signals, fs=250, labels=["=1+1", "<script>"])
    assert run(given, "--out", tmp_path / "out") == 2

    table = pd.read_csv(tmp_path / "out/summary.csv").set_index("file")
    assert table.index.tolist() == ["'=bad.edf", "rec.hea", "rec.npz"]
    assert "truncated" in table.error["'=bad.edf"]
    assert table.channels["rec.npz"] == "'=1+1, <script>"
    written = sorted(path.name for path in (tmp_path / "out").iterdir())
    assert written == ["index.html", "rec_hea", "rec_npz", "summary.csv"]
    summary, row = (
        json.loads((tmp_path / "out/rec_hea/summary.json").read_text(encoding="utf-8")),
        table.loc["rec.hea"],
    )
    assert row.usual_rmssd_ms == pytest.approx(summary["usual_variability"]["rmssd_ms"], abs=0.001)
    assert row.qrs_low_ms <= row.qrs_ms <= row.qrs_high_ms
    assert (row.early_beats, row.pauses, summary["too_short_for"]) == (0, 0, ["stv_ms"])
    assert np.isnan(row.stv_ms)
    assert (tmp_path / "out/rec_hea/beats.csv").read_text(encoding="utf-8") == (
        tmp_path / "out/rec_npz/beats.csv"
    ).read_text(encoding="utf-8")


@pytest.mark.parametrize("reference", ["every_beat.py:find", "every_beat.yaml"])
def test_the_users_own_method_is_run_from_its_file(tmp_path, record, monkeypatch, reference):
    source = (
        "from fecgbench import extract\ndef find(x, fs, skip=1): return extract(x, fs).fetal_beats[skip:]"
    )
    (tmp_path / "every_beat.py").write_text(source, encoding="utf-8")
    (tmp_path / "every_beat.yaml").write_text("function: every_beat.py:find\nskip: 3", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delitem(sys.modules, "every_beat", raising=False)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    summary, beats = results(record, tmp_path / "out", "--method", reference)
    skip = 3 if reference.endswith("yaml") else 1
    assert summary["settings"]["params"].get("skip", 1) == skip
    assert beats["sample"].tolist() == extract(read(record).signals, 250).fetal_beats[skip:].tolist()


def test_a_file_for_each_lead_is_joined(tmp_path, capsys):
    signals, files = simulated(8).recording.signals[:2], [tmp_path / "in/a.txt", tmp_path / "in/b.txt"]
    files[0].parent.mkdir()
    for file, lead in zip(files, signals, strict=True):
        np.savetxt(file, lead)
    summary, beats = results(files[0].parent, tmp_path / "out", "--join", "--fs", 250)
    assert [channel["name"] for channel in summary["channels"]] == ["a", "b"]
    assert beats["sample"].tolist() == extract(signals, 250).fetal_beats.tolist()
    assert analyse(files, fs=250).summary == summary

    np.savetxt(files[1], signals[1, :-1])
    assert run(*files, "--join", "--fs", 250, "--out", tmp_path / "unequal") == 2
    assert "lengths differ" in capsys.readouterr().err
    assert run(*files, "--beats", tmp_path / "out/beats.csv", "--out", tmp_path / "batch") == 2
    assert "one recording" in capsys.readouterr().err


def test_a_real_recording_against_its_scalp_lead(tmp_path, data_dir):
    summary, beats = results(data_dir / "adfecgdb/r01.edf", tmp_path)
    reference = wfdb.rdann(str(data_dir / "adfecgdb/r01.edf"), "qrs").sample
    assert [channel["name"] for channel in summary["channels_left_out"]] == ["Direct_1"]
    assert score_beats(reference, beats["sample"].to_numpy(), 1000, 50).f1 >= 99
    # The scalp lead's labels hold the same two long intervals.
    pauses_s = reference[1:][np.diff(reference) > 700] / 1000
    assert beats.time_s[beats.timing == "after pause"].tolist() == pytest.approx(pauses_s, abs=0.05)
    assert summary["usual_variability"]["rmssd_ms"] < 5 < 20 < summary["fetal_variability"]["rmssd_ms"]


def test_a_folders_beat_files_and_notes_are_skipped_and_no_recording_is(tmp_path):
    recordings = ["Records 2.csv", "a.csv", "records-01.edf", "records.mat"]
    others = ["a_fqrs.csv", "a.mqrs.txt", "a_beats.npy", "a.info.txt", "RECORDS.txt", "README.txt"]
    for name in recordings + others:
        (tmp_path / name).write_text("1\n", encoding="utf-8")
    assert {file.name for file in find_recordings([tmp_path], tmp_path / "out").values()} == set(recordings)


def test_the_signal_file_behind_a_renamed_header_is_an_input_too(tmp_path, capsys):
    save(tmp_path / "separated", simulated().recording.signals[:2])
    header = (tmp_path / "separated.hea").rename(tmp_path / "mine.hea")
    assert run(header, "--out", tmp_path, "--overwrite") == 2
    assert "separated.dat is an input" in capsys.readouterr().err


def test_output_that_is_half_replaced_has_no_summary(tmp_path):
    for place in ("out/report.html", "staged"):  # A folder in a file's place stops the move half way.
        (tmp_path / place).mkdir(parents=True)
    for name in ("out/summary.json", "staged/beats.csv", "staged/report.html", "staged/summary.json"):
        (tmp_path / name).touch()
    with pytest.raises(OSError, match=r"report\.html"):
        folder.put_in_place(tmp_path / "staged", tmp_path / "out")
    assert not (tmp_path / "out/summary.json").exists()
