"""The probability that a track is a fetus: an additive logistic model on its traits."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from fecgbench.methods.matched.fetus import coefficients
from fecgbench.methods.matched.fetus.heart import MIN_TRACK_BEATS, Heart
from fecgbench.methods.matched.fetus.traits import Mother, Traits, track_traits
from fecgbench.values import Floats

LIKELY = 0.75
"""Structure: a fetus is reported from this probability on, and ruled out as far below one half."""
_MODEL_DOUBT = 0.02  # Structure: a fetus may be unlike all that were fitted. Below this, the margin decides.


class Judged(NamedTuple):
    """A track with the probability that it is a fetus. One of under four beats has no traits."""

    heart: Heart
    traits: Traits | None
    log_odds: float

    @property
    def probability(self) -> float:
        return float(expit(self.log_odds))

    @property
    def is_fetus(self) -> bool:
        return self.probability >= LIKELY

    @property
    def merit(self) -> float:
        """The log of the probability times the margin. Of two sure tracks, one may have every second beat."""
        return float(np.log(self.probability + _MODEL_DOUBT) + np.log(np.logaddexp(0, self.heart.margin)))


def judge(residual: Floats, heart: Heart, mother: Mother) -> Judged:
    """Weigh whether a track is a fetus.

    Args:
        residual: the conditioned leads with the mother cancelled, leads × samples.
        heart: the track through them.
        mother: her beats and her complex, to which the track is compared.
    """
    if len(heart.positions) < MIN_TRACK_BEATS:
        return Judged(heart, None, -np.inf)
    traits = track_traits(residual, heart, mother)
    return Judged(heart, traits, coefficients.INTERCEPT + sum(contributions(traits).values()))


def contributions(traits: Traits) -> dict[str, float]:
    """Return what each trait adds to the log odds of a fetus. One that is unknown adds nothing."""
    return {
        name: float(np.interp(value, list(curve), list(curve.values())))
        for name, curve in coefficients.CURVES.items()
        if not np.isnan(value := getattr(traits, name))
    }
