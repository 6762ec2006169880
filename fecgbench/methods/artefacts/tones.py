"""Hum at other frequencies than the mains', such as a railway's. Each method deals with the mains itself."""

from functools import cache

import numpy as np
from scipy import fft, ndimage

from fecgbench.values import Floats

_ALONE = 8.0  # Times the power of any line nearby. A steady heart's lines each have the next beside them.
_RANGE_HZ = (8, 125)  # Above a flutter's rate, and up to where a fetal QRS complex ends.
_SEGMENT_S, _SEGMENT_EVERY_S = 4, 20  # A tone lasts, so a part of the lead shows it.
_OWN_HZ, _NEARBY_HZ = 0.8, 6.0  # The second reaches the next harmonic of any heart.
_LEAST_SHARE = 0.05  # A tone with a smaller share of the band's power does no harm.
_MAINS_HZ, _MAINS_REACH_HZ = np.array([50, 60]), 1.5
_FOLLOW_S = 0.5  # The Gaussian that follows a tone's size and phase. It allows a drift of 0.1 Hz.


def mend_tones(lead: Floats, fs: float) -> list[float]:
    """Subtract strong tones, in place. Returns their frequencies."""
    tones_hz = _tones_hz(lead, fs)
    for hertz in tones_hz:
        carrier = np.exp(2j * np.pi * hertz / fs * np.arange(len(lead)))
        for _ in range(2):  # The second round takes what a drift made the first one miss.
            beating = (lead - _smooth(lead, fs / hertz)) * carrier.conj()
            lead -= 2 * (_smooth(beating, _FOLLOW_S * fs) * carrier).real
    return tones_hz


def _smooth(values: Floats, deviation: float) -> Floats:
    """Three moving means, which come close to a Gaussian."""
    for _ in range(3):
        values = ndimage.uniform_filter1d(values, 2 * round(deviation) + 1)
    return values


def _tones_hz(lead: Floats, fs: float) -> list[float]:
    size = fft.prev_fast_len(round(_SEGMENT_S * fs), real=True)
    starts = np.linspace(0, len(lead) - size - 1, 2 + int(len(lead) / (_SEGMENT_EVERY_S * fs))).astype(int)
    steps = np.array([np.diff(lead[start : start + size + 1]) for start in starts])  # Free of the baseline.
    steps /= max(steps.max(), -steps.min()) or 1
    bins_hz = np.arange(1, min(_RANGE_HZ[1] / fs, 0.5) * size) * fs / size
    spectra = fft.rfft(steps.astype(np.float32) * _window(size))[:, 1 : len(bins_hz) + 1]
    power = (np.abs(spectra) ** 2).sum(axis=0) / np.sin(np.pi * bins_hz / fs) ** 2
    in_range = power * (bins_hz > _RANGE_HZ[0])
    tones_hz = []
    for line in np.flatnonzero(in_range > _LEAST_SHARE * in_range.sum()):
        distance_hz = np.abs(bins_hz - bins_hz[line])
        own = distance_hz < _OWN_HZ
        nearby = ~own & (distance_hz < _NEARBY_HZ) & (bins_hz > _RANGE_HZ[0] / 2)
        hertz = float(np.average(bins_hz[own], weights=power[own]))
        if power[line] >= max(power[own].max(), _ALONE * power[nearby].max()) and not _is_mains(hertz):
            tones_hz.append(hertz)
    return tones_hz


@cache
def _window(size: int) -> Floats:
    return np.hanning(size).astype(np.float32)


def _is_mains(hertz: float) -> bool:
    return bool((np.abs(hertz - np.outer([1, 2], _MAINS_HZ)) < _MAINS_REACH_HZ).any())
