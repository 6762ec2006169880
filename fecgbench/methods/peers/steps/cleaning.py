"""Impulses, baseline and mains, taken off each lead at the working rate."""

import numpy as np
from scipy import ndimage, signal

from fecgbench.dsp.filters import MAINS_HZ, low_pass
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.peers.steps.measures import typical_peak
from fecgbench.values import Floats

_START_SAMPLES = 10  # Recorders often start with a jump.
_IMPULSE_MEDIAN_MS = 61
_IMPULSE_FACTOR, _IMPULSE_PERCENTILE = 4, 98
_BOUND_FACTOR, _BOUND_WINDOW_MS, _BOUND_TRIM_PERCENT = 1.3, 1500, 8
_MOST_OUTSIDE_MS = 1300  # Beyond this the baseline jumps, which a linear filter cannot follow.
_BASELINE_MEDIAN_MS = 261
_AFTER_CLIPPING_HZ = 150
_LINE_HZ, _FLANK_HZ = 1, 4
_LINE_DEVIATIONS = 5
_HARMONICS = 4
_POLE_RADIUS = 1 - 2.166 / WORKING_FS


def clean_leads(leads: Floats, baseline_hz: float) -> Floats:
    """Take impulses, the baseline and mains hum off each of the channels × samples."""
    return np.array([remove_mains(remove_baseline(remove_impulses(lead), baseline_hz)) for lead in leads])


def remove_impulses(lead: Floats) -> Floats:
    """Each run of samples far from the running median becomes the mean of its two neighbours."""
    lead = lead.copy()
    lead[:_START_SAMPLES] = np.median(lead[_START_SAMPLES : _START_SAMPLES + 3])
    deviations = np.abs(lead - ndimage.median_filter(lead, _IMPULSE_MEDIAN_MS))
    if not deviations.any():
        return lead
    limit = _IMPULSE_FACTOR * np.percentile(deviations[deviations > 0], _IMPULSE_PERCENTILE)
    impulses, sound = np.flatnonzero(deviations > limit), np.flatnonzero(deviations <= limit)
    after = np.searchsorted(sound, impulses)
    lead[impulses] = lead[sound.take([after - 1, after], mode="clip")].mean(axis=0)
    return lead


def remove_baseline(lead: Floats, cutoff_hz: float) -> Floats:
    """Subtract a low-passed baseline, or a running median if the baseline jumps."""
    level = lead - low_pass(lead, cutoff_hz, order=1)
    low, high = _bounds(level)
    if np.count_nonzero((level < low) | (level > high)) <= _MOST_OUTSIDE_MS:
        return level
    level = lead - ndimage.median_filter(lead, _BASELINE_MEDIAN_MS)
    return low_pass(level.clip(*_bounds(level)), _AFTER_CLIPPING_HZ, order=1)


def remove_mains(lead: Floats) -> Floats:
    """Notches at the mains frequency and its harmonics, if the spectrum shows a line there."""
    mains_hz = _mains_frequency(lead)
    if mains_hz is None:
        return lead
    zeros = np.exp(2j * np.pi * mains_hz * np.arange(1, _HARMONICS + 1) / WORKING_FS)
    zeros = np.concatenate([zeros, zeros.conj()])
    notches = signal.zpk2sos(zeros, _POLE_RADIUS * zeros, _POLE_RADIUS**_HARMONICS)
    return np.asarray(signal.sosfiltfilt(notches, lead))


def _bounds(lead: Floats) -> tuple[float, float]:
    below, above = (
        typical_peak(sign * lead, _BOUND_WINDOW_MS, _BOUND_TRIM_PERCENT, _BOUND_TRIM_PERCENT)
        for sign in (-1, 1)
    )
    return -_BOUND_FACTOR * below, _BOUND_FACTOR * above


def _mains_frequency(lead: Floats) -> float | None:
    hertz, power = signal.welch(lead, WORKING_FS, "hamming", int(len(lead) / 4.5))  # Eight segments.
    lines, any_stands_out = [], False
    for nominal_hz in MAINS_HZ:
        distance = np.abs(hertz - nominal_hz)
        flanks = power[(distance > _LINE_HZ) & (distance <= _FLANK_HZ)]
        top = np.where(distance <= _LINE_HZ, power, -1).argmax()
        excess = power[top] - flanks.mean()
        lines.append((excess, hertz[top]))
        any_stands_out |= excess > _LINE_DEVIATIONS * flanks.std()
    return float(max(lines)[1]) if any_stands_out else None
