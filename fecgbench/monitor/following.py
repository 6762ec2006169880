"""Following both hearts through a recording, block by block."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fecgbench.analysis.average_beat import average_beat
from fecgbench.analysis.delineation import delineate_average
from fecgbench.analysis.heart_rate import MIN_CONFIDENCE, BeatSeries, beat_series
from fecgbench.dsp.cycles import cut
from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.source import Source
from fecgbench.methods.extraction import extract
from fecgbench.monitor.blocks import Block
from fecgbench.monitor.faults import Faults, runs
from fecgbench.monitor.seams import BeatChain, WaveSpool
from fecgbench.report.findings import Morphology
from fecgbench.values import Extraction, Floats, Indices, Mask

_QRS_REACH_S = 0.1
_SLOPE_S = 0.016  # About a maternal R wave's rise; it also passes little of 60 Hz.
_MIN_MATERNAL_LIKENESS = 0.6  # Real complexes are nearly alike; peaks picked from noise share only the peak.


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
    source: Source,
    faults: Faults,
    blocks: Sequence[Block],
    method: str,
    spool: WaveSpool,
    progress: Callable[[float], None],
) -> Followed:
    fetal, maternal = BeatChain(source.fs), BeatChain(source.fs)
    usable, with_fetus, with_mother = np.zeros((3, faults.kinds.shape[1]), bool)
    results: list[BlockResult] = []
    for block in blocks:
        progress(block.start / source.length)
        signals, sound = _read(source, faults, block)
        found = _extract(signals, source.fs, method)
        if found is None:
            continue
        own = slice(block.start // faults.window, -(-block.stop // faults.window))
        usable[own] = faults.good[list(block.rows), own].any(axis=0)
        has_mother = _is_a_heart(signals, source.fs, found.maternal_beats[sound[found.maternal_beats]])
        weights, waves = _oriented(block, found, len(source.channels), spool, results)
        waves[:, ~sound] = waves[[not found.fetal_detected, not has_mother]] = np.nan
        spool.add(block, waves)
        morphology = None
        if found.fetal_detected:
            kept = sound[found.fetal_beats]
            fetal.add(block, block.read_start + found.fetal_beats[kept], found.confidence[kept])
            morphology = _morphology(
                block, waves[0], source.fs, found.fetal_beats[kept], found.confidence[kept]
            )
            with_fetus[own] = usable[own]
        if has_mother:
            beats = block.read_start + found.maternal_beats[sound[found.maternal_beats]]
            maternal.add(block, beats, np.ones(len(beats)))
            with_mother[own] = usable[own]
        results.append(BlockResult(block, found.fetal_detected, weights, morphology))
    series = [_series(*pair, faults, source.fs) for pair in ((fetal, with_fetus), (maternal, with_mother))]
    return Followed(results, series[0], series[1], usable, with_fetus)


def _read(source: Source, faults: Faults, block: Block) -> tuple[Floats, Mask]:
    """The block's channels with NaN over their faults, and where at least one is sound."""
    leads = source.select([source.channels[row] for row in block.rows])
    signals = leads.read(block.read_start, block.read_stop)
    good = faults.good[list(block.rows)][:, np.arange(block.read_start, block.read_stop) // faults.window]
    return np.where(good, signals, np.nan), np.asarray(good.any(axis=0))


def _extract(signals: Floats, fs: float, method: str) -> Extraction | None:
    """None if too little of the block is left. Its channels' faults are reported as time, not warned of."""
    with warnings.catch_warnings(action="ignore", category=SignalWarning):
        try:
            return extract(signals, fs, method)
        except InputError:
            return None


def _is_a_heart(signals: Floats, fs: float, beats: Indices) -> bool:
    """A tracker finds a mother in noise too. Hers are beats if, in some lead, they look alike."""
    if len(beats) < 3:
        return False
    lag, reach, leads = max(round(_SLOPE_S * fs), 1), round(_QRS_REACH_S * fs), bridge_gaps(signals)
    cycles = cut(leads[:, lag:] - leads[:, :-lag], beats.clip(0, leads.shape[1] - lag - 1), reach, reach)
    others = cycles.sum(axis=1, keepdims=True) - cycles
    norms = np.linalg.norm(cycles, axis=2) * np.linalg.norm(others, axis=2)
    likeness = (cycles * others).sum(axis=2) / np.where(norms > 0, norms, 1)
    return bool(np.median(likeness, axis=1).max() > _MIN_MATERNAL_LIKENESS)


def _oriented(
    block: Block, found: Extraction, channels: int, spool: WaveSpool, before: Sequence[BlockResult]
) -> tuple[Floats, Floats]:
    """The weights and both waves, scaled to weights of unit length and the same way up as before."""
    weights, waves = np.zeros(channels), np.array([found.fetal_ecg, found.maternal_ecg])
    weights[list(block.rows)] = found.weights
    scale = 1 / float(np.linalg.norm(weights) or 1)
    if before and block.read_start < block.start == before[-1].block.stop:
        scale *= spool.matching_sign(block, waves)
    elif before and before[-1].weights @ weights < 0:
        scale = -scale
    return scale * weights, scale * waves


def _morphology(
    block: Block, ecg: Floats, fs: float, beats: Indices, confidence: Floats
) -> Morphology | None:
    average = average_beat(ecg, fs, beats[confidence >= MIN_CONFIDENCE])
    if average is None:
        return None
    span_s = block.read_start / fs, block.read_stop / fs
    return Morphology(average, delineate_average(average), span_s, float(confidence.sum()) / len(beats))


def _series(chain: BeatChain, covered: Mask, faults: Faults, fs: float) -> BeatSeries:
    samples, confidence = chain.finish()
    kept = covered[samples // faults.window]
    breaks = np.array([start * faults.window for start, _ in runs(~covered)], np.int64)
    return beat_series(samples[kept], fs, confidence[kept], breaks)
