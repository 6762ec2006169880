"""The plan of overlapping blocks. A new block starts each minute, and where a channel is lost or returns."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fecgbench.dsp.runs import true_runs
from fecgbench.methods.artefacts.faults import WINDOW_S, Faults
from fecgbench.methods.validation import MIN_SECONDS
from fecgbench.values import Indices, Mask

BLOCK_S = 60  # The methods are made for a minute, and a fetus seldom turns faster.
_OVERLAP_S = 4  # To either side, so that no beat is taken from near a block's end.
_MIN_CONTEXT_S = 30  # A short stretch borrows enough beats from its neighbours to learn their shapes.
_OUTAGE_S = 3  # A shorter fault is bridged within a block.
_MIN_RETURN_S = 10  # A channel that returns for less is not worth a block, if another holds on.


@dataclass(frozen=True)
class Block:
    rows: tuple[int, ...]
    """The channels that it uses."""
    start: int
    stop: int
    """Its own samples, which no other block has."""
    read_start: int
    read_stop: int
    """With the overlap."""

    def within(self, beats: Indices) -> Indices:
        """Return the beats in the samples that it reads, counted from the first of those."""
        return beats[(beats >= self.read_start) & (beats < self.read_stop)] - self.read_start


def plan_blocks(faults: Faults, length: int) -> list[Block]:
    present = _present(faults.good)
    changes = np.flatnonzero((present[:, 1:] != present[:, :-1]).any(axis=0)) + 1
    blocks = []
    for first, last in pairwise([0, *changes.tolist(), present.shape[1]]):
        rows = tuple(np.flatnonzero(present[:, first]).tolist())
        if not rows:
            continue
        room = _room(np.logical_and.reduce(present[list(rows)]), first, length / faults.window)
        count = max(round((last - first) / _windows(BLOCK_S)), 1)
        for own in pairwise(np.linspace(first, last, count + 1).round().astype(int).tolist()):
            bounds = (min(edge * faults.window, length) for edge in (*own, *_context(own, room)))
            blocks.append(Block(rows, *bounds))
    return blocks


def _windows(seconds: float) -> int:
    return round(seconds / WINDOW_S)


def _present(good: Mask) -> Mask:
    """Return channels × windows: where each channel is in use, which a short fault does not end."""
    bridged = np.array([~_long_runs(~row, _OUTAGE_S) for row in good])
    for row, usable in zip(bridged, good, strict=True):
        for start, stop in true_runs(row):
            row[start:stop] = usable[start:stop].sum() >= max(_windows(MIN_SECONDS), (stop - start) / 2)
    steady = np.array([_long_runs(row, _MIN_RETURN_S) for row in bridged])
    return np.where(steady.any(axis=0), steady, bridged)


def _long_runs(mask: Mask, seconds: float) -> Mask:
    kept = np.zeros_like(mask)
    for start, stop in true_runs(mask):
        kept[start:stop] = stop - start >= _windows(seconds)
    return kept


def _room(available: Mask, window: int, end: float) -> tuple[int, int]:
    """Return how far a block at this window can reach: while all its channels last, if that is long enough.

    The recording's `end` may lie within its last window.
    """
    start, stop = next(run for run in true_runs(available) if run[0] <= window < run[1])
    return (start, stop) if min(stop, end) - start >= _windows(MIN_SECONDS) else (0, len(available))


def _context(own: tuple[int, int], room: tuple[int, int]) -> tuple[int, int]:
    wanted = _windows(_MIN_CONTEXT_S)
    margin = max(_windows(_OVERLAP_S), (wanted - (own[1] - own[0])) // 2)
    start = max(min(own[0] - margin, room[1] - wanted), room[0])
    return start, min(max(own[1] + margin, start + wanted), room[1])
