import pickle
import runpy
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from fecgbench import InputError, Stream, extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.datasets.transplant import Transplant
from fecgbench.methods import live as recent

FS = 250


@cache
def case(seconds=60):
    return Synthetic(seconds=seconds, fs=FS, ratio=0.25, snr_db=20).load("s01")


def leads(seconds=60):
    return case(seconds).recording.signals[:2].copy()


def replay(signals, cuts=None):
    """Each update with the time in seconds at which it came."""
    stream = Stream(FS, len(signals))
    cuts = np.arange(FS // 5, signals.shape[1], FS // 5) if cuts is None else cuts
    updates = [stream.push(piece) for piece in np.split(signals, cuts, axis=1)]
    return list(zip(np.r_[cuts, 2 * [signals.shape[1]]] / FS, [*updates, stream.close()], strict=True))


def joined(updates, name="fetal_beats"):
    return np.concatenate([getattr(update, name) for _, update in updates])


def f1_between(updates, start_s, stop_s):
    truth, found = (b[(b > start_s * FS) & (b < stop_s * FS)] for b in (case().fetal_beats, joined(updates)))
    return score_beats(truth, found, FS, 50).f1


def followed_at(updates, time_s):
    return next(update.fetal_detected for at, update in updates if at >= time_s)


def test_each_beat_comes_once_and_within_one_and_a_half_seconds():
    updates = replay(leads(20))
    assert score_beats(case(20).fetal_beats, joined(updates), FS, 50).f1 > 97
    assert score_beats(case(20).maternal_beats, joined(updates, "maternal_beats"), FS, 50).f1 > 96
    assert (np.diff(joined(updates)) > 0.15 * FS).all()
    assert np.median(joined(updates, "confidence")) > 0.95
    assert max(at - beat / FS for at, update in updates for beat in update.fetal_beats if at > 5) <= 1.5


@pytest.mark.parametrize("seed", range(3))
def test_the_beats_do_not_depend_on_how_the_samples_are_cut(seed):
    signals = leads(20)[:, :2620]
    cuts = np.sort(np.random.default_rng(seed).integers(0, 2620, 10 ** (seed + 1)))
    whole, pieces = replay(signals, np.zeros(0, int)), replay(signals, cuts)
    for name in ("fetal_beats", "confidence", "maternal_beats"):
        np.testing.assert_array_equal(joined(whole, name), joined(pieces, name))


def test_it_goes_on_through_missing_samples_and_a_lead_that_is_lost_and_returns():
    signals = leads()
    signals[:, 2000:2010] = np.nan
    signals[0, 12 * FS : 20 * FS] = 0
    signals[1, 45 * FS :] = np.nan
    assert f1_between(replay(signals), 1, 59) > 97


def test_no_beat_is_given_while_every_lead_is_lost():
    signals = leads()[:, : 35 * FS]
    signals[:, 12 * FS : 22 * FS] = np.nan
    updates = replay(signals)
    for name in ("fetal_beats", "maternal_beats"):
        assert not (np.abs(joined(updates, name) / FS - 17) < 5).any()
    assert [followed_at(updates, time_s) for time_s in (11, 17, 30)] == [True, False, True]
    assert f1_between(updates, 23, 34) > 97


def test_it_says_when_the_fetus_goes_and_when_it_comes_back():
    signals = leads()[:, : 45 * FS]
    signals[:, 15 * FS : 30 * FS] -= case().fetal_ecg[:2, 15 * FS : 30 * FS]
    updates = replay(signals)
    assert [followed_at(updates, time_s) for time_s in (14, 20, 29, 41)] == [True, False, False, True]
    assert (joined(updates, "confidence")[np.abs(joined(updates) / FS - 22.5) < 7] < 0.5).all()
    assert f1_between(updates, 40, 44) > 97


def test_rare_beats_of_another_shape_are_learnt(data_dir):
    fetus = Transplant(data_dir=str(data_dir), rhythm="ventricular").load("a04")
    result = extract(fetus.recording.signals[[0, 3]], 1000, "stream")
    intervals = np.diff(fetus.fetal_beats)
    early = fetus.fetal_beats[1:][intervals < 0.85 * np.median(intervals)]
    early = early[(early > 25_000) & (early < 58_000)]
    assert score_beats(early, result.fetal_beats[result.confidence > 0.5], 1000, 50).sensitivity > 80


def test_an_adult_alone_is_never_followed():
    adult = Synthetic(seconds=20, fs=FS, ratio=0).load("s02").recording.signals[:2]
    assert not any(update.fetal_detected for _, update in replay(adult))


def test_what_it_keeps_does_not_grow(monkeypatch):
    monkeypatch.setattr(recent, "MEMORY_S", 8)
    stream, sizes = Stream(FS), []
    for piece in np.split(leads(20), 2, axis=1):
        stream.push(piece)
        sizes.append(len(pickle.dumps(stream)))
    assert sizes[1] == pytest.approx(sizes[0], rel=0.02)


def test_a_stream_too_short_for_any_beat_closes_empty():
    stream = Stream(FS)
    stream.push([0.1, 0.2])
    assert len(stream.close().fetal_beats) == len(Stream(FS).close().fetal_beats) == 0
    with pytest.raises(InputError, match="closed"):
        stream.push(np.zeros((2, 1)))


@pytest.mark.parametrize(
    ("samples", "cause"),
    [
        (np.zeros((100, 2)), "shape"),
        ([[1], [1, 2]], "equal length"),
        ([["a"], ["b"]], "real"),
        ([[np.inf]] * 2, "NaN"),
    ],
)
def test_bad_samples_are_refused_by_their_cause(samples, cause):
    with pytest.raises(InputError, match=cause):
        Stream(FS).push(samples)


@pytest.mark.parametrize(("fs", "channels"), [(50, 2), (FS, 0), (FS, 9), (FS, 2.0)])
def test_a_bad_rate_or_count_is_refused(fs, channels):
    with pytest.raises(InputError, match="must be"):
        Stream(fs, channels)


def test_the_example_replays_a_file(tmp_path, monkeypatch, capsys):
    np.save(tmp_path / "leads.npy", leads(20)[:, : 10 * FS])
    monkeypatch.setattr("sys.argv", ["replay.py", str(tmp_path / "leads.npy"), "--fs", str(FS), "--fast"])
    runpy.run_path(str(Path(__file__).parents[2] / "examples/live/replay.py"), run_name="__main__")
    bpm = float(capsys.readouterr().out.splitlines()[-1].split()[2])
    assert bpm == pytest.approx(60 * FS / np.median(np.diff(case(20).fetal_beats)), rel=0.1)
