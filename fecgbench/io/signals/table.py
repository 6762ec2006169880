"""A recording from the columns of a table, some of which may be clocks, counters or text."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.clocks.counters import read_counter
from fecgbench.io.clocks.timing import Timing, read_timing
from fecgbench.io.signals.column import Column, find_clocks, is_named_time, names_a_time
from fecgbench.io.signals.long_tables import widened
from fecgbench.io.signals.repairs import without_missing_codes, without_stray_ends
from fecgbench.io.source import Channel, Source
from fecgbench.io.units import microvolts_in
from fecgbench.values import Floats, Indices

_LEAD_NAME = re.compile(r"^.{0,3}$|\d|abd|e[ck]g|lead|left|right", re.IGNORECASE)
_MAX_DIVIDER = 1 << 16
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
    columns = without_stray_ends(name, without_missing_codes(name, [c for c in columns if not c.words]))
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


def mixed_rate_source(name: str, columns: Sequence[Column], rates: Sequence[float]) -> Source:
    """Make a recording from channels that each have their own rate.

    They start together. One that ends early is missing from there on.
    """
    shares = [Fraction(rate / max(rates)).limit_denominator(_MAX_DIVIDER) for rate in rates]
    fastest = math.lcm(*(share.denominator for share in shares))
    steps = [int(share * fastest) for share in shares]
    pairs = list(zip(columns, steps, strict=True))
    return Source(
        name=name,
        channels=tuple(Channel(index, c.name, c.unit, step) for index, (c, step) in enumerate(pairs)),
        frames=max(math.ceil(len(column.values) / step) for column, step in pairs),
        frame_rate=max(rates) / fastest,
        fetch=partial(_fetch_mixed, pairs),
    )


def _is_unused(column: Column) -> bool:
    """An empty column, like LabVIEW's `X_Value`, is no channel. An empty lead keeps its number."""
    may_be_lead = _LEAD_NAME.search(column.name) or microvolts_in(column.unit)
    return not (may_be_lead or column.words) and all(
        np.isnan(v).all() for v in (column.values[:1], column.values)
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


def _fetch_mixed(
    pairs: Sequence[tuple[Column, int]], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    fetched = []
    for column, step in (pairs[index] for index in indices):
        held = np.asarray(column.values[first * step : last * step], float)
        fetched.append(np.pad(held, (0, (last - first) * step - len(held)), constant_values=np.nan))
    return list(fetched)
