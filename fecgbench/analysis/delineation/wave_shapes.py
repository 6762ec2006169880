"""Finding a P or T wave and its ends. Everything is at the working rate, so an index is a millisecond."""

import math

import numpy as np

from fecgbench.analysis.complexes import (
    NOT_FOUND,
)
from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.values import Floats

_FLANK_HALF_WIDTHS = 2  # A bell-shaped wave is down after two.
_LEVEL_SHARE = 0.23  # Cardiologists put the T end where the slope is down to this share of its steepest.
_SECOND_FLANK_SHARE, _SECOND_FLANK_MS = 0.2, 55  # Against the first flank's steepest point.
_SHOULDER_SHARE = 0.5  # Below this a flank may end early: a second lobe's, or one that rests.
_RESTING = 0.005  # A slope rests if it changes by less than this share of its steepest in a millisecond.


@kernel
def best_hump(
    curve: Floats, first: int, last: int, sign: int, least: float, expected: int, within: int
) -> tuple[int, int, float]:
    """Return the index, sign and size of the best peak (sign 1), trough (-1) or either (0) in a span.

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
    """Return the steepest point and the foot of the flank that ends a T wave, whose peak is `falling[0]`.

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
    """Find where a slope is down to a share of its start, or has halved and rests, as before a U wave."""
    resting = (slope < _SHOULDER_SHARE * slope[0]) & (-np.diff(slope, append=-np.inf) < _RESTING * slope[0])
    level = np.flatnonzero((slope < share * slope[0]) | resting)
    return int(level[0]) if len(level) else NOT_FOUND


def foot_of(flank: Floats) -> int:
    """Return where a flank that falls from `flank[0]` levels out, or NOT_FOUND if it is still falling.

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
