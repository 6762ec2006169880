"""Every heart in conditioned leads, found afresh or followed on from beats that are known."""

import warnings
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fecgbench.methods.matched.fetus.confidence import beat_confidence
from fecgbench.methods.matched.fetus.following import fit_heart
from fecgbench.methods.matched.fetus.heart import Heart, centred, heart_signal
from fecgbench.methods.matched.fetus.other_shapes import add_shapes
from fecgbench.methods.matched.fetus.probability import LIKELY, Judged, judge
from fecgbench.methods.matched.fetus.traits import mother_in
from fecgbench.methods.matched.fetus.twin import find_twins
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.whitening import whiten
from fecgbench.methods.matched.two_hearts import Hearts, chance_rightly_told, may_be_lone_fetus, tell_apart
from fecgbench.methods.separation import Verdict
from fecgbench.methods.signal_warnings import WhichHeartWarning
from fecgbench.values import Floats

_SURE = 0.9  # Structure: below this chance that the hearts are rightly told apart, a warning says so.


class Found(NamedTuple):
    """The result of `matched`, at the search rate."""

    maternal: Floats
    tracks: list[Judged]
    """The fetus or the best guess at it, and then its rivals in the search."""
    verdict: Verdict
    twin: Heart | None

    @property
    def fetus(self) -> Heart:
        return self.tracks[0].heart


def find_hearts(leads: Floats, params: Params, her_beats: Floats | None = None) -> Found:
    """Find the mother, the fetus and a twin, and give the verdict.

    Args:
        leads: conditioned leads × samples.
        params: the method's switches.
        her_beats: the mother's beats in samples of `leads`, if a chest lead gave them.
    """
    return _completed(leads, params, tell_apart(leads, params, her_beats), is_told=her_beats is not None)


def follow_on(leads: Floats, params: Params, maternal: Floats, fetus: Heart, is_told: bool = False) -> Found:
    """Learn the shapes from the known beats that lie in the leads, and follow them through the rest.

    If `is_told`, `maternal` holds all the mother's beats, and they are not sought again.
    """
    if not is_told:
        maternal = align(leads, find_mother(leads, maternal[(maternal >= 0) & (maternal < leads.shape[1])]))
    rest = leads - estimate_mother(leads, maternal, varies=False)
    known = Judged(fetus.within(leads.shape[1]), None, 0.0)
    hearts = Hearts(mother_in(leads, maternal), [known], rest, np.zeros_like(rest))
    return _completed(leads, params, hearts, is_told)


def verdict_at(probability: float, confidence: Floats) -> Verdict:
    """Return the verdict on a track, given its probability and the confidence of each beat if it is real."""
    is_middling = 1 - LIKELY < probability < LIKELY
    return Verdict(probability * confidence, probability >= LIKELY, probability, is_middling)


def _completed(leads: Floats, params: Params, hearts: Hearts, is_told: bool) -> Found:
    """Fit the mother, the noise and the fetus again, add further shapes and a twin, and judge the result."""
    leads, mother, fetus = leads - hearts.interference, hearts.mother, hearts.fetus.heart
    rest = noise = hearts.residual
    if params.refit_mother:  # Her model and the noise's have absorbed part of the fetus.
        fetal = heart_signal(rest, fetus)
        mother = mother._replace(beats=align(leads - fetal, mother.beats))
        rest = leads - estimate_mother(leads - fetal, mother.beats, params.mother_varies)
        noise = rest - fetal
    white = whiten(rest, noise, mother.beats, params.track_noise, params.colour_noise)
    fetus = fit_heart(white, fetus, params.irregular_rhythm)
    if params.other_shapes:
        fetus = add_shapes(white, fetus, params.irregular_rhythm)
    track, twin = judge(rest, centred(rest, fetus), mother), None
    if params.twins and track.is_fetus:
        twins = find_twins(white, mother, track.heart, params.rounds, params.irregular_rhythm)
        if twins:
            track, twin = judge(rest, twins[0], mother), twins[1]
    hearts = hearts._replace(mother=mother, tracks=[track, *hearts.tracks[1:]])
    return Found(mother.beats, hearts.tracks, _verdict(hearts, is_told), twin)


def _verdict(hearts: Hearts, is_told: bool) -> Verdict:
    """Weigh the probability of the track with the chance that the hearts are rightly told apart."""
    chance = 1.0 if is_told else chance_rightly_told(hearts)
    verdict = verdict_at(chance * hearts.fetus.probability, beat_confidence(hearts.fetus.heart))
    if chance < _SURE:
        message = "The leads do not show which heart is the mother's. A lead from her chest would settle it."
        warnings.warn(message, WhichHeartWarning, stacklevel=7)
    if chance < _SURE or (not is_told and may_be_lone_fetus(hearts)):
        return replace(verdict, cannot_tell=not verdict.fetal_detected)
    return verdict
