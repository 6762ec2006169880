"""A model of the noise: its colour across leads and lags, and how its strength changes in time."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from fecgbench.dsp.compiled import kernel
from fecgbench.methods.matched.primitives import filter_leads, moving_mean, present, quick_median, single
from fecgbench.values import Floats, Indices, Mask

ORDER = 8  # Structure: the autoregressive model looks back 32 ms.
SPAN = 25  # Physiology: a beat's fit is judged over 100 ms, which hold its QRS complex.

_RIDGE = 3e-4  # Fitted on set A: no band or direction is raised by more than 35 dB.
_BURST_HALF_WIDTH = 12  # Physiology: a QRS complex, which is the shortest burst that matters.
_BURST_POWER = 1.5  # Fitted on set A: times the median. Louder stretches would decide the colour alone.
_LOCAL_HALF_WIDTH = 40  # Fitted on set A: longer than a QRS complex, shorter than a burst of muscle noise.
_GLOBAL_SHARE = 0.15  # Fitted on set A: steadies the local covariance, so that no stretch seems certain.
_QRS_HALF_WIDTH, _LEFTOVER_HALF_WIDTH = 11, 20  # Physiology: her QRS complex, and the widest one.
_ROUNDING = 1e-4  # Structure: keeps the covariance of identical leads invertible in single precision.
_MISSING_VARIANCE = 1e4  # Structure: so much noise that a missing lead counts for nothing.


@dataclass(frozen=True, eq=False)
class Whitened:
    """Leads × samples, with the model of their noise."""

    source: Floats
    """The leads as given."""
    taps: Floats
    """Outputs × leads × lags: the filter that whitens `source`."""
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
    """The mother's beats."""

    def less(self, part: Floats) -> "Whitened":
        """Return the leads without a part of them, under the same model of the noise."""
        rest = self.source - part
        return _whitened(rest, self.taps, filtered(rest, self.taps), self.precision, self.maternal)


def whiten(
    leads: Floats, noise: Floats, maternal: Floats, in_time: bool = True, in_colour: bool = True
) -> Whitened:
    """Whiten the leads by a model of their noise.

    Parameters
    ----------
    leads, noise : array, shape (leads, samples)
        The model is fitted to `noise`: the leads without any heart that is known, or the leads themselves.
    maternal : array, shape (beats,)
        The mother's beats, around which what is left of her adds to the noise.
    in_time, in_colour : bool
        Whether to model the noise's strength at each moment, and its spectrum.
    """
    taps = whitening_taps(noise * burst_weights(noise), _RIDGE, ORDER if in_colour else 0)
    white = filtered(leads, taps)
    covariance = _local_covariance(white if noise is leads else filtered(noise, taps), maternal)
    if not in_time:
        covariance[:] = np.median(covariance, axis=2, keepdims=True)
    for lead, is_present in enumerate(present(white)):
        covariance[lead, lead] *= 1 + _ROUNDING
        covariance[lead, lead, ~is_present] += _MISSING_VARIANCE
    return _whitened(leads, taps, white, _invert_each(covariance), maternal)


def _whitened(leads: Floats, taps: Floats, white: Floats, precision: Floats, maternal: Floats) -> Whitened:
    weighted = np.einsum("abt,bt->at", precision, white)
    surprise = SPAN * moving_mean(np.einsum("at,at->t", weighted, white), SPAN // 2)
    return Whitened(leads, taps, white, precision, weighted, surprise, np.trace(precision), maternal)


def burst_weights(leads: Floats) -> Floats:
    """Return, for each sample, a gain that brings bursts down to the usual level."""
    slopes = np.diff(leads, axis=1, prepend=leads[:, :1]) ** 2
    scales = np.array([1 / (_usual_level(slope) + 1e-9) for slope in slopes], np.float32)
    power = moving_mean(scales @ slopes, _BURST_HALF_WIDTH) + np.float32(1e-9)
    return moving_mean(
        np.sqrt(np.minimum(1, _BURST_POWER * quick_median(power) / power)), _BURST_HALF_WIDTH // 2
    )


def _usual_level(power: Floats) -> float:
    some = power[:: 1 + len(power) // 1000]
    return quick_median(some[present(some)])


def whitening_taps(noise: Floats, ridge: float, order: int = ORDER) -> Floats:
    """Return, as outputs × leads × lags, the scaled prediction error of a vector autoregression.

    A lead with gaps has the output of its own place, and enters no other. That output can then be
    ignored during a gap, and the other leads are judged as if they were alone.
    """
    has_gaps = _has_gaps(present(noise))
    whole, taps = np.flatnonzero(~has_gaps), np.zeros((len(noise), len(noise), ORDER + 1), np.float32)
    lags = slice(ORDER - order, None)
    if len(whole):
        taps[whole[:, None], whole, lags] = _prediction_errors(noise[whole], ridge, order)
    for lead in np.flatnonzero(has_gaps):
        used = np.r_[lead, whole]
        taps[lead, used, lags] = _prediction_errors(noise[used][:, present(noise[lead])], ridge, order)[0]
    return taps


def filtered(leads: Floats, taps: Floats) -> Floats:
    """Return the leads through their `whitening_taps`. An output is missing while it draws on a gap."""
    white, is_present = filter_leads(leads, taps, ORDER), present(leads)
    for lead in np.flatnonzero(_has_gaps(is_present)):
        white[lead] *= ndimage.minimum_filter1d(is_present[lead], ORDER + 1, origin=ORDER // 2)
    return white


def _has_gaps(is_present: Mask) -> Mask:
    """A few samples may be zero by chance."""
    return np.array([len(lead) - np.count_nonzero(lead) > SPAN // 2 for lead in is_present])


def _prediction_errors(noise: Floats, ridge: float, order: int) -> Floats:
    """The first output is the error of the first lead, given the past and all other leads."""
    newest = np.linalg.inv(window_covariance(noise, order + 1, ridge))[order :: order + 1]
    root = np.linalg.cholesky(newest[:, order :: order + 1])
    return np.asarray(np.linalg.solve(root, newest).reshape(len(noise), len(noise), order + 1))


def inverse_root(covariance: Floats) -> Floats:
    """Return a matrix that turns signals of this covariance into uncorrelated ones of unit variance."""
    values, vectors = np.linalg.eigh(covariance)
    return np.asarray((vectors / np.sqrt(np.maximum(values, 1e-9 * values[-1] + 1e-30))).T)


def window_covariance(leads: Floats, length: int, ridge: float) -> Floats:
    """Return the covariance of a flattened leads × length window of a stationary signal."""
    products = np.empty((len(leads), length, len(leads), length))
    _window_products(single(leads), products)
    covariance = products.reshape(len(leads) * length, -1) / max(leads.shape[1], 1)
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
    """Return what is measured nearby between maternal beats, plus what her beats add at each phase."""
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
    level = quick_median(np.trace(covariance)) / count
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
    """Return orthogonal combinations of white leads, the one with the most energy in peaks first."""
    size = np.minimum(np.einsum("at,at->t", white, white), 40)  # One artefact must not set a direction.
    return np.asarray(np.linalg.eigh((white * size) @ white.T)[1].T[::-1])
