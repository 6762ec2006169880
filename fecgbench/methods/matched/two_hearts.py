"""The largest heart and the one beneath it, and which of them is the mother's."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from fecgbench.methods.matched.fetus.heart import MIN_BEATS, Heart, heart_signal
from fecgbench.methods.matched.fetus.hypotheses import search
from fecgbench.methods.matched.fetus.impostors import is_heart
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.qrs import fetal_odds, lone_fetal_odds, qrs_centres, traits
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.methods.separation import Verdict
from fecgbench.methods.signal_warnings import WhichHeartWarning
from fecgbench.values import Floats

_SURE, _LIKELY = 0.9, 0.75
_MOTHERLESS_NATS = 1.5  # An abdominal lead seldom shows a fetus and no trace of its mother.
_JUMP, _RAGGED = 0.15, 0.1  # A change of interval that sinus rhythm makes less often than this.
_LARGEST_FETUS = 12.0
_NO_FETUS_NATS = -4.0


class Hearts(NamedTuple):
    maternal: Floats
    fetus: Heart
    residual: Whitened


def tell_apart(leads: Floats, params: Params, maternal: Floats | None = None) -> Hearts:
    """`maternal` are her beats, if they are known. Otherwise the largest heart is tried as hers first."""
    if maternal is not None:
        return _under(maternal, leads, params)
    first = _under(find_mother(leads), leads, params)
    is_plausible = len(first.maternal) >= MIN_BEATS and _odds(first, leads) >= 0
    if is_plausible and not _may_be_mixed(first.maternal, leads):
        return first
    second = _fetus_first(first, leads, params)
    is_swapped = _odds(second, leads) < 0
    if is_plausible and (is_swapped or not _overrules(second, first)):
        return first
    return _under(second.fetus.positions, leads, params) if is_swapped else second


def chance_rightly_told(hearts: Hearts, leads: Floats) -> float:
    """The probability that the mother's beats have not been taken for the fetus's, or the reverse."""
    is_motherless = len(hearts.maternal) < MIN_BEATS
    return float(expit(_odds(hearts, leads) - is_motherless * _MOTHERLESS_NATS))


def doubted(verdict: Verdict, chance: float) -> Verdict:
    """The verdict given that chance, with a warning if it is low."""
    if chance >= _SURE:
        return verdict
    message = "The leads do not show which heart is the mother's. A lead from her chest would settle it."
    warnings.warn(message, WhichHeartWarning, stacklevel=7)
    return Verdict(chance * verdict.confidence, verdict.fetal_detected and chance > _LIKELY)


def _odds(hearts: Hearts, leads: Floats) -> float:
    """The log odds that the hearts are not swapped. Of none, they cannot be."""
    maternal, fetus, residual = hearts
    mother = traits(leads, maternal) if len(maternal) >= MIN_BEATS else None
    if not is_heart(fetus, maternal):
        return -lone_fetal_odds(mother) if mother else np.inf
    fetal = traits(residual.source, fetus.positions)
    return fetal_odds(fetal, mother) if mother else lone_fetal_odds(fetal)


def _under(maternal: Floats, leads: Floats, params: Params) -> Hearts:
    """Cancel these beats, and find the heart beneath them."""
    maternal = align(leads, qrs_centres(leads, maternal))
    rest = leads - estimate_mother(leads, maternal, params.mother_varies)
    residual = whiten(rest, rest, maternal, params.track_noise, params.colour_noise)
    return Hearts(maternal, search(residual, params.rounds, params.irregular_rhythm), residual)


def _may_be_mixed(maternal: Floats, leads: Floats) -> bool:
    """A track that goes to and fro between two hearts is ragged, and no larger than a fetus can be."""
    jumps = np.abs(np.diff(np.log(np.diff(maternal)))) > _JUMP
    return bool(jumps.mean() > _RAGGED and traits(leads, maternal).size < _LARGEST_FETUS)


def _overrules(second: Hearts, first: Hearts) -> bool:
    """A search with nothing cancelled may find the mother herself, and noise beneath her."""
    if len(second.fetus.positions) < MIN_BEATS or second.fetus.margin <= first.fetus.margin:
        return False
    return lone_fetal_odds(traits(second.residual.source, second.fetus.positions)) > _NO_FETUS_NATS


def _fetus_first(tried: Hearts, leads: Floats, params: Params) -> Hearts:
    """The fetus is the larger in some leads, or as large, and then the first track may have mixed both."""
    alone = _under(np.zeros(0), leads, params) if len(tried.maternal) else tried
    maternal = find_mother(leads - heart_signal(leads, alone.fetus))
    if len(maternal) < MIN_BEATS or is_locked(maternal, alone.fetus.positions):
        return alone
    return _under(maternal, leads, params)
