"""How far fetal beats can be trusted, given the heart that was followed through them."""

import numpy as np
from scipy import ndimage
from scipy.special import expit

from fecgbench.methods.matched.fetus.heart import MIN_BEATS, Heart
from fecgbench.methods.matched.fetus.hypotheses import is_heart
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.separation import Verdict
from fecgbench.values import Floats

# The margin at which a track is as often right as wrong, and how fast that changes. Fitted on set A.
_EVEN_MARGIN, _MARGIN_SCALE = -1.5, 0.6
_NEIGHBOURS = 5  # About two seconds of beats.
_NEIGHBOUR_WEIGHT = 1.5
_LEAST_MEAN_CONFIDENCE = 0.6
_SAME_BEAT = 0.04 * SEARCH_FS


def verdict_on(fetal: Floats, heart: Heart, maternal: Floats) -> Verdict:
    if any(len(beats) < MIN_BEATS or is_locked(beats, maternal) for beats in (fetal, heart.positions)):
        return Verdict(np.zeros(len(fetal)), False)
    confidence = _at(fetal, heart.positions, _confidence(heart))
    found_share = confidence.sum() / max(len(fetal), len(heart.positions))
    return Verdict(confidence, is_heart(heart, maternal) and bool(found_share > _LEAST_MEAN_CONFIDENCE))


def _confidence(heart: Heart) -> Floats:
    """The tracker's probabilities assume that the heart is real and visible. These assume neither."""
    is_real = expit((heart.margin - _EVEN_MARGIN) / _MARGIN_SCALE)
    is_visible = expit(_NEIGHBOUR_WEIGHT * ndimage.median_filter(heart.log_ratios, _NEIGHBOURS))
    return np.asarray(heart.probability * is_real * is_visible)


def _at(positions: Floats, beats: Floats, values: Floats) -> Floats:
    """For each position, the value of the beat that is there, or zero."""
    nearest = np.searchsorted((beats[1:] + beats[:-1]) / 2, positions)
    return np.where(np.abs(beats[nearest] - positions) < _SAME_BEAT, values[nearest], 0.0)
