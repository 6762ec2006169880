"""Our method: cancel the mother in all leads, then follow the fetus by matched filter and likelihood.

docs/matched.md explains each step.
"""

from dataclasses import replace

import numpy as np

from fecgbench.methods.matched.fetus.confidence import beat_confidence
from fecgbench.methods.matched.hearts import Found, find_hearts
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.conditioning import STEP, condition
from fecgbench.methods.matched.waveform.fit import fit_waveforms
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices


def separate(signals: Floats, params: Params) -> Separation:
    """Find the hearts in leads × samples at the working rate, and fit their waveforms."""
    return separate_given_mother(signals, params, None)


def separate_given_mother(signals: Floats, params: Params, her_beats: Indices | None) -> Separation:
    """Do as `separate`, with the mother's beats from a chest lead if there are any."""
    found = find_hearts(condition(signals), params, None if her_beats is None else her_beats / STEP)
    return with_waveforms(signals, found)


def with_waveforms(signals: Floats, hearts: Found) -> Separation:
    """Fit the waveforms at the beats that were found, and return all at the working rate."""
    maternal, fetus, verdict, twin = hearts.maternal, hearts.fetus, hearts.verdict, hearts.twin
    maternal_beats, fetal_beats = (_samples(beats, signals.shape[1]) for beats in (maternal, fetus.positions))
    waves = fit_waveforms(signals, maternal_beats, fetal_beats)
    found = Separation(
        fetal_beats, maternal_beats, waves.fetal_ecg, waves.maternal_ecg, waves.weights, verdict=verdict
    )
    if twin is None or not verdict.fetal_detected:
        return found
    twin_beats = _samples(twin.positions, signals.shape[1])
    return replace(found, twin_beats=twin_beats, twin_confidence=beat_confidence(twin))


def _samples(positions: Floats, length: int) -> Indices:
    return np.rint(positions * STEP).astype(np.int64).clip(0, length - 1)
