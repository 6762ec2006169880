"""The waveforms of both hearts, fitted together with the baseline once their beats are known."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import linalg, ndimage

from fecgbench.dsp.cycles import cut
from fecgbench.dsp.hum import FRAME_MS, subtract_hum
from fecgbench.methods.matched.waveform.background import subtract_wander
from fecgbench.methods.matched.waveform.beat_grid import BeatGrid, beat_grid
from fecgbench.methods.matched.waveform.beat_variation import SPECTRUM_MS, BeatVariation, usual_spectrum
from fecgbench.values import Floats, Indices

_MOTHER, _FETUS = range(2)
_DETAIL_MS = (4.0, 2.2)  # Physiology: her QRS complex reaches 125 Hz, and the narrower one 230 Hz.
_BLOCK_MS = 60_000  # Physiology: enough beats to average, and few enough for one template to describe.
_MARGIN_MS = 2000  # Structure: blocks overlap by twice this, which covers any beat that a block's end cuts.
_TEMPLATE_ROUNDS = 2  # Structure: backfitting has converged by then.
# Structure: the fetus is refined again, once the hearts' own variation no longer counts as noise.
_VARIATION_ROUNDS = ((_MOTHER, _FETUS), (_FETUS,))
_BAND_MS = (8, 160)  # Physiology: channels are compared between the means over these spans, at 4 to 55 Hz.
_RIDGE = 1e-4  # Structure: a share of a channel's noise power, so that duplicated channels share a weight.
_QRS_HALF_MS = 40  # Physiology: holds a fetal QRS complex.
_RUN_BEATS = 32  # Physiology: a fetus seldom turns in under a quarter of a minute.


@dataclass(frozen=True, eq=False)
class Waveforms:
    weights: Floats
    """The channel combination, of unit norm, signed so that the fetal QRS complex points up."""
    fetal_ecg: Floats
    """The fetal part of `weights @ signals`."""
    maternal_ecg: Floats
    """The maternal part of `weights @ signals`."""


@dataclass(frozen=True, eq=False)
class _Block:
    """A stretch of the recording with a template for each heart that beats in it."""

    span: slice
    grids: dict[int, BeatGrid]
    templates: dict[int, Floats]
    """Channels × lags."""
    residuals: Floats
    """Channels × samples, padded to whole frames."""


def fit_waveforms(signals: Floats, maternal_beats: Indices, fetal_beats: Indices) -> Waveforms:
    """Split finite channels × samples at 1 kHz. A heart with fewer than two beats gets a flat waveform."""
    length = signals.shape[1]
    beats = {_MOTHER: np.unique(maternal_beats), _FETUS: np.unique(fetal_beats)}
    blocks = [_fit_templates(signals, beats, span) for span in _spans(length)]
    weights = _best_weights(blocks, len(signals))
    hearts = np.zeros((2, length))
    for block in blocks:
        _fade_in(hearts[:, block.span], _fit_beats(block, weights), overlaps=block.span.start > 0)
    return Waveforms(weights, hearts[_FETUS], hearts[_MOTHER])


def _spans(length: int) -> list[slice]:
    edges = np.linspace(0, length, max(1, round(length / _BLOCK_MS)) + 1).astype(int)
    return [slice(max(0, a - _MARGIN_MS), min(length, b + _MARGIN_MS)) for a, b in pairwise(edges)]


def _fade_in(output: Floats, block: Floats, overlaps: bool) -> None:
    """Write a block over the end of the one before. The outer halves of the margins are not used."""
    shared = 2 * _MARGIN_MS if overlaps else 0
    share = np.clip(np.linspace(-0.5, 1.5, shared), 0, 1)
    output[:, :shared] += share * (block[:, :shared] - output[:, :shared])
    output[:, shared:] = block[:, shared : output.shape[1]]


def _fit_templates(signals: Floats, beats: dict[int, Indices], span: slice) -> _Block:
    """Fit by least squares, in which each term in turn takes its part of what the others leave."""
    length = span.stop - span.start
    padding = max(length, SPECTRUM_MS) + -max(length, SPECTRUM_MS) % FRAME_MS - length
    residuals = np.pad(signals[:, span].astype(np.float32, order="C"), ((0, 0), (0, padding)), mode="edge")
    inside = {heart: b[(b >= span.start) & (b < span.stop)] - span.start for heart, b in beats.items()}
    grids = {heart: beat_grid(b, _DETAIL_MS[heart]) for heart, b in inside.items() if len(b) > 1}
    templates = {heart: np.zeros((len(signals), len(g.basis)), np.float32) for heart, g in grids.items()}
    counts = {heart: grid.shares.sum(axis=0) + 1 for heart, grid in grids.items()}
    for channel, residual in enumerate(residuals):
        subtract_wander(residual)
        for _ in range(_TEMPLATE_ROUNDS):
            for heart, grid in grids.items():
                step = grid.levelled(grid.basis @ (grid.total(residual) / counts[heart] @ grid.basis))
                templates[heart][channel] += step
                grid.add(residual, -step[None])
            subtract_hum(residual)
            subtract_wander(residual)
    return _Block(span, grids, templates, residuals)


def _best_weights(blocks: list[_Block], channels: int) -> Floats:
    """Return the combination with the most power in the fetal QRS, over what no template explains."""
    blocks = [block for block in blocks if _FETUS in block.grids]
    if not blocks:
        return np.full(channels, channels**-0.5)
    fetal = np.sum([_band_covariance(_local_complexes(block)) for block in blocks], axis=0)
    noise = np.sum([_band_covariance(block.residuals) for block in blocks], axis=0)
    noise += np.diag(_RIDGE * np.diag(noise) + _RIDGE**3 * np.trace(noise) + np.finfo(np.float32).tiny)
    weights = linalg.eigh(fetal, noise)[1][:, -1]
    qrs = weights @ np.sum([_fetal_qrs(block) for block in blocks], axis=0)
    return np.asarray(weights / np.linalg.norm(weights) * (1 if qrs.max() >= -qrs.min() else -1))


def _band_covariance(signals: Floats) -> Floats:
    step, slow = _BAND_MS
    frames = signals[:, : signals.shape[1] // step * step].reshape(len(signals), -1, step)
    means = (frames @ np.ones(step, np.float32)).astype(float)
    means -= ndimage.uniform_filter1d(means, slow // step)
    return np.asarray(means @ means.T)


def _fetal_qrs(block: _Block) -> Floats:
    beat = block.grids[_FETUS].before
    return block.templates[_FETUS][:, beat - _QRS_HALF_MS : beat + _QRS_HALF_MS]


def _local_complexes(block: _Block) -> Floats:
    """Return channels × the mean fetal QRS complexes of runs of beats, end to end.

    Unlike the template, they do not cancel when the fetus turns and its complex changes sign.
    """
    misfits = cut(block.residuals, block.grids[_FETUS].beats, _QRS_HALF_MS, _QRS_HALF_MS)
    runs = np.array_split(misfits, max(1, misfits.shape[1] // _RUN_BEATS), axis=1)
    return np.hstack([_fetal_qrs(block) + run.mean(axis=1) for run in runs])


def _fit_beats(block: _Block, weights: Floats) -> Floats:
    """Return both hearts in the combination, each beat with its own shape."""
    weights = weights.astype(np.float32)
    residual = weights @ block.residuals
    variations = {h: BeatVariation(grid, weights @ block.templates[h]) for h, grid in block.grids.items()}
    for turns in _VARIATION_ROUNDS:
        noise_spectrum = usual_spectrum(residual)
        for heart in turns:
            if heart in variations:
                variations[heart].refine(residual, noise_spectrum)
    hearts = np.zeros((2, len(residual)), np.float32)
    for heart, variation in variations.items():
        variation.add_heart(hearts[heart])
    return hearts
