"""The average of a lead's ordinary beats, above the isoelectric level."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from fecgbench.analysis.waves.wave_shapes import (
    NOT_FOUND,
    QRS_REACH_MS,
    dominant_peak,
    qrs_edges,
    slope_spread,
)
from fecgbench.dsp.cycles import cut, median_cycle
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.values import Floats, Indices, Mask

MIN_TEMPLATE_BEATS = 5
SHARE_BEFORE = 0.45
SHARE_AFTER = 0.85
"""The shares of the RR intervals around a beat that hold its waves, with a margin."""
MAX_RR_MS = 800
"""Waves lie no further from their QRS complex in a slower heart, or beside a missed beat."""

MIN_RR_MS = 150  # 400 bpm: anything faster is not a series of heartbeats.
ISOELECTRIC_MS = 8  # The end of the PQ segment, over which the level is read.
_JITTER_MS = 12  # A detector may mark the R wave in one beat and the S wave in the next.
SAME_SHAPE = 0.7  # The correlation of QRS complexes; ventricular beats fall well below it.
_ON_TIME = 0.2  # The usual bound on an interval's change before a beat counts as ectopic.
_OUTLIER_POWER = 4  # Twice the median beat's distance from the template.


@dataclass(frozen=True, eq=False)
class AverageBeat:
    samples: Floats
    """One a millisecond, in the input's units, with the isoelectric level at 0."""
    time_ms: Floats
    """0 is the beats' mark."""
    rr_ms: float
    count: int
    noise: Floats
    """The same beats averaged with alternating signs: a sample of the noise that is left in `samples`."""


@dataclass(frozen=True, eq=False)
class LevelledLead:
    """A lead at the working rate, with its baseline drawn through the PQ segments and removed."""

    samples: Floats
    beats: Indices
    usual_shape: Mask
    average: AverageBeat


def average_beat(ecg: Floats, fs: float, beats: Indices) -> AverageBeat | None:
    """Ectopic and outlying beats are left out. None if there are fewer than five whole beats."""
    lead = levelled_lead(ecg, fs, beats)
    return None if lead is None else lead.average


def levelled_lead(ecg: Floats, fs: float, beats: Indices) -> LevelledLead | None:
    if len(beats) < MIN_TEMPLATE_BEATS:
        return None
    ratio = rate_ratio(fs, WORKING_FS)
    samples = resample(bridge_gaps(ecg), ratio)
    marks = np.rint(np.asarray(beats) * float(ratio)).astype(np.int64).clip(0, len(samples) - 1)
    marks, likeness = align_and_correlate(samples, marks)
    usual_shape = likeness > SAME_SHAPE
    rr_ms = float(np.median(np.diff(marks)))
    before, after = (round(share * min(rr_ms, MAX_RR_MS)) for share in (SHARE_BEFORE, SHARE_AFTER))
    whole = (marks >= before) & (marks + after <= len(samples))
    if rr_ms < MIN_RR_MS or whole.sum() < MIN_TEMPLATE_BEATS:
        return None

    chosen = _where_enough(_where_enough(whole, usual_shape), on_time(marks, rr_ms))
    onset = _qrs_onset(cut(samples, marks[chosen], before, after), before) - before
    samples = samples - _baseline(samples, marks[_where_enough(whole, usual_shape)] + onset)
    cycles = _without_outliers(cut(samples, marks[chosen], before, after))
    time_ms = np.arange(-before, after, dtype=float)
    average = AverageBeat(cycles.mean(axis=0), time_ms, rr_ms, len(cycles), _leftover_noise(cycles))
    return LevelledLead(samples, marks, usual_shape, average)


def _where_enough(chosen: Mask, condition: Mask) -> Mask:
    """The chosen beats that meet the condition, unless too few do, as in bigeminy or deep noise."""
    both = chosen & condition
    return both if both.sum() >= max(MIN_TEMPLATE_BEATS, chosen.sum() / 4) else chosen


def align_and_correlate(samples: Floats, marks: Indices) -> tuple[Indices, Floats]:
    """Move each mark to where its complex best fits the median one. Return the marks and the correlations.

    Jitter would blunt the average. Unlike `dsp.cycles.align_beats`, this leaves a beat of another shape
    where it is, since aligning noise would invent a complex.
    """
    wide = cut(samples, marks, QRS_REACH_MS + _JITTER_MS, QRS_REACH_MS + _JITTER_MS)
    template = median_cycle(wide - wide.mean(axis=1, keepdims=True))[_JITTER_MS:-_JITTER_MS]
    template -= template.mean()
    shifts = np.arange(-_JITTER_MS, _JITTER_MS + 1)
    likeness = np.empty((len(shifts), len(marks)))
    for start, row in enumerate(likeness):
        complexes = wide[:, start : start + len(template)]
        norms = complexes.std(axis=1) * template.std() * len(template)
        row[:] = complexes @ template / np.where(norms > 0, norms, np.inf)
    best = likeness.max(axis=0)
    moved = np.where(best > SAME_SHAPE, marks + shifts[likeness.argmax(axis=0)], marks)
    return moved.clip(0, len(samples) - 1), best


def on_time(marks: Indices, rr_ms: float) -> Mask:
    """Beats that are not premature, and whose T wave no premature beat cuts short."""
    long_enough = np.pad(np.diff(marks) > (1 - _ON_TIME) * rr_ms, 1, constant_values=True)
    return np.asarray(long_enough[:-1] & long_enough[1:])


def _qrs_onset(cycles: Floats, mark: int) -> int:
    mean = cycles.mean(axis=0)
    peak = dominant_peak(mean - np.median(mean), mark)
    onset, _ = qrs_edges(mean, peak, slope_spread(_leftover_noise(cycles)))
    return peak - QRS_REACH_MS if onset == NOT_FOUND else onset


def _baseline(samples: Floats, onsets: Indices) -> Floats:
    knots = np.unique(onsets.clip(ISOELECTRIC_MS))
    levels = cut(samples, knots, ISOELECTRIC_MS, 0).mean(axis=1)
    times = np.arange(len(samples)) + ISOELECTRIC_MS / 2
    return np.asarray(PchipInterpolator(knots, levels)(times.clip(knots[0], knots[-1])))


def _without_outliers(cycles: Floats) -> Floats:
    distance = ((cycles - median_cycle(cycles)) ** 2).mean(axis=1)
    return np.asarray(cycles[distance <= _OUTLIER_POWER * np.median(distance)])


def _leftover_noise(cycles: Floats) -> Floats:
    signs = np.resize([1.0, -1.0, -1.0, 1.0], len(cycles))  # Blind to a trend, and to alternans.
    return np.asarray(signs @ (cycles - cycles.mean(axis=0)) / len(cycles))
