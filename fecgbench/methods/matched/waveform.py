"""The waveforms of both hearts, fitted together with the baseline once their beats are known."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, linalg, ndimage

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import cut, median_cycle
from fecgbench.dsp.filters import FRAME_MS, subtract_hum
from fecgbench.methods.matched.primitives import (
    SHARE_BEFORE,
    cycle_shares,
    is_other_shape,
    shapes_above_noise,
    single,
)
from fecgbench.values import Floats, Indices, Mask

# Baseline wander, as a term of a fit rather than as a filter.

_WANDER_FRAMES = 3  # Physiology: a Gaussian this wide passes half at 0.6 Hz, below any heart rate.

_TIME = np.linspace(-0.5, 0.5, FRAME_MS, endpoint=False) + 0.5 / FRAME_MS
_PARABOLA = np.array([np.ones(FRAME_MS), _TIME, (_TIME**2 - 1 / 12) / 2], np.float32)


def subtract_wander(signal: Floats) -> None:
    """Subtract the wander in place, from a contiguous signal of two or more whole frames."""
    frames = signal.reshape(-1, FRAME_MS)
    level = ndimage.gaussian_filter1d(frames @ _PARABOLA[0] / FRAME_MS, _WANDER_FRAMES)
    slope = np.gradient(level)
    frames -= np.column_stack([level, slope, np.gradient(slope)]) @ _PARABOLA


# One heart's beats as rows of a matrix, described by a few smooth shapes.

_FADE_MS = 30  # Physiology: hides the seam between beats, and is shorter than the rest between T and P.
_CYCLE_QUANTILE = 0.75  # Structure: a window fits most cycles, but not the pauses.
_CYCLE_RANGE_MS = (200, 1500)  # Physiology: 300 to 40 bpm.
_FINE_STEPS = 10  # Physiology: the basis is at its finest for so many steps, which span the QRS complex.


@dataclass(frozen=True, eq=False)
class BeatGrid:
    """A window round each beat, at 1 kHz and in single precision."""

    beats: Indices
    before: int
    """Samples from a window's start to its beat."""
    shares: Floats
    """Beats × lags: how much of each sample belongs to the beat. Neighbours cross-fade."""
    basis: Floats
    """Lags × shapes, orthonormal, slowest first: fine at the QRS complex and coarse at the P and T waves."""

    def windows(self, signal: Floats) -> Floats:
        return cut(signal, self.beats, self.before, len(self.basis) - self.before)

    def total(self, signal: Floats) -> Floats:
        """Return the sum of the windows, each sample weighted by its share."""
        total = np.zeros(len(self.basis), np.float32)
        _add_windows(signal, self.beats - self.before, self.shares, total)
        return total

    def add(self, signal: Floats, rows: Floats) -> None:
        """Add a row at each beat, or a single row at every beat, in place."""
        _add_rows(signal, self.beats - self.before, self.shares, single(rows))

    def levelled(self, row: Floats) -> Floats:
        """Return the row with its ends at zero, so that a pause continues the isoelectric line."""
        return np.asarray(row - (row[:_FADE_MS].mean() + row[-_FADE_MS:].mean()) / 2)


def beat_grid(beats: Indices, detail_ms: float) -> BeatGrid:
    """Return the grid of two or more increasing beats, whose QRS complex is resolved to `detail_ms`."""
    intervals = np.diff(beats)
    cycle = np.clip(np.quantile(intervals, _CYCLE_QUANTILE), *_CYCLE_RANGE_MS)
    before, after = (math.ceil(share * cycle + _FADE_MS / 2) for share in (SHARE_BEFORE, 1 - SHARE_BEFORE))
    lags = np.arange(-before, after + 1, dtype=np.float32)
    shares = cycle_shares(beats.astype(float), before, len(lags), _FADE_MS)
    return BeatGrid(beats, before, shares, _warped_cosines(lags, detail_ms))


def _warped_cosines(lags: Floats, detail_ms: float) -> Floats:
    """Return cosines on a time axis whose steps grow in proportion to the distance from the beat."""
    steps = _FINE_STEPS * np.arcsinh(lags / (_FINE_STEPS * detail_ms))
    span = steps[-1] - steps[0]
    cosines = np.cos(np.outer((steps - steps[0]) * (np.pi / span), np.arange(int(span), dtype=np.float32)))
    return np.asarray(cosines @ np.linalg.inv(np.linalg.cholesky(cosines.T @ cosines)).T)


@kernel
def _add_windows(signal: Floats, starts: Indices, shares: Floats, total: Floats) -> None:
    for beat in range(len(starts)):
        start, skip = starts[beat], max(0, -starts[beat])
        part, share, into = signal[start + skip : start + len(total)], shares[beat, skip:], total[skip:]
        for lag in range(len(part)):
            into[lag] += share[lag] * part[lag]


@kernel
def _add_rows(signal: Floats, starts: Indices, shares: Floats, rows: Floats) -> None:
    for beat in range(len(starts)):
        start, skip = starts[beat], max(0, -starts[beat])
        part = signal[start + skip : start + shares.shape[1]]
        share, row = shares[beat, skip:], rows[beat % len(rows), skip:]
        for lag in range(len(part)):
            part[lag] += share[lag] * row[lag]


# Which beats are of another shape than their heart's template, rather than noisy copies of it.

_QRS_MS = (40, 80)  # Physiology: before and after a beat, with room for a wide complex.
_LARGE_MISFIT = 0.5  # Fitted on semireal: a share of the template's amplitude.
_RHYTHM_BEATS = 8  # Structure: even, so that every beat of a bigeminy differs from the mean interval.
_OFF_RHYTHM = 0.1  # Physiology: sinus rhythm seldom strays from its mean interval by a larger share.
_SIGMAS_OFF_RHYTHM, _SIGMAS_ON_TIME = 3.0, 5.0  # Fitted on semireal: the evidence that a beat needs.
_CONTRAST = 4.0  # Fitted on semireal: twice in amplitude.


def ectopic_beats(beats: Indices, loss: Floats, contrast: Floats) -> Mask:
    """Return which beats are ectopic. One on time needs more evidence, as it may be hit by an artefact."""
    intervals = np.diff(beats).astype(float)
    change = np.abs(intervals / ndimage.uniform_filter1d(intervals, _RHYTHM_BEATS) - 1)
    off_rhythm = np.concatenate([[False], change > _OFF_RHYTHM])
    return np.where(off_rhythm, (loss > _SIGMAS_OFF_RHYTHM) | (contrast > _CONTRAST), loss > _SIGMAS_ON_TIME)


def template_loss(departures: Floats, template: Floats) -> Floats:
    """Return how surely, in standard deviations, each beat holds far less or more than one template.

    Noise adds to a beat, but leaves the template in it. In both arguments the usual noise is white, of
    unit variance.
    """
    energy = template @ template + np.finfo(float).tiny
    changes = departures @ template / energy
    along = changes**2 * energy
    across = (np.sum(departures**2, axis=1) - along) / len(template)
    return np.where(is_other_shape(1 + changes), np.sqrt(along / np.maximum(1, across)), 0)


def complex_contrast(misfits: Floats, template: Floats, before: int) -> Floats:
    """Return the power of a large misfit at the QRS complex, over that just before it or at other beats.

    An ectopic beat's misfit starts at its complex, and noise starts at any time. `misfits` is beats × lags,
    with the beat at the lag `before`.
    """
    qrs = slice(before - _QRS_MS[0], before + _QRS_MS[1])
    power = misfits[:, qrs].var(axis=1)
    elsewhere = np.maximum(misfits[:, : qrs.start].var(axis=1), np.median(power))
    is_large = power > _LARGE_MISFIT**2 * template[qrs].var()
    return np.where(is_large, power / (elsewhere + np.finfo(float).tiny), 0)


# How each beat departs from its heart's template, told apart from coloured noise.

SPECTRUM_MS = 2048  # Structure: the noise is analysed over a length that exceeds the longest window.

_TAPER = (np.hanning(SPECTRUM_MS) / np.linalg.norm(np.hanning(SPECTRUM_MS))).astype(np.float32)
_MOST_SEGMENTS = 16  # Structure: enough for a median spectrum, which each shape then averages further.
_NOISE_FLOOR = 1e-6  # Structure: the share of the noise's power that single precision can resolve.
_MEDIAN_SQUARE = 0.455  # Structure: the median square of a standard normal variable.
_SLOW_SHAPES = 8  # Physiology: these carry the ST level and the T wave's height, and are never shrunk.
_WANDER_SHAPES = 2  # Structure: a lone beat's level and tilt have partly gone into the baseline.
_ONE_BEAT_MARGIN = 2.0  # Fitted on semireal: pooled noise seldom has twice its mean power.
_POOLED_SHAPES = 3.0  # Fitted on semireal: a shape's power is judged with that of so many neighbours.


class BeatVariation:
    """One heart's departures from its template, refined in turns with the other heart's."""

    def __init__(self, grid: BeatGrid, template: Floats) -> None:
        self._grid, self._template = grid, template
        self._responses = fft.rfft(np.ascontiguousarray(grid.basis.T), SPECTRUM_MS)
        self._departures: Floats = np.zeros((len(grid.beats), grid.basis.shape[1]))
        self._rows = np.zeros_like(grid.shares)

    def add_heart(self, signal: Floats) -> None:
        """Add the whole waveform, template and departures, in place."""
        self._grid.add(signal, self._rows + self._template)

    def refine(self, residual: Floats, noise_spectrum: Floats) -> None:
        """Estimate the departures again, and update in place what the whole fit leaves unexplained."""
        colour = np.linalg.cholesky(self._noise_covariance(noise_spectrum))
        self._grid.add(residual, self._rows)
        self._departures = self._estimate(self._grid.windows(residual), colour)
        self._rows = self._departures.astype(np.float32) @ self._grid.basis.T
        self._grid.add(residual, -self._rows)

    def _noise_covariance(self, spectrum: Floats) -> Floats:
        """Return the covariance of the basis coefficients, in a window placed at random."""
        scaled = (self._responses * np.sqrt(spectrum * (2 / SPECTRUM_MS))).view(np.float32)
        covariance = (scaled @ scaled.T).astype(float)
        floor = _NOISE_FLOOR * np.trace(covariance) + np.finfo(np.float32).tiny
        return np.asarray(covariance + floor * np.eye(len(covariance)))

    def _estimate(self, misfits: Floats, colour: Floats) -> Floats:
        """Return beats × shapes, from the windows less the template. `colour` is the noise's root."""
        whiten = linalg.lapack.dtrtri(colour, lower=True)[0].T
        template = self._template @ self._grid.basis
        observed = misfits @ self._grid.basis @ whiten
        ectopic = ectopic_beats(
            self._grid.beats,
            template_loss(observed, template @ whiten),
            complex_contrast(misfits, self._template, self._grid.before),
        )
        # A beat that the last estimate explains badly lies in a burst of noise.
        noise = np.maximum(1, np.mean((observed - self._departures @ whiten) ** 2, axis=1))[~ectopic]

        departures = np.empty_like(observed)
        if not ectopic.all():
            mean = np.average(observed[~ectopic], axis=0, weights=1 / noise)
            variances = np.sum(colour**2, axis=1) / np.sum(1 / noise)
            offset = _denoised(template + colour @ mean, variances) - template
            departures[~ectopic] = offset + _shared_part(observed[~ectopic] - mean, noise) @ colour.T
        if ectopic.any():
            departures[ectopic] = _own_shapes(observed[ectopic], template @ whiten) @ colour.T
        return np.asarray(departures)


def usual_spectrum(signal: Floats) -> Floats:
    """Return Welch's median spectrum, which bursts and ectopic beats do not raise."""
    step = max(SPECTRUM_MS // 2, len(signal) // _MOST_SEGMENTS)
    segments = sliding_window_view(signal, SPECTRUM_MS)[::step] * _TAPER
    return np.asarray(median_cycle(np.abs(fft.rfft(segments))) ** 2 / np.float32(np.log(2)))


def _denoised(coefficients: Floats, variances: Floats) -> Floats:
    """Return the template without the fine shapes that do not rise above the noise."""
    gains = _wiener_gains(coefficients**2 / variances)
    gains[:_SLOW_SHAPES] = 1
    return np.asarray(gains * coefficients)


def _wiener_gains(powers: Floats) -> Floats:
    """Return the gains for shapes along the last axis, whose powers are given over the noise's."""
    return np.asarray(1 - 1 / np.maximum(ndimage.gaussian_filter1d(powers, _POOLED_SHAPES), 1))


def _own_shapes(rows: Floats, template: Floats) -> Floats:
    """Estimate ectopic beats' departures: the template that each lacks, what they share, and the rest."""
    fast = template[_WANDER_SHAPES:]
    lacking = np.outer(rows[:, _WANDER_SHAPES:] @ fast / (fast @ fast + np.finfo(float).tiny), template)
    noise = _broad_noise(rows - lacking)
    explained = lacking + _shared_part(rows - lacking, noise)
    rest = rows - explained
    return np.asarray(explained + rest * _wiener_gains(rest**2 / (_ONE_BEAT_MARGIN * noise[:, None])))


def _shared_part(rows: Floats, noise: Floats) -> Floats:
    """Return the Wiener estimate of rows that are of low rank but for white noise of these variances."""
    shapes, gains = shapes_above_noise(rows / np.sqrt(noise)[:, None])
    return np.asarray((rows @ shapes.T * gains / (gains + (1 - gains) * noise[:, None])) @ shapes)


def _broad_noise(whitened: Floats) -> Floats:
    """Return each row's noise variance, from its many small coefficients, which a beat leaves alone."""
    return np.asarray(np.maximum(1, np.median(whitened**2, axis=1) / _MEDIAN_SQUARE))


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
