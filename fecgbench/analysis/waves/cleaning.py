"""Abdominal leads without the mother, the wander and the mains. Everything is at the working rate.

Each heart is one fixed template, which cannot take the shape of a fetal wave or of the noise. What is
left of the mother's changing beats counts as noise, and is weighted down like any other.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from fecgbench.analysis.complexes import (
    MIN_TEMPLATE_BEATS,
)
from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import cycle_span
from fecgbench.dsp.filters import low_pass
from fecgbench.dsp.hum import FRAME_MS, subtract_hum
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps
from fecgbench.values import Floats, Indices, Mask

STEP_MS = 8
"""Means over this time still resolve a P wave."""

_WANDER_SHARE = 0.4  # The cutoff over the fetal rate; the filter then takes 2.5 % of a beat's fundamental.
_WANDER_HZ = (0.2, 1.0)
_ROUNDS = 2  # The second is weighted, which takes an artefact out of the templates again.
_SLOW_STEPS = 32  # Noise is gauged between this and one step: about 2 to 55 Hz.
_BURST_STEPS = 10  # Weights that follow the noise more closely make the average seem surer than it is.
_QUIETEST = 0.8  # Noise below this share of its median power is luck, and earns no more weight.


@dataclass(frozen=True, eq=False)
class Cleaned:
    """The leads as fetus plus noise."""

    fetus: Floats
    """Leads × samples: the fetal template at each beat."""
    noise: Floats
    """Leads × samples: what no template explains."""
    weights: Floats
    """For each sample, the inverse of the noise's power there. 0 where a lead is missing."""


def clean(leads: Floats, fetal_beats: Indices, other_hearts: Sequence[Indices]) -> Cleaned:
    """Split leads × samples into the fetal template and noise, given at least two fetal beats.

    A lead that is mostly missing becomes zero.
    """
    missing = np.isnan(leads)
    dead = missing.mean(axis=1) > 0.5
    known = ~missing[~dead].any(axis=0)
    noise = np.ascontiguousarray(bridge_gaps(leads))
    noise[dead] = 0
    wander_hz = round(_WANDER_SHARE * WORKING_FS / float(np.median(np.diff(fetal_beats))), 1)
    _subtract_wander(noise, float(np.clip(wander_hz, *_WANDER_HZ)))
    others = [_lags(beats, len(known)) for beats in other_hearts if len(beats) >= MIN_TEMPLATE_BEATS]
    fetal = _lags(fetal_beats, len(known))
    template, weights = np.zeros(1), known.astype(float)
    for _ in range(_ROUNDS):
        for lead in noise:
            subtract_hum(lead[: len(lead) // FRAME_MS * FRAME_MS])
        for lags in others:
            _subtract_template(noise, lags, weights)
        template = template + _subtract_template(noise, fetal, weights)
        weights = _inverse_power(noise, known)
    return Cleaned(template.take(fetal, axis=1), noise, weights)


def in_steps(samples: Floats) -> Floats:
    """Return the means over each whole STEP_MS of the last axis."""
    steps = samples.shape[-1] // STEP_MS
    parts = samples[..., : steps * STEP_MS].reshape(*samples.shape[:-1], steps, STEP_MS)
    return np.asarray(parts @ np.full(STEP_MS, 1 / STEP_MS))


def _lags(beats: Indices, length: int) -> Indices:
    """Return each sample's place in its cycle, from 1. It is 0 in a pause, which no template covers."""
    before, after = cycle_span(beats)
    seams = beats[1:] - np.diff(beats) * before // (before + after)
    lags = np.arange(length) - np.repeat(beats, np.diff(seams, prepend=0, append=length)) + before
    return np.where((lags > 0) & (lags < before + after), lags, 0)


def _subtract_template(leads: Floats, lags: Indices, weights: Floats) -> Floats:
    """Subtract each lead's weighted mean cycle in place, and return it. It shrinks where few cycles reach.

    Unlike with `dsp.cycles.cut`, no sample belongs to two cycles, so the template is a least-squares fit.
    """
    totals = np.bincount(lags, weights).astype(float) + 1
    totals[0] = np.inf  # A pause has no template.
    templates = np.zeros((len(leads), len(totals)))
    _subtract_means(leads, lags, weights, totals, templates)
    return templates


@kernel
def _subtract_means(leads: Floats, lags: Indices, weights: Floats, totals: Floats, means: Floats) -> None:
    for row in range(len(leads)):
        for index in range(len(lags)):
            means[row, lags[index]] += weights[index] * leads[row, index]
        for lag in range(len(totals)):
            means[row, lag] /= totals[lag]
        for index in range(len(lags)):
            leads[row, index] -= means[row, lags[index]]


def _subtract_wander(leads: Floats, cutoff_hz: float) -> None:
    """Subtract the baseline in place. It is slow, so filtering the means over steps is enough."""
    wander = low_pass(in_steps(leads), cutoff_hz, WORKING_FS / STEP_MS)
    for lead, slow in zip(leads, wander, strict=True):
        lead -= _between_steps(slow, len(lead))


def _between_steps(values: Floats, length: int) -> Floats:
    middles = STEP_MS * (np.arange(len(values)) + 0.5)
    return np.asarray(np.interp(np.arange(length, dtype=float), middles, values))


def _inverse_power(noise: Floats, known: Mask) -> Floats:
    band = in_steps(noise)
    band -= ndimage.uniform_filter1d(band, _SLOW_STEPS)
    weights, counted = np.ones(band.shape[1]), known[::STEP_MS][: band.shape[1]]
    for _ in range(2):  # The second time, bursts no longer set each lead's scale.
        white = np.linalg.pinv((band * weights) @ band.T, 1e-10, hermitian=True) @ band
        power = ndimage.gaussian_filter1d((band * white).sum(axis=0), _BURST_STEPS)
        usual = np.median(power[counted]) if counted.any() else 0
        weights = 1 / np.maximum(power / (usual or 1), _QUIETEST)
    return np.asarray(known * _between_steps(weights, len(known)))
