"""Blocks of a recording that was stopped and started again, each with its own time from zero."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fecgbench.errors import warn
from fecgbench.values import Floats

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
