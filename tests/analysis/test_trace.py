import numpy as np
import pytest

from fecgbench.analysis.ctg import cardiotocogram
from fecgbench.analysis.rhythm import beat_series, find_rhythm, variability

SECONDS = np.arange(0, 600, 0.01)
STEADY = 140 + 2 * np.sin(2 * np.pi * SECONDS / 20)
DIP = 70 * np.exp(-0.5 * ((SECONDS - 300) / 15) ** 2)


def beats_at(bpm):
    phase = np.cumsum(bpm) * 0.01 / 60
    return np.rint(1000 * np.interp(np.arange(1, phase[-1]), phase, SECONDS[: len(bpm)])).astype(int)


def series(samples, confidence=1.0):
    return beat_series(samples, 1000, np.broadcast_to(confidence, samples.shape), np.zeros(0, int))


def read(samples, confidence=1.0, duration_s=600):
    return cardiotocogram(find_rhythm(series(samples, confidence)), duration_s)


def test_a_deep_deceleration_is_found_whole_and_kept_out_of_the_variation():
    calm, dipping = read(beats_at(STEADY)), read(beats_at(STEADY - DIP))
    assert calm.events.empty
    (event,) = dipping.events.itertuples()
    assert (event.kind, event.size_bpm) == ("deceleration", pytest.approx(70, abs=4))
    assert np.flatnonzero(np.isnan(dipping.stv_by_minute_ms)).tolist() == [4, 5]
    assert np.nanmean(dipping.stv_by_minute_ms) == pytest.approx(calm.stv_by_minute_ms.mean(), rel=0.05)
    assert variability(series(beats_at(STEADY - DIP)))["stv_ms"] > 1.5 * calm.stv_by_minute_ms.mean()


@pytest.mark.parametrize("early_ms", [130, 56])
def test_early_and_dropped_beats_leave_no_spike(early_ms):
    beats = beats_at(STEADY)
    beats[10::9] -= early_ms
    trace = read(np.delete(beats, np.arange(14, len(beats), 90)))
    assert np.nanmax(np.abs(trace.bpm - 140)) < 3
    assert np.isfinite(trace.bpm).mean() > 0.7
    assert trace.events.empty


@pytest.mark.parametrize("lost", ["doubtful", "absent"])
def test_a_gap_is_no_event(lost):
    beats = beats_at(STEADY - DIP)
    outside = np.abs(beats - 300_000) > 45_000
    trace = read(beats, 0.1 + 0.8 * outside) if lost == "doubtful" else read(beats[outside])
    assert trace.has_baseline and trace.events.empty
    assert np.flatnonzero(np.isnan(trace.stv_by_minute_ms)).tolist() == [4, 5]


@pytest.mark.parametrize(("seconds", "beats"), [(8, 15), (100, 200), (600, 200), (600, 0)])
def test_too_few_beats_give_no_baseline(seconds, beats):
    trace = read(beats_at(STEADY)[:beats], duration_s=seconds)
    assert len(trace.bpm) == len(trace.baseline) == 4 * seconds
    assert not trace.has_baseline and trace.events.empty
