"""From many leads to the few combinations of them that a method is given.

The largest components would hold the mother and the noise, and lose a fetus that only a few leads show.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import signal

from fecgbench.methods.matched.hearts import tell_apart
from fecgbench.methods.matched.mother import align, estimate_mother, find_mother, outside_complexes
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.primitives import SEARCH_FS, band_limited, gather, moving_mean, typical_sizes
from fecgbench.methods.matched.track import BeatTrack
from fecgbench.methods.matched.whitening import burst_weights, inverse_root
from fecgbench.methods.separation import MAX_LEADS
from fecgbench.values import Floats

_DIPOLE = 3  # Physiology: so many directions hold nearly all of one heart.
_TWIN_DIRECTIONS = 2  # Structure: more would only bring noise, which can hide a faint fetus.
# Physiology: the band of a fetal QRS complex.
_FETAL_BAND = signal.butter(2, [15, 60], "bandpass", fs=SEARCH_FS, output="sos")
_RIDGE = 1e-3  # Structure: a share of each lead's power, so that two like leads' difference is not blown up.
_HALF_QRS = 8  # Physiology: samples in half a fetal QRS complex.
_SURROUNDINGS = 40  # Structure: samples on each side. Longer than a QRS complex, shorter than a burst.
# Structure: twice the margin of noise. Weights fitted to a track through noise would make a heart of it.
_LEAST_MARGIN = 2.0
_GROUP = 4  # Structure: a shape learnt on more leads is mostly their noise, if few of them show the fetus.
_RETRIES, _RETRY_GROUP = 2, 6  # Structure: tracks that are sought again, and in how many leads.
_RUN_BEATS = 32  # Physiology: a quarter of a minute. A fetus seldom turns faster.
_HER_SHARE = 1.5  # Structure: this much of her main component in every other keeps her the largest heart.


def reducing_weights(signals: Floats) -> Floats:
    """Choose up to eight combinations of many leads: the mother's, the fetus's, and the spikiest others.

    Args:
        signals: leads × samples at the working rate.

    Returns:
        Combinations × leads. Each row has a length of one.
    """
    leads = band_limited(signals)
    sizes = typical_sizes(leads)
    leads = leads / sizes
    hers = _main_directions(leads)[:_DIPOLE]
    maternal = align(leads, find_mother(_combined(hers, leads)))
    rest = leads - estimate_mother(leads, maternal, varies=False)
    band = signal.sosfiltfilt(_FETAL_BAND, rest).astype(np.float32) * outside_complexes(
        maternal, len(rest[0])
    )
    whitening = _whitening(band)
    white = whitening @ band

    weights = _with_mother(hers, _spiky_directions(white) @ whitening, leads)
    fetus = _find_fetus(leads, band, weights, maternal)
    if fetus is not None:
        fetal = _beat_directions(white, fetus.positions)[:_DIPOLE]
        twin = _spiky_directions(white - fetal.T @ (fetal @ white))[:_TWIN_DIRECTIONS]
        weights = _with_mother(hers[:1], np.vstack([fetal, twin]) @ whitening, leads)
    weights = (weights / sizes.T).astype(float)
    return np.asarray(weights / np.linalg.norm(weights, axis=1, keepdims=True))


def _find_fetus(leads: Floats, band: Floats, first_view: Floats, maternal: Floats) -> BeatTrack | None:
    """Search the view, then the leads a few at a time, then those that best show the likeliest tracks."""
    tried: list[BeatTrack] = []

    def views() -> Iterator[Floats]:
        yield first_view
        each = np.eye(len(leads))
        yield from np.array_split(each, math.ceil(len(leads) / _GROUP))
        even = np.array([lead / np.sqrt(_nearby(lead**2)) for lead in band])
        for track in sorted(tried[1:], key=lambda track: -track.evidence)[:_RETRIES]:
            shown = (_complexes(even, track.positions).sum(axis=0) ** 2).sum(axis=1)
            yield each[np.argsort(-shown)[:_RETRY_GROUP]]

    for view in views():
        track = tell_apart(_combined(view, leads), Params(), maternal).fetus
        if track.is_fetus and track.heart.margin > _LEAST_MARGIN:
            return track.heart
        tried.append(track.heart)
    return None


def _combined(weights: Floats, leads: Floats) -> Floats:
    combined = weights.astype(np.float32) @ leads
    return np.asarray(combined / typical_sizes(combined))


def _whitening(band: Floats) -> Floats:
    calm = band * burst_weights(band)
    covariance = (calm @ calm.T).astype(float)
    return inverse_root(covariance + np.diag(_RIDGE * np.diag(covariance) + 1e-9)).astype(np.float32)


def _main_directions(leads: Floats) -> Floats:
    return np.asarray(np.linalg.eigh(leads @ leads.T)[1].T[::-1])


def _nearby(power: Floats) -> Floats:
    return np.asarray(np.abs(moving_mean(power, _SURROUNDINGS)) + 1e-3 * power.mean() + 1e-20)


def _spiky_directions(white: Floats) -> Floats:
    """Order the directions by their power in moments that stand above their surroundings."""
    power = np.einsum("at,at->t", white, white)
    excess = (moving_mean(power, 2) / _nearby(power) - 1).clip(0, 3)  # One artefact must not set a direction.
    return _main_directions(white * np.sqrt(excess / (power + 1e-20)))


def _complexes(leads: Floats, beats: Floats) -> Floats:
    return gather(leads, beats, _HALF_QRS, 2 * _HALF_QRS + 1)


def _beat_directions(white: Floats, beats: Floats) -> Floats:
    runs = np.array_split(_complexes(white, beats), max(1, len(beats) // _RUN_BEATS))
    return _main_directions(np.hstack([run.mean(axis=0) for run in runs]))


def _with_mother(hers: Floats, others: Floats, leads: Floats) -> Floats:
    weights = np.vstack([hers, others])[:MAX_LEADS].astype(np.float32)
    # If leads repeat each other, some combinations are empty, and must stay small.
    sizes = typical_sizes(weights @ leads) + _RIDGE * np.linalg.norm(weights, axis=1, keepdims=True)
    weights = weights / sizes
    weights[1:] += _HER_SHARE * weights[0]
    return np.asarray(weights)
