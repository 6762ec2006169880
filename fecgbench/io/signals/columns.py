"""A recording from columns of numbers, some of which may be clocks or counters."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.clocks.counters import read_counter
from fecgbench.io.clocks.timing import Timing, read_timing
from fecgbench.io.signals.column import MIN_RAMP_ROWS, Column, find_clocks, is_named_time, names_a_time
from fecgbench.io.signals.long_tables import widened
from fecgbench.io.signals.missing_codes import without_codes
from fecgbench.io.source import Channel, Source
from fecgbench.io.units import microvolts_in
from fecgbench.values import Floats, Indices

_LEAD_NAME = re.compile(r"^.{0,3}$|\d|abd|e[ck]g|lead|left|right", re.IGNORECASE)
_EDGE_ROWS = 500  # The steps among so many show what the one at the edge may be.
_RATE_TOLERANCE = 0.005  # A computer's clock stamps a recorder's samples a little fast or slow.


def column_source(name: str, columns: Sequence[Column], stated_fs: float | None) -> Source:
    """Make a recording from a table's columns, be they from text, a spreadsheet, arrays or a DataFrame.

    Times, counts and text are not channels. A counter that wraps round often is one, and keeps its number.
    """
    columns = widened(name, [column for column in columns if not _is_unused(column)] or columns)
    texts = [column for column in columns if column.words]
    for column in texts:
        warn(f"Column {column.name or columns.index(column) + 1} of {name} holds text and is left out.")
    if len(texts) == len(columns):
        raise InputError(f"{name} has no column of numbers.")
    columns = _whole_rows(name, _decoded(name, [column for column in columns if not column.words]))
    clocks = find_clocks(columns)
    signals = [column for column in columns if column not in clocks]
    if not signals:
        raise InputError(f"{name} holds times but no signal.")
    timing = _timing(clocks, signals, stated_fs)
    _report(name, timing)
    unread = [f"has times in an unknown form in the column {c.name!r}" for c in texts if names_a_time(c.name)]
    return Source(
        name=name,
        channels=tuple(Channel(index, c.name, c.unit, 1, c.not_a_lead) for index, c in enumerate(signals)),
        frames=len(signals[0].values) if timing.positions is None else int(timing.positions[-1]) + 1,
        frame_rate=timing.fs,
        fetch=partial(_fetch, signals, timing.positions),
        no_rate_reason=next(iter(unread), timing.problem or Source.no_rate_reason),
        is_uneven=timing.is_uneven,
        start_s=timing.start_s,
    )


def _is_unused(column: Column) -> bool:
    """An empty column, like LabVIEW's `X_Value`, is no channel. An empty lead keeps its number."""
    may_be_lead = _LEAD_NAME.search(column.name) or microvolts_in(column.unit)
    return not (may_be_lead or column.words) and all(
        np.isnan(v).all() for v in (column.values[:1], column.values)
    )


def _decoded(name: str, columns: Sequence[Column]) -> list[Column]:
    decoded, codes = [], set[float]()
    for column in columns:
        values, own_codes = without_codes(column.values)
        decoded.append(replace(column, values=values))
        codes.update(own_codes)
    if codes:
        listed = " and ".join(f"{code:.10g}" for code in sorted(codes))
        warn(f"In {name}, {listed} lies far from every other value and is read as a missing sample.")
    return decoded


def _whole_rows(name: str, columns: list[Column]) -> list[Column]:
    """A line that was cut can still look whole, but for a time that lacks some digits."""
    clocks = [clock.values for clock in find_clocks(columns) if len(clock.values) > MIN_RAMP_ROWS]
    first = any(_is_stray(np.diff(times[:_EDGE_ROWS].astype(float))) for times in clocks)
    last = any(_is_stray(np.diff(times[-_EDGE_ROWS:].astype(float))[::-1]) for times in clocks)
    if not first and not last:
        return columns
    for edge, is_stray in (("first", first), ("last", last)):
        if is_stray:
            warn(f"The {edge} row of {name} is left out: its time does not fit those beside it.")
    rows = slice(1 if first else 0, -1 if last else None)
    return [replace(column, values=column.values[rows]) for column in columns]


def _is_stray(steps: Floats) -> bool:
    """Whether the first step is unlike all the others."""
    edge, others = steps[0], steps[1:]
    return bool(np.isfinite(edge)) and bool(
        edge > MIN_RAMP_ROWS * np.fmax.reduce(others) > 0 or edge < 0 <= np.fmin.reduce(others)
    )


def _timing(clocks: Sequence[Column], signals: Sequence[Column], stated_fs: float | None) -> Timing:
    counts = {
        c: count for c in (*clocks, *signals) if not is_named_time(c) and (count := read_counter(c.values))
    }
    count = max(counts.values(), key=lambda one: one.cycle_rows, default=None)
    found = Timing()
    for clock in (clock for clock in clocks if clock not in counts or np.nanmax(clock.values) > 2**15):
        timing = read_timing(clock.values, clock.unit, count)
        if timing.fs and not clock.names_a_count:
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
        warn(
            f"{name} {timing.problem}. Its rows are taken as evenly spaced at the {timing.fs:g} Hz it states."
        )
    if timing.is_estimate and timing.positions is not None:
        lost, places = timing.positions[-1] + 1 - len(timing.positions), np.sum(np.diff(timing.positions) > 1)
        where = "one place" if places == 1 else f"{places} places"
        warn(f"{name} lacks {lost} samples in {where}, by its counter or times. They are read as missing.")


def _fetch(
    columns: Sequence[Column], positions: Indices | None, indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    if positions is None:
        return [np.asarray(columns[index].values[first:last], float) for index in indices]
    rows = slice(*np.searchsorted(positions, [first, last]))
    signals = np.full((len(indices), last - first), np.nan)
    signals[:, positions[rows] - first] = [columns[index].values[rows] for index in indices]
    return list(signals)
