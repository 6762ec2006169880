"""Our method: cancel the mother in all leads, then follow the fetus by matched filter and likelihood.

docs/matched.md explains each step.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fecgbench.errors import InputError
from fecgbench.methods.matched.fetus.heart import MIN_BEATS, Heart, centred, heart_signal, settle
from fecgbench.methods.matched.fetus.hypotheses import is_heart, search
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.fetus.other_shapes import add_shapes
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.signal.conditioning import STEP, condition
from fecgbench.methods.matched.signal.qrs import is_fetal, is_more_fetal, qrs_centres, traits
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.methods.matched.waveform.fit import fit_waveforms
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices

_MAX_ROUNDS = 20


@dataclass(frozen=True)
class Params:
    rounds: int = 6
    """How often, at most, the best first track learns its shape and is tracked again."""
    mother_varies: bool = True
    """Add to her average cycle what optimal shrinkage finds of her beat-to-beat change."""
    colour_noise: bool = True
    """Model the noise's spectrum, and whiten the leads by it."""
    track_noise: bool = True
    """Follow the noise's strength in time and around the mother's beats."""
    refit_mother: bool = True
    """Estimate the mother again with the fetus removed."""
    irregular_rhythm: bool = True
    """Let an irregular rhythm compete with sinus rhythm."""
    other_shapes: bool = True
    """Learn further shapes, for ectopic beats and a fetus that turns."""

    def __post_init__(self) -> None:
        if not 0 <= self.rounds <= _MAX_ROUNDS:
            raise InputError(f"matched: rounds is {self.rounds}; it must be from 0 to {_MAX_ROUNDS}.")


class _Hearts(NamedTuple):
    maternal: Floats
    fetus: Heart
    residual: Whitened


def separate(signals: Floats, params: Params) -> Separation:
    maternal, fetus = find_hearts(condition(signals), params)
    maternal_beats, fetal_beats = (_samples(beats, signals.shape[1]) for beats in (maternal, fetus.positions))
    waves = fit_waveforms(signals, maternal_beats, fetal_beats)
    return Separation(fetal_beats, maternal_beats, waves.fetal_ecg, waves.maternal_ecg, waves.weights, fetus)


def find_hearts(leads: Floats, params: Params) -> tuple[Floats, Heart]:
    """The mother's beats and the fetal heart, in conditioned leads."""
    hearts = _under(find_mother(leads), leads, params)
    if _are_swapped(hearts, leads):
        hearts = _under(_mother_beneath(leads, params), leads, params)
    maternal, fetus, residual = _refitted(hearts, leads, params) if params.refit_mother else hearts
    if params.other_shapes:
        fetus = add_shapes(residual, fetus, maternal, params.irregular_rhythm)
    return maternal, centred(residual.source, fetus)


def _under(maternal: Floats, leads: Floats, params: Params) -> _Hearts:
    """Cancel these beats, and find the heart beneath them."""
    maternal = align(leads, qrs_centres(leads, maternal))
    rest = leads - estimate_mother(leads, maternal, params.mother_varies)
    residual = whiten(rest, rest, maternal, params.track_noise, params.colour_noise)
    return _Hearts(maternal, _search(residual, maternal, params), residual)


def _search(leads: Whitened, maternal: Floats, params: Params) -> Heart:
    return search(leads, maternal, params.rounds, params.irregular_rhythm)


def _are_swapped(hearts: _Hearts, leads: Floats) -> bool:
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


def _refitted(hearts: _Hearts, leads: Floats, params: Params) -> _Hearts:
    """Model the mother and the noise again without the fetus, part of which they absorbed."""
    fetal = heart_signal(hearts.residual.source, hearts.fetus)
    maternal = align(leads - fetal, hearts.maternal)
    rest = leads - estimate_mother(leads - fetal, maternal, params.mother_varies)
    residual = whiten(rest, rest - fetal, maternal, params.track_noise, params.colour_noise)
    return _Hearts(maternal, settle(residual, hearts.fetus, params.irregular_rhythm), residual)


def _samples(positions: Floats, length: int) -> Indices:
    return np.rint(positions * STEP).astype(np.int64).clip(0, length - 1)
