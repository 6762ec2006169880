"""The average of a lead's ordinary beats, above the isoelectric level."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from fecgbench.analysis.anatomy import (
    ISOELECTRIC_MS,
    MAX_CYCLE_MS,
    MIN_RR_MS,
    PEAK_REACH_MS,
)
from fecgbench.analysis.complexes import (
    MIN_TEMPLATE_BEATS,
    NOT_FOUND,
    SAME_SHAPE,
    align_and_correlate,
    dominant_peak,
    on_time,
    qrs_edges,
    resampled_beats,
    slope_sd,
)
from fecgbench.dsp.cycles import cut, median_cycle
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.values import Floats, Indices, Mask

SHARE_BEFORE, SHARE_AFTER = 0.45, 0.85
"""The shares of the RR intervals around a beat that hold its waves, with a margin."""

_OUTLIER_POWER = 4  # Twice the median beat's distance from the template.


@dataclass(frozen=True, eq=False)
class AverageBeat:
    """The mean of `count` beats of one lead, which are `rr_ms` apart."""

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
    """Average the ordinary beats of one lead. Ectopic and outlying beats are left out.

    Args:
        ecg: one lead, in any unit. NaN is a missing sample.
        fs: its sampling rate in Hz.
        beats: the sample index of each QRS complex, in order.

    Returns:
        The average at 1 kHz, or None if there are fewer than five whole beats.
    """
    lead = levelled_lead(ecg, fs, beats)
    return None if lead is None else lead.average


def levelled_lead(ecg: Floats, fs: float, beats: Indices) -> LevelledLead | None:
    """Align the beats, take off the baseline and average, with the arguments of `average_beat`."""
    if len(beats) < MIN_TEMPLATE_BEATS:
        return None
    ratio = rate_ratio(fs, WORKING_FS)
    samples = resample(bridge_gaps(ecg), ratio)
    marks, likeness = align_and_correlate(samples, resampled_beats(beats, ratio, len(samples)))
    usual_shape = likeness > SAME_SHAPE
    rr_ms = float(np.median(np.diff(marks)))
    before, after = (round(share * min(rr_ms, MAX_CYCLE_MS)) for share in (SHARE_BEFORE, SHARE_AFTER))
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
    """Keep the chosen beats that meet the condition, unless too few do, as in bigeminy or deep noise."""
    both = chosen & condition
    return both if both.sum() >= max(MIN_TEMPLATE_BEATS, chosen.sum() / 4) else chosen


def _qrs_onset(cycles: Floats, mark: int) -> int:
    mean = cycles.mean(axis=0)
    peak = dominant_peak(mean - np.median(mean), mark)
    onset, _ = qrs_edges(mean, peak, slope_sd(_leftover_noise(cycles)))
    return peak - PEAK_REACH_MS if onset == NOT_FOUND else onset


def _baseline(samples: Floats, onsets: Indices) -> Floats:
    knots = np.unique(onsets.clip(ISOELECTRIC_MS))
    levels = cut(samples, knots, ISOELECTRIC_MS, 0).mean(axis=1)
    times = np.arange(len(samples)) + ISOELECTRIC_MS / 2
    return np.asarray(PchipInterpolator(knots, levels)(times.clip(knots[0], knots[-1])))


def _without_outliers(cycles: Floats) -> Floats:
    distance = ((cycles - median_cycle(cycles)) ** 2).mean(axis=1)
    return np.asarray(cycles[distance <= _OUTLIER_POWER * np.median(distance)])


def _leftover_noise(cycles: Floats) -> Floats:
    signs = np.resize([1.0, -1.0, -1.0, 1.0], len(cycles))  # A trend and alternans both cancel.
    return np.asarray(signs @ (cycles - cycles.mean(axis=0)) / len(cycles))
