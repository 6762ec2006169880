"""Every heart in conditioned leads, found afresh or followed on from beats that are known."""

from typing import NamedTuple

from fecgbench.methods.matched.fetus.confidence import verdict_on
from fecgbench.methods.matched.fetus.following import settle
from fecgbench.methods.matched.fetus.heart import Heart, centred, heart_signal
from fecgbench.methods.matched.fetus.impostors import is_heart
from fecgbench.methods.matched.fetus.other_shapes import add_shapes
from fecgbench.methods.matched.fetus.twin import find_twins
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.whitening import whiten
from fecgbench.methods.matched.two_hearts import Hearts, chance_rightly_told, doubted, tell_apart
from fecgbench.methods.separation import Verdict
from fecgbench.values import Floats


class Found(NamedTuple):
    maternal: Floats
    fetus: Heart
    verdict: Verdict
    twin: Heart | None


def find_hearts(leads: Floats, params: Params, her_beats: Floats | None = None) -> Found:
    hearts = tell_apart(leads, params, her_beats)
    if params.refit_mother:
        hearts = _refitted(leads, params, hearts.maternal, hearts.fetus, hearts.residual.source)
    return _completed(leads, params, hearts, is_told=her_beats is not None)


def follow_on(leads: Floats, params: Params, maternal: Floats, fetus: Heart, is_told: bool = False) -> Found:
    """Learn the shapes from the known beats that lie in the leads, and follow them through the rest."""
    if not is_told:
        maternal = align(leads, find_mother(leads, maternal[(maternal >= 0) & (maternal < leads.shape[1])]))
    rest = leads - estimate_mother(leads, maternal, varies=False)
    hearts = _refitted(leads, params, maternal, fetus.within(leads.shape[1]), rest)
    return _completed(leads, params, hearts, is_told)


def _refitted(leads: Floats, params: Params, maternal: Floats, fetus: Heart, rest: Floats) -> Hearts:
    """Model the mother and the noise again without the fetus, part of which they absorbed."""
    fetal = heart_signal(rest, fetus)
    maternal = align(leads - fetal, maternal)
    rest = leads - estimate_mother(leads - fetal, maternal, params.mother_varies)
    residual = whiten(rest, rest - fetal, maternal, params.track_noise, params.colour_noise)
    return Hearts(maternal, settle(residual, fetus, params.irregular_rhythm), residual)


def _completed(leads: Floats, params: Params, hearts: Hearts, is_told: bool) -> Found:
    maternal, fetus, residual = hearts
    if params.other_shapes:
        fetus = add_shapes(residual, fetus, params.irregular_rhythm)
    fetus, twin = centred(residual.source, fetus), None
    if params.twins and is_heart(fetus, maternal):
        fetus, twin = find_twins(residual, fetus, params.rounds, params.irregular_rhythm) or (fetus, None)
    verdict = verdict_on(fetus.positions, fetus, maternal)
    if not is_told:
        verdict = doubted(verdict, chance_rightly_told(Hearts(maternal, fetus, residual), leads))
    return Found(maternal, fetus, verdict, twin)
