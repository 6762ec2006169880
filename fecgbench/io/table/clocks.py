"""The sampling rate, and the rows that are missing, from a table's times and counters."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fecgbench.errors import warn
from fecgbench.io.source import PLAUSIBLE_HZ, seconds_in
from fecgbench.values import Floats, Indices, Mask

# Times that a computer stamped on evenly taken samples as they arrived: late, and in bursts.
#
# A delay passes, since the next samples catch up. After a pause or a loss, every sample is late for good.

_LOOK_BURSTS = 50  # Among so many, one arrives with next to no delay.
_MIN_ARRIVAL_BURSTS = 4
_SHORT_LAG_SHARE, _MAX_SHORT_LAG = 1 / 16, 2000  # Short enough that most lags span no pause.
_JITTERS = 4  # A rise in delay of so many usual changes may be a pause.
_LEAST_PAUSE_STEPS = 0.75
_MAX_PAUSED_SHARE = 0.2  # If more bursts follow a pause, the rate itself has changed.
_PARTS = 16  # The least delay must be the same in this many parts of the recording.
_DRIFT = 2e-3  # Between the recorder's clock and the computer's.


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows on an even grid of samples."""

    step: float
    positions: Indices
    blur: float
    """How far a time may be off."""


def fit_arrivals(times: Floats, positions: Indices, cycle_rows: int | None) -> Grid | None:
    """Fit an even grid to times of arrival, or return None if none fits.

    `positions` are the samples that the rows are by a packet counter, which misses its whole cycles.
    """
    rough = _slope(times, positions, _short_lag(len(times))) or times[-1] / positions[-1]
    # The last sample of a burst has waited least.
    ends = np.flatnonzero(np.diff(times, append=np.inf) > rough / 2)
    if len(ends) < _MIN_ARRIVAL_BURSTS or rough <= 0:
        return None
    stamps, places = times[ends], positions[ends]
    step = _slope(stamps, places, _short_lag(len(ends)))
    if step <= 0:
        return None
    delays = stamps - step * places
    rounding_steps = 0 if np.diff(times).all() else 0.5  # A coarse clock moves a delay by a whole step.
    blur = max(
        (_LEAST_PAUSE_STEPS + rounding_steps) * step, _JITTERS * float(np.median(np.abs(np.diff(delays))))
    )
    calm = np.abs(np.diff(delays)) <= blur
    step = float(np.diff(stamps)[calm].sum() / np.diff(places)[calm].sum())
    pauses = _pauses(stamps - step * places, blur)
    if step <= 0 or len(pauses) > max(_MAX_PAUSED_SHARE * len(ends), 1):
        return None
    stretches = np.searchsorted(list(pauses), np.arange(len(ends)), "right")
    step = _slope(stamps, places, np.bincount(stretches).max() // 2, stretches) or step

    pauses = _pauses(stamps - step * places, blur)
    lost_steps = {burst: pause / step for burst, pause in pauses.items()}
    positions = _with_losses(positions, ends, lost_steps, cycle_rows, blur / step)
    step = _slope(stamps, positions[ends], len(ends) // 2)
    parts = np.array_split(stamps - step * positions[ends], min(len(ends) // _MIN_ARRIVAL_BURSTS, _PARTS))
    is_even = np.ptp([part.min() for part in parts]) <= 3 * blur + _DRIFT * step * len(times)
    return Grid(step, positions, blur) if is_even and step > 0 else None


def _with_losses(
    positions: Indices, ends: Indices, lost: dict[int, float], cycle_rows: int | None, blur_rows: float
) -> Indices:
    """The positions, moved on by the samples that were lost before or in some bursts."""
    for burst in list(lost) if len(ends) < 0.75 * len(positions) else ():
        if burst + 1 in lost:  # A burst that lost its end looks late too, but it is the same loss.
            lost[burst + 1] += lost.pop(burst)
    shifts = np.zeros(len(positions), np.int64)
    for burst, samples in lost.items():
        # A counter's own jump shows where its cycles were lost: in this burst, or at its end.
        first = ends[burst - 1] + 1
        row = first + int(np.diff(positions[first - 1 : ends[burst] + 2]).argmax())
        cycles = cycle_rows * round(samples / cycle_rows) if cycle_rows else 0
        shifts[row] += cycles if cycles and abs(cycles - samples) <= blur_rows else round(samples)
    return positions + np.cumsum(shifts)


def _short_lag(count: int) -> int:
    return min(round(count * _SHORT_LAG_SHARE), _MAX_SHORT_LAG)


def _slope(times: Floats, positions: Indices, lag: int, stretches: Indices | None = None) -> float:
    """The median over pairs of rows so far apart, in one stretch if those are given."""
    lag = max(lag, 1)
    slopes = (times[lag:] - times[:-lag]) / (positions[lag:] - positions[:-lag])
    if stretches is not None:
        slopes = slopes[stretches[lag:] == stretches[:-lag]]
    return float(np.median(slopes)) if len(slopes) else 0.0


def _pauses(delays: Floats, blur: float) -> dict[int, float]:
    """The bursts from which the least delay stays higher, and by how much."""
    pauses, since = {}, 0
    for burst in (np.flatnonzero(np.diff(delays[: 2 - _MIN_ARRIVAL_BURSTS]) > blur) + 1).tolist():
        before = delays[max(since, burst - _LOOK_BURSTS) : burst].min()
        if (rise := float(delays[burst : burst + _LOOK_BURSTS].min() - before)) > blur:
            pauses[burst], since = rise, burst
    return pauses


# Blocks of a recording that was stopped and started again, each with its own time from zero.

_HALF_DAY_S = 43_200  # A clock that falls by more has passed midnight.
UNKNOWN_PAUSE_S = 1.0  # Long enough that no interval between beats spans it.


def continued(name: str, times_s: Floats, first_rows: Sequence[int], starts_s: Sequence[float]) -> Floats:
    """The times, going on instead of starting anew in the blocks that begin at these rows."""
    blocks = np.split(times_s, first_rows)
    spans = [(np.fmin.reduce(block), np.fmax.reduce(block)) for block in blocks]
    starts_anew = any(0 < earlier[1] - later[0] < _HALF_DAY_S for earlier, later in pairwise(spans))
    if not starts_anew or any((np.diff(block) < 0).any() for block in blocks):  # Or it merely wraps round.
        return times_s
    step_s = float(np.nanmedian(np.diff(times_s)))
    offsets_s = block_offsets_s(name, [end - start + step_s for start, end in spans], starts_s)
    offsets_s = [step_s * round(offset_s / step_s) if step_s else offset_s for offset_s in offsets_s]
    return np.concatenate([b - span[0] + at for b, span, at in zip(blocks, spans, offsets_s, strict=True)])


def block_offsets_s(name: str, durations_s: Sequence[float], starts_s: Sequence[float]) -> list[float]:
    """When each block starts, from the first. `starts_s` are those that the file states, on any clock."""
    offsets_s, all_known = [0.0], True
    for block, duration_s in enumerate(durations_s[:-1]):
        stated_s = starts_s[block + 1] - starts_s[block] if len(starts_s) == len(durations_s) else 0
        is_known = stated_s > duration_s - UNKNOWN_PAUSE_S / 10 and stated_s > 0
        offsets_s.append(
            offsets_s[-1] + (max(stated_s, duration_s) if is_known else duration_s + UNKNOWN_PAUSE_S)
        )
        all_known &= is_known
    if not all_known:
        warn(
            f"{name} has {len(durations_s)} blocks and does not say how long the pauses between them were. "
            f"Each is read as {UNKNOWN_PAUSE_S:g} s of missing samples, so later times are off."
        )
    return offsets_s


# Counters that wrap round, which show where packets were lost.

_PROBE_ROWS = 4000
_MIN_ROWS = 64
_REGULAR_SHARE = 0.8
_MIN_COUNTS = 8  # A shorter cycle may be a digital line, or the number of a channel.
_MAX_PACKET_ROWS = 100  # A column that steps more slowly counts seconds or events.
_MIN_CLOCK_BITS = 16  # Narrower counters count packets, not time.


@dataclass(frozen=True, eq=False)
class Count:
    positions: Indices
    """The sample that each row is, if no whole cycle of the counter was lost."""
    cycle_rows: int

    @property
    def lost(self) -> int:
        return int(self.positions[-1]) + 1 - len(self.positions)


def read_counter(values: Floats) -> Count | None:
    """None unless the column counts up in equal steps, for each row or packet of rows, and wraps round."""
    pace = _pace(np.asarray(values[:_PROBE_ROWS], float))
    if pace is None:
        return None
    step, packet_rows = pace
    counts = np.asarray(values, float)
    known = np.flatnonzero(np.isfinite(counts))
    moves = np.diff(counts[known]) / step
    cycle = round(np.ptp(counts[known]) / step) + 1
    if cycle < _MIN_COUNTS or not (moves < 0).any() or np.mean(moves[moves < 0] < -cycle / 2) <= 0.5:
        return None
    # Rows without a count stand for packets too.
    skipped = (np.rint(moves).astype(np.int64) % cycle - 1) * packet_rows - (np.diff(known) - 1)
    strides = np.ones(len(counts), np.int64)
    strides[0] = 0
    strides[known[1:]] += skipped.clip(min=0)
    return Count(np.cumsum(strides), cycle * packet_rows)


def unwrapped(times: Floats) -> Floats:
    """A microcontroller's clock overflows at a power of two."""
    steps = np.diff(times, prepend=times[:1])
    if not (steps < 0).any() or np.nanmax(times % 1):
        return times
    cycle = 2.0 ** np.ceil(np.log2(max(np.nanmax(times) + 1, 2**_MIN_CLOCK_BITS)))
    return np.asarray(times + cycle * np.cumsum(steps < -0.9 * cycle))


def _pace(head: Floats) -> tuple[float, int] | None:
    """The counter's step, and the rows that share a count."""
    head = head[np.isfinite(head)]
    changes = np.flatnonzero(np.diff(head))
    if len(changes) < _MIN_ROWS or (head % 1).any():
        return None
    steps, rows = np.diff(head)[changes], np.diff(changes)
    step, packet_rows = float(np.median(steps)), int(np.median(rows))
    is_regular = min(np.mean(steps == step), np.mean(rows == packet_rows)) > _REGULAR_SHARE
    return (step, packet_rows) if is_regular and step > 0 and packet_rows <= _MAX_PACKET_ROWS else None


# The sampling rate, and the rows that are missing, from a column of times.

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


def is_even_grid(times: Floats) -> bool:
    """Return whether the times rise in even steps, but for lost rows, lone strays and a clock's overflow."""
    times = _filled(_without_strays(unwrapped(np.asarray(times, float))))
    steps = np.diff(times)
    return bool(steps.any()) and _even_grid(times, steps)[1]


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
