"""Whether a track is a second heart, and not one of the things that pass for one."""

import numpy as np
from scipy import fft

from fecgbench.methods.matched.fetus.heart import MIN_BEATS, Heart
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.values import Floats

# Nats a second. Steady tracks through noise stay below the first, free ones through spikes below the second.
_STEADY_MARGIN, _FREE_MARGIN = 1.0, 1.5
_CLOCK_BAND_HZ = (20, 40)  # Every clock has a harmonic here, and a few milliseconds show in its phase.
_CLOCK_COHERENCE = 0.5  # Its ticks may be faint, so a track may also take peaks that lie between them.
_CLOCK_STRETCHES = 12
_LEAST_VARIABILITY_S = 0.0003  # Of an interval. The flattest fetal traces show several times as much.
_TIMING_SLACK = 3.0  # Times what errors of timing make a stretch stray on average.
_FEWEST_TICKS = 40  # In fewer beats, a calm heart has not strayed from a clock.


def is_heart(heart: Heart, maternal: Floats) -> bool:
    least = _FREE_MARGIN if heart.irregular else _STEADY_MARGIN
    return len(heart.positions) >= MIN_BEATS and heart.margin > least and not is_impostor(heart, maternal)


def is_impostor(heart: Heart, maternal: Floats) -> bool:
    """What is left of the mother; her atria in flutter, with which her beats keep step; or a machine."""
    beats = heart.positions
    return is_locked(beats, maternal) or is_locked(maternal, beats) or keeps_time(beats)


def keeps_time(beats: Floats) -> bool:
    """Whether beats hold one phase throughout, as a clock's ticks do. A heart's small changes add up."""
    if len(beats) < _FEWEST_TICKS:
        return False
    hertz = _likeliest_tone_hz(beats - beats[0])
    turns = np.exp(2j * np.pi * hertz * beats / SEARCH_FS)
    if abs(turns.mean()) < _CLOCK_COHERENCE:
        return False
    stretches = np.array_split(np.arange(len(beats)), _CLOCK_STRETCHES)
    times = np.array([beats[each].mean() for each in stretches])
    means = np.array([turns[each].mean() for each in stretches])
    phases = np.unwrap(np.angle(means))
    strayed = ((phases - np.polyval(np.polyfit(times, phases, 1), times)) ** 2).sum() / (_CLOCK_STRETCHES - 2)
    by_timing = np.mean(np.angle(turns[1:] / turns[:-1]) ** 2) / 2 * _CLOCK_STRETCHES / len(beats)
    by_variability = (2 * np.pi * hertz * _LEAST_VARIABILITY_S) ** 2 * len(beats) / 15  # As a random walk.
    return bool(strayed < by_variability + _TIMING_SLACK * by_timing)


def _likeliest_tone_hz(beats: Floats) -> float:
    train = np.zeros(fft.next_fast_len(2 * int(beats[-1] + 1), real=True), np.float32)
    train[np.rint(beats).astype(np.int64)] = 1
    low, high = (round(hertz * len(train) / SEARCH_FS) for hertz in _CLOCK_BAND_HZ)
    return float((low + np.abs(fft.rfft(train)[low:high]).argmax()) * SEARCH_FS / len(train))
