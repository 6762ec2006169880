"""Measures of a heart's average QRS complex across all leads."""

from typing import NamedTuple

import numpy as np

from fecgbench.dsp.cycles import sorted_median
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import gather, quick_median, taper
from fecgbench.values import Floats

_HALF = 20  # Physiology: samples. A wide adult complex lasts 160 ms.
# Structure: the ends fade, so that a wave cut short adds no sharpness.
_TAPER = taper(2 * _HALF + 1, 8)
# Physiology: a fetal complex is strong in both of these bands, an adult's or a P wave only in the first.
_LOW_BAND_HZ, _HIGH_BAND_HZ = (10, 22), (30, 50)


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


def spectral_tilt(leads: Floats, beats: Floats) -> float:
    """Return the average complex's log power in a high band less that in a low one.

    A recorder's filter adds the same to every heart's, so the difference of two is free of it.
    """
    average = gather(leads, beats, _HALF, len(_TAPER)).mean(axis=0)
    windowed = (average - average.mean(axis=1, keepdims=True)) * np.hanning(len(_TAPER))
    power = np.log((np.abs(np.fft.rfft(windowed, SEARCH_FS)) ** 2).sum(axis=0) + 1e-30)  # A bin for each Hz.
    return float(power[slice(*_HIGH_BAND_HZ)].mean() - power[slice(*_LOW_BAND_HZ)].mean())


def profile(leads: Floats, beats: Floats) -> Profile:
    """Measure a heart of at least three beats in conditioned leads."""
    sharpness_hz, size = look_of(leads, beats)
    # Over two intervals, since in bigeminy no single one has the heart's rate.
    return Profile(sharpness_hz, 120 * SEARCH_FS / quick_median(beats[2:] - beats[:-2]), size)
