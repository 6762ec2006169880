"""Follow the hearts through a recording, by joining what its blocks found."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fecgbench.analysis.rhythm import BeatSeries, Mark, beat_series, mark_beats
from fecgbench.dsp.sampling import true_runs
from fecgbench.methods.faults import Faults
from fecgbench.monitor.blocks import Block, BlockAnalysis, FetusInBlock, HeartInBlock, StoredWave
from fecgbench.monitor.opening import GivenBeats, UsableLeads
from fecgbench.monitor.waves import Morphology, WavePool
from fecgbench.values import Floats, Indices, Mask

# Joining what overlapping blocks found.

_SAME_BEAT_S = 0.05
_REFRACTORY_S = 0.15  # Two beats any closer, at 400 bpm, are one beat seen twice.
_SEAM_REACH_S = 1.5  # Holds a beat of the slowest heart, and stays clear of the blocks' ends.
_EASING_BEATS = 16
_FADE_S = 0.5


class BeatChain:
    """One heart's beats, block after block."""

    def __init__(self, fs: float) -> None:
        self._fs = fs
        self._samples: list[Indices] = [np.empty(0, np.int64)]
        self._confidence: list[Floats] = [np.empty(0)]
        self._stop = -1

    def add(self, block: Block, beats: Indices, confidence: Floats) -> None:
        """`beats` count from the recording's start, and reach into the block's overlap."""
        adjoins = block.start == self._stop
        end, start = self._handover(beats, block.start) if adjoins else (self._stop, block.start)
        self._trim(end)
        last = next((part[-1] for part in reversed(self._samples) if len(part)), -np.inf)
        kept = (beats >= start) & (beats > last + _REFRACTORY_S * self._fs)
        # Two blocks may mark different points of the QRS. A sudden change would pass for variability.
        easing = np.clip(1 - np.arange(kept.sum()) / _EASING_BEATS, 0, 1) * (end - start if adjoins else 0)
        self._samples.append(beats[kept] + np.rint(easing).astype(np.int64))
        self._confidence.append(confidence[kept])
        self._stop = block.stop

    def finish(self) -> tuple[Indices, Floats]:
        self._trim(self._stop)
        return np.concatenate(self._samples), np.concatenate(self._confidence)

    def _handover(self, beats: Indices, seam: int) -> tuple[int, int]:
        """Where the old beats end and the new start: at the beat nearest the seam that both blocks saw."""
        old = self._samples[-1]
        old = old[np.abs(old - seam) < _SEAM_REACH_S * self._fs]
        pairs = np.argwhere(np.abs(old[:, None] - beats) <= _SAME_BEAT_S * self._fs)
        if not len(pairs):
            return seam, seam
        ours, theirs = pairs[np.abs(old[pairs[:, 0]] - seam).argmin()]
        return int(old[ours]), int(beats[theirs])

    def _trim(self, end: int) -> None:
        kept = self._samples[-1] < end
        self._samples[-1], self._confidence[-1] = self._samples[-1][kept], self._confidence[-1][kept]


class WaveChain:
    """One wave, block after block. NaN where no block gave it."""

    def __init__(self, fs: float) -> None:
        self._fade = round(_FADE_S * fs)
        self._pieces: list[tuple[Block, StoredWave, float]] = []

    def agreement(self, block: Block, wave: StoredWave) -> float:
        """Negative if the block's wave is upside down beside that before it, and 0 if they share no time."""
        span = block.read_start, block.start
        return float(np.nansum(self.read(*span) * wave.read(*span)))

    def add(self, block: Block, wave: StoredWave, sign: float) -> None:
        self._pieces.append((block, wave, sign))

    def read(self, start: int, stop: int) -> Floats:
        """Each block fades in before its start, over the end of the block before it."""
        joined = np.full(stop - start, np.nan)
        first = bisect_right(self._pieces, start, key=lambda piece: piece[0].stop)
        for block, wave, sign in self._pieces[first:]:
            onset = max(block.start - self._fade, block.read_start)
            if onset >= stop:
                break
            low, high = max(onset, start), min(block.stop, stop)
            new, old = sign * wave.read(low, high), joined[low - start : high - start]
            shared = max(min(block.start, high) - low, 0)
            share = (np.arange(low, low + shared) - onset) / max(block.start - onset, 1)
            old[:shared] += np.nan_to_num(share * (new[:shared] - old[:shared]))
            old[shared:] = new[shared:]
        return joined


# How many fetuses a recording holds, and which is which in each block.

Named = tuple[FetusInBlock | None, ...]
"""What a block found of each of the recording's fetuses."""
_Sighting = tuple[BlockAnalysis, FetusInBlock]

# Among hours of blocks a few false verdicts are to be expected, but not so many, nor one after another.
_MIN_SHARE = 0.1
_CONVINCING_BLOCKS = 3
_SAME_FETUS_BEAT_S = 0.04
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
    may_hold = [block.cannot_tell or block.is_short or bool(block.fetuses) for block in blocks]
    return _are_enough(blocks, np.array(may_hold))


def is_too_short(blocks: Sequence[BlockAnalysis]) -> bool:
    """Return whether a fetus could hide in the blocks that are too short to rule one out."""
    return _are_enough(blocks, np.array([block.is_short for block in blocks]))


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
    return likeness + _BEATS_WEIGHT * _shared_beats(a.beats, b.beats, _SAME_FETUS_BEAT_S * fs)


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


# Following the hearts through a recording, by joining what its blocks found.


@dataclass(frozen=True, eq=False)
class FollowedHeart:
    """One heart, through the whole recording."""

    beats: BeatSeries
    covered: Mask
    """For each window of the faults, whether the heart was found in it."""
    wave: WaveChain
    morphology: Morphology | None


@dataclass(frozen=True, eq=False)
class FollowedHearts:
    mother: FollowedHeart
    fetuses: list[FollowedHeart]
    """One, which is empty if no fetus was found, or twins."""
    without_mother: WaveChain
    usable: Mask
    """For each window of the faults, whether it was analysed on a sound channel."""
    weights: list[tuple[float, Floats]]
    """Each block's start in seconds, and its combination of all the leads."""


def join_blocks(blocks: Sequence[BlockAnalysis], leads: UsableLeads) -> FollowedHearts:
    """Join the blocks' beats and waves into one series for each heart. Given beats stay as they are."""
    source, faults, given = leads.source, leads.faults, leads.given
    named: list[Named] = (
        name_fetuses(blocks, source.fs) if given is None else [one.fetuses or (None,) for one in blocks]
    )
    waves, without_mother = [WaveChain(source.fs) for _ in range(len(named[0]) + 1)], WaveChain(source.fs)
    weights: list[tuple[float, Floats]] = []
    for found, fetuses in zip(blocks, named, strict=True):
        block, combination = found.block, np.zeros(len(source.channels))
        combination[list(block.rows)] = found.weights
        seen = [
            (chain, heart.wave) for chain, heart in zip(waves, (*fetuses, found.mother), strict=True) if heart
        ]
        # The same way up as before: by a fetus if it spans the seam, else by the mother, else by the weights.
        agreements = (chain.agreement(block, wave) for chain, wave in seen)
        sign = float(
            np.sign(next(filter(None, agreements), weights[-1][1] @ combination if weights else 1) or 1)
        )
        for chain, wave in (*seen, (without_mother, found.without_mother)):
            chain.add(block, wave, sign)
        weights.append((block.start / source.fs, sign * combination))

    bridged = _in_windows([(found.block, _with_fault(found.block, faults)) for found in blocks], faults)

    usable = _in_windows([(found.block, found.usable) for found in blocks], faults)

    def followed(
        hearts: Sequence[HeartInBlock | None],
        wave: WaveChain,
        morphology: Morphology | None = None,
        given: GivenBeats | None = None,
    ) -> FollowedHeart:
        seen = [(found.block, heart) for found, heart in zip(blocks, hearts, strict=True) if heart]
        covered = _in_windows([(block, heart.covered) for block, heart in seen], faults)
        if given is None:
            beats = _series(seen, covered, faults.window, source.fs)
        else:
            beats = _given_series(given, usable, faults.window, source.fs)
        return FollowedHeart(_without_pauses_at(bridged, faults.window, beats), covered, wave, morphology)

    each_fetus: list[Named] = list(zip(*named, strict=True))
    return FollowedHearts(
        mother=followed([found.mother for found in blocks], waves[-1]),
        fetuses=[followed(seen, waves[place], _pooled(seen), given) for place, seen in enumerate(each_fetus)],
        without_mother=without_mother,
        usable=usable,
        weights=weights,
    )


def _in_windows(parts: Sequence[tuple[Block, Mask]], faults: Faults) -> Mask:
    whole = np.zeros(faults.kinds.shape[1], bool)
    for block, own in parts:
        whole[block.start // faults.window :][: len(own)] = own
    return whole


def _series(seen: Sequence[tuple[Block, HeartInBlock]], covered: Mask, window: int, fs: float) -> BeatSeries:
    chain = BeatChain(fs)
    for block, heart in seen:
        if len(heart.beats):
            chain.add(block, heart.beats, heart.confidence)
    samples, confidence = chain.finish()
    kept = covered[samples // window]
    breaks = np.array([start * window for start, _ in true_runs(~covered)], np.int64)
    return beat_series(samples[kept], fs, confidence[kept], breaks)


def _given_series(given: GivenBeats, usable: Mask, window: int, fs: float) -> BeatSeries:
    """Unusable time interrupts them only if they skip it, since they may come from another sensor."""
    lost = np.array(true_runs(~usable), np.int64).reshape(-1, 2) * window
    before, after = np.searchsorted(given.samples, lost.T)
    beats = beat_series(given.samples, fs, given.confidence, lost[before == after, 0])
    is_unknown = given.touches_a_stretch(np.roll(given.samples, 1), given.samples, fs)
    return replace(beats, rr_ms=np.where(is_unknown, np.nan, beats.rr_ms))


def _with_fault(block: Block, faults: Faults) -> Mask:
    """Return for each of the block's own windows whether one of its channels is unusable."""
    own = slice(block.start // faults.window, -(-block.stop // faults.window))
    return np.asarray(faults.kinds[list(block.rows), own].any(axis=0))


def _without_pauses_at(faulty: Mask, window: int, beats: BeatSeries) -> BeatSeries:
    """A long interval while a lead is lost is unknown, and no pause. Only `matched` models such a gap."""
    rr_ms, windows = beats.rr_ms.copy(), beats.samples // window
    for beat in np.flatnonzero(mark_beats(beats) == Mark.AFTER_PAUSE):
        if faulty[windows[beat - 1] : windows[beat] + 1].any():
            rr_ms[beat] = np.nan
    return replace(beats, rr_ms=rr_ms)


def _pooled(sightings: Named) -> Morphology | None:
    pool = WavePool()
    for fetus in sightings:
        if fetus and fetus.measured:
            pool.add(fetus.measured.load())
    return pool.result()
