"""Stretches in which a lead is missing.

A method is given such a stretch as a straight line. `conditioning` sets it to exactly zero, and whatever
is subtracted from the leads leaves it so. Any later step can then tell it from a quiet stretch.
"""

import numpy as np
from scipy import ndimage

from fecgbench.methods.matched.signal.primitives import moving_mean
from fecgbench.values import Floats, Mask

_HALF_SHORTEST = 8  # Structure: a line of under 0.1 s cannot be told from a coarse recorder's steps.
_HALF_BLUR = 6  # Structure: filters before this step round off each end of a line by so many samples.
_STRAIGHT = 2e-3  # Structure: a share of the lead's mean curvature, just above rounding error.
_FEWEST_SAMPLES_A_GAP = 500  # Structure: a lead that is straight more often is merely free of noise.


def straight_stretches(leads: Floats) -> Mask:
    """Return where each lead is a straight line, as leads × samples at the search rate."""
    found = np.zeros(leads.shape, bool)
    for curvature, gaps in zip(np.abs(np.diff(leads, 2)), found, strict=True):
        is_straight = moving_mean(curvature, _HALF_SHORTEST) < _STRAIGHT * curvature.mean()
        if is_straight.any() and ndimage.label(is_straight)[1] * _FEWEST_SAMPLES_A_GAP < len(gaps):
            gaps[1:-1] = ndimage.maximum_filter1d(is_straight, 2 * (_HALF_SHORTEST + _HALF_BLUR) + 1)
    return found


def present(leads: Floats) -> Mask:
    """Return which samples are not missing. It serves for pieces cut from the leads too."""
    return np.asarray(leads != 0)
