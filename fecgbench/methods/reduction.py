"""From many leads to the few combinations of them that a method is given.

The largest components alone would hold the mother and the noise, and lose a fetus that few leads show.
"""

import numpy as np
from scipy import signal

from fecgbench.methods.matched.fetus.hypotheses import is_heart
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS, band_limited, typical_sizes
from fecgbench.methods.matched.signal.primitives import gather, moving_mean, scatter
from fecgbench.methods.matched.signal.whitening import burst_weights, inverse_root
from fecgbench.methods.matched.two_hearts import tell_apart
from fecgbench.methods.separation import MAX_LEADS
from fecgbench.values import Floats

_DIPOLE = 3  # Directions that hold nearly all of one heart.
_FETAL_BAND = signal.butter(2, [15, 60], "bandpass", fs=SEARCH_FS, output="sos")
_RIDGE = 1e-3  # Of a lead's power, so that the difference of two like leads is not blown up.
_HALF_MATERNAL_QRS, _HALF_FETAL_QRS = 15, 8
_SURROUNDINGS = 40  # Samples on each side: longer than a QRS complex, shorter than a burst of noise.
_LEAST_MARGIN = 2.0  # Nats a second. Weights fitted to a track through noise would make a heart of it.
_RUN_BEATS = 32  # A quarter of a minute: a fetus seldom turns faster.
_HER_SHARE = 1.5  # Of her main component that goes into every other, as it does into an abdominal lead.


def reducing_weights(signals: Floats) -> Floats:
    """MAX_LEADS × leads: the mother's directions, the fetus's if it can be found, and those with spikes."""
    leads = band_limited(signals)
    sizes = typical_sizes(leads)
    leads = leads / sizes
    hers = _main_directions(leads)[:_DIPOLE]
    maternal = find_mother(_combined(hers, leads))
    rest = leads - estimate_mother(leads, align(leads, maternal), varies=False)
    band = signal.sosfiltfilt(_FETAL_BAND, rest).astype(np.float32) * _between(maternal, leads.shape[1])
    calm = band * burst_weights(band)
    covariance = (calm @ calm.T).astype(float)
    whitening = inverse_root(covariance + np.diag(_RIDGE * np.diag(covariance)))
    white = whitening.astype(np.float32) @ band

    weights = _with_mother(hers, _spiky_directions(white) @ whitening, leads)
    groups = np.array_split(np.eye(len(leads)), -(-len(leads) // MAX_LEADS))
    for view in (weights, *groups):
        her_beats, fetus, _ = tell_apart(_combined(view, leads), Params())
        if fetus.margin > _LEAST_MARGIN and is_heart(fetus, her_beats):
            fetal = _beat_directions(white, fetus.positions)[:_DIPOLE]
            others = _spiky_directions(white - fetal.T @ (fetal @ white))  # A twin would be among these.
            weights = _with_mother(hers, np.vstack([fetal, others]) @ whitening, leads)
            break
    weights = weights / sizes.T
    return np.asarray(weights / np.linalg.norm(weights, axis=1, keepdims=True))


def _combined(weights: Floats, leads: Floats) -> Floats:
    combined = weights.astype(np.float32) @ leads
    return np.asarray(combined / typical_sizes(combined))


def _main_directions(leads: Floats) -> Floats:
    return np.asarray(np.linalg.eigh(leads @ leads.T)[1].T[::-1])


def _between(maternal: Floats, samples: int) -> Floats:
    """One, except at her complexes, where what is left of them would pass for spikes."""
    complexes = np.ones((len(maternal), 1, 2 * _HALF_MATERNAL_QRS + 1), np.float32)
    return np.asarray((1 - scatter(complexes, maternal, _HALF_MATERNAL_QRS, samples)).clip(0, 1))


def _spiky_directions(white: Floats) -> Floats:
    """Those with the most power in moments that stand above their surroundings come first."""
    power = np.einsum("at,at->t", white, white)
    excess = moving_mean(power, 2) / (moving_mean(power, _SURROUNDINGS) + np.float32(1e-20))
    return _main_directions(white * np.sqrt((excess - 1).clip(0, 3) / (power + 1e-3 * power.mean() + 1e-20)))


def _beat_directions(white: Floats, beats: Floats) -> Floats:
    complexes = gather(white, beats, _HALF_FETAL_QRS, 2 * _HALF_FETAL_QRS + 1)
    runs = np.array_split(complexes, max(1, len(beats) // _RUN_BEATS))
    return _main_directions(np.hstack([run.mean(axis=0) for run in runs]))


def _with_mother(hers: Floats, others: Floats, leads: Floats) -> Floats:
    """Her directions and the first of the others, with her as the largest heart in each."""
    weights = np.vstack([hers, others])[:MAX_LEADS]
    weights = weights / typical_sizes(weights.astype(np.float32) @ leads)
    weights[1:] += _HER_SHARE * weights[0]
    return np.asarray(weights)
