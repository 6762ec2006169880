"""A labelled fetus taken out of abdominal leads, leaving the mother and the noise as they were.

It uses the labels and averaging, and none of the methods that will be tested on what is left.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage, signal, stats

from fecgbench.datasets.simulation.donors import DRIFT_HZ, clean_beats
from fecgbench.dsp.cycles import cut, cycle_span, median_cycle, rebuild
from fecgbench.dsp.filters import band_pass, high_pass, remove_interference
from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.values import Floats, Indices

QRS_REACH_MS = 45
"""To each side of its peak. The widest normal fetal complex lasts 80 ms."""

_TAPER = signal.windows.tukey(2 * QRS_REACH_MS + 1, 0.3)
_LABEL_ERROR_MS = 20
_CLOSEST_SHARE = 0.7  # An unlabelled beat lies at least this share of the usual interval from any other.
_MATERNAL_BAND_HZ, _MATERNAL_REFRACTORY_MS = (8.0, 40.0), 300
_FETAL_BAND_HZ = (8.0, 200.0)
_NOISE_FRAME_MS = 64  # Short, so that a complex in whitened noise stays within its reach.
_TRIMMED_SHARE = 0.1  # Left out of a mean at each end, so that artefacts do not enter it.
_SLOW_BEATS = 12  # The standard deviation of a running mean: about five seconds.
_QUICK_WAYS = 6  # In which a complex can change from beat to beat: size, timing, width and three turns.
_STANDS_OUT = 1.4  # Times the noise: then the change holds as much power as the noise that goes with it.
_ROUNDS = 2  # Each heart is fitted again with the other taken out.
_TINY = 1e-30


class Removal(NamedTuple):
    """What `remove_fetus` returns."""

    background: Floats
    """Channels × samples: the leads without the fetus. Missing samples stay missing."""
    fetal_qrs: Floats
    """Channels × (2 `QRS_REACH_MS` + 1): its mean complex, with the peak in the middle."""
    maternal_beats: Indices


class _Noise:
    """The noise's mix among the leads and its spectrum.

    A remnant too small to see in any lead can be plain in a difference of leads, or in a quiet band.
    So the fit is made where the noise is white.
    """

    def __init__(self, noise: Floats) -> None:
        noise = _fetal_band(noise)
        power = (_in_noise_units(noise) ** 2).sum(axis=0)
        variances, axes = np.linalg.eigh(np.cov(noise[:, power <= np.quantile(power, 1 - _TRIMMED_SHARE)]))
        self.mixing = axes * np.sqrt(variances.clip(0))
        self.unmixing = np.linalg.pinv(self.mixing)
        cycles, spectra = signal.welch(
            self.unmixing @ noise, nperseg=_NOISE_FRAME_MS, noverlap=0, detrend=False, average="median"
        )
        fine = fft.rfftfreq(noise.shape[1])
        self.heights = np.sqrt([np.interp(fine, cycles, one + 1e-2 * one.mean() + _TINY) for one in spectra])

    def whitened(self, unmixed: Floats) -> Floats:
        return np.asarray(fft.irfft(fft.rfft(_fetal_band(unmixed)) / self.heights, unmixed.shape[1]))

    def coloured(self, white: Floats) -> Floats:
        return np.asarray(fft.irfft(fft.rfft(white) * self.heights, white.shape[1]))


def remove_fetus(leads: Floats, labels: Indices) -> Removal:
    """Subtract the mean fetal cycle, P and T included, and each complex's departure from it. At 1 kHz."""
    steady = high_pass(bridge_gaps(leads), DRIFT_HZ)
    maternal_beats = _maternal_beats(steady - _mean_cycles(steady, labels))
    rest = steady - _mother(steady, maternal_beats)
    fetus = _mean_cycles(rest, labels)
    noise = _Noise(rest - fetus)
    steady, fetus = noise.unmixing @ steady, noise.unmixing @ fetus
    for _ in range(_ROUNDS):
        rest = steady - _mother(steady - fetus, maternal_beats)
        white = noise.whitened(rest)
        beats = _true_beats(white, labels)
        fetus = _mean_cycles(rest, beats)
        usual = _complexes(white, beats).mean(axis=1)
        fetus += noise.coloured(_departures(noise.whitened(rest - fetus), beats, usual))
    return Removal(leads - noise.mixing @ fetus, _mean_qrs(noise.mixing, rest, beats), maternal_beats)


def _fetal_band(leads: Floats) -> Floats:
    return high_pass(remove_interference(leads, _FETAL_BAND_HZ[1]), _FETAL_BAND_HZ[0])


def _in_noise_units(leads: Floats) -> Floats:
    return np.asarray(leads / np.maximum(np.median(np.abs(leads), axis=1, keepdims=True), _TINY))


def _complexes(leads: Floats, beats: Indices) -> Floats:
    return cut(leads, beats.clip(0, leads.shape[1] - 1), QRS_REACH_MS, QRS_REACH_MS + 1)


def _presence(leads: Floats, beats: Indices) -> Floats:
    """At each sample, the size of a complex like those at `beats`: 1 is the usual size."""
    usual = median_cycle(_complexes(leads, beats))
    return np.asarray(signal.oaconvolve(leads, usual[:, ::-1], "same", axes=1).sum(axis=0) / (usual**2).sum())


def _maternal_beats(leads: Floats) -> Indices:
    sharp = _in_noise_units(band_pass(leads, *_MATERNAL_BAND_HZ))
    presence = _presence(sharp, clean_beats(sharp))
    return np.asarray(signal.find_peaks(presence, height=0.5, distance=_MATERNAL_REFRACTORY_MS)[0])


def _mother(leads: Floats, beats: Indices) -> Floats:
    """Each of her cycles as a mix of her usual one in every lead, and of its slope, for timing."""
    usual = median_cycle(cut(leads, beats, *cycle_span(beats)))
    shapes = np.linalg.qr(np.vstack([usual, np.gradient(usual, axis=1)]).T).Q
    return np.array([rebuild(lead, beats, lambda cycles: cycles @ shapes @ shapes.T) for lead in leads])


def _true_beats(white: Floats, labels: Indices) -> Indices:
    """Each label moved onto its complex, and the complexes that have none, as at the ends of many records."""
    presence = _presence(white, labels)
    moves = cut(presence, labels, _LABEL_ERROR_MS, _LABEL_ERROR_MS + 1).argmax(axis=1) - _LABEL_ERROR_MS
    beats = np.clip(labels + moves, 0, len(presence) - 1)
    apart = round(_CLOSEST_SHARE * np.median(np.diff(labels)))
    peaks = signal.find_peaks(presence, height=0.5, distance=apart)[0]
    return np.union1d(beats, peaks[np.abs(peaks[:, None] - beats).min(axis=1) > apart])


def _mean_cycles(leads: Floats, beats: Indices) -> Floats:
    """Each cycle as the mean of those around it, since the T wave moves when the rate changes."""

    def mean(cycles: Floats) -> Floats:
        usual = stats.trim_mean(cycles, _TRIMMED_SHARE)
        limit = np.quantile(np.abs(cycles - usual), 1 - 2 * _TRIMMED_SHARE)
        changes = np.clip(cycles - usual, -limit, limit)
        return np.asarray(usual + ndimage.gaussian_filter1d(changes, _SLOW_BEATS, axis=0))

    return np.array([rebuild(lead, beats, mean) for lead in leads])


def _mean_qrs(mixing: Floats, rest: Floats, beats: Indices) -> Floats:
    def around(times: Indices) -> Floats:
        mean = mixing @ stats.trim_mean(_complexes(rest, times), _TRIMMED_SHARE, axis=1)
        return np.asarray((mean - np.linspace(mean[:, 0], mean[:, -1], mean.shape[1], axis=1)) * _TAPER)

    return around(beats + np.linalg.norm(around(beats), axis=0).argmax() - QRS_REACH_MS)


def _departures(white: Floats, beats: Indices, usual: Floats) -> Floats:
    """How each complex differs from the mean one, from what subtracting that has left.

    Slow changes, as of posture, are always taken. Quick ones, as of breathing, are taken only if they
    stand out from the noise between the beats, since taking them takes some noise too.
    """
    at, between = (_complexes(white, times) for times in (beats, (beats[1:] + beats[:-1]) // 2))
    power = np.maximum((at**2).mean(axis=2, keepdims=True), _TINY)  # Noisy beats count for less.
    sums, weights = (ndimage.gaussian_filter1d(part / power, _SLOW_BEATS, axis=1) for part in (at, 1))
    slow = sums / weights
    shapes = np.linalg.svd(np.vstack([usual, np.roll(usual, 2, axis=1)]), full_matrices=False).Vh[
        :_QUICK_WAYS
    ]
    quick, between = (np.hstack(list(part @ shapes.T)) for part in (at - slow, between))
    ways = np.linalg.svd(quick / np.sqrt(power.sum(axis=0)), full_matrices=False).Vh[:_QUICK_WAYS]
    spread, noise = (
        np.quantile(np.abs(part @ ways.T), 1 - _TRIMMED_SHARE, axis=0) for part in (quick, between)
    )
    ways = ways[spread > _STANDS_OUT * noise]
    changes = (slow + np.array(np.hsplit(quick @ ways.T @ ways, len(white))) @ shapes) * _TAPER
    departures = np.zeros((len(white), white.shape[1] + 2 * QRS_REACH_MS))
    for beat, change in zip(beats, changes.swapaxes(0, 1), strict=True):
        departures[:, beat : beat + len(_TAPER)] += change
    return departures[:, QRS_REACH_MS:-QRS_REACH_MS]
