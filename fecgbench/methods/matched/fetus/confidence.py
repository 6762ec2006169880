"""How far each beat of a track can be trusted."""

import numpy as np
from scipy.special import expit, logit

from fecgbench.methods.matched.fetus.heart import CLEAR, UNSEEN, Heart
from fecgbench.values import Floats

# Fitted on set A: scales the tracker's log odds, since real noise has longer tails than its model.
_TEMPER = 0.5
# Fitted on transplant: the chance at each beat that the heart is lost from sight, or seen again.
_SIGHT_CHANGE = 0.05
# Structure: below one half, so a beat that only the rhythm vouches for is never trusted.
_UNSEEN_CONFIDENCE = 0.45


def beat_confidence(heart: Heart) -> Floats:
    """Return for each beat the probability that it is there, given that the track is a fetus.

    The tracker assumes that the heart is always in sight. Here it may be hidden, as by a burst of
    noise: clear neighbours vouch for one hidden beat, but not for many.
    """
    ratios = np.exp((heart.log_ratios - UNSEEN).clip(-CLEAR, CLEAR), dtype=float)
    odds = ratios * _odds_from_earlier(ratios) * _odds_from_earlier(ratios[::-1].copy())[::-1]
    in_sight = odds / (1 + odds)
    # Rounded, since near one the logit would magnify the tracker's single-precision errors.
    is_there = expit(_TEMPER * logit(heart.probability.round(3)))
    return np.asarray(is_there * (_UNSEEN_CONFIDENCE + (1 - _UNSEEN_CONFIDENCE) * in_sight))


def _odds_from_earlier(ratios: Floats) -> Floats:
    """Return the odds that each beat is in sight, given the beats before it: a two-state Markov chain."""
    odds, carried = [], 1.0
    for ratio in ratios.tolist():
        carried = (carried * (1 - _SIGHT_CHANGE) + _SIGHT_CHANGE) / (
            carried * _SIGHT_CHANGE + 1 - _SIGHT_CHANGE
        )
        odds.append(carried)
        carried *= ratio
    return np.array(odds)
