"""Our method: cancel the mother in all leads, then follow the fetus by matched filter and likelihood.

docs/matched.md explains each step.
"""

import numpy as np

from fecgbench.methods.matched.fetus.confidence import verdict_on
from fecgbench.methods.matched.fetus.heart import centred, heart_signal, settle
from fecgbench.methods.matched.fetus.other_shapes import add_shapes
from fecgbench.methods.matched.mother.beats import align
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.conditioning import STEP, condition
from fecgbench.methods.matched.signal.whitening import whiten
from fecgbench.methods.matched.two_hearts import Hearts, chance_rightly_told, doubted, tell_apart
from fecgbench.methods.matched.waveform.fit import fit_waveforms
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices


def separate(signals: Floats, params: Params) -> Separation:
    return separate_given_mother(signals, params, None)


def separate_given_mother(signals: Floats, params: Params, her_beats: Indices | None) -> Separation:
    leads = condition(signals)
    hearts = find_hearts(leads, params, None if her_beats is None else her_beats / STEP)
    maternal, fetus, _ = hearts
    maternal_beats, fetal_beats = (_samples(beats, signals.shape[1]) for beats in (maternal, fetus.positions))
    waves = fit_waveforms(signals, maternal_beats, fetal_beats)
    verdict = verdict_on(fetus.positions, fetus, maternal)
    if her_beats is None:
        verdict = doubted(verdict, chance_rightly_told(hearts, leads))
    return Separation(
        fetal_beats, maternal_beats, waves.fetal_ecg, waves.maternal_ecg, waves.weights, verdict=verdict
    )


def find_hearts(leads: Floats, params: Params, maternal: Floats | None = None) -> Hearts:
    """Both hearts in conditioned leads. `maternal` are her beats, if they are known."""
    hearts = tell_apart(leads, params, maternal)
    maternal, fetus, residual = _refitted(hearts, leads, params) if params.refit_mother else hearts
    if params.other_shapes:
        fetus = add_shapes(residual, fetus, maternal, params.irregular_rhythm)
    return Hearts(maternal, centred(residual.source, fetus), residual)


def _refitted(hearts: Hearts, leads: Floats, params: Params) -> Hearts:
    """Model the mother and the noise again without the fetus, part of which they absorbed."""
    fetal = heart_signal(hearts.residual.source, hearts.fetus)
    maternal = align(leads - fetal, hearts.maternal)
    rest = leads - estimate_mother(leads - fetal, maternal, params.mother_varies)
    residual = whiten(rest, rest - fetal, maternal, params.track_noise, params.colour_noise)
    return Hearts(maternal, settle(residual, hearts.fetus, params.irregular_rhythm), residual)


def _samples(positions: Floats, length: int) -> Indices:
    return np.rint(positions * STEP).astype(np.int64).clip(0, length - 1)
