"""The largest heart and the one beneath it, and which of them is the mother's."""

from typing import NamedTuple

import numpy as np

from fecgbench.methods.matched.fetus.heart import MIN_BEATS, Heart, heart_signal
from fecgbench.methods.matched.fetus.hypotheses import is_heart, search
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.qrs import is_fetal, is_more_fetal, qrs_centres, traits
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats


class Hearts(NamedTuple):
    maternal: Floats
    fetus: Heart
    residual: Whitened


def tell_apart(leads: Floats, params: Params) -> Hearts:
    hearts = _under(find_mother(leads), leads, params)
    return _under(_mother_beneath(leads, params), leads, params) if _are_swapped(hearts, leads) else hearts


def _under(maternal: Floats, leads: Floats, params: Params) -> Hearts:
    """Cancel these beats, and find the heart beneath them."""
    maternal = align(leads, qrs_centres(leads, maternal))
    rest = leads - estimate_mother(leads, maternal, params.mother_varies)
    residual = whiten(rest, rest, maternal, params.track_noise, params.colour_noise)
    return Hearts(maternal, _search(residual, maternal, params), residual)


def _search(leads: Whitened, maternal: Floats, params: Params) -> Heart:
    return search(leads, maternal, params.rounds, params.irregular_rhythm)


def _are_swapped(hearts: Hearts, leads: Floats) -> bool:
    """The largest heart is the fetal one in some leads."""
    maternal, fetus, residual = hearts
    if len(maternal) < MIN_BEATS:
        return False
    if is_heart(fetus, maternal):
        return is_more_fetal(traits(leads, maternal), traits(residual.source, fetus.positions))
    return is_fetal(traits(leads, maternal))


def _mother_beneath(leads: Floats, params: Params) -> Floats:
    """The mother's beats, if she shows at all. The first track may have mixed both hearts."""
    nobody = np.zeros(0)
    fetus = _search(whiten(leads, leads, nobody), nobody, params)
    maternal = find_mother(leads - heart_signal(leads, fetus))
    return nobody if is_locked(maternal, fetus.positions) else maternal
