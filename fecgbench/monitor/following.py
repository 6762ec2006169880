"""Following both hearts through a recording, block by block."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fecgbench.analysis.delineation import delineate_average
from fecgbench.analysis.rhythm.heart_rate import MIN_CONFIDENCE, BeatSeries, beat_series
from fecgbench.analysis.waves.average_beat import average_beat
from fecgbench.io.source import Source
from fecgbench.monitor.block_analysis import BlockAnalysis, HeartInBlock, analyse_block
from fecgbench.monitor.blocks import Block, plan_blocks
from fecgbench.monitor.faults import Faults, runs
from fecgbench.monitor.findings import Morphology
from fecgbench.monitor.seams import BeatChain, WaveSpool
from fecgbench.values import Floats, Mask


@dataclass(frozen=True, eq=False)
class BlockResult:
    block: Block
    fetal_detected: bool
    weights: Floats
    """Over all channels, with unit length."""
    morphology: Morphology | None


@dataclass(frozen=True, eq=False)
class Followed:
    results: list[BlockResult]
    fetal: BeatSeries
    maternal: BeatSeries
    usable: Mask
    """For each window of the faults, whether it was analysed on a sound channel."""
    with_fetus: Mask


def follow(
    source: Source, faults: Faults, method: str, spool: WaveSpool, progress: Callable[[float], None]
) -> Followed:
    fetal, maternal = BeatChain(source.fs), BeatChain(source.fs)
    usable, with_fetus, with_mother = np.zeros((3, faults.kinds.shape[1]), bool)
    results: list[BlockResult] = []
    for block in plan_blocks(faults, source.length):
        progress(block.start / source.length)
        found = analyse_block(source, faults, block, method)
        if found is None:
            continue
        _mark(usable, found.usable, block, faults.window)
        for heart, chain, covered in (
            (found.fetus, fetal, with_fetus),
            (found.mother, maternal, with_mother),
        ):
            _mark(covered, np.isfinite(heart.wave), block, faults.window)
            if len(heart.beats):
                chain.add(block, block.read_start + heart.beats, heart.confidence)
        scale = _join_waves(block, found, spool, results)
        morphology = _morphology(block, found.fetus, scale, source.fs)
        results.append(BlockResult(block, len(found.fetus.beats) > 0, scale * found.weights, morphology))
    return Followed(
        results=results,
        fetal=_series(fetal, with_fetus, faults.window, source.fs),
        maternal=_series(maternal, with_mother, faults.window, source.fs),
        usable=usable,
        with_fetus=with_fetus,
    )


def _mark(windows: Mask, samples: Mask, block: Block, window: int) -> None:
    """Set each of the block's own windows in which a sample is set."""
    own, first = (
        samples[block.start - block.read_start : block.stop - block.read_start],
        block.start // window,
    )
    marked = np.logical_or.reduceat(own, np.arange(0, len(own), window))
    windows[first : first + len(marked)] = marked


def _join_waves(block: Block, found: BlockAnalysis, spool: WaveSpool, before: Sequence[BlockResult]) -> float:
    """Returns the factor that gives weights of unit length, and waves the same way up as before."""
    waves = np.array([found.fetus.wave, found.mother.wave])
    scale = 1 / float(np.linalg.norm(found.weights) or 1)
    if before and block.read_start < block.start == before[-1].block.stop:
        scale *= spool.matching_sign(block, waves)
    elif before and before[-1].weights @ found.weights < 0:
        scale = -scale
    spool.add(block, scale * waves)
    return scale


def _morphology(block: Block, fetus: HeartInBlock, scale: float, fs: float) -> Morphology | None:
    average = average_beat(scale * fetus.wave, fs, fetus.beats[fetus.confidence >= MIN_CONFIDENCE])
    if average is None:
        return None
    span_s = block.read_start / fs, block.read_stop / fs
    return Morphology(average, delineate_average(average), span_s, float(fetus.confidence.mean()))


def _series(chain: BeatChain, covered: Mask, window: int, fs: float) -> BeatSeries:
    samples, confidence = chain.finish()
    kept = covered[samples // window]
    breaks = np.array([start * window for start, _ in runs(~covered)], np.int64)
    return beat_series(samples[kept], fs, confidence[kept], breaks)
