"""How each beat departs from its heart's template, told apart from coloured noise."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, linalg, ndimage

from fecgbench.dsp.cycles import median_cycle
from fecgbench.methods.matched.signal.cycles import shapes_above_noise
from fecgbench.methods.matched.waveform.beat_grid import BeatGrid
from fecgbench.methods.matched.waveform.ectopy import complex_contrast, ectopic_beats, template_loss
from fecgbench.values import Floats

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
