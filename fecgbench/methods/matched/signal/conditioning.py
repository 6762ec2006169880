"""From the working rate to the band and rate in which beats are sought."""

import numpy as np
from scipy import fft, signal

from fecgbench.dsp.decimation import filter_every
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.matched.signal.primitives import middle, moving_mean
from fecgbench.values import Floats

STEP = 4
SEARCH_FS = WORKING_FS // STEP

_ANTI_ALIAS = signal.firwin(41, 110, fs=WORKING_FS, window=("kaiser", 5)).astype(np.float32)
_HIGH_PASS_HZ = 3.0  # Low, since ectopic beats are wide. Whitening deals with the rest of the baseline.
_MAINS_HZ = (50, 60, 100, 120)
_MAINS_REACH_HZ = 3.0
_LINE_HALF_WIDTH_HZ = 0.05
_LINE_POWER = 4.0  # Times the median nearby, above which a spectral line is cut out.


def condition(signals: Floats) -> Floats:
    """Band-limited leads, each scaled to a typical size of one."""
    leads = band_limited(signals)
    return np.asarray(leads / typical_sizes(leads))


def typical_sizes(leads: Floats) -> Floats:
    return np.asarray(np.abs(leads).mean(axis=1, keepdims=True) + np.float32(1e-20))


def band_limited(signals: Floats) -> Floats:
    """The leads at the search rate, without baseline or mains."""
    leads = filter_every(np.asarray(signals, np.float32), _ANTI_ALIAS, STEP, beyond="edge")
    samples = leads.shape[1]
    size = fft.next_fast_len(samples + SEARCH_FS, real=True)
    ramp = np.linspace(0, 1, size - samples, dtype=np.float32)
    spectra = fft.rfft(np.hstack([leads, leads[:, -1:] * (1 - ramp) + leads[:, :1] * ramp]))
    bins_per_hz = size / SEARCH_FS
    steepness = np.square(
        np.square(np.arange(spectra.shape[1], dtype=np.float32) / (_HIGH_PASS_HZ * bins_per_hz))
    )
    spectra *= steepness / (1 + steepness)
    for spectrum in spectra:
        _cut_mains(spectrum, bins_per_hz)
    return np.asarray(fft.irfft(spectra, size)[:, :samples])


def _cut_mains(spectrum: Floats, bins_per_hz: float) -> None:
    """Remove only the lines that are there: a fixed notch would ring after every beat."""
    for mains_hz in _MAINS_HZ:
        band = spectrum[
            int((mains_hz - _MAINS_REACH_HZ) * bins_per_hz) : int((mains_hz + _MAINS_REACH_HZ) * bins_per_hz)
        ]
        power = moving_mean(np.abs(band) ** 2, 1 + int(_LINE_HALF_WIDTH_HZ * bins_per_hz))
        level = middle(power)
        lines = power > _LINE_POWER * level
        band[lines] *= level / power[lines]
