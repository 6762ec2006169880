"""Counters that wrap round, which show where packets were lost."""

from dataclasses import dataclass

import numpy as np

from fecgbench.values import Floats, Indices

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
