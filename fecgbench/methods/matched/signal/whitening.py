"""A model of the noise: its colour across leads and lags, and how its strength changes in time."""

from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.methods.matched.signal.primitives import filter_leads, middle, moving_mean, single
from fecgbench.values import Floats, Indices

ORDER = 8
"""Lags of the autoregressive model: 32 ms."""
SPAN = 25
"""Samples over which a beat's fit is judged: 100 ms."""

_RIDGE = 3e-4  # No band or direction is raised by more than 35 dB.
_BURST_HALF_WIDTH = 12
_BURST_POWER = 1.5  # Times the median. Louder stretches would decide the colour alone.
_LOCAL_HALF_WIDTH = 40  # Longer than a QRS, shorter than a burst of muscle noise.
_GLOBAL_SHARE = 0.15  # Steadies the local covariance, and keeps a flat stretch from seeming certain.
_QRS_HALF_WIDTH = 11
_LEFTOVER_HALF_WIDTH = 20


@dataclass(frozen=True, eq=False)
class Whitened:
    source: Floats
    """The leads as given."""
    taps: Floats
    leads: Floats
    """White in time and across leads, on average."""
    precision: Floats
    """Leads × leads × samples: the inverse of the covariance of the noise in `leads` at each moment."""
    weighted: Floats
    """`precision` times `leads`."""
    surprise: Floats
    """`leads` times `weighted`, summed over SPAN samples. Noise alone gives one for each lead and sample."""
    quietness: Floats
    """The trace of `precision`."""
    maternal: Floats

    def less(self, part: Floats) -> "Whitened":
        """The leads without a part of them, under the same model of the noise."""
        rest = self.source - part
        return _whitened(rest, self.taps, filter_leads(rest, self.taps, ORDER), self.precision, self.maternal)


def whiten(
    leads: Floats, noise: Floats, maternal: Floats, in_time: bool = True, in_colour: bool = True
) -> Whitened:
    """Whiten `leads` by a model fitted to `noise`, which is louder around the `maternal` beats."""
    calm = noise * burst_weights(noise)
    taps = whitening_taps(calm, _RIDGE) if in_colour else _scaling_taps(calm)
    white = filter_leads(leads, taps, ORDER)
    covariance = _local_covariance(white if noise is leads else filter_leads(noise, taps, ORDER), maternal)
    if not in_time:
        covariance[:] = np.median(covariance, axis=2, keepdims=True)
    return _whitened(leads, taps, white, _invert_each(covariance), maternal)


def _whitened(leads: Floats, taps: Floats, white: Floats, precision: Floats, maternal: Floats) -> Whitened:
    weighted = np.einsum("abt,bt->at", precision, white)
    surprise = SPAN * moving_mean(np.einsum("at,at->t", weighted, white), SPAN // 2)
    return Whitened(leads, taps, white, precision, weighted, surprise, np.trace(precision), maternal)


def burst_weights(leads: Floats) -> Floats:
    """For each sample, a gain that brings bursts down to the usual level."""
    slopes = np.diff(leads, axis=1, prepend=leads[:, :1]) ** 2
    scales = np.array([1 / (middle(slope) + 1e-9) for slope in slopes], np.float32)
    power = moving_mean(scales @ slopes, _BURST_HALF_WIDTH) + np.float32(1e-9)
    return moving_mean(np.sqrt(np.minimum(1, _BURST_POWER * middle(power) / power)), _BURST_HALF_WIDTH // 2)


def whitening_taps(noise: Floats, ridge: float) -> Floats:
    """Outputs × leads × lags: the scaled prediction error of a vector autoregression."""
    count = len(noise)
    newest = np.linalg.inv(window_covariance(noise, ORDER + 1, ridge))[ORDER :: ORDER + 1]
    taps = inverse_root(newest[:, ORDER :: ORDER + 1]) @ newest
    return np.asarray(taps.reshape(count, count, ORDER + 1), np.float32)


def _scaling_taps(noise: Floats) -> Floats:
    taps = np.zeros((len(noise), len(noise), ORDER + 1), np.float32)
    taps[:, :, ORDER] = inverse_root(window_covariance(noise, 1, _RIDGE))
    return taps


def inverse_root(covariance: Floats) -> Floats:
    values, vectors = np.linalg.eigh(covariance)
    return np.asarray((vectors / np.sqrt(np.maximum(values, 1e-9 * values[-1] + 1e-30))).T)


def window_covariance(leads: Floats, length: int, ridge: float) -> Floats:
    """Return the covariance of a flattened leads × length window of a stationary signal."""
    products = np.empty((len(leads), length, len(leads), length))
    _window_products(single(leads), products)
    covariance = products.reshape(len(leads) * length, -1) / leads.shape[1]
    return np.asarray(covariance + np.diag(ridge * np.diag(covariance) + 1e-9))


@kernel
def _window_products(leads: Floats, out: Floats) -> None:
    length = out.shape[1]
    for a in range(len(leads)):
        for b in range(len(leads)):
            for lag in range(length):
                early, late, total = leads[a], leads[b, lag:], np.float32(0)
                for t in range(len(late)):
                    total += early[t] * late[t]
                for t in range(length - lag):
                    out[a, t, b, t + lag] = out[b, t + lag, a, t] = total


def _local_covariance(noise: Floats, maternal: Floats) -> Floats:
    """What is measured nearby between maternal beats, plus what her beats add at each phase."""
    count, samples = noise.shape
    beats = np.rint(maternal).astype(np.int64)[:, None]
    between = np.ones(samples, np.float32)
    between[(beats + np.arange(-_QRS_HALF_WIDTH, _QRS_HALF_WIDTH + 1)).clip(0, samples - 1)] = 0.05
    around = (beats + np.arange(-_LEFTOVER_HALF_WIDTH, _LEFTOVER_HALF_WIDTH + 1)).clip(0, samples - 1)
    coverage = _smooth(between) / np.float32(1 - _GLOBAL_SHARE)
    covariance = np.empty((count, count, samples), np.float32)
    leftover = np.zeros((around.shape[1], count, count))
    for a in range(count):
        for b in range(a + 1):
            products = noise[a] * noise[b]
            covariance[a, b] = covariance[b, a] = _smooth(products * between) / coverage
            leftover[:, a, b] = (products - covariance[a, b])[around].sum(axis=0) / max(1, len(beats))
    level = middle(np.trace(covariance)) / count
    covariance[range(count), range(count)] += np.float32(_GLOBAL_SHARE * level + 1e-6)
    values, vectors = np.linalg.eigh((leftover[:-2] + 2 * leftover[1:-1] + leftover[2:]) / 4)
    _add_at(
        covariance, around[:, 1:-1].copy(), vectors * values.clip(0)[:, None] @ vectors.transpose(0, 2, 1)
    )
    return covariance


def _smooth(x: Floats) -> Floats:
    return moving_mean(moving_mean(x, _LOCAL_HALF_WIDTH), _LOCAL_HALF_WIDTH // 2)


@kernel
def _add_at(covariance: Floats, where: Indices, addition: Floats) -> None:
    for a in range(len(covariance)):
        for b in range(len(covariance)):
            for beat in range(len(where)):
                for phase in range(len(addition)):
                    covariance[a, b, where[beat, phase]] += addition[phase, a, b]


def _invert_each(matrices: Floats) -> Floats:
    """Gauss-Jordan in place, on all samples at once. Positive definite matrices need no pivoting."""
    for pivot, row in enumerate(matrices):
        scale = 1 / row[pivot]
        row[pivot] = 1
        row *= scale
        for index, other in enumerate(matrices):
            if index != pivot:
                factor = other[pivot].copy()
                other[pivot] = 0
                other -= factor * row
    return matrices


def peaky_directions(white: Floats) -> Floats:
    """Orthogonal combinations of white leads, the one with the most energy in peaks first."""
    size = np.minimum(np.einsum("at,at->t", white, white), 40)  # One artefact must not set a direction.
    return np.asarray(np.linalg.eigh((white * size) @ white.T)[1].T[::-1])
