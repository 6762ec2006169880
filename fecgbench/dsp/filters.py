"""Zero-phase filters along the last axis, and a model of mains hum."""

from functools import cache

import numpy as np
from scipy import ndimage, signal

from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.values import Floats

# Zero-phase filters along the last axis. The plain ones are Butterworth filters, run both ways.

MAINS_HZ = (50.0, 60.0)
"""The two mains frequencies in use around the world."""

_LOW_PASS_ORDER = 5
_NOTCH_QUALITY = 35
_BASELINE_STEP = 4  # A baseline is slow, so its median is taken at 250 Hz, in a quarter of the time.


def remove_interference(
    signals: Floats, cutoff_hz: float = 100.0, mains_hz: tuple[float, ...] = MAINS_HZ
) -> Floats:
    """A Butterworth low-pass and a notch at each mains frequency, in one pass at the working rate."""
    return _zero_phase(_interference_sections(cutoff_hz, mains_hz), signals)


def band_pass(
    signals: Floats, low_hz: float, high_hz: float, fs: float = WORKING_FS, order: int = 2
) -> Floats:
    return _zero_phase(_butterworth(order, (low_hz, high_hz), "bandpass", fs), signals)


def high_pass(signals: Floats, cutoff_hz: float, fs: float = WORKING_FS, order: int = 2) -> Floats:
    return _zero_phase(_butterworth(order, cutoff_hz, "highpass", fs), signals)


def low_pass(signals: Floats, cutoff_hz: float, fs: float = WORKING_FS, order: int = 2) -> Floats:
    return _zero_phase(_butterworth(order, cutoff_hz, "lowpass", fs), signals)


def median_baseline(signals: Floats, windows_ms: tuple[int, ...], smoothing_ms: int = 0) -> Floats:
    """Moving medians, one after another, then a moving mean. Takes low-passed signals at the working rate."""
    samples = np.arange(signals.shape[-1], dtype=float)
    baselines = np.empty(signals.shape)
    for channel, baseline in zip(np.atleast_2d(signals), np.atleast_2d(baselines), strict=True):
        coarse = channel[::_BASELINE_STEP]
        for window_ms in windows_ms:
            coarse = ndimage.median_filter(coarse, _odd_width(window_ms))
        coarse = ndimage.uniform_filter1d(coarse, _odd_width(smoothing_ms))
        baseline[:] = np.interp(samples, samples[::_BASELINE_STEP], coarse)
    return baselines


def _odd_width(window_ms: int) -> int:
    return window_ms // _BASELINE_STEP | 1


def _zero_phase(sections: Floats, signals: Floats) -> Floats:
    return np.ascontiguousarray(signal.sosfiltfilt(sections, signals))


@cache
def _butterworth(order: int, edges_hz: float | tuple[float, float], kind: str, fs: float) -> Floats:
    return np.asarray(signal.butter(order, edges_hz, kind, fs=fs, output="sos"))


@cache
def _interference_sections(cutoff_hz: float, mains_hz: tuple[float, ...]) -> Floats:
    notches = [np.concatenate(signal.iirnotch(hz, _NOTCH_QUALITY, WORKING_FS)) for hz in mains_hz]
    return np.vstack([_butterworth(_LOW_PASS_ORDER, cutoff_hz, "lowpass", WORKING_FS), *notches])


# Mains hum, as a term of a fit rather than as a filter.

FRAME_MS = 100
"""Holds whole periods of both mains frequencies, which makes them orthogonal to each other and to a level."""

_HUM_FRAMES = 5  # Follows a mains frequency that is a tenth of a hertz off.
_PHASES = 2 * np.pi * np.outer(MAINS_HZ, np.arange(FRAME_MS) / WORKING_FS)
_TONES = (np.vstack([np.cos(_PHASES), np.sin(_PHASES)]) * np.sqrt(2 / FRAME_MS)).astype(np.float32)


def subtract_hum(signal: Floats) -> None:
    """In place, on a contiguous signal of whole frames."""
    frames = signal.reshape(-1, FRAME_MS)
    frames -= ndimage.gaussian_filter1d(frames @ _TONES.T, _HUM_FRAMES, axis=0) @ _TONES
