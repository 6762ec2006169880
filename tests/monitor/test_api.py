import gc
import html
import json
import pickle
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from fecgbench import Extraction, InputError, Recording, SignalWarning, read
from fecgbench.analysis.scores import score_beats
from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.monitor.api import analyse

FS = 250


@cache
def simulated(seconds=15, **more):
    return Synthetic(seconds=seconds, fs=FS, ratio=0.35, snr_db=25, **more).load("s01")


def test_it_gives_what_the_command_writes(tmp_path):
    case = simulated()
    np.savez(tmp_path / "rec.npz", x=case.recording.signals, fs=FS)
    assert (
        main(["extract", str(tmp_path / "rec.npz"), "--out", str(tmp_path / "command"), "--channels", "1,3"])
        == 0
    )
    found = analyse(tmp_path / "rec.npz", channels=[1, 3])
    (tmp_path / "rec.npz").unlink()
    found.save(tmp_path / "saved")

    command, saved = (
        {f.name: f.read_bytes() for f in (tmp_path / name).iterdir()} for name in ("command", "saved")
    )
    assert saved == command
    assert found.summary == json.loads(command["summary.json"])
    pd.testing.assert_frame_equal(found.heart_rate, pd.read_csv(tmp_path / "command/heart_rate.csv"))
    assert html.escape(command["report.html"].decode()) in found._repr_html_()
    assert found.twin_beats.empty
    with pytest.raises(InputError, match="already holds"):
        found.save(tmp_path / "saved")
    pd.testing.assert_frame_equal(analyse(case.recording, channels="1,3").beats, found.beats)
    pd.testing.assert_frame_equal(analyse(case.recording.signals[[0, 2]], fs=FS).beats, found.beats)

    folder, copy = found._folder, pickle.loads(pickle.dumps(found))
    del found
    gc.collect()
    assert not folder.exists()
    assert copy.summary == json.loads(command["summary.json"])


def test_a_data_frame_and_a_raw_bring_their_names_units_and_rate():
    signals = simulated(8).recording.signals[:3]
    names, expected = ["Direct_1", "Abdomen_1", "Abdomen_2"], analyse(signals[1:], fs=FS).beats["sample"]
    times = pd.to_timedelta(np.arange(8 * FS) / FS, "s")
    frame = pd.DataFrame(signals.T, times, [f"{name} (uV)" for name in names])
    raw = SimpleNamespace(ch_names=names, info={"sfreq": FS}, get_data=lambda: signals / 1e6)
    for recording, unit in ((frame, "uV"), (raw, "V")):
        found = analyse(recording)
        assert [channel["name"] for channel in found.summary["channels"]] == names[1:]
        assert (found.summary["fs"], found.summary["unit"]) == (FS, unit)
        assert found.beats["sample"].tolist() == expected.tolist()


def test_half_the_true_rate_is_questioned(data_dir):
    with pytest.warns(SignalWarning, match="really sampled at 500 Hz"):
        analyse(read(data_dir / "cinc2013/set-a/a08").signals[:, :15_000], fs=500)


@pytest.mark.parametrize(
    ("given", "flags", "cause"),
    [
        (np.ones((2, 5000)), {}, "sampling rate"),
        (np.ones((5000, 2)), {"fs": FS}, "signals.T"),
        ({"a": 1}, {}, "A dict is no recording"),
        (Recording(np.ones((2, 5000)), FS, ("one",)), {}, "2 channels, but 1 names"),
        (None, {"method": 3}, "no method"),
        (None, {"params": {"round": 1}}, "no parameter 'round'"),
        (None, {"method": lambda signals, fs: signals[0] > 0}, "mask"),
    ],
)
def test_a_mistake_gets_its_cause(given, flags, cause):
    with pytest.raises(InputError, match=cause):
        analyse(simulated().recording if given is None else given, **flags)


def test_bare_beats_are_kept_judged_and_given_waves(tmp_path):
    case = simulated()

    class Knowing:
        def predict(self, signals, fs):
            return case.fetal_beats

    found = analyse(case.recording, method=Knowing())
    found.save(tmp_path)
    assert found.beats["sample"].tolist() == case.fetal_beats.tolist()
    assert found.beats.confidence.median() > 0.9
    assert found.summary["settings"]["method"] == "Knowing"
    assert found.summary["maternal_beats"] == pytest.approx(len(case.maternal_beats), abs=1)
    truth = found.summary["blocks"][0]["weights"] @ case.fetal_ecg
    assert np.corrcoef(read(tmp_path / "separated").signals[0], truth)[0, 1] > 0.8

    guessed = analyse(case.recording, method=lambda signals, fs: np.arange(50, signals.shape[1], 97))
    assert not guessed.summary["fetal_detected"]


def test_where_the_hearts_cannot_be_told_apart_it_says_so_and_a_chest_lead_settles_it(data_dir):
    """The mother is at 141 bpm, as fast as her fetus."""
    recording = read(data_dir / "ninfea/22")
    with pytest.warns(SignalWarning):
        alone = analyse(recording.signals[0], fs=recording.fs)
    assert alone.summary["hearts_may_be_swapped"]
    assert "the mother's" in repr(alone).splitlines()[0]
    settled = analyse(recording, channels=1).summary
    assert (settled["chest_lead"]["name"], settled["hearts_may_be_swapped"]) == ("bi_tho1", False)
    assert settled["maternal_rate_bpm"]["median"] == pytest.approx(141, abs=2)


def test_thirty_two_leads_are_all_used_and_the_page_draws_eight():
    case, rng = simulated(10), np.random.default_rng(0)
    found = analyse(rng.normal(size=(32, 4)) @ case.recording.signals + rng.normal(size=(32, 10 * FS)), fs=FS)
    assert len(found.summary["channels"]) == len(found.summary["blocks"][0]["weights"]) == 32
    assert score_beats(case.fetal_beats, found.beats["sample"].to_numpy(), FS, 50).f1 > 95
    assert "The 8 leads that weigh most" in found._repr_html_()


def test_artefacts_are_told_once_with_the_recordings_names_and_times():
    case = simulated(130)
    signals = case.recording.signals.copy()
    signals[2, [64 * FS, 100 * FS]] = 1e5  # Two blocks see the first.
    with pytest.warns(SignalWarning) as caught:
        found = analyse(Recording(signals, FS, ("a", "b", "c", "d")), channels=["b", "c"])
    (warning,) = found.summary["warnings"]
    assert [str(one.message) for one in caught if one.category is SignalWarning] == [warning]
    assert warning.startswith("Mended wild samples") and warning.endswith("in c (at 1:04.0, 1:40.0).")


@pytest.mark.parametrize(
    ("seen", "gap"),
    [(["ab", "ba", "b", "ab"], False), (["b", "a", "ab", "ba"], False), (["ab", "ba", "ba", "ab"], True)],
    ids=["one hides", "alone at first", "across gaps"],
)
def test_twins_keep_their_identity_whichever_is_clearer(tmp_path, seen, gap):
    first, second = simulated(240, fetal_bpm=140), simulated(240, fetal_bpm=143, seed=3)
    signals = first.recording.signals + second.fetal_ecg[::-1] * [[1], [-1], [1], [-1]]
    whole, true = signals.copy(), {"a": first.fetal_beats, "b": second.fetal_beats}
    for seam_s in (60, 120, 180) * gap:
        signals[:, (seam_s - 3) * FS : (seam_s + 3) * FS] = np.nan

    def in_turn(block, fs):
        start = np.flatnonzero(whole[0] == block[0, 0])[0]
        within = lambda beats: beats[(beats >= start) & (beats < start + block.shape[1])] - start  # noqa: E731
        fetal, twin, *_ = [within(true[name]) for name in seen[round(start / fs / 60)]] + [np.zeros(0, int)]
        sure = {"confidence": np.ones(len(fetal)), "twin_confidence": np.ones(len(twin))}
        waves = {"fetal_ecg": block[0] * 0, "maternal_ecg": block[0] * 0, "weights": np.eye(4)[0]}
        return Extraction(fetal, within(first.maternal_beats), twin_beats=twin, **sure, **waves)

    found = analyse(signals, fs=FS, method=in_turn)
    found.save(tmp_path)
    for name, beats in (("a", found.beats), ("b", found.twin_beats)):
        assert score_beats(true[name], beats["sample"].to_numpy(), FS, 10).fp == 0
        minutes = sum(name in block for block in seen)
        assert len(beats) == pytest.approx(len(true[name]) * minutes / 4, rel=0.1)
    assert found.summary["twin"]["fetal_beats"] == len(found.twin_beats)
    assert found.heart_rate.twin_bpm.median() == pytest.approx(143, abs=6)
    separated = read(tmp_path / "separated")
    assert separated.channel_names == ("fetal", "maternal", "twin")
    assert "Two fetal heartbeats" in repr(found)

    analyse(simulated().recording).save(tmp_path, overwrite=True)
    assert not {"twin_beats.csv", "separated.tqrs"} & {file.name for file in tmp_path.iterdir()}


def test_a_method_that_cannot_tell_gives_no_beats_and_the_summary_says_why():
    case = simulated(6)
    unsure = Extraction(case.fetal_beats, fetal_detected=False, fetal_probability=0.4, cannot_tell=True)
    found = analyse(case.recording, method=lambda signals, fs: unsure)
    assert found.beats.empty
    assert (found.summary["fetal_probability"], found.summary["cannot_tell"]) == (0.4, True)
    assert "cannot be told" in repr(found)


def test_the_summary_states_a_small_parameter_as_it_was_given():
    case = simulated(6)
    found = analyse(case.recording, method=lambda signals, fs, tol=1: case.fetal_beats, params={"tol": 1e-9})
    assert found.summary["settings"]["params"] == {"tol": 1e-9}


@pytest.mark.parametrize("fs", [0, float("nan"), "250"])
def test_a_rate_that_is_none_is_refused_wherever_it_is_given(fs):
    signals = np.random.default_rng(0).normal(size=(2, 1500))
    with pytest.raises(InputError, match="positive number"):
        analyse(signals, fs=fs)
    with pytest.raises(InputError, match="positive number"):
        analyse(Recording(signals, fs, ("a", "b")))


def test_names_in_memory_are_tidied_as_a_files_are():
    found = analyse(Recording(simulated(6).recording.signals[:3], FS, ("a\x1b\nb", "", 7)))
    assert [channel["name"] for channel in found.summary["channels"]] == ["a b", "ch2", "7"]


def test_saving_under_a_tilde_goes_to_the_home_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    analyse(simulated(6).recording).save("~/found")
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
    assert (tmp_path / "home/found/summary.json").exists()


def test_beats_missed_while_a_lead_is_lost_make_no_pause():
    case = simulated(20)
    beats, signals = np.delete(case.fetal_beats, [10, 30]), case.recording.signals[:2].copy()
    signals[0, case.fetal_beats[10] - 20 : case.fetal_beats[10] + 20] = np.nan
    found = analyse(signals, fs=FS, method=lambda signals, fs: beats)
    assert found.beats["sample"][found.beats.timing == "after pause"].tolist() == [case.fetal_beats[31]]
    assert found.beats["sample"][found.beats.rr_ms.isna()].tolist() == case.fetal_beats[[0, 11]].tolist()
