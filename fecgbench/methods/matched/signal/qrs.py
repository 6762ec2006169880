"""Measures of a heart's average QRS complex across all leads."""

from typing import NamedTuple

import numpy as np

from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import gather, middle, taper
from fecgbench.values import Floats

_HALF = 20
_TAPER = taper(2 * _HALF + 1, 8)
_NARROW_HZ = 24.0  # Adult complexes centre on 10 to 20 Hz, and fetal ones on 25 to 35.
_SLOW_BPM = 85.0  # Mothers at rest and fetuses in heart block both beat at any rate below this.
_SHARPNESS_NATS, _RATE_NATS, _SIZE_NATS = 14.0, 10.5, 10.5  # For a ratio of e.
_LIKE_SIZES = np.log(2)  # Within this, either heart may be the larger.


class Traits(NamedTuple):
    """What tells a fetal heart from an adult one."""

    sharpness_hz: float
    bpm: float
    size: float
    """In units of the leads' mean absolute value. A mother's QRS reaches 15 to 30."""


_BORDERLINE = Traits(sharpness_hz=20.0, bpm=115.0, size=5.0)


def _average_qrs(leads: Floats, beats: Floats) -> Floats:
    average = gather(leads, beats, _HALF, len(_TAPER)).mean(axis=0)
    return np.asarray((average - np.median(average, axis=1, keepdims=True)) * _TAPER)


def qrs_centres(leads: Floats, beats: Floats) -> Floats:
    """Shift all beats to the centre of the complex's energy, which unlike its peak varies little by lead."""
    if len(beats) == 0:
        return beats
    weights = (_average_qrs(leads, beats).astype(float) ** 2).sum(axis=0) ** 1.5  # The power mutes noise.
    return np.asarray(beats + weights @ np.arange(-_HALF, _HALF + 1) / (weights.sum() + 1e-30))


def look_of(leads: Floats, beats: Floats) -> tuple[float, float]:
    """The sharpness in Hz and the size of the average complex in conditioned leads."""
    qrs = _average_qrs(leads, beats)
    size = float(np.linalg.norm(qrs)) + 1e-9
    sharpness_hz = np.arcsin(np.linalg.norm(np.diff(qrs)) / (2 * size)) * SEARCH_FS / np.pi + 1e-9
    return float(sharpness_hz), size / len(leads) ** 0.5


def traits(leads: Floats, beats: Floats) -> Traits:
    """Of at least three beats. The rate is over two intervals, since in bigeminy no single one has it."""
    sharpness_hz, size = look_of(leads, beats)
    return Traits(sharpness_hz, 120 * SEARCH_FS / middle(beats[2:] - beats[:-2]), size)


def fetal_odds(heart: Traits, other: Traits) -> float:
    """The log odds that `heart` is the fetal one of the two.

    Narrower, faster and smaller each count, so that no one of them decides: a blocked fetus is slow.
    """
    narrower = np.log(min(heart.sharpness_hz, _NARROW_HZ) / min(other.sharpness_hz, _NARROW_HZ))
    smaller = np.log(other.size / heart.size)
    smaller -= smaller.clip(-_LIKE_SIZES, _LIKE_SIZES)
    faster = np.log(max(heart.bpm, _SLOW_BPM) / max(other.bpm, _SLOW_BPM))
    return float(_SHARPNESS_NATS * narrower + _RATE_NATS * faster + _SIZE_NATS * smaller)


def lone_fetal_odds(heart: Traits) -> float:
    """The same with no other heart to compare it to. A slow one is taken for the mother's."""
    return fetal_odds(heart, _BORDERLINE) if heart.bpm > _BORDERLINE.bpm else -np.inf
