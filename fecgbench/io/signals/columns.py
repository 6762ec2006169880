"""A recording from columns of numbers, some of which may be clocks or counters."""

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.clocks.counters import read_counter
from fecgbench.io.clocks.timing import Timing, read_timing
from fecgbench.io.signals.missing_codes import without_codes
from fecgbench.io.source import Channel, Source
from fecgbench.io.units import seconds_in
from fecgbench.values import Floats, Indices

_TIME_NAME = re.compile(
    r"(^|[\W_])(time|times|timestamps?|datetime|elapsed|clock)($|[\W_])|^tm?$", re.IGNORECASE
)
_COUNTER_NAME = re.compile(r"(samples?|index|idx|row)[\W_]*(no|number|index)?\W*|n|#", re.IGNORECASE)
_PROBE_ROWS = 4000
_MIN_RAMP_ROWS = 16  # Fewer samples of a signal can all rise by chance.
_EDGE_ROWS = 500  # The steps among so many show what the one at the edge may be.
_RATE_TOLERANCE = 0.005  # A computer's clock stamps a recorder's samples a little fast or slow.


@dataclass(frozen=True, eq=False)
class Column:
    values: Floats
    name: str = ""
    unit: str = ""
    not_a_lead: str = ""


def column_source(name: str, columns: Sequence[Column], stated_fs: float | None) -> Source:
    """Times and counters are not channels. A counter that wraps round often is one, and keeps its number."""
    columns = _whole_rows(name, _decoded(name, columns))
    clocks = find_clocks(columns)
    signals = [column for column in columns if column not in clocks]
    if not signals:
        raise InputError(f"{name} holds times but no signal.")
    timing = _timing(clocks, signals, stated_fs)
    _report(name, timing)
    return Source(
        name=name,
        channels=tuple(Channel(index, c.name, c.unit, 1, c.not_a_lead) for index, c in enumerate(signals)),
        frames=len(signals[0].values) if timing.positions is None else int(timing.positions[-1]) + 1,
        frame_rate=timing.fs,
        fetch=partial(_fetch, signals, timing.positions),
        no_rate_reason=timing.problem or Source.no_rate_reason,
        is_uneven=timing.is_uneven,
    )


def find_clocks(columns: Sequence[Column]) -> list[Column]:
    """The columns of times or counts. Those that say so come first."""
    ramps = [column for column in columns if _climbs(column.values)]
    named = [column for column in columns if _is_named_time(column)]
    unnamed = [column for column in ramps if column not in named]
    return named + unnamed if len(named + unnamed) < len(columns) or len(columns) == 1 else named


def names_a_time(name: str) -> bool:
    return bool(_TIME_NAME.search(name))


def _is_named_time(column: Column) -> bool:
    """`time_series` or `lead_s` may name a signal, so one hint alone must fit the values too."""
    hints = [names_a_time(column.name), seconds_in(column.unit)]
    is_plain = column.name.lower() in ("time", "timestamp", "elapsed time")
    return is_plain or all(hints) or (any(hints) and _never_falls(column.values))


def _never_falls(values: Floats) -> bool:
    """But for a counter that wraps round, or a stray row."""
    head = values[:_PROBE_ROWS]
    return bool((head[1:] < head[:-1]).sum() <= 0.01 * len(head))


def _climbs(values: Floats) -> bool:
    head = values[:_PROBE_ROWS]
    return len(head) >= _MIN_RAMP_ROWS and _never_falls(head) and bool(np.mean(head[1:] > head[:-1]) > 0.1)


def _decoded(name: str, columns: Sequence[Column]) -> list[Column]:
    decoded, codes = [], set[float]()
    for column in columns:
        values, own_codes = without_codes(column.values)
        decoded.append(replace(column, values=values))
        codes.update(own_codes)
    if codes:
        listed = " and ".join(f"{code:.10g}" for code in sorted(codes))
        _warn(f"In {name}, {listed} lies far from every other value and is read as a missing sample.")
    return decoded


def _whole_rows(name: str, columns: list[Column]) -> list[Column]:
    """A line that was cut can still look whole, but for a time that lacks some digits."""
    clocks = [clock.values for clock in find_clocks(columns) if len(clock.values) > _MIN_RAMP_ROWS]
    first = any(_is_stray(np.diff(times[:_EDGE_ROWS].astype(float))) for times in clocks)
    last = any(_is_stray(np.diff(times[-_EDGE_ROWS:].astype(float))[::-1]) for times in clocks)
    if not first and not last:
        return columns
    for edge in ["first"] * first + ["last"] * last:
        _warn(f"The {edge} row of {name} is left out: its time does not fit those beside it.")
    return [replace(column, values=column.values[int(first) : -1 if last else None]) for column in columns]


def _is_stray(steps: Floats) -> bool:
    """Whether the first step is unlike all the others."""
    edge, others = steps[0], steps[1:]
    return bool(np.isfinite(edge)) and bool(
        edge > _MIN_RAMP_ROWS * np.fmax.reduce(others) > 0 or edge < 0 <= np.fmin.reduce(others)
    )


def _timing(clocks: Sequence[Column], signals: Sequence[Column], stated_fs: float | None) -> Timing:
    counts = {
        c: count for c in (*clocks, *signals) if not _is_named_time(c) and (count := read_counter(c.values))
    }
    count = max(counts.values(), key=lambda one: one.cycle_rows, default=None)
    found = Timing()
    for clock in (clock for clock in clocks if clock not in counts or np.nanmax(clock.values) > 2**15):
        timing = read_timing(clock.values, clock.unit, count)
        if timing.fs and not _COUNTER_NAME.fullmatch(clock.name):
            found = timing
            break
        if not found.problem:
            found = replace(timing, fs=None)
    if count and found.positions is None and not found.fs:
        found = replace(
            found, positions=count.positions if count.lost else None, is_estimate=True, is_uneven=False
        )
    if stated_fs and found.fs and not math.isclose(stated_fs, found.fs, rel_tol=_RATE_TOLERANCE):
        return replace(found, fs=None, problem=f"states {stated_fs:g} Hz, but its times give {found.fs:g} Hz")
    return replace(found, fs=stated_fs or found.fs)


def _report(name: str, timing: Timing) -> None:
    if timing.is_uneven and timing.fs:
        _warn(
            f"{name} {timing.problem}. Its rows are taken as evenly spaced at the {timing.fs:g} Hz it states."
        )
    if timing.is_estimate and timing.positions is not None:
        lost, places = timing.positions[-1] + 1 - len(timing.positions), np.sum(np.diff(timing.positions) > 1)
        where = "one place" if places == 1 else f"{places} places"
        _warn(f"{name} lacks {lost} samples in {where}, by its counter or times. They are read as missing.")


def _warn(message: str) -> None:
    warnings.warn(message, SignalWarning, stacklevel=3)


def _fetch(
    columns: Sequence[Column], positions: Indices | None, indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    if positions is None:
        return [np.asarray(columns[index].values[first:last], float) for index in indices]
    rows = slice(*np.searchsorted(positions, [first, last]))
    signals = np.full((len(indices), last - first), np.nan)
    signals[:, positions[rows] - first] = [columns[index].values[rows] for index in indices]
    return list(signals)
