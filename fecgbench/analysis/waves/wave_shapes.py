"""Finding one wave in one beat. Everything is at the working rate, so an index is a millisecond."""

import math
from functools import cache

import numpy as np
from scipy import signal

from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.values import Floats

QRS_REACH_MS = 30
"""How far from a beat's mark its dominant peak may lie."""
QRS_SMOOTHING_MS = 2
NOT_FOUND = -1

_QRS_EDGE_REACH_MS = 70  # From the dominant peak; leaves room for a ventricular beat.
_QUIET_MS = 7  # Longer than the turn of a Q or S wave, shorter than a PQ segment.
_QUIET_BEFORE, _QUIET_AFTER = 0.04, 0.08  # Shares of the steepest slope; an ST segment may climb.
_NOISE_SLOPES = 2.5
_FLANK_HALF_WIDTHS = 2  # A bell-shaped wave is down after two.
_LEVEL_SHARE = 0.23  # Cardiologists put the T end where the slope is down to this share of its steepest.
_SECOND_FLANK_SHARE, _SECOND_FLANK_MS = 0.2, 55  # Against the first flank's steepest point.
_SHOULDER_SHARE = 0.5  # Below this a flank may end early: a second lobe's, or one that rests.
_RESTING = 0.005  # A slope rests if it changes by less than this share of its steepest in a millisecond.
_MAD_TO_SD = 1.4826


def smooth(samples: Floats, sigma_ms: int) -> Floats:
    """A Gaussian blur, which moves no peak and does not ring."""
    weights = _gaussian(sigma_ms)
    reach = len(weights) // 2
    return np.convolve(samples.take(np.arange(-reach, len(samples) + reach), mode="clip"), weights, "valid")


def spread(noise: Floats) -> float:
    """The standard deviation, from the median deviation so that leftovers of a QRS complex do not count."""
    return _MAD_TO_SD * float(np.median(np.abs(noise - np.median(noise))))


def slope_spread(noise: Floats) -> float:
    return spread(np.diff(smooth(noise, QRS_SMOOTHING_MS)))


def dominant_peak(beat: Floats, mark: int, sign: int = 0) -> int:
    """The largest deflection near the mark, of the given sign or, for 0, of either."""
    start = max(0, mark - QRS_REACH_MS)
    near = beat[start : mark + QRS_REACH_MS + 1]
    return start + int((sign * near if sign else np.abs(near)).argmax())


def qrs_edges(beat: Floats, peak: int, slope_noise: float) -> tuple[int, int]:
    """The onset and the end: where the slope dies down on either side of the peak, or NOT_FOUND."""
    start = max(0, peak - _QRS_EDGE_REACH_MS)
    curve = smooth(beat[start : peak + _QRS_EDGE_REACH_MS], QRS_SMOOTHING_MS)
    slope = np.abs(curve[1:] - curve[:-1])
    steepest, floor = slope.max(), _NOISE_SLOPES * slope_noise
    lead = _first_quiet(slope[: peak - start][::-1], max(_QUIET_BEFORE * steepest, floor))
    lag = _first_quiet(slope[peak - start :], max(_QUIET_AFTER * steepest, floor))
    return lead if lead == NOT_FOUND else peak - lead, lag if lag == NOT_FOUND else peak + lag


@kernel
def best_hump(
    curve: Floats, first: int, last: int, sign: int, least: float, expected: int, within: int
) -> tuple[int, int, float]:
    """The index, sign and size of the best peak (sign 1) or trough (-1), or of either (0), in a span.

    A hump's size is the lesser of its height and its prominence, and must exceed `least`. The best is
    large in both, and near `expected` unless that is NOT_FOUND: at `within` from it, it counts half.
    """
    best, best_merit = (NOT_FOUND, 0, 0.0), 0.0
    for index in range(max(1, first), min(len(curve) - 2, last) + 1):
        side = 1 if curve[index] > 0 else -1
        height = side * curve[index]
        if side * sign < 0 or side * curve[index - 1] >= height or side * curve[index + 1] > height:
            continue
        prominence = min(_drop(curve, index, -1, side), _drop(curve, index, 1, side))
        merit = math.sqrt(height * prominence)
        if expected != NOT_FOUND:
            merit /= 1 + ((index - expected) / within) ** 2
        if min(height, prominence) > least and merit > best_merit:
            best, best_merit = (index, side, min(height, prominence)), merit
    return best


def last_flank(falling: Floats, latest: int) -> tuple[int, int] | None:
    """The steepest point and the foot of the flank that ends a T wave, whose peak is `falling[0]`.

    A wave may overshoot and come back. That second flank counts if it is steep, follows at once and
    is over by `latest`; a U wave's is gentler and later. None if the curve ends while still falling.
    """
    fall = falling[:-1] - falling[1:]
    half_way = int((falling <= (falling[0] + falling.min()) / 2).argmax())
    steepest = int(fall[: max(2, _FLANK_HALF_WIDTHS * half_way)].argmax())
    back = steepest + int(fall[steepest : steepest + _SECOND_FLANK_MS].argmin())
    if -fall[back] >= _SECOND_FLANK_SHARE * fall[steepest] and back < steepest + _SECOND_FLANK_MS - 1:
        second = _levelling(-fall[back:], _SHOULDER_SHARE)
        if second != NOT_FOUND and back + second <= latest:
            return back, back + second
    first = _levelling(fall[steepest:], _LEVEL_SHARE)
    return None if first == NOT_FOUND else (steepest, steepest + first)


def _levelling(slope: Floats, share: float) -> int:
    """Where a slope has dropped to a share of its start, or has halved and then rests, as before a U wave."""
    resting = (slope < _SHOULDER_SHARE * slope[0]) & (-np.diff(slope, append=-np.inf) < _RESTING * slope[0])
    level = np.flatnonzero((slope < share * slope[0]) | resting)
    return int(level[0]) if len(level) else NOT_FOUND


def foot(flank: Floats) -> int:
    """Where a flank that falls from `flank[0]` levels out, or NOT_FOUND if it is still falling at its end.

    The corner makes the largest trapezium with the steepest point and the flank's end, a rule that needs
    neither a baseline nor a threshold.
    """
    steepest = int((flank[1:] - flank[:-1]).argmin())
    tail = flank[steepest:]
    end = len(tail) - 1
    corner = int(((tail[0] - tail) * np.arange(2 * end, end - 1, -1)).argmax())
    return steepest + corner if 0 < corner < end else NOT_FOUND


@subroutine
def _drop(curve: Floats, peak: int, step: int, side: int) -> float:
    """How far the curve falls from a peak, in one direction, before it rises above it or ends."""
    drop, index = 0.0, peak + step
    while 0 <= index < len(curve) and side * curve[index] <= side * curve[peak]:
        drop = max(drop, side * (curve[peak] - curve[index]))
        index += step
    return drop


def _first_quiet(slope: Floats, threshold: float) -> int:
    """The start of the first quiet stretch after the steepest point."""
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
