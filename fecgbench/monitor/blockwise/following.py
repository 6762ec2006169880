"""Following the hearts through a recording, by joining what its blocks found."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import BeatSeries, beat_series
from fecgbench.analysis.rhythm.marks import Mark, mark_beats
from fecgbench.dsp.runs import true_runs
from fecgbench.methods.artefacts.faults import Faults
from fecgbench.monitor.blockwise.analysis import BlockAnalysis, HeartInBlock
from fecgbench.monitor.blockwise.fetuses import Named, name_fetuses
from fecgbench.monitor.blockwise.plan import Block
from fecgbench.monitor.blockwise.seams import BeatChain, WaveChain
from fecgbench.monitor.opening import UsableLeads
from fecgbench.monitor.waves import Morphology, WavePool
from fecgbench.values import Floats, Indices, Mask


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
    source, faults, given = leads.source, leads.faults, leads.fetal_beats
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
        given: Indices | None = None,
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


def _given_series(beats: Indices, usable: Mask, window: int, fs: float) -> BeatSeries:
    """Unusable time interrupts them only if they skip it, since they may come from another sensor."""
    lost = np.array(true_runs(~usable), np.int64).reshape(-1, 2) * window
    before, after = np.searchsorted(beats, lost.T)
    return beat_series(beats, fs, np.ones(len(beats)), lost[before == after, 0])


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
