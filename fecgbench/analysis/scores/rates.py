"""The scores of heart rate that the field quotes."""

import math

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import SERIES_HZ, BeatSeries, rate_series
from fecgbench.values import Floats

_RATE_EPOCH_S, _RATE_TOLERANCE = 2, 0.1
_RATE_COUNT, _SKIPPED_RATES = 12, 2
# `tach` repeats the last rate in place of an outlier, by these constants.
_FIRST_RATE_BPM, _FIRST_DEVIATION_BPM, _OUTLIER_DEVIATIONS, _DEVIATION_MEMORY = 80.0, 40.0, 3, 20


def rate_agreement(reference: BeatSeries, detected: BeatSeries) -> float:
    """The percentage of the reference's 2 s epochs whose rate is met within 10 %. A gap is a miss."""
    if not len(reference.samples):
        return math.nan
    epochs = int(reference.times_s[-1] // _RATE_EPOCH_S) + 1
    true, found = (_epoch_rates(beats, epochs) for beats in (reference, detected))
    agrees = (np.abs(found - true) <= _RATE_TOLERANCE * true)[np.isfinite(true)]
    return 100 * float(agrees.mean()) if len(agrees) else math.nan


def event_4(reference_s: Floats, detected_s: Floats) -> float:
    """Return the 2013 Challenge's mean squared error of heart rate, in bpm².

    It follows the Challenge's scorer as corrected in August 2013: twelve rates over the span of the
    reference beats, without the first two, for as long as both series last. NaN if none is left.
    """
    if len(reference_s) < 2 or reference_s[-1] <= reference_s[0]:
        return math.nan
    true, found = (
        _challenge_rates(beats, reference_s[0], reference_s[-1]) for beats in (reference_s, detected_s)
    )
    count = min(len(true), len(found))
    errors = (found[:count] - true[:count])[_SKIPPED_RATES:]
    return float(np.mean(errors**2)) if len(errors) else math.nan


def event_5(reference_s: Floats, detected_s: Floats) -> float:
    """Return that scorer's RMS error of the RR intervals, in percent of their mean (often quoted as ms).

    Each interval is stamped with its first beat, and compared with the reference's nearest in time.
    """
    if min(len(reference_s), len(detected_s)) < 2:
        return math.nan
    stamps, intervals = reference_s[:-1], np.diff(reference_s)
    found_stamps, found = detected_s[:-1], np.diff(detected_s)
    inside = np.flatnonzero((found_stamps >= reference_s[0]) & (found_stamps <= reference_s[-1]))
    if not len(inside):
        return math.nan
    nearest = np.searchsorted((stamps[1:] + stamps[:-1]) / 2, found_stamps[inside], side="right")
    if found_stamps[inside[-1]] <= stamps[-1]:  # The scorer goes on until both series have passed the span.
        inside, nearest = np.append(inside, min(inside[-1] + 1, len(found) - 1)), np.append(nearest, -1)
    count = min(inside[-1] + 2, len(found))  # It counts every interval that it has read.
    true = intervals[nearest]
    return (
        100 * math.sqrt(count * ((found[inside] - true) ** 2).sum()) / float(true.sum())
        if true.any()
        else math.nan
    )


def _epoch_rates(beats: BeatSeries, epochs: int) -> Floats:
    """The mean of the 4 Hz rate in each epoch, or NaN if more than half of it is unknown."""
    times_s = (np.arange(epochs * _RATE_EPOCH_S * SERIES_HZ) + 0.5) / SERIES_HZ
    rates = rate_series(beats, times_s).reshape(epochs, -1)
    known = np.isfinite(rates).sum(axis=1)
    return np.where(2 * known >= rates.shape[1], np.nansum(rates, axis=1) / np.maximum(known, 1), np.nan)


def _challenge_rates(beats_s: Floats, start_s: float, stop_s: float) -> Floats:
    """Return the rates of WFDB's `tach`: one at each step, from the beats within a step to either side."""
    beats_s, step_s = beats_s[beats_s >= start_s], (stop_s - start_s) / _RATE_COUNT
    if len(beats_s) < 2 or beats_s[1] <= start_s:
        return np.zeros(0)
    middles = step_s * np.arange(start_s // step_s, stop_s // step_s)
    middles = middles[middles + step_s <= beats_s[-1]]
    left, right = (np.interp(middles + side, beats_s, np.arange(len(beats_s))) for side in (-step_s, step_s))
    before_any = 60 / max(beats_s[0] - start_s, beats_s[1] - beats_s[0])
    rates = np.where(beats_s[0] <= middles - step_s, (right - left) * 60 / (2 * step_s), before_any)
    previous, deviation = _FIRST_RATE_BPM, _FIRST_DEVIATION_BPM
    for index, rate in enumerate(rates):
        step = abs(rate - previous)
        previous = rates[index] = previous if step > _OUTLIER_DEVIATIONS * deviation else rate
        deviation = max(1, deviation + (step - deviation) / _DEVIATION_MEMORY)
    return np.asarray(rates)
