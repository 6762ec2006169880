"""The scores of heart rate that the field quotes."""

import math

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import SERIES_HZ, BeatSeries, rate_series
from fecgbench.values import Floats

EPOCH_S, RATE_TOLERANCE = 2, 0.1
_STEP_S = 5  # The Challenge takes a rate every 5 s, over the 10 s around.
_FIRST_RATE_BPM, _FIRST_DEVIATION_BPM, _OUTLIER_DEVIATIONS, _DEVIATION_MEMORY = 80.0, 40.0, 3, 20


def rate_agreement(reference: BeatSeries, detected: BeatSeries) -> float:
    """The percentage of the reference's 2 s epochs whose rate is met within 10 %. A gap is a miss."""
    if not len(reference.samples):
        return math.nan
    epochs = int(reference.times_s[-1] // EPOCH_S) + 1
    true, found = (_epoch_rates(beats, epochs) for beats in (reference, detected))
    agrees = (np.abs(found - true) <= RATE_TOLERANCE * true)[np.isfinite(true)]
    return 100 * float(agrees.mean()) if len(agrees) else math.nan


def event_4(reference_s: Floats, detected_s: Floats) -> float:
    """The 2013 Challenge's mean squared error of heart rate, in bpm², as its scorer of June 2013 defines it.

    NaN if the two series do not last the same number of steps, which that scorer refuses.
    """
    true, found = _challenge_rates(reference_s), _challenge_rates(detected_s)
    return float(np.mean((found - true)[1:] ** 2)) if len(true) == len(found) > 1 else math.nan


def event_5(reference_s: Floats, detected_s: Floats) -> float:
    """That scorer's RMS error of the RR intervals. Often quoted in ms, it is a percentage of their mean."""
    if min(len(reference_s), len(detected_s)) < 2:
        return math.nan
    # An interval is stamped with its first beat. The scorer's reference begins with an interval of 0 at 0.
    stamps, intervals = np.append(0, reference_s[:-1]), np.append(0, np.diff(reference_s))
    true = intervals[np.searchsorted((stamps[1:] + stamps[:-1]) / 2, detected_s[:-1], side="right")]
    found = np.diff(detected_s)
    count = len(found)
    if detected_s[-2] <= stamps[-1]:
        true, found = np.append(true, intervals[-1]), np.append(found, found[-1])
    return (
        100 * math.sqrt(count * ((found - true) ** 2).sum()) / float(true.sum()) if true.any() else math.nan
    )


def _epoch_rates(beats: BeatSeries, epochs: int) -> Floats:
    """The mean of the 4 Hz rate in each epoch, or NaN if more than half of it is unknown."""
    times_s = (np.arange(epochs * EPOCH_S * SERIES_HZ) + 0.5) / SERIES_HZ
    rates = rate_series(beats, times_s).reshape(epochs, -1)
    known = np.isfinite(rates).sum(axis=1)
    return np.where(2 * known >= rates.shape[1], np.nansum(rates, axis=1) / np.maximum(known, 1), np.nan)


def _challenge_rates(times_s: Floats) -> Floats:
    if len(times_s) < 2 or times_s[1] <= 0:
        return np.zeros(0)
    middles = _STEP_S * np.arange(times_s[-1] // _STEP_S)
    left, right = (
        np.interp(middles + side, times_s, np.arange(len(times_s))) for side in (-_STEP_S, _STEP_S)
    )
    before_any = 60 / max(times_s[0], times_s[1] - times_s[0])
    rates = np.where(times_s[0] <= middles - _STEP_S, (right - left) * 60 / (2 * _STEP_S), before_any)
    previous, deviation = _FIRST_RATE_BPM, _FIRST_DEVIATION_BPM
    for index, rate in enumerate(rates):
        step = abs(rate - previous)
        previous = rates[index] = previous if step > _OUTLIER_DEVIATIONS * deviation else rate
        deviation = max(1, deviation + (step - deviation) / _DEVIATION_MEMORY)
    return np.asarray(rates)
