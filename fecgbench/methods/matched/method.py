"""Our method: cancel the mother in all leads, then follow the fetus by matched filter and likelihood.

docs/matched.md explains each step.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fecgbench.methods.matched.fetus.confidence import confidence_in, verdict_on
from fecgbench.methods.matched.fetus.following import settle
from fecgbench.methods.matched.fetus.heart import Heart, centred, heart_signal
from fecgbench.methods.matched.fetus.impostors import is_heart
from fecgbench.methods.matched.fetus.other_shapes import add_shapes
from fecgbench.methods.matched.fetus.twin import find_twins
from fecgbench.methods.matched.mother.beats import align
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.conditioning import STEP, condition
from fecgbench.methods.matched.signal.whitening import whiten
from fecgbench.methods.matched.two_hearts import Hearts, chance_rightly_told, doubted, tell_apart
from fecgbench.methods.matched.waveform.fit import fit_waveforms
from fecgbench.methods.separation import Separation, Verdict
from fecgbench.values import Floats, Indices


class Found(NamedTuple):
    maternal: Floats
    fetus: Heart
    verdict: Verdict
    twin: Heart | None


def separate(signals: Floats, params: Params) -> Separation:
    return separate_given_mother(signals, params, None)


def separate_given_mother(signals: Floats, params: Params, her_beats: Indices | None) -> Separation:
    maternal, fetus, verdict, twin = find_hearts(
        condition(signals), params, None if her_beats is None else her_beats / STEP
    )
    maternal_beats, fetal_beats = (_samples(beats, signals.shape[1]) for beats in (maternal, fetus.positions))
    waves = fit_waveforms(signals, maternal_beats, fetal_beats)
    found = Separation(
        fetal_beats, maternal_beats, waves.fetal_ecg, waves.maternal_ecg, waves.weights, verdict=verdict
    )
    if twin is None or not verdict.fetal_detected:
        return found
    twin_beats = _samples(twin.positions, signals.shape[1])
    return replace(found, twin_beats=twin_beats, twin_confidence=confidence_in(twin))


def find_hearts(leads: Floats, params: Params, her_beats: Floats | None = None) -> Found:
    """Every heart in conditioned leads."""
    hearts = tell_apart(leads, params, her_beats)
    maternal, fetus, residual = _refitted(hearts, leads, params) if params.refit_mother else hearts
    if params.other_shapes:
        fetus = add_shapes(residual, fetus, params.irregular_rhythm)
    fetus, twin = centred(residual.source, fetus), None
    if params.twins and is_heart(fetus, maternal):
        fetus, twin = find_twins(residual, fetus, params.rounds, params.irregular_rhythm) or (fetus, None)
    verdict = verdict_on(fetus.positions, fetus, maternal)
    if her_beats is None:
        verdict = doubted(verdict, chance_rightly_told(Hearts(maternal, fetus, residual), leads))
    return Found(maternal, fetus, verdict, twin)


def _refitted(hearts: Hearts, leads: Floats, params: Params) -> Hearts:
    """Model the mother and the noise again without the fetus, part of which they absorbed."""
    fetal = heart_signal(hearts.residual.source, hearts.fetus)
    maternal = align(leads - fetal, hearts.maternal)
    rest = leads - estimate_mother(leads - fetal, maternal, params.mother_varies)
    residual = whiten(rest, rest - fetal, maternal, params.track_noise, params.colour_noise)
    return Hearts(maternal, settle(residual, hearts.fetus, params.irregular_rhythm), residual)


def _samples(positions: Floats, length: int) -> Indices:
    return np.rint(positions * STEP).astype(np.int64).clip(0, length - 1)
