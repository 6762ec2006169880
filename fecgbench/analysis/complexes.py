"""Where the waves of a fetal beat can lie, and how its QRS complexes are found, bounded and aligned."""

from fractions import Fraction
from functools import cache

import numpy as np
from scipy import signal

from fecgbench.dsp.cycles import cut, median_cycle, shifted_products
from fecgbench.values import Floats, Indices, Mask

# Where the waves of a fetal beat can lie, and what is measured on them.
#
# `delineation` and `waves` share these, so that one can be checked against the other.

MEASURES = ("pr_ms", "qrs_ms", "qt_ms", "qtc_ms", "st_ms", "st_level", "t_qrs")

MIN_RR_MS = 150  # 400 bpm: anything faster is not a series of heartbeats.
MAX_CYCLE_MS = 800  # Waves lie no further from their QRS complex in a slower heart, or beside a missed beat.
PEAK_REACH_MS = 30  # From a beat's mark to the dominant peak of its QRS complex.
P_REACH_MS = 150  # From the QRS onset back to the P peak; covers first-degree block.
ISOELECTRIC_MS = 8  # The end of the PQ segment, over which the level is read.
ST_LEVEL_MS = 30  # The adult's J + 60 ms at double speed. It needs no T peak, which a raised ST can hide.
T_PEAK_SHARE = 0.68  # A peak after this share of the RR interval is a U or a P wave.
NEXT_P_MS = 110  # A peak closer than this to the next beat is that beat's P wave.

# The standard deviation of the Gaussian blur that takes noise off each wave and leaves its shape.
QRS_SMOOTHING_MS, P_SMOOTHING_MS, T_SMOOTHING_MS = 2, 4, 6


# Finding, bounding and aligning QRS complexes. All is at the working rate, so an index is a millisecond.

NOT_FOUND = -1
MIN_TEMPLATE_BEATS = 5
SAME_SHAPE = 0.7  # The correlation of QRS complexes; ventricular beats fall well below it.

_JITTER_MS = 12  # A detector may mark the R wave in one beat and the S wave in the next.
_ON_TIME = 0.2  # The usual bound on an interval's change before a beat counts as ectopic.
_QRS_EDGE_REACH_MS = 70  # From the dominant peak; leaves room for a ventricular beat.
_QUIET_MS = 7  # Longer than the turn of a Q or S wave, shorter than a PQ segment.
_QUIET_BEFORE, _QUIET_AFTER = 0.04, 0.08  # Shares of the steepest slope; an ST segment may climb.
_NOISE_SLOPES = 2.5  # A slope within this many standard deviations of the noise's counts as quiet.
_MAD_TO_SD = 1.4826


def resampled_beats(beats: Indices, ratio: Fraction, length: int) -> Indices:
    """Return the beats' indices in a signal that was resampled by `ratio` and now has `length` samples."""
    return np.asarray(np.rint(np.asarray(beats) * float(ratio)).clip(0, length - 1), np.int64)


def align_and_correlate(samples: Floats, marks: Indices) -> tuple[Indices, Floats]:
    """Move each mark to where its complex best fits the median one. Return the marks and the correlations.

    Jitter would blunt the average. Unlike `dsp.cycles.align_beats`, this leaves a beat of another shape
    where it is, since aligning noise would invent a complex.
    """
    wide = cut(samples, marks, PEAK_REACH_MS + _JITTER_MS, PEAK_REACH_MS + _JITTER_MS)
    wide = wide - wide.mean(axis=1, keepdims=True, dtype=float)
    template = median_cycle(wide)[_JITTER_MS:-_JITTER_MS]
    template -= template.mean()
    sums, squares = (shifted_products(part, np.ones(len(template))) for part in (wide, wide**2))
    norms = np.sqrt((squares - sums**2 / len(template)).clip(0) * (template @ template))
    likeness = shifted_products(wide, template) / np.where(norms > 0, norms, np.inf)
    best = likeness.max(axis=1)
    moved = np.where(best > SAME_SHAPE, marks + likeness.argmax(axis=1) - _JITTER_MS, marks)
    return moved.clip(0, len(samples) - 1), best


def on_time(marks: Indices, rr_ms: float) -> Mask:
    """Say which beats are not premature, and are not followed by a premature one, which cuts the T wave."""
    long_enough = np.pad(np.diff(marks) > (1 - _ON_TIME) * rr_ms, 1, constant_values=True)
    return np.asarray(long_enough[:-1] & long_enough[1:])


def dominant_peak(beat: Floats, mark: int, sign: int = 0) -> int:
    """Return the largest deflection near the mark, of the given sign or, for 0, of either."""
    start = max(0, mark - PEAK_REACH_MS)
    near = beat[start : mark + PEAK_REACH_MS + 1]
    return start + int((sign * near if sign else np.abs(near)).argmax())


def qrs_edges(beat: Floats, peak: int, slope_noise: float) -> tuple[int, int]:
    """Return the QRS onset and end, where the slope dies down on either side of the peak, or NOT_FOUND."""
    start = max(0, peak - _QRS_EDGE_REACH_MS)
    curve = smooth(beat[start : peak + _QRS_EDGE_REACH_MS], QRS_SMOOTHING_MS)
    slope = np.abs(curve[1:] - curve[:-1])
    steepest, floor = slope.max(), _NOISE_SLOPES * slope_noise
    lead = _first_quiet(slope[: peak - start][::-1], max(_QUIET_BEFORE * steepest, floor))
    lag = _first_quiet(slope[peak - start :], max(_QUIET_AFTER * steepest, floor))
    return lead if lead == NOT_FOUND else peak - lead, lag if lag == NOT_FOUND else peak + lag


def smooth(samples: Floats, sigma_ms: int) -> Floats:
    """Blur with a Gaussian, which moves no peak and does not ring."""
    weights = _gaussian(sigma_ms)
    reach = len(weights) // 2
    return np.convolve(samples.take(np.arange(-reach, len(samples) + reach), mode="clip"), weights, "valid")


def robust_sd(noise: Floats) -> float:
    """Estimate the standard deviation from the median deviation, so that leftover complexes do not count."""
    return _MAD_TO_SD * float(np.median(np.abs(noise - np.median(noise))))


def slope_sd(noise: Floats) -> float:
    """Estimate the standard deviation of the noise's slope, as `qrs_edges` sees it."""
    return robust_sd(np.diff(smooth(noise, QRS_SMOOTHING_MS)))


def _first_quiet(slope: Floats, threshold: float) -> int:
    """Return the start of the first quiet stretch after the steepest point."""
    quiet_since, steepest = NOT_FOUND, int(slope.argmax())
    for index, is_steep in enumerate((slope[steepest:] > threshold).tolist(), steepest):
        if is_steep:
            quiet_since = index + 1
        elif quiet_since != NOT_FOUND and index - quiet_since + 1 >= _QUIET_MS:
            return quiet_since
    return NOT_FOUND


@cache
def _gaussian(sigma_ms: int) -> Floats:
    weights = signal.windows.gaussian(6 * sigma_ms + 1, sigma_ms)
    return np.asarray(weights / weights.sum())
