"""Baseline wander and mains hum, as terms of a fit rather than as filters."""

import numpy as np
from scipy import ndimage

from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.values import Floats

FRAME_MS = 100
"""Holds whole periods of both mains frequencies, which makes them orthogonal to each other and to a level."""

_MAINS_HZ = (50, 60)
_WANDER_FRAMES = 3  # The Gaussian that follows the wander passes half at 0.6 Hz, below any heart rate.
_HUM_FRAMES = 5  # Follows a mains frequency that is a tenth of a hertz off.

_TIME = np.linspace(-0.5, 0.5, FRAME_MS, endpoint=False) + 0.5 / FRAME_MS
_PARABOLA = np.array([np.ones(FRAME_MS), _TIME, (_TIME**2 - 1 / 12) / 2], np.float32)
_PHASES = 2 * np.pi * np.outer(_MAINS_HZ, np.arange(FRAME_MS) / WORKING_FS)
_TONES = (np.vstack([np.cos(_PHASES), np.sin(_PHASES)]) * np.sqrt(2 / FRAME_MS)).astype(np.float32)


def subtract_wander(signal: Floats) -> None:
    """In place, on a contiguous signal of two or more whole frames."""
    frames = signal.reshape(-1, FRAME_MS)
    level = ndimage.gaussian_filter1d(frames @ _PARABOLA[0] / FRAME_MS, _WANDER_FRAMES)
    slope = np.gradient(level)
    frames -= np.column_stack([level, slope, np.gradient(slope)]) @ _PARABOLA


def subtract_hum(signal: Floats) -> None:
    """In place, on a contiguous signal of whole frames."""
    frames = signal.reshape(-1, FRAME_MS)
    frames -= ndimage.gaussian_filter1d(frames @ _TONES.T, _HUM_FRAMES, axis=0) @ _TONES
