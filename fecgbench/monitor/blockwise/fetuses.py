"""How many fetuses a recording holds, and which is which in each block."""

from collections.abc import Iterable, Sequence

import numpy as np

from fecgbench.dsp.runs import true_runs
from fecgbench.monitor.blockwise.analysis import BlockAnalysis, FetusInBlock
from fecgbench.values import Floats, Indices, Mask

Named = tuple[FetusInBlock | None, ...]
"""What a block found of each of the recording's fetuses."""
_Sighting = tuple[BlockAnalysis, FetusInBlock]

# Among hours of blocks a few false verdicts are to be expected, but not so many, nor one after another.
_MIN_SHARE = 0.1
_CONVINCING_BLOCKS = 3
_SAME_BEAT_S = 0.04
_MIN_SHARED_BEATS = 4
_BEATS_WEIGHT = 2  # Beats that two blocks share say more than a shape, which changes as a fetus turns.


def name_fetuses(blocks: Sequence[BlockAnalysis], fs: float) -> list[Named]:
    """Return for each block one entry, or two if the recording holds twins."""
    if not _is_in_recording(blocks, 0):
        return [(None,)] * len(blocks)
    if not _is_in_recording(blocks, 1):
        return [block.fetuses[:1] or (None,) for block in blocks]
    # A fetus that is seen alone can only be told from its twin once both are known.
    anchor = next(index for index, block in enumerate(blocks) if len(block.fetuses) == 2)
    earlier = _follow_twins(blocks[anchor], reversed(blocks[:anchor]), fs)
    return [*earlier[::-1], blocks[anchor].fetuses, *_follow_twins(blocks[anchor], blocks[anchor + 1 :], fs)]


def is_convincing(block_verdicts: Sequence[bool], covered: int, usable: int) -> bool:
    """Return whether blocks with a fetus follow one another, or cover enough of the usable windows."""
    longest = max((stop - start for start, stop in true_runs(np.array(block_verdicts))), default=0)
    return longest >= _CONVINCING_BLOCKS or covered >= max(_MIN_SHARE * usable, 1)


def fetal_probability(blocks: Sequence[BlockAnalysis]) -> float:
    """Return the highest probability that enough blocks reach to convince, or NaN if too few give one.

    The highest of all would rise with the recording's length, and a mean would miss a fetus that hides.
    """
    each = np.array([block.fetal_probability for block in blocks])
    levels = np.unique(each[np.isfinite(each)])[::-1]
    return next((float(level) for level in levels if _are_enough(blocks, each >= level)), np.nan)


def may_hold_fetus(blocks: Sequence[BlockAnalysis]) -> bool:
    """Return whether a fetus would be found if every block that cannot tell had one."""
    return _are_enough(blocks, np.array([block.cannot_tell or bool(block.fetuses) for block in blocks]))


def _are_enough(blocks: Sequence[BlockAnalysis], chosen: Mask) -> bool:
    usable = np.array([np.count_nonzero(block.usable) for block in blocks])
    return is_convincing(chosen.tolist(), int(usable[chosen].sum()), int(usable.sum()))


def _is_in_recording(blocks: Sequence[BlockAnalysis], place: int) -> bool:
    return is_convincing(
        [len(block.fetuses) > place for block in blocks],
        sum(int(block.fetuses[place].covered.sum()) for block in blocks if len(block.fetuses) > place),
        sum(int(block.usable.sum()) for block in blocks),
    )


def _follow_twins(anchor: BlockAnalysis, blocks: Iterable[BlockAnalysis], fs: float) -> list[Named]:
    last_seen = [(anchor, fetus) for fetus in anchor.fetuses]
    named = []
    for block in blocks:
        order: Named = (*block.fetuses, None, None)[:2]
        kept, swapped = (
            sum(
                _sameness(seen, (block, fetus), fs)
                for seen, fetus in zip(last_seen, way, strict=True)
                if fetus
            )
            for way in (order, order[::-1])
        )
        named.append(order if kept >= swapped else order[::-1])
        last_seen = [(block, new) if new else old for old, new in zip(last_seen, named[-1], strict=True)]
    return named


def _sameness(one: _Sighting, other: _Sighting, fs: float) -> float:
    (first, a), (second, b) = one, other
    rows, other_rows = first.block.rows, second.block.rows
    in_first: Mask = np.isin(rows, other_rows)
    likeness = _likeness(a.shape[in_first], b.shape[np.isin(other_rows, rows)])
    return likeness + _BEATS_WEIGHT * _shared_beats(a.beats, b.beats, _SAME_BEAT_S * fs)


def _likeness(one: Floats, other: Floats) -> float:
    """The correlation at the best shift, since two blocks may mark different points of a complex."""
    if not (one.any() and other.any()):
        return 0.0
    products = np.sum([np.correlate(a, b, "same") for a, b in zip(one, other, strict=True)], axis=0)
    return float(products.max() / (np.linalg.norm(one) * np.linalg.norm(other)))


def _shared_beats(one: Indices, other: Indices, reach: float) -> float:
    """From -1 to 1, as none or all of the beats coincide where both series run. 0 if they hardly meet."""
    within = one[(one >= other[0]) & (one <= other[-1])]
    if len(within) < _MIN_SHARED_BEATS:
        return 0.0
    return 2 * float((np.abs(within[:, None] - other).min(axis=1) <= reach).mean()) - 1
