"""Wild samples, wild runs and electrode pops: each begins with a jump far steeper than any QRS complex."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.methods.artefacts.steepness import Steepness
from fecgbench.values import Floats, Indices

# Steps, in times the steepest of a usual QRS complex. Ectopic beats stay below 8.
_FLANK = 2.0  # Beside a wild step, such a one is still part of the jump.
_WILD = 20.0
_WILD_IF_GRADUAL = 100.0  # What rises through the recorder's filters may be the patient's own.
_WILD_AT_START = 250.0  # Those filters start from zero, and settle with a jump that does no harm.
_ABRUPT_S = 0.004
_NEIGHBOURS = 5  # Windows on each side.
_EDGE_S = 0.02  # Steep steps closer than this are one jump.
_LONGEST_RUN_S = 2.0
_DECAY_S = 2.0
_DECAY_TIMES_S = np.array([0.02, 0.05, 0.12, 0.3, 0.8])
_BACK = 0.1  # A lead has come back if it returns to within this share of the jump's height.


def mend_jumps(lead: Floats, fs: float, steep: Steepness) -> list[int]:
    """Bridge wild stretches and take out pops, in place. Returns the sample at which each began."""
    if steep.top.max() <= _WILD * steep.top.min():
        return []
    edges = _edges(lead, fs, steep)
    starts: list[int] = []
    mended_to = 0
    for index, (start, stop) in enumerate(edges):
        if stop <= mended_to:
            continue
        starts.append(int(start))
        mended_to = _way_back(lead, edges[index:], fs) or stop
        following = edges[edges[:, 0] >= mended_to, 0]
        if start == 0 or mended_to == len(lead) - 1:  # One side is unknown, so the other is held.
            lead[start : mended_to + 1] = lead[start or mended_to]
            continue
        if not _is_back(lead, start, stop, mended_to):
            _remove_pop(lead, start, stop, following[0] + 1 if len(following) else len(lead), fs)
        lead[start : mended_to + 1] = np.linspace(lead[start], lead[mended_to], mended_to + 1 - start)
    return starts


def _usual_top(top: Floats) -> Floats:
    """For each window, that of the steeper side, so that a lead which comes alive is not wild."""
    sides = np.sort(sliding_window_view(np.pad(top, _NEIGHBOURS, "reflect"), _NEIGHBOURS))[
        :, _NEIGHBOURS // 2
    ]
    overall = np.sort(top)[(len(top) - 1) // 2]
    return np.asarray(np.maximum(np.maximum(sides[: len(top)], sides[-len(top) :]), overall))


def _edges(lead: Floats, fs: float, steep: Steepness) -> Indices:
    """Jumps × 2: the last sample before each jump, and the first after it."""
    usual = _usual_top(steep.top)
    if (steep.top <= _WILD * usual).all():
        return np.zeros((0, 2), np.int64)
    steps = np.abs(np.diff(lead))
    limits = usual[np.minimum(np.arange(len(steps)) // steep.window, len(usual) - 1)]
    flanks = np.flatnonzero(steps > _FLANK * limits)
    groups = np.split(flanks, np.flatnonzero(np.diff(flanks) > _EDGE_S * fs) + 1)
    return np.array(
        [(at[0], at[-1] + 1) for at in groups if _is_wild(at / fs, steps[at], limits[at])], np.int64
    ).reshape(-1, 2)


def _is_wild(times_s: Floats, steps: Floats, usual: Floats) -> bool:
    least = np.where(times_s - times_s[0] < _ABRUPT_S, _WILD, _WILD_IF_GRADUAL)
    return bool((steps > np.where(times_s < _ABRUPT_S, _WILD_AT_START, least) * usual).any())


def _is_back(lead: Floats, start: int, stop: int, end: int) -> bool:
    return bool(abs(lead[end] - lead[start]) <= _BACK * np.ptp(lead[start : stop + 1]))


def _way_back(lead: Floats, edges: Indices, fs: float) -> int | None:
    """Where the lead jumps back to the level that it left at the first edge, if it soon does."""
    start, stop = edges[0]
    soon = edges[edges[:, 0] <= start + _LONGEST_RUN_S * fs, 1]
    return next((int(end) for end in soon if _is_back(lead, start, stop, end)), None)


def _remove_pop(lead: Floats, start: int, stop: int, next_jump: int, fs: float) -> None:
    """Subtract a step and its decay. What is left of a slow decay goes on as baseline wander."""
    tail = lead[stop : min(next_jump, stop + round(_DECAY_S * fs))]
    decays = np.exp(-np.arange(len(tail))[:, None] / (fs * _DECAY_TIMES_S))
    basis = np.column_stack([np.ones(len(tail)), decays])
    pop = basis @ np.linalg.lstsq(basis, tail - lead[start], rcond=1e-6)[0]
    tail -= pop
    lead[stop + len(tail) :] -= pop[-1]
