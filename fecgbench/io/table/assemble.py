"""A recording from the columns of a table, some of which may be clocks, counters or text."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.source import MAX_FILE_CHANNELS, Channel, Source, microvolts_in, seconds_in, split_label
from fecgbench.io.table.clocks import Timing, is_even_grid, read_counter, read_timing
from fecgbench.io.table.columns import (
    Column,
    counts_rows,
    find_clocks,
    is_named_time,
    names_a_time,
    without_missing_codes,
    without_stray_ends,
)
from fecgbench.values import Floats, Indices

# Long tables, which have a row for each sample of each channel, as in `time_s,channel,value`.

_CHANNEL = r"(ch|chan|channel|lead|electrode|variable)[\W_]*(id|no|nr|number|index|name|label)?"
_CHANNEL_IF_TEXT = r"((signal|sensor)[\W_]*)?(name|label|key|id)?"
_NO_CHANNEL = r"(epoch|trial|seg|block|run|session|subject|patient|rec|file|condition|packet).*"
_VALUE = r"(value|val|voltage|amplitude|signal|ecg|data|y)([\W_].*)?"
_PROBE_ROWS = 4000
_MIN_ROWS = 16  # For each channel. With fewer, a coarse signal could pass for the channels' numbers.
_MAX_PLAIN_COLUMNS = 5  # A wider table is long only if a heading says so.
_MAX_UNNAMED_CHANNELS = 64  # A counter that wraps at 256 repeats each time of a coarse clock too.
_ADVICE = "Save one recording, with a column for each channel."


def widened(name: str, columns: Sequence[Column]) -> Sequence[Column]:
    """Return a long table with a column for each channel, and any other table as it is."""
    keys = [column for column in columns if _says_channel(column) or len(columns) <= _MAX_PLAIN_COLUMNS]
    for key in sorted(filter(_may_name_channels, keys), key=_says_channel, reverse=True):
        if wide := _by_channel(name, key, columns):
            return wide
    return columns


def _by_channel(name: str, key: Column, columns: Sequence[Column]) -> list[Column]:
    """Return the times and a column for each channel, or nothing if `key` does not name channels."""
    groups = _rows_of_each(key)
    if sum(len(rows) >= _MIN_ROWS for rows in groups) < max(len(groups) / 2, 2):
        return []
    # A column that stays the same within each channel describes it. Row numbers say nothing.
    others = [c for c in columns if c is not key and not (counts_rows(c) and not c.unit)]
    varying = [c for c in others if any(_varies(c.values[rows]) for rows in groups)]
    own = {replace(c, values=c.values[max(groups, key=len)]): c for c in varying if not c.words}
    clocks = [own[clock] for clock in find_clocks(list(own))]
    values = [column for column in own.values() if column not in clocks]
    times = clocks[0].values if clocks else None
    if not _is_long(key, groups, times, len(values)):
        return []
    value = _value_column(name, key, values)
    groups = _without_stray_rows(name, groups, times, len(key.values))
    is_plain = len(varying) == len(clocks) + 1
    timed, signals = _aligned(name, groups, times, value.values, is_plain)
    if unused := [column.name for column in values if column is not value]:
        warn(f"In {name} the samples are read from {value.name}, and not from {', '.join(unused)}.")
    units = next((c for c in others if c.words and _is_called(c, "units?")), None)
    channels = []
    for rows, samples in zip(groups, signals, strict=True):
        label, unit = split_label(key.text_at(rows[0]) or f"{key.name or 'ch'} {key.values[rows[0]]:g}")
        channels.append(Column(samples, label, unit or (units.text_at(rows[0]) if units else value.unit)))
    return [replace(clocks[0], values=timed), *channels] if timed is not None else channels


def _is_called(column: Column, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, column.name, re.IGNORECASE))


def _says_channel(column: Column) -> bool:
    return _is_called(column, _CHANNEL) or (bool(column.words) and _is_called(column, _CHANNEL_IF_TEXT))


def _may_name_channels(column: Column) -> bool:
    """Return whether a column holds words, or a few whole numbers that are about equally common."""
    count = len(column.values)
    rows = np.random.default_rng(0).choice(count, min(count, _PROBE_ROWS), replace=False)
    known = column.values[rows][np.isfinite(column.values[rows])]
    if len(known) <= len(rows) / 2 or (known % 1).any() or _is_called(column, _NO_CHANNEL):
        return False
    counts = np.unique(known, return_counts=True)[1]
    return 1 < len(counts) <= MAX_FILE_CHANNELS and (
        bool(column.words) or np.median(counts) >= counts.max() / 2
    )


def _rows_of_each(key: Column) -> list[Indices]:
    """Return each channel's rows. Numbered channels are sorted, and named ones keep the table's order."""
    known = np.flatnonzero(np.isfinite(key.values))
    rows = known[np.argsort(key.values[known], kind="stable")]
    groups = np.split(rows, np.flatnonzero(np.diff(key.values[rows])) + 1)
    return sorted(groups, key=lambda own: own[0]) if key.words else groups


def _varies(values: Floats) -> bool:
    return bool(np.fmax.reduce(values) > np.fmin.reduce(values))


def _is_long(key: Column, groups: Sequence[Indices], times: Floats | None, value_columns: int) -> bool:
    """Return whether the groups of rows are channels: they share their times, or take turns.

    If the key's heading does not say so, every group must have nearly every time, once.
    """
    if times is None and not value_columns:  # The key is the only signal.
        return False
    distinct = 0 if times is None else len(np.unique(times))
    if not _says_channel(key):
        is_full = distinct > 0 and all(0.9 * distinct <= len(rows) <= distinct for rows in groups)
        may_count_packets = key.names_a_count or len(groups) > _MAX_UNNAMED_CHANNELS
        return is_full and value_columns == 1 and not may_count_packets
    in_time = key.values if times is None else key.values[np.argsort(times, kind="stable")]
    head = in_time[:_PROBE_ROWS]
    takes_turns = np.mean(head[len(groups) :] == head[: -len(groups)]) > 0.9 > np.mean(head[1:] == head[:-1])
    # Channels may also come in packets, or one after another.
    in_blocks = all(rows[-1] - rows[0] < len(rows) for rows in groups)
    is_divided = bool(key.words) or in_blocks or _are_equally_long(groups)
    if takes_turns or (value_columns == 1 and is_divided and _is_called(key, _CHANNEL)):
        return True
    if times is None:
        return _are_equally_long(groups) and not _is_called(key, "label")
    # A lead that is called `lead` has many more levels than there are rows for each time.
    is_dense = bool(key.words) or len(groups) * distinct <= 2 * len(times)
    return is_dense and distinct < 0.75 * len(times)


def _are_equally_long(groups: Sequence[Indices]) -> bool:
    """The table may end in the middle of a turn."""
    return max(map(len, groups)) - min(map(len, groups)) <= 1


def _without_stray_rows(
    name: str, groups: Sequence[Indices], times: Floats | None, total: int
) -> list[Indices]:
    """Drop the rows that have no time, or whose channel is mistyped or is a word such as `Total`."""
    timed = groups if times is None else [rows[np.isfinite(times[rows])] for rows in groups]
    kept = [rows for rows in timed if len(rows) >= _MIN_ROWS]
    if not kept:
        raise InputError(f"{name} has no channel with {_MIN_ROWS} rows that have a time. {_ADVICE}")
    if strays := total - sum(map(len, kept)):
        warn(f"{name} has {strays} rows without a time or a known channel, which are left out.")
    return kept


def _value_column(name: str, key: Column, values: Sequence[Column]) -> Column:
    if not values:
        raise InputError(f"{name} has rows for each {key.name or 'channel'}, but no column of samples.")
    named = [column for column in values if _is_called(column, _VALUE)] if len(values) > 1 else values
    if len(named) != 1:
        raise InputError(
            f"{name} has rows for each {key.name or 'channel'} and several columns of numbers: "
            f"{', '.join(column.name for column in values)}. Name the one with the samples `value`."
        )
    return named[0]


def _aligned(
    name: str, groups: Sequence[Indices], times: Floats | None, values: Floats, is_plain: bool
) -> tuple[Floats | None, list[Floats]]:
    """Return the times, and each channel's samples at those times.

    A channel may repeat a time if the clock is coarse, but only in a plain table: in any other,
    a further column may tell several recordings apart.
    """
    length = min(map(len, groups))
    if times is None:
        if not _are_equally_long(groups):
            raise InputError(f"{name} has no times, and more rows for some channels than others. {_ADVICE}")
        return None, [values[rows[:length]] for rows in groups]
    repeats = any(len(np.unique(times[rows])) < len(rows) for rows in groups)
    if not repeats:
        groups = [rows[np.argsort(times[rows])] for rows in groups]
    own = np.array([times[rows[:length]] for rows in groups], float)
    steps = np.diff(own[0])
    # Channels that are sampled in turn have times less than a step apart.
    in_step = _are_equally_long(groups) and np.ptp(own, axis=0).max() < 0.99 * steps.mean()
    if in_step and (not repeats or (is_plain and steps.min() >= 0)):
        return own[0], [values[rows[:length]] for rows in groups]
    if repeats:
        raise InputError(f"{name} has several rows for one channel at one time. {_ADVICE}")
    shared = np.unique(times[np.concatenate(groups)])
    if max(map(len, groups)) <= 0.75 * len(shared):
        raise InputError(f"{name} has channels that are sampled at different times. {_ADVICE}")
    signals = np.full((len(groups), len(shared)), np.nan)
    for samples, rows in zip(signals, groups, strict=True):
        samples[np.searchsorted(shared, times[rows])] = values[rows]
    return shared, list(signals)


_LEAD_NAME = re.compile(r"^.{0,3}$|\d|abd|e[ck]g|lead|left|right", re.IGNORECASE)
_FEWEST_SLOW_SAMPLES = 20  # Fewer values may be evenly spaced by chance.
_MOST_ROWS_A_SAMPLE = 100  # A lead at 200 Hz beside sound at 20 kHz. Rarer values are marks or readings.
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
    columns = without_missing_codes(name, [c for c in columns if not c.words])
    columns = without_stray_ends(name, _in_order_of_time(name, columns))
    clocks = find_clocks(columns)
    signals = [column for column in columns if column not in clocks]
    if not signals:
        raise InputError(f"{name} holds times but no signal.")
    timing = _timing(clocks, signals, stated_fs)
    _report(name, timing)
    rows = [_sampled_rows(column.values) for column in signals]
    if timing.fs and timing.positions is None and any(one.step > 1 for one in rows):
        own = [replace(column, values=column.values[one]) for column, one in zip(signals, rows, strict=True)]
        source = mixed_rate_source(name, own, [timing.fs / one.step for one in rows])
        return replace(source, start_s=timing.start_s)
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
        channels=tuple(Channel(i, c.name, c.unit, step, c.not_a_lead) for i, (c, step) in enumerate(pairs)),
        frames=max(math.ceil(len(column.values) / step) for column, step in pairs),
        frame_rate=max(rates) / fastest,
        fetch=partial(_fetch_mixed, pairs),
    )


def _sampled_rows(values: Floats) -> slice:
    """Return the rows that hold a column's samples. One that is slower than its table fills every nth."""
    if np.count_nonzero(np.isnan(values)) >= len(values) // 2:
        rows = np.flatnonzero(~np.isnan(values))
        step = int(np.gcd.reduce(np.diff(rows))) if len(rows) > _FEWEST_SLOW_SAMPLES else 1
        if 1 < step <= _MOST_ROWS_A_SAMPLE:
            return slice(int(rows[0]) % step, None, step)
    return slice(0, None, 1)


def _is_unused(column: Column) -> bool:
    """An empty column, like LabVIEW's `X_Value`, is no channel. An empty lead keeps its number."""
    may_be_lead = _LEAD_NAME.search(column.name) or microvolts_in(column.unit)
    return not (may_be_lead or column.words) and all(
        np.isnan(v).all() for v in (column.values[:1], column.values)
    )


def _in_order_of_time(name: str, columns: list[Column]) -> list[Column]:
    """Sort the rows of a table whose times are an even grid only once they are sorted."""
    for clock in (c for c in columns if names_a_time(c.name) or seconds_in(c.unit) or c.names_a_count):
        if not (clock.values[1:] < clock.values[:-1]).any() or not np.isfinite(clock.values).all():
            continue
        order = np.argsort(clock.values)
        times = clock.values[order]
        if (np.diff(times) > 0).all() and is_even_grid(times) and not is_even_grid(clock.values):
            warn(f"The rows of {name} are out of order. They are sorted by its column {clock.name!r}.")
            return [replace(column, values=column.values[order]) for column in columns]
    return columns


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
