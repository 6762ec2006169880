"""Our method: cancel the mother in all leads, then follow the fetus by matched filter and likelihood.

docs/matched.md explains each step.
"""

from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.search.cancellation import estimate_mother
from fecgbench.dsp.search.conditioning import STEP, condition
from fecgbench.dsp.search.heart import Heart, centred, follow_seed, heart_signal, refine, settle
from fecgbench.dsp.search.mother import align, find_mother
from fecgbench.dsp.search.other_shapes import add_shapes
from fecgbench.dsp.search.qrs import fetal_likeness, qrs_centres
from fecgbench.dsp.search.shapes import seed_shapes
from fecgbench.dsp.search.whitening import Whitened, whiten
from fecgbench.dsp.waveforms import fit_waveforms
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices


@dataclass(frozen=True)
class Params:
    hypotheses: int = 3
    rounds: int = 3
    refit_mother: bool = True
    irregular_rhythm: bool = True
    other_shapes: bool = True



def search(white: Whitened, params: Params) -> Heart:
    hearts = [follow_seed(white, shape) for shape in seed_shapes(white)]
    hearts = sorted(hearts, key=lambda heart: -heart.evidence)[: params.hypotheses]
    for _ in range(params.rounds):
        hearts = [refine(white, heart) for heart in hearts]
    return max(hearts, key=lambda heart: heart.evidence)


def second_heart(leads, maternal, params):
    maternal = align(leads, qrs_centres(leads, maternal))
    residual = leads - estimate_mother(leads, maternal)
    white = whiten(residual, residual, maternal)
    return maternal, settle(white, centred(residual, search(white, params)), params.irregular_rhythm), white


def find_hearts(leads: Floats, params: Params):
    maternal, fetus, white = second_heart(leads, find_mother(leads), params)
    if fetal_likeness(white.source, fetus.positions) < fetal_likeness(leads, maternal):
        maternal, fetus, white = second_heart(leads, fetus.positions, params)
    residual = white.source
    if params.refit_mother:
        fetal = heart_signal(residual, fetus)
        maternal = align(leads - fetal, maternal)
        residual = leads - estimate_mother(leads - fetal, maternal)
        white = whiten(residual, residual - fetal, maternal)
        fetus = settle(white, fetus, params.irregular_rhythm)
    if params.other_shapes:
        fetus = add_shapes(white, fetus, maternal)
    return maternal, centred(residual, fetus), white


def separate(signals: Floats, params: Params) -> Separation:
    maternal, fetus, white = find_hearts(condition(signals), params)
    m, f = (np.rint(p * STEP).astype(np.int64).clip(0, signals.shape[1] - 1) for p in (maternal, fetus.positions))
    waves = fit_waveforms(signals, m, f)
    return Separation(f, m, waves.fetal_ecg, waves.maternal_ecg, waves.weights, fetus)
