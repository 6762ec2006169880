"""Which beats are of another shape than their heart's template, rather than noisy copies of it."""

import numpy as np
from scipy import ndimage

from fecgbench.methods.matched.signal.cycles import is_other_shape
from fecgbench.values import Floats, Indices, Mask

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
