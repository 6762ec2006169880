"""Which beats are of another shape than their heart's template, rather than noisy copies of it."""

import numpy as np
from scipy import ndimage

from fecgbench.values import Floats, Indices, Mask

_QRS_MS = (40, 80)  # Before and after a beat: room for a wide complex.
_CHANGE = 0.5  # Of the template's amplitude. Breathing changes a beat by less.
_RHYTHM_BEATS = 8  # Even, so that every beat of a bigeminy differs from the mean interval.
_OFF_RHYTHM = 0.1  # Of the mean interval. Sinus rhythm seldom changes faster.
_SIGMAS_OFF_RHYTHM = 3
_SIGMAS_ON_TIME = 5
_CONTRAST = 4  # Twice in amplitude.


def ectopic_beats(beats: Indices, loss: Floats, contrast: Floats) -> Mask:
    """An early or late beat needs less evidence than one on time, which is more likely hit by an artefact."""
    intervals = np.diff(beats).astype(float)
    change = np.abs(intervals / ndimage.uniform_filter1d(intervals, _RHYTHM_BEATS) - 1)
    off_rhythm = np.concatenate([[False], change > _OFF_RHYTHM])
    return np.where(off_rhythm, (loss > _SIGMAS_OFF_RHYTHM) | (contrast > _CONTRAST), loss > _SIGMAS_ON_TIME)


def template_loss(departures: Floats, template: Floats) -> Floats:
    """How surely, in standard deviations, each beat holds far less or more than one template.

    Noise adds to a beat, but leaves the template in it. In both arguments the usual noise is white, of
    unit variance.
    """
    energy = template @ template + np.finfo(float).tiny
    along = (departures @ template) ** 2 / energy
    across = (np.sum(departures**2, axis=1) - along) / len(template)
    return np.where(along > _CHANGE**2 * energy, np.sqrt(along / np.maximum(1, across)), 0)


def complex_contrast(misfits: Floats, template: Floats, before: int) -> Floats:
    """The power of a large misfit at the QRS complex, over that just before it or at the other beats.

    An ectopic beat's misfit starts at its complex, and noise starts at any time. `misfits` is beats × lags,
    with the beat at the lag `before`.
    """
    qrs = slice(before - _QRS_MS[0], before + _QRS_MS[1])
    power = misfits[:, qrs].var(axis=1)
    elsewhere = np.maximum(misfits[:, : qrs.start].var(axis=1), np.median(power))
    is_large = power > _CHANGE**2 * template[qrs].var()
    return np.where(is_large, power / (elsewhere + np.finfo(float).tiny), 0)
