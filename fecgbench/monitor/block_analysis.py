"""One block: a method's result, kept to where the signal bears it out."""

import warnings
from dataclasses import dataclass

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import MAX_RR_MS
from fecgbench.dsp.cycles import cut
from fecgbench.dsp.filters import band_pass
from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.source import Source
from fecgbench.methods.extraction import extract
from fecgbench.monitor.blocks import Block
from fecgbench.monitor.faults import Faults, runs
from fecgbench.values import Floats, Indices, Mask

_QRS_REACH_S = 0.15
_QRS_BAND_HZ = (8, 30)  # A maternal QRS, without wander or mains.
_MIN_MATERNAL_LIKENESS = 0.7  # Real complexes are nearly alike; peaks picked from noise share only the peak.


@dataclass(frozen=True, eq=False)
class HeartInBlock:
    """Samples count from the start of the block's overlap."""

    beats: Indices
    confidence: Floats
    wave: Floats
    """NaN where the heart was not found."""


@dataclass(frozen=True, eq=False)
class BlockAnalysis:
    fetus: HeartInBlock
    mother: HeartInBlock
    usable: Mask
    weights: Floats
    """Over all channels."""


def analyse_block(source: Source, faults: Faults, block: Block, method: str) -> BlockAnalysis | None:
    """None if too little of the block is left."""
    rows = list(block.rows)
    good = faults.good[rows][:, np.arange(block.read_start, block.read_stop) // faults.window]
    leads = source.select([source.channels[row] for row in rows])
    signals = np.where(good, leads.read(block.read_start, block.read_stop), np.nan)
    with warnings.catch_warnings(action="ignore", category=SignalWarning):  # Faults are reported as time.
        try:
            found = extract(signals, source.fs, method)
        except InputError:
            return None
    usable: Mask = np.logical_or.reduce(good)
    has_mother = _look_alike(signals, source.fs, found.maternal_beats[usable[found.maternal_beats]])
    if has_mother:  # Her heart does not stop: where it seems to, the electrodes have lost her.
        usable = _without_silences(usable, found.maternal_beats, source.fs)
    with_fetus = _without_silences(usable, found.fetal_beats, source.fs) & found.fetal_detected
    weights = np.zeros(len(source.channels))
    weights[rows] = found.weights
    sure = np.ones(len(found.maternal_beats))
    return BlockAnalysis(
        fetus=_heart(found.fetal_beats, found.confidence, found.fetal_ecg, with_fetus),
        mother=_heart(found.maternal_beats, sure, found.maternal_ecg, usable & has_mother),
        usable=usable,
        weights=weights,
    )


def _heart(beats: Indices, confidence: Floats, wave: Floats, present: Mask) -> HeartInBlock:
    return HeartInBlock(beats[present[beats]], confidence[present[beats]], np.where(present, wave, np.nan))


def _without_silences(usable: Mask, beats: Indices, fs: float) -> Mask:
    between, kept, reach = usable.copy(), usable.copy(), round(_QRS_REACH_S * fs)
    between[beats] = False
    for start, stop in runs(between):
        if stop - start > MAX_RR_MS * fs / 1000:
            kept[start + reach * (start - 1 in beats) : stop - reach * (stop in beats)] = False
    return kept


def _look_alike(signals: Floats, fs: float, beats: Indices) -> bool:
    """A tracker finds a mother in noise too. Her beats are real if, in some lead, they look alike."""
    if len(beats) < 3:
        return False
    reach = round(_QRS_REACH_S * fs)
    cycles = cut(band_pass(bridge_gaps(signals), *_QRS_BAND_HZ, fs=fs, order=4), beats, reach, reach)
    shapes = _unit_length(cycles)  # Or one artefact would outweigh all the beats.
    likeness = (shapes * _unit_length(shapes.sum(axis=1, keepdims=True) - shapes)).sum(axis=2)
    return bool(np.median(likeness, axis=1).max() > _MIN_MATERNAL_LIKENESS)


def _unit_length(cycles: Floats) -> Floats:
    norms = np.linalg.norm(cycles, axis=-1, keepdims=True)
    return np.asarray(cycles / np.where(norms > 0, norms, 1))
