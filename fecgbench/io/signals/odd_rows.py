"""Rows of a table that are no samples: empty ones, zeros, counts and totals."""

import numpy as np

from fecgbench.errors import warn
from fecgbench.values import Floats, Mask


def timed_rows(name: str, table: Floats, clock: int) -> Floats:
    """Without the rows that hold nothing. The times show where they were."""
    empty = np.isnan(table).all(axis=1) | _zero_rows(name, table, clock)
    table = table[~empty] if empty.any() else table
    if len(table) < 3 or np.isnan(table[1:-1, clock]).any():
        return table
    return table[int(_is_summary(name, table, 0, clock)) : len(table) - _is_summary(name, table, -1, clock)]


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
    """Whether some cell lies further from its column's range than that range is wide."""
    low, high = np.fmin.reduce(others), np.fmax.reduce(others)
    return bool((((row < 2 * low - high) | (row > 2 * high - low)) & (low < high)).any())


def _zero_rows(name: str, table: Floats, clock: int) -> Mask:
    """Left by a buffer that was never filled. The first row may well be zero, time and all."""
    zeros: Mask = table[:, clock] == 0
    zeros[zeros] = ~np.nan_to_num(table[zeros]).any(axis=1)
    zeros[:1] = False
    if zeros.any():
        warn(f"{name} has {zeros.sum()} rows of nothing but zeros, which are left out.")
    return zeros


def untimed_rows(name: str, table: Floats, blank_rows: list[int], restarts: list[int]) -> Floats:
    """A row of bare separators is a missing sample."""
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
