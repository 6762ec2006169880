"""A user's heart rate trace: check its unit, find its samples' times, and make those even."""

import re
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fecgbench.analysis.baseline import EPOCH_S, LEVELS_BPM
from fecgbench.analysis.rhythm import MAX_RR_MS, SERIES_HZ
from fecgbench.errors import InputError, warn
from fecgbench.io.source import plain_words
from fecgbench.values import Floats, Indices, Mask

_MAX_FS = 1000
_MAX_DAYS = 7  # The baseline's search then takes some 400 MB. A longer index most likely has a wrong date.
_SAME_RATE = 0.05  # Rounded times change the usual step by less.
_FEW_STRAYS = 0.1  # A monitor's errors make up less of a trace.
_INDEX_UNITS_S = {
    r"ms|msecs?|milliseconds?": 0.001,
    r"s|secs?|seconds?": 1,
    r"mins?|minutes?": 60,
    r"h|hours?": 3600,
}
_PLAIN_STEPS_S = (0.1, 2)  # Monitors sample at 1 to 4 Hz. Only such steps show that bare times are seconds.


@dataclass(frozen=True, eq=False)
class EvenTrace:
    """A trace at even times, and at no more than `SERIES_HZ`."""

    bpm: Floats
    fs: float
    given_s: Floats
    """The time of each of the user's samples, from the earliest."""

    def at_given_times(self, values: Floats) -> Floats:
        """Take values that belong to this trace's samples back to the user's."""
        return values[_samples(self.given_s, self.fs)]


def even_trace(bpm: ArrayLike, fs: float | None) -> EvenTrace:
    """Check the arguments of `ctg`, and return the trace that it reads."""
    if fs is not None and not (isinstance(fs, Real) and 1 / EPOCH_S <= fs <= _MAX_FS):
        raise InputError(
            f"fs={fs!r} is not allowed. Give the trace's samples per second, from 1/{EPOCH_S} to {_MAX_FS}."
        )
    rate = _checked(bpm)
    _check_unit(rate)
    index = bpm.index if isinstance(bpm, pd.Series | pd.DataFrame) else pd.Index([])
    times_s = _index_times(index, fs) if len(index) == len(rate) > 1 else None
    if times_s is not None:
        return _evened(rate, times_s, _usual_step(times_s))
    fs = fs or SERIES_HZ
    times_s = np.arange(len(rate)) / fs
    return _evened(rate, times_s, 1 / fs) if fs > SERIES_HZ and len(rate) else EvenTrace(rate, fs, times_s)


def is_heart_rate(values: Floats) -> Mask:
    return np.asarray((values >= LEVELS_BPM[0]) & (values <= LEVELS_BPM[-1]))


def _checked(bpm: ArrayLike) -> Floats:
    try:
        if isinstance(bpm, pd.Series | pd.DataFrame):
            bpm = bpm.to_numpy(float, na_value=np.nan)
        rate: Floats = np.ma.filled(np.ma.asarray(bpm, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"The trace must be heart rates in bpm, with NaN where missing: {error}") from None
    if rate.ndim == 0 or rate.size not in rate.shape:
        raise InputError(f"The trace must be one series of heart rates, but its shape is {rate.shape}.")
    return np.ravel(rate)


def _check_unit(rate: Floats) -> None:
    """Refuse a trace whose values are mostly no heart rates, which would otherwise read as "no events"."""
    present = rate[np.isfinite(rate) & (rate > 0)]
    strays = present[~is_heart_rate(present)]
    if len(strays) <= _FEW_STRAYS * len(present):
        return
    finding = (
        f"{len(strays) / len(present):.0%} of the trace's values lie outside {LEVELS_BPM[0]:g} to "
        f"{LEVELS_BPM[-1]:g} bpm (their median is {np.median(strays):.4g})"
    )
    is_code_for_missing = np.ptp(strays) == 0 and len(strays) < len(present)  # Such as 999.
    if 2 * len(strays) > len(present) and not is_code_for_missing:
        raise InputError(
            f"{finding}. Give beats per minute: divide quarter bpm by 4, multiply Hz by 60, and turn "
            "intervals into rates as in 60000 / rr_ms."
        )
    warn(f"{finding}, and are taken as missing. Check that its unit is bpm.")


def _index_times(index: pd.Index, fs: float | None) -> Floats | None:
    """Return the seconds from the earliest sample, or None if the index has no times or `fs` overrules it."""
    times_s = _index_seconds(index, fs)
    if times_s is None:
        return None
    if not np.isfinite(times_s).all():
        raise InputError("The trace's index lacks the time of some samples. Drop those rows.")
    times_s = times_s - times_s.min()
    step_s = _usual_step(times_s)
    if fs is not None and not abs(step_s * fs - 1) <= _SAME_RATE:
        warn(f"The trace's index has a sample every {step_s:.4g} s, but fs={fs:g} overrules it.")
        return None
    if not 0 < step_s <= EPOCH_S:
        raise InputError(
            f"The trace's index has a sample every {step_s:.4g} s; above 0 and up to {EPOCH_S} s is allowed."
        )
    if (days := times_s.max() / 86_400) > _MAX_DAYS:
        raise InputError(f"The trace's index spans {days:.4g} days; at most {_MAX_DAYS} are allowed.")
    return np.asarray(times_s)


def _index_seconds(index: pd.Index, fs: float | None) -> Floats | None:
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return np.asarray(pd.TimedeltaIndex(index - index.min()) / pd.Timedelta(seconds=1), float)
    words = plain_words(str(index.name or ""))
    unit_s = next((s for name, s in _INDEX_UNITS_S.items() if re.search(rf"\b({name})\b", words)), None)
    is_called_time = bool(unit_s or re.search(r"\b(t|time\w*)\b", words))
    if index.dtype.kind not in "iuf":  # Labels, or times as text.
        is_timed = is_called_time or bool(re.search(r"\d:\d\d", str(index[0])))
    else:
        numbers = index.to_numpy(float, na_value=np.nan)
        if unit_s:
            return np.asarray(numbers * unit_s)
        is_timed = is_called_time or index.dtype.kind == "f"
        if is_timed and _PLAIN_STEPS_S[0] <= _usual_step(numbers) <= _PLAIN_STEPS_S[1]:
            return numbers
        if not is_timed and np.diff(numbers).min() == _usual_step(numbers) == 1:
            return numbers / (fs or SERIES_HZ)  # Row numbers. Their jumps show where rows were dropped.
    if is_timed and fs is None:
        raise InputError(
            "The trace's index seems to hold times, but their unit is not plain. Make it a time index with "
            "pandas.to_datetime or pandas.to_timedelta, or give the samples per second as fs."
        )
    return None


def _usual_step(times: Floats) -> float:
    """Return the median time from one sample to the next. Samples that share a time stamp share its step."""
    distinct, counts = np.unique(times, return_counts=True)
    return float(np.median(np.diff(distinct) / counts[:-1])) if len(distinct) > 1 else 0.0


def _samples(times_s: Floats, fs: float) -> Indices:
    """Return the sample that holds each time. One that rounding has put just before a sample is in it."""
    return (times_s * fs + 1e-3).astype(np.int64)


def _evened(rate: Floats, times_s: Floats, step_s: float) -> EvenTrace:
    """Average the rates within each sample at `SERIES_HZ`, and hold each until the next is due."""
    samples, known = _samples(times_s, SERIES_HZ), is_heart_rate(rate)
    length = int(samples.max()) + 1
    counts = np.bincount(samples[known], minlength=length)
    means = np.bincount(samples[known], rate[known], length) / np.where(counts > 0, counts, np.nan)
    # Between the given times, a long wait is a gap. A short one is a slow monitor, or one rate for each beat.
    given = np.flatnonzero(np.bincount(samples))
    waits = np.diff(given, append=length)
    is_gap = waits > max(MAX_RR_MS / 1000, 1.5 * step_s) * SERIES_HZ
    bpm = np.where(np.repeat(is_gap, waits), means, np.repeat(means[given], waits))
    return EvenTrace(bpm, SERIES_HZ, times_s)
