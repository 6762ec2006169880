"""Detected beats scored against reference beats."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.analysis.rhythm import BeatSeries, Mark, mark_beats, variability
from fecgbench.errors import InputError
from fecgbench.values import Floats, Indices, Mask

STANDARD_WINDOW_MS = 50.0  # The field's tolerance for fetal beats (Andreotti et al. 2014).
_ROUNDING_MS = 1e-6  # A beat exactly on the window's edge stays inside after conversion from seconds.


@dataclass(frozen=True)
class BeatScore:
    """F1, sensitivity and PPV are in percent. With no matched beat they are 0, and the errors NaN."""

    tp: int
    fp: int
    fn: int
    f1: float
    sensitivity: float
    ppv: float
    mae_ms: float
    bias_ms: float
    """Positive when the detections are late."""


@dataclass(frozen=True)
class CaseBeats:
    """The beats of one case that are scored, from which a measure is computed.

    Each series has `samples`, `times_s` and `fs`. In a failed case, `detected` is empty.
    """

    reference: BeatSeries
    detected: BeatSeries
    maternal: Indices | None
    """The mother's beats in samples, if they are known."""
    window_ms: float

    @property
    def window(self) -> float:
        """The matching window in samples."""
        return window_samples(self.window_ms, self.reference.fs)

    @cached_property
    def pairs(self) -> tuple[Indices, Indices]:
        """The indices of the reference beats that were found, and of the detections that found them."""
        return match_beats(self.reference.samples, self.detected.samples, self.window)


class _Matching(NamedTuple):
    """A matching as its last pair and the matching before that."""

    merit: tuple[int, float]
    """The number of pairs, then minus their total distance."""
    pair: tuple[int, int] = (-1, -1)
    earlier: "_Matching | None" = None


def match_beats(reference: ArrayLike, detected: ArrayLike, window: float) -> tuple[Indices, Indices]:
    """Pair beats at most `window` apart, each beat at most once, and return the pairs' indices in time order.

    Of the matchings with the most pairs, this is the one with the least total distance.
    The beats need not be sorted, and `window` is in their unit.
    """
    truth, found = np.asarray(reference, dtype=float), np.asarray(detected, dtype=float)
    truth_order, found_order = np.argsort(truth, kind="stable"), np.argsort(found, kind="stable")
    truth, found = truth[truth_order], found[found_order]
    starts = np.searchsorted(found, truth - window, side="left")
    stops = np.searchsorted(found, truth + window, side="right")
    near = np.flatnonzero(stops > starts)
    if (stops - starts <= 1).all() and np.diff(starts[near]).all():  # As usual, no beat has a choice.
        return truth_order[near], found_order[starts[near]]

    # On a line some best matching has no crossing pairs, so it can be built up from the left.
    # best[j] is the best matching of the reference beats so far with the first j detections.
    best = [_Matching((0, 0.0))]
    for i, (start, stop) in enumerate(zip(starts.tolist(), stops.tolist(), strict=True)):
        best += [best[-1]] * (stop + 1 - len(best))
        for j, earlier in enumerate(best[start:stop], start):
            count, closeness = earlier.merit
            paired = _Matching((count + 1, closeness - abs(found[j] - truth[i])), (i, j), earlier)
            best[j + 1] = max(best[j + 1], best[j], paired, key=lambda matching: matching.merit)

    pairs, last = [], best[-1]
    while last.earlier is not None:
        pairs.append(last.pair)
        last = last.earlier
    rows, columns = np.array(pairs[::-1], dtype=np.int64).reshape(-1, 2).T
    return truth_order[rows], found_order[columns]


def window_samples(window_ms: float, fs: float) -> float:
    return (window_ms + _ROUNDING_MS) * fs / 1000


def score_beats(reference: ArrayLike, detected: ArrayLike, fs: float, window_ms: float) -> BeatScore:
    """Score beats given in samples. A detection is right if it is within ±`window_ms` of its own beat."""
    if not 0 < window_ms < math.inf:
        raise InputError(f"The matching window is {window_ms!r} ms; it must be a positive number.")
    truth, found = np.asarray(reference, dtype=float), np.asarray(detected, dtype=float)
    rows, columns = match_beats(truth, found, window_samples(window_ms, fs))
    errors_ms = (found[columns] - truth[rows]) * 1000 / fs
    tp = len(errors_ms)
    return BeatScore(
        tp=tp,
        fp=len(found) - tp,
        fn=len(truth) - tp,
        f1=200 * tp / max(1, len(truth) + len(found)),
        sensitivity=100 * tp / max(1, len(truth)),
        ppv=100 * tp / max(1, len(found)),
        mae_ms=float(np.abs(errors_ms).mean()) if tp else math.nan,
        bias_ms=float(errors_ms.mean()) if tp else math.nan,
    )


# What a mean F1 hides: whether the rare beats are kept, and whether any is made up.

OVERLAP_MS = 50  # Half of an adult's QRS complex.


def invented_beats(true: Indices, reported: Indices, window: float) -> Indices:
    return np.sort(np.delete(reported, match_beats(true, reported, window)[1]))


def score_events(reference: BeatSeries, reported: Indices, twin: Indices, window: float) -> dict[str, int]:
    """Counts of events. `twin` holds the true beats of a second fetus, and `window` is in samples.

    A pause is kept if the beats at both its ends are reported and none is invented between them.
    So a method that reports nothing keeps nothing.
    """
    found, _ = match_beats(reference.samples, reported, window)
    invented = invented_beats(np.append(reference.samples, twin), reported, window)
    kept = np.isin(np.arange(len(reference.samples)), found)
    empty_before = np.diff(np.searchsorted(invented, reference.samples), prepend=0) == 0
    marks = mark_beats(reference)
    early, pause = marks == Mark.EARLY, marks == Mark.AFTER_PAUSE
    return {
        "early_beats": int(early.sum()),
        "early_kept": int((early & kept).sum()),
        "pauses": int(pause.sum()),
        "pauses_kept": int((pause & kept & np.roll(kept, 1) & empty_before).sum()),
        "invented": len(invented),
    }


def under_maternal_qrs(fetal: Indices, maternal: Indices, fs: float) -> Mask:
    """Return which fetal beats lie within `OVERLAP_MS` of one of the mother's."""
    reach, hers = OVERLAP_MS * fs / 1000, np.sort(maternal)
    return np.searchsorted(hers, fetal + reach, side="right") > np.searchsorted(hers, fetal - reach)


def count_overlap(beats: CaseBeats) -> dict[str, int]:
    """Count, under the mother's QRS complexes, the reference beats, those found, and false detections."""
    if beats.maternal is None:
        return {}
    true, reported = (
        under_maternal_qrs(series.samples, beats.maternal, series.fs)
        for series in (beats.reference, beats.detected)
    )
    found, correct = beats.pairs
    return {
        "overlapped_beats": int(true.sum()),
        "overlapped_found": int(true[found].sum()),
        "overlapped_false": int(np.delete(reported, correct).sum()),
    }


def count_reproduced(beats: CaseBeats) -> dict[str, int]:
    """Count the early beats and pauses whose RR interval is reported: both its beats, and none between."""
    found, correct = beats.pairs
    ends = found[1:][(np.diff(found) == 1) & (np.diff(correct) == 1)]
    is_event = np.isin(mark_beats(beats.reference), [Mark.EARLY, Mark.AFTER_PAUSE])
    return {"events_reproduced": int(is_event[ends].sum())}


def variability_errors(reference: BeatSeries, detected: BeatSeries) -> dict[str, float]:
    """Negative where the method makes the rhythm more even than it is. NaN with too few beats."""
    true, found = variability(reference), variability(detected)
    return {
        f"{name}_error_ms": found[f"{name}_ms"] - true[f"{name}_ms"] if true and found else math.nan
        for name in ("rmssd", "stv")
    }


# The 2013 Challenge's scores of the heart rate.

_RATE_COUNT, _SKIPPED_RATES = 12, 2
# `tach` repeats the last rate in place of an outlier, by these constants.
_FIRST_RATE_BPM, _FIRST_DEVIATION_BPM, _OUTLIER_DEVIATIONS, _DEVIATION_MEMORY = 80.0, 40.0, 3, 20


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
