"""Measures of a heart's average QRS complex across all leads."""

import numpy as np

from fecgbench.dsp.search.primitives import gather, middle, taper
from fecgbench.values import Floats

_HALF = 20
_TAPER = taper(2 * _HALF + 1, 8)

# A fetal QRS is about half as wide as an adult's, whatever the rate, so width counts most.
_SHARPNESS_WEIGHT, _RATE_WEIGHT, _SIZE_WEIGHT = 2.0, 1.5, 1.0


def _average_qrs(leads: Floats, beats: Floats) -> Floats:
    average = gather(leads, beats, _HALF, len(_TAPER)).mean(axis=0)
    return np.asarray((average - np.median(average, axis=1, keepdims=True)) * _TAPER)


def qrs_centres(leads: Floats, beats: Floats) -> Floats:
    """Shift all beats to the centre of the complex's energy, which unlike its peak varies little by lead."""
    if len(beats) == 0:
        return beats
    weights = (_average_qrs(leads, beats).astype(float) ** 2).sum(axis=0) ** 1.5  # The power mutes noise.
    return np.asarray(beats + weights @ np.arange(-_HALF, _HALF + 1) / (weights.sum() + 1e-30))


def fetal_likeness(leads: Floats, beats: Floats) -> float:
    """Of two hearts in the same leads, the fetal one scores higher: it is narrower, faster and smaller."""
    if len(beats) < 2:
        return np.inf
    qrs = _average_qrs(leads, beats)
    size = np.linalg.norm(qrs) + 1e-9
    sharpness = np.linalg.norm(np.diff(qrs)) / size + 1e-9
    rate = 1 / middle(np.diff(beats))
    return float(
        _SHARPNESS_WEIGHT * np.log(sharpness) + _RATE_WEIGHT * np.log(rate) - _SIZE_WEIGHT * np.log(size)
    )
