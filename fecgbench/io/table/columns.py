"""The columns of a table: which hold a signal, and which of their cells are no samples."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fecgbench.errors import warn
from fecgbench.io.source import seconds_in
from fecgbench.values import Floats, Mask

# A column of a table, and whether it holds times or counts instead of a signal.

MIN_RAMP_ROWS = 16  # Fewer samples of a signal can all rise by chance.
_TIME_NAME = re.compile(
    r"(^|[\W_])(time|times|timestamps?|datetime|elapsed|clock)($|[\W_])|^tm?$", re.IGNORECASE
)
_COUNTER_NAME = re.compile(r"(samples?|index|idx|row)[\W_]*(no|number|index)?\W*|n|#", re.IGNORECASE)
_PROBE_ROWS = 4000


@dataclass(frozen=True, eq=False)
class Column:
    values: Floats
    name: str = ""
    unit: str = ""
    not_a_lead: str = ""
    """What it is instead, if its format tells."""
    words: tuple[str, ...] = ()
    """In a column of text, the values are places in this list."""

    def text_at(self, row: int) -> str:
        return self.words[int(self.values[row])] if self.words and np.isfinite(self.values[row]) else ""

    @property
    def names_a_count(self) -> bool:
        return bool(_COUNTER_NAME.fullmatch(self.name))


def find_clocks(columns: Sequence[Column]) -> list[Column]:
    """Return the columns of times or counts. Those whose names say so come first."""
    numbers = [column for column in columns if not column.words]
    named = [column for column in numbers if is_named_time(column)]
    unnamed = [column for column in numbers if column not in named and climbs(column.values)]
    return named + unnamed if len(named + unnamed) < len(columns) or len(columns) == 1 else named


def names_a_time(name: str) -> bool:
    return bool(_TIME_NAME.search(name))


def is_named_time(column: Column) -> bool:
    """`time_series` or `lead_s` may name a signal, so one hint alone must fit the values too."""
    hints = [names_a_time(column.name), seconds_in(column.unit)]
    is_plain = column.name.lower() in ("time", "timestamp", "elapsed time")
    return is_plain or all(hints) or (any(hints) and _never_falls(column.values))


def climbs(values: Floats) -> bool:
    head = values[:_PROBE_ROWS]
    return len(head) >= MIN_RAMP_ROWS and _never_falls(head) and bool(np.mean(head[1:] > head[:-1]) > 0.1)


def counts_rows(column: Column) -> bool:
    """Return whether it numbers the table's rows, in any order, as the index that pandas saves does."""
    values = column.values
    return bool(np.ptp(values) == len(values) - 1) and len(np.unique(values)) == len(values)


def _never_falls(values: Floats) -> bool:
    """A counter that wraps round, or a stray row, may fall now and then."""
    head = values[:_PROBE_ROWS]
    return bool((head[1:] < head[:-1]).sum() <= 0.01 * len(head))


# Cells and rows of a table that are no samples: loggers' codes, cut lines, zeros, counts and totals.
#
# These are faults of the file. Faults of the signal, such as clipping, are found in `methods/faults.py`.

# What loggers write in place of a sample, with either sign.
_CODES = (
    999, 999.9, 999.99, 999.25, 6999, 7999, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 9999999,
    2**15 - 1, 2**15, 2**16 - 1, 2**31 - 1, 2**31,
)  # fmt: skip
_OVERFLOW = 1e30  # Instruments write 9.9e37, and netCDF 9.97e36.
_EDGE_ROWS = 500  # The steps among so many rows show what the one at the edge may be.


def without_missing_codes(name: str, columns: Sequence[Column]) -> list[Column]:
    """Return the columns with NaN in place of codes such as -9999."""
    decoded, codes = [], set[float]()
    for column in columns:
        values, own_codes = _decoded(column.values)
        decoded.append(replace(column, values=values))
        codes.update(own_codes)
    if codes:
        listed = " and ".join(f"{code:.10g}" for code in sorted(codes))
        warn(f"In {name}, {listed} lies far from every other value and is read as a missing sample.")
    return decoded


def _decoded(values: Floats) -> tuple[Floats, list[float]]:
    """Return the values with NaN for each code that lies far from all the rest, and those codes."""
    codes: list[float] = []
    while suspects := [end for end in _range(values) if _is_code(end)]:
        rest = np.where(np.isin(values, suspects), np.nan, values)
        low, high = _range(rest)
        # A time or a count is never negative, however large it gets.
        far = [c for c in suspects if not 2 * low - high <= c <= 2 * high - low or c < 0 <= low]
        if not far or (np.isnan(low) and len(set(suspects)) > 1):
            break
        values = np.where(np.isin(values, far), np.nan, values)
        codes += set(far)
    return values, codes


def _range(values: Floats) -> tuple[float, float]:
    return float(np.fmin.reduce(values)), float(np.fmax.reduce(values))


def _is_code(value: float) -> bool:
    return _OVERFLOW < abs(value) < np.inf or bool(np.isclose(abs(value), _CODES, rtol=1e-7).any())


def without_stray_ends(name: str, columns: list[Column]) -> list[Column]:
    """Drop a first or last row whose time does not fit. A line that was cut can look whole otherwise."""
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
    """Return whether the first step is unlike all the others."""
    edge, others = steps[0], steps[1:]
    return bool(np.isfinite(edge)) and bool(
        edge > MIN_RAMP_ROWS * np.fmax.reduce(others) > 0 or edge < 0 <= np.fmin.reduce(others)
    )


def timed_rows(name: str, table: Floats, clock: int) -> Floats:
    """Return a table with times, without its empty rows and totals. The times show where rows are missing."""
    empty = np.isnan(table).all(axis=1) | _zero_rows(name, table, clock)
    table = table[~empty] if empty.any() else table
    if len(table) < 3 or np.isnan(table[1:-1, clock]).any():
        return table
    start = 1 if _is_summary(name, table, 0, clock) else 0
    return table[start:-1] if _is_summary(name, table, -1, clock) else table[start:]


def _is_summary(name: str, table: Floats, row: int, clock: int) -> bool:
    """An outer row without a time is a sample, unless it counts the rows or is unlike them, as totals are."""
    if not np.isnan(table[row, clock]):
        return False
    if (np.delete(table[row], clock) == len(table) - 1).all():
        return True
    if is_unlike := _is_unlike(table[row], table[1:-1]):
        warn(f"The {'last' if row else 'first'} row of {name} has no time and is no sample; it is left out.")
    return is_unlike


def _is_unlike(row: Floats, others: Floats) -> bool:
    """Return whether some cell lies further from its column's range than that range is wide."""
    low, high = np.fmin.reduce(others), np.fmax.reduce(others)
    return bool((((row < 2 * low - high) | (row > 2 * high - low)) & (low < high)).any())


def _zero_rows(name: str, table: Floats, clock: int) -> Mask:
    """Find the rows that an unfilled buffer leaves. The first row may well be zero, time and all."""
    zeros: Mask = table[:, clock] == 0
    zeros[zeros] = ~np.nan_to_num(table[zeros]).any(axis=1)
    zeros[:1] = False
    if zeros.any():
        warn(f"{name} has {zeros.sum()} rows of nothing but zeros, which are left out.")
    return zeros


def untimed_rows(name: str, table: Floats, blank_rows: list[int], restarts: list[int]) -> Floats:
    """Return a table without times, in which rows of zeros or of bare separators are missing samples."""
    zeros = ~table.any(axis=1)
    if table.shape[1] > 1 and 0 < zeros.sum() < len(table) and _is_unlike(table[zeros][0], table[~zeros]):
        warn(f"{name} has {zeros.sum()} rows of nothing but zeros, which are read as missing samples.")
        table[zeros] = np.nan
    if restarts:
        warn(f"{name} has {len(restarts) + 1} blocks but no times. They are read as if there was no pause.")
    if blank_rows and table.shape[1] == 1:  # Here an empty cell and an empty line look the same.
        warn(f"{name} has {len(blank_rows)} empty lines, which are skipped. Write NaN for a missing sample.")
        return np.delete(table, blank_rows, axis=0)
    if blank_rows:
        warn(f"{name} has {len(blank_rows)} rows of empty cells, which are read as missing samples.")
    return table
