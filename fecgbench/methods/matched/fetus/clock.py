"""Whether beats are a machine's: a recorder's tick, or the crests of a hum."""

import numpy as np
from scipy import fft, stats

from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.values import Floats

_BAND_HZ = (20, 40)  # Every clock has a harmonic here, and a few milliseconds show in its phase.
_COHERENCE = 0.5  # Its ticks may be faint, so a track may also take peaks that lie between them.
_STRETCHES = 12
_LEAST_VARIABILITY_S = 0.0006  # Of an interval. A tape's wobble gives less.
_TIMING_SLACK = 3.0  # Times what errors of timing make a stretch stray on average.
_FEWEST_TICKS = 40  # In fewer beats, a calm heart has not strayed from a clock.


def keeps_time(beats: Floats) -> bool:
    """Whether beats hold one phase throughout, as a clock's ticks do. A heart's small changes add up."""
    if len(beats) < _FEWEST_TICKS:
        return False
    hertz = _likeliest_tone_hz(beats - beats[0])
    turns = np.exp(2j * np.pi * hertz * beats / SEARCH_FS)
    if abs(turns.mean()) < _COHERENCE:
        return False
    stretches = np.array_split(np.arange(len(beats)), _STRETCHES)
    times = np.array([beats[each].mean() for each in stretches])
    means = np.array([turns[each].mean() for each in stretches])
    phases = np.angle(means / turns.mean())
    # Medians, since the track may have left the ticks for a while.
    errors = phases - stats.siegelslopes(phases, times).slope * times
    strayed = stats.median_abs_deviation(errors, scale="normal") ** 2
    by_timing = np.mean(np.angle(turns[1:] / turns[:-1]) ** 2) / 2 * _STRETCHES / len(beats)
    by_variability = (2 * np.pi * hertz * _LEAST_VARIABILITY_S) ** 2 * len(beats) / 15  # As a random walk.
    return bool(strayed < by_variability + _TIMING_SLACK * by_timing)


def _likeliest_tone_hz(beats: Floats) -> float:
    train = np.zeros(fft.next_fast_len(2 * int(beats[-1] + 1), real=True), np.float32)
    train[np.rint(beats).astype(np.int64)] = 1
    low, high = (round(hertz * len(train) / SEARCH_FS) for hertz in _BAND_HZ)
    return float((low + np.abs(fft.rfft(train)[low:high]).argmax()) * SEARCH_FS / len(train))
