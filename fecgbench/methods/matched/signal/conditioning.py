"""From the working rate to the band and rate in which beats are sought."""

import numpy as np
from scipy import fft, signal

from fecgbench.dsp.decimation import filter_every
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.matched.signal.gaps import straight_stretches
from fecgbench.methods.matched.signal.primitives import moving_mean, quick_median
from fecgbench.values import Floats

STEP = 4  # Structure: 250 Hz holds a fetal QRS complex.
SEARCH_FS = WORKING_FS // STEP  # Structure: follows from the step.

_ANTI_ALIAS = signal.firwin(41, 110, fs=WORKING_FS, window=("kaiser", 5)).astype(np.float32)
_HIGH_PASS_HZ = 3.0  # Physiology: low, since ectopic beats are wide. Whitening deals with the baseline.
_MAINS_HZ = (50, 60, 100, 120)  # Structure: both mains frequencies, and their first harmonics.
_MAINS_REACH_HZ = 3.0  # Structure: a generator or a wrong clock moves a line by less.
_LINE_HALF_WIDTH_HZ = 0.05  # Structure: the mains wander by about this much.
_LINE_POWER = 4.0  # Structure: noise seldom lifts a line so far above the median nearby.


def condition(signals: Floats) -> Floats:
    """Return the band-limited leads, each scaled to a typical size of one."""
    leads = band_limited(signals)
    return np.asarray(leads / typical_sizes(leads))


def typical_sizes(leads: Floats) -> Floats:
    return np.asarray(np.abs(leads).mean(axis=1, keepdims=True) + np.float32(1e-20))


def band_limited(signals: Floats) -> Floats:
    """Return leads × samples at the search rate, without baseline or mains, and zero where missing."""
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
    return np.where(straight_stretches(leads), 0, fft.irfft(spectra, size)[:, :samples])


def _cut_mains(spectrum: Floats, bins_per_hz: float) -> None:
    """Remove only the lines that are there: a fixed notch would ring after every beat."""
    for mains_hz in _MAINS_HZ:
        band = spectrum[
            int((mains_hz - _MAINS_REACH_HZ) * bins_per_hz) : int((mains_hz + _MAINS_REACH_HZ) * bins_per_hz)
        ]
        power = moving_mean(np.abs(band) ** 2, 1 + int(_LINE_HALF_WIDTH_HZ * bins_per_hz))
        level = quick_median(power)
        lines = power > _LINE_POWER * level
        band[lines] *= level / power[lines]
