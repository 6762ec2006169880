"""The sampling rate, and the rows that are missing, from a column of times."""

from dataclasses import dataclass

import numpy as np

from fecgbench.io.units import seconds_in
from fecgbench.values import Floats, Indices, Mask

# Narrower than the factor of 1000 between units, so a step is plausible in one unit at most.
_PLAUSIBLE_HZ = (50, 25_000)
_UNITS_S = (1, 1e-3, 1e-6, 1e-9)
_USUAL_STEPS = 0.99  # Rounded times make steps of several sizes. A step beyond this quantile may be a gap.
_CATCH_UP = 1.5  # Between a coarse clock's tick and a tick that is left out.
_EPOCH_MS = (1e12, 4e12)  # The years 2001 to 2096.
_MAX_FIT_POINTS = 200_000


@dataclass(frozen=True, eq=False)
class Timing:
    fs: float | None = None
    positions: Indices | None = None
    """The sample that each row is, if rows are missing."""
    problem: str = ""
    """Why there is no rate, worded to follow the file's name."""


def read_timing(times: Floats, unit: str) -> Timing:
    unit_s = seconds_in(unit) or _epoch_unit_s(times)
    times = _filled(times)
    steps = np.diff(times)
    if (steps < 0).any():
        return Timing(problem=f"has times that run backwards at data row {np.argmax(steps < 0) + 2}")
    if not steps.any():
        return Timing(problem="has times that do not advance")
    gaps = _gaps(steps)
    positions = _positions(steps, gaps)
    step = _fitted_step(times, positions, np.flatnonzero(steps) + 1)
    tick = float(steps.max(where=~gaps, initial=0))
    if np.ptp(times - step * positions) > 2 * tick:
        return Timing(problem="has unevenly spaced times, so its rows have no one sampling rate")
    gapped = positions if positions[-1] >= len(positions) else None
    unit_s = unit_s or _plain_unit_s(step)
    if unit_s is None:
        problem = f"has a column that counts in steps of {step:.6g}, but does not say of what"
        return Timing(positions=gapped, problem=problem)
    return Timing(_roundest(1 / (step * unit_s), tick / times[-1] / 2), gapped)


def _filled(times: Floats) -> Floats:
    """Times from zero, with the missing ones interpolated."""
    known = np.isfinite(times)
    if not known.any():
        return np.zeros(len(times))
    elapsed = np.asarray(times - times[known.argmax()], float)
    if not known.all():
        elapsed[~known] = np.interp(np.flatnonzero(~known), np.flatnonzero(known), elapsed[known])
    return elapsed


def _gaps(steps: Floats) -> Mask:
    """The steps that skip rows."""
    ticks = np.flatnonzero(steps)
    widest = float(np.quantile(steps[ticks], _USUAL_STEPS, method="lower"))
    usual = float(steps.mean(where=steps < 1.01 * widest))
    gaps = steps > max(widest + usual / 2, 1.01 * widest)
    # Times written to five digits get coarser as they grow: they stand still, and then catch up.
    rows = np.diff(ticks, prepend=-1, append=len(steps))
    stood = np.maximum(rows[:-1], rows[1:])
    gaps[ticks] &= (stood <= 2) | (steps[ticks] > _CATCH_UP * stood * usual)
    return gaps


def _positions(steps: Floats, gaps: Mask) -> Indices:
    strides = np.ones(len(steps) + 1, np.int64)
    strides[0], strides[1:][gaps] = 0, np.rint(steps[gaps] / steps.mean(where=~gaps)).clip(1, 2**40)
    return np.cumsum(strides, out=strides)


def _fitted_step(times: Floats, positions: Indices, ticks: Indices) -> float:
    """The clock may be coarser than the samples, so a time belongs to the middle of the rows that show it."""
    if len(ticks) < 3:
        first, last = ticks if len(ticks) == 2 else (0, -1)
        return float((times[last] - times[first]) / (positions[last] - positions[first]))
    stride = len(ticks) // _MAX_FIT_POINTS + 1
    firsts, lasts = ticks[:-1:stride], ticks[1::stride] - 1
    return float(np.polyfit((positions[firsts] + positions[lasts]) / 2, times[firsts], 1)[0])


def _epoch_unit_s(times: Floats) -> float | None:
    """No count of samples starts at a million million: these are milliseconds since 1970."""
    return 1e-3 if _EPOCH_MS[0] < times[0] < _EPOCH_MS[1] else None


def _plain_unit_s(step: float) -> float | None:
    if np.isclose(step, 1, rtol=1e-3):  # Milliseconds at 1 kHz look just like sample numbers at any rate.
        return None
    return next(
        (unit for unit in _UNITS_S if _PLAUSIBLE_HZ[0] <= 1 / (step * unit) <= _PLAUSIBLE_HZ[1]), None
    )


def _roundest(fs: float, tolerance: float) -> float:
    """The roundest rate that differs by less than this share, which the clock is too coarse to show."""
    return next((round(fs, d) for d in range(6) if abs(round(fs, d) - fs) < fs * tolerance), fs)
