"""bSQI: a lead is good where two detectors of different kinds agree. All at the working rate."""

from functools import cache

import numpy as np
from scipy import ndimage, signal

from fecgbench.dsp.decimation import filter_every
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.values import Floats, Indices

_QRS_BAND_HZ = (20, 60)  # Above most of the mother's leftovers and of movement.
_STEP_MS = 4
_FILTER_MS = 120
_QRS_MS = 28
_REFRACTORY_MS = 250
_PEAK_QUANTILE = 0.98  # A fetal QRS reaches this quantile of the energy in its stretch.
_THRESHOLD = 0.3  # A peak counts if it reaches this share of that quantile.
_STRETCH_MS = 15_000
_AGREEMENT_MS = 50


def bsqi(lead: Floats, beats: Indices) -> float:
    """Return how well the beats agree with those of an energy detector, from 0 to 1."""
    return agreement(beats, energy_beats(lead))


def agreement(beats: Indices, others: Indices) -> float:
    """The F1 score, from 0 to 1, between two sorted series whose own beats lie well apart."""
    first, last = np.searchsorted(beats, [others - _AGREEMENT_MS, others + _AGREEMENT_MS + 1])
    return 2 * int((last > first).sum()) / max(1, len(beats) + len(others))


def energy_beats(lead: Floats) -> Indices:
    """Fetal beats by a threshold on the energy of the slope, after Pan and Tompkins. Knows no rhythm."""
    energy = ndimage.uniform_filter1d(filter_every(lead, _slope_taps(), _STEP_MS) ** 2, _QRS_MS // _STEP_MS)
    stretches = np.array_split(energy, max(1, round(len(lead) / _STRETCH_MS)))
    for stretch in stretches:
        rank = int(_PEAK_QUANTILE * len(stretch))
        stretch[stretch < _THRESHOLD * np.partition(stretch, rank)[rank]] = 0
    peaks: Indices = signal.find_peaks(energy, distance=_REFRACTORY_MS // _STEP_MS)[0]
    return peaks * _STEP_MS


@cache
def _slope_taps() -> Floats:
    return np.asarray(
        np.gradient(signal.firwin(_FILTER_MS + 1, _QRS_BAND_HZ, pass_zero=False, fs=WORKING_FS))
    )
