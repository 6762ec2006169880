"""The sampling rate, and the rows that are missing, from a column of times."""

from dataclasses import dataclass

import numpy as np

from fecgbench.io.clocks.arrivals import Grid, fit_arrivals
from fecgbench.io.clocks.counters import Count, unwrapped
from fecgbench.io.units import PLAUSIBLE_HZ, seconds_in
from fecgbench.values import Floats, Indices, Mask

_UNITS_S = (1, 1e-3, 1e-6, 1e-9)
_USUAL_STEPS = 0.99  # Rounded times make steps of several sizes. A step beyond this quantile may be a gap.
_CATCH_UP = 1.5  # Between a coarse clock's tick and a tick that is left out.
_EPOCH_MS = (1e12, 4e12)  # The years 2001 to 2096.
_MAX_FIT_POINTS = 200_000
_MAX_BURST_ROWS, _MIN_BURSTS = 1000, 4  # Longer or fewer runs of rows are stretches between pauses.
_MAX_FALL_STEPS = 25  # A computer that corrects its clock sets it back by no more.


@dataclass(frozen=True, eq=False)
class Timing:
    """What a table's times say about its rows."""

    fs: float | None = None
    positions: Indices | None = None
    """The sample that each row is, if rows are missing."""
    problem: str = ""
    """Why there is no rate, worded to follow the file's name."""
    is_uneven: bool = False
    """Whether the times fit no grid, so that rows may be missing unseen."""
    is_estimate: bool = False
    """Whether the missing rows were worked out from a counter or from times of arrival."""
    start_s: float | None = None
    """The first row's time, if the times give a rate."""


def read_timing(times: Floats, unit: str, count: Count | None = None) -> Timing:
    """Find the sampling rate and the missing rows from a column of times.

    `unit` may be empty. `count` is what a packet counter beside the times shows.
    """
    unit_s = seconds_in(unit) or _epoch_unit_s(times)
    first = float(times[0])
    times = _filled(_without_strays(unwrapped(np.asarray(times, float))))
    steps = np.diff(times)
    if not steps.any():
        return Timing(problem="has times that do not advance")
    grid, is_estimate = _best_grid(times, steps, count)
    if grid is None:
        return Timing(problem=_unevenness(steps), is_uneven=True)
    gapped = grid.positions if grid.positions[-1] >= len(times) else None
    unit_s = unit_s or _plain_unit_s(grid.step)
    if unit_s is None:
        problem = f"has a column that counts in steps of {grid.step:.6g}, but does not say of what"
        return Timing(None, gapped, problem, is_estimate=is_estimate)
    fs = _roundest(1 / (grid.step * unit_s), grid.blur / times[-1] / 2)
    return Timing(fs, gapped, is_estimate=is_estimate, start_s=first * unit_s if np.isfinite(first) else None)


def seconds_per_count(times: Floats, unit: str) -> float:
    """Whole numbers that do not say what they are pass for milliseconds here."""
    step = float(np.nanmedian(np.diff(times)))
    return seconds_in(unit) or (step > 0 and _plain_unit_s(step)) or 1e-3


def _best_grid(times: Floats, steps: Floats, count: Count | None) -> tuple[Grid | None, bool]:
    """Return the grid that fits, and whether its missing rows are estimated from a counter or arrivals."""
    even, is_exact = _even_grid(times, steps)
    lost = count.lost if count else 0
    if even and is_exact and (not lost or even.positions[-1] >= len(times) - 1 + lost):
        return even, False
    if even and is_exact and count and even.blur <= 2 * even.step:  # Times computed from the row's number.
        return Grid(even.step, count.positions, even.blur), True
    if steps.min() < -_MAX_FALL_STEPS * np.abs(steps).mean():
        return None, False
    rows, cycle_rows = (count.positions, count.cycle_rows) if count else (np.arange(len(times)), None)
    arrived = fit_arrivals(times, rows, cycle_rows)
    return (arrived, True) if arrived else (even, False)


def _even_grid(times: Floats, steps: Floats) -> tuple[Grid | None, bool]:
    """The grid if each long step skips rows, and whether the times lie on it but for their rounding."""
    if (steps < 0).any():
        return None, False
    gaps = _gaps(steps)
    if gaps.sum() >= max(_MIN_BURSTS, len(steps) / _MAX_BURST_ROWS) and steps[gaps].sum() > times[-1] / 2:
        return None, False  # The waits between bursts.
    positions = _positions(steps, gaps)
    step = _fitted_step(times, positions, np.flatnonzero(steps) + 1)
    tick, error = float(steps[~gaps].max(initial=0)), np.ptp(times - step * positions)
    if error > 2 * tick:
        return None, False
    # A stamp that is merely late is followed by an early one.
    hurries = (steps[1:][gaps[:-1]] < 0.6 * step).any() or (gaps.any() and tick > 2.5 * step)
    return Grid(step, positions, tick), bool(error <= 1.1 * np.ptp(steps[~gaps]) + step / 4 and not hurries)


def _unevenness(steps: Floats) -> str:
    if (steps < 0).any():
        return f"has times that run backwards at data row {np.argmin(steps) + 2}"
    return "has unevenly spaced times, so its rows have no one sampling rate"


def _without_strays(times: Floats) -> Floats:
    """NaN for a lone time that lies far outside its neighbours', as when a digit is lost on a serial line."""
    before, own, after = times[:-2], times[1:-1], times[2:]
    outside = np.flatnonzero((before <= after) & ((own < before) | (own > after)))
    strays = outside[np.abs(own - before)[outside] > _MAX_FALL_STEPS * (after - before)[outside]]
    return np.where(np.isin(np.arange(len(times)), strays + 1), np.nan, times) if len(strays) else times


def _filled(times: Floats) -> Floats:
    """Times from zero, with the missing ones interpolated."""
    known = np.isfinite(times)
    if not known.any():
        return np.zeros(len(times))
    elapsed = np.asarray(times - times[known.argmax()], float)
    if not known.all():
        rows, others = np.flatnonzero(known), np.flatnonzero(~known)
        step = elapsed[rows[-1]] / max(rows[-1] - rows[0], 1)
        beyond = others - others.clip(rows[0], rows[-1])
        elapsed[others] = np.interp(others, rows, elapsed[rows]) + step * beyond
    return np.asarray(elapsed - elapsed[0])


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
    return next((unit for unit in _UNITS_S if PLAUSIBLE_HZ[0] <= 1 / (step * unit) <= PLAUSIBLE_HZ[1]), None)


def _roundest(fs: float, tolerance: float) -> float:
    """The roundest rate that differs by less than this share, which the clock is too coarse to show."""
    return next((round(fs, d) for d in range(6) if abs(round(fs, d) - fs) < fs * tolerance), fs)
