"""Measures of a heart's average QRS complex across all leads."""

from typing import NamedTuple

import numpy as np

from fecgbench.dsp.cycles import sorted_median
from fecgbench.methods.matched.primitives import SEARCH_FS, gather, quick_median, single, taper
from fecgbench.values import Floats

_HALF = 20  # Physiology: samples. A wide adult complex lasts 160 ms.
# Structure: the ends fade, so that a wave cut short adds no sharpness.
_TAPER = taper(2 * _HALF + 1, 8)
# Physiology: a fetal complex is strong in both of these bands, an adult's or a P wave only in the first.
_LOW_BAND_HZ, _HIGH_BAND_HZ = (6, 18), (35, 60)
_BANDS_HZ = np.r_[slice(*_LOW_BAND_HZ), slice(*_HIGH_BAND_HZ)]
_PHASES = 2 * np.pi / SEARCH_FS * np.outer(np.arange(len(_TAPER)), _BANDS_HZ)
_WINDOWED = np.hanning(len(_TAPER))[:, None] * np.hstack([np.cos(_PHASES), np.sin(_PHASES)])
_TONES = single(_WINDOWED - _WINDOWED.mean(axis=0))
_LEAST_POWER = 0.02  # Structure: over the noise's. It keeps the logarithm finite where a wave has no power.


class Profile(NamedTuple):
    """What tells a fetal heart from an adult one."""

    sharpness_hz: float
    """The mean frequency of its complex: 10 to 20 Hz in adults, and 20 to 50 in fetuses."""
    bpm: float
    size: float
    """In units of the leads' mean absolute value. A mother's QRS reaches 15 to 30."""


def _average_qrs(leads: Floats, beats: Floats) -> Floats:
    average = gather(leads, beats, _HALF, len(_TAPER)).mean(axis=0)
    return np.asarray((average - sorted_median(average)[:, None]) * _TAPER)


def qrs_centres(leads: Floats, beats: Floats) -> Floats:
    """Shift all beats to the centre of the complex's energy, which unlike its peak varies little by lead."""
    if len(beats) == 0:
        return beats
    weights = (_average_qrs(leads, beats).astype(float) ** 2).sum(axis=0) ** 1.5  # The power mutes noise.
    return np.asarray(beats + weights @ np.arange(-_HALF, _HALF + 1) / (weights.sum() + 1e-30))


def look_of(leads: Floats, beats: Floats) -> tuple[float, float]:
    """Return the sharpness in Hz and the size of the average complex in conditioned leads."""
    qrs = _average_qrs(leads, beats)
    size = float(np.linalg.norm(qrs)) + 1e-9
    sharpness_hz = np.arcsin(np.linalg.norm(np.diff(qrs)) / (2 * size)) * SEARCH_FS / np.pi + 1e-9
    return float(sharpness_hz), size / len(leads) ** 0.5


def shows(leads: Floats, beats: Floats) -> bool:
    """Return whether the earlier and the later beats share a complex that outweighs their noise."""
    early, late = (_average_qrs(leads, half) for half in np.array_split(beats, 2))
    return bool(np.linalg.norm(early + late) > 2 * np.linalg.norm(early - late))


def spectral_look(leads: Floats, beats: Floats) -> tuple[float, float]:
    """Return the tilt of the average complex's spectrum, and how far its high band rises above the noise.

    Both are logarithms of ratios of power. The tilt is that of the high band over the low one. A recorder's
    filter adds the same to every heart's tilt, so the difference of two is free of it.
    """
    pieces = gather(leads, beats, _HALF, len(_TAPER))
    parts = (pieces.reshape(-1, len(_TAPER)) @ _TONES).reshape(len(beats), -1, len(_BANDS_HZ))
    mean = parts.mean(axis=0)
    power = (mean**2).sum(axis=0).astype(float) + 1e-30
    scatter = ((parts - mean) ** 2).sum(axis=(0, 1)).astype(float)
    noise = scatter / max(len(beats) * (len(beats) - 1), 1) + 1e-30
    own = np.log(np.maximum(power - noise, _LEAST_POWER * noise))
    low, high = np.split(own, [len(range(*_LOW_BAND_HZ))])
    return float(high.mean() - low.mean()), float(np.log(power / noise)[len(low) :].mean())


def profile(leads: Floats, beats: Floats) -> Profile:
    """Measure a heart of at least three beats in conditioned leads."""
    sharpness_hz, size = look_of(leads, beats)
    # Over two intervals, since in bigeminy no single one has the heart's rate.
    return Profile(sharpness_hz, 120 * SEARCH_FS / quick_median(beats[2:] - beats[:-2]), size)
