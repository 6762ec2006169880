"""How far fetal beats can be trusted, given the heart that was followed through them."""

import numpy as np
from scipy.special import expit, logit

from fecgbench.dsp.compiled import kernel
from fecgbench.methods.matched.fetus.heart import CLEAR, MIN_BEATS, UNSEEN, Heart
from fecgbench.methods.matched.fetus.impostors import is_impostor, stands_out
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.separation import Verdict
from fecgbench.values import Floats

# The margin at which a track is as often right as wrong, and how fast that changes. Fitted on set A.
_EVEN_MARGIN, _MARGIN_SCALE = -1.5, 0.6
_TEMPER = 0.5  # Of the tracker's log odds. Real noise has longer tails than its model, so they are too sure.
_SIGHT_CHANGE = 0.05  # The chance, at each beat, that the heart is lost from sight or seen again.
_UNSEEN_CONFIDENCE = 0.45  # Of the tracker's. A beat that only the rhythm vouches for is never trusted.
_LEAST_FOUND_SHARE = 0.6
_SAME_BEAT = 0.04 * SEARCH_FS


def verdict_on(fetal: Floats, heart: Heart, maternal: Floats) -> Verdict:
    if (
        min(len(fetal), len(heart.positions)) < MIN_BEATS
        or is_locked(fetal, maternal)
        or is_impostor(heart, maternal)
    ):
        return Verdict(np.zeros(len(fetal)), False)
    found = _at(fetal, heart.positions, heart.probability).sum() / max(len(fetal), len(heart.positions))
    detected = stands_out(heart) and bool(found > _LEAST_FOUND_SHARE)
    return Verdict(_at(fetal, heart.positions, confidence_in(heart)), detected)


def confidence_in(heart: Heart) -> Floats:
    """The tracker's probabilities assume that the heart is real and in sight. These assume neither."""
    is_real = expit((heart.margin - _EVEN_MARGIN) / _MARGIN_SCALE)
    in_sight = _in_sight(np.exp((heart.log_ratios - UNSEEN).clip(-CLEAR, CLEAR)))
    # Rounded, since near one the logit would magnify the tracker's single-precision errors.
    is_there = expit(_TEMPER * logit(heart.probability.round(3)))
    return np.asarray(is_there * is_real * (_UNSEEN_CONFIDENCE + (1 - _UNSEEN_CONFIDENCE) * in_sight))


@kernel
def _in_sight(ratios: Floats) -> Floats:
    """A Markov chain of seen and unseen beats. Neighbours vouch for one that is hidden, not for many."""
    odds = ratios.copy()
    for order in (np.arange(len(ratios)), np.arange(len(ratios) - 1, -1, -1)):
        carried = 1.0
        for beat in order:
            carried = (carried * (1 - _SIGHT_CHANGE) + _SIGHT_CHANGE) / (
                carried * _SIGHT_CHANGE + 1 - _SIGHT_CHANGE
            )
            odds[beat] *= carried
            carried *= ratios[beat]
    return odds / (1 + odds)


def _at(positions: Floats, beats: Floats, values: Floats) -> Floats:
    """For each position, the value of the beat that is there, or zero."""
    nearest = np.searchsorted((beats[1:] + beats[:-1]) / 2, positions)
    return np.where(np.abs(beats[nearest] - positions) < _SAME_BEAT, values[nearest], 0.0)
