"""Baseline wander, as a term of a fit rather than as a filter."""

import numpy as np
from scipy import ndimage

from fecgbench.dsp.hum import FRAME_MS
from fecgbench.values import Floats

_WANDER_FRAMES = 3  # Physiology: a Gaussian this wide passes half at 0.6 Hz, below any heart rate.

_TIME = np.linspace(-0.5, 0.5, FRAME_MS, endpoint=False) + 0.5 / FRAME_MS
_PARABOLA = np.array([np.ones(FRAME_MS), _TIME, (_TIME**2 - 1 / 12) / 2], np.float32)


def subtract_wander(signal: Floats) -> None:
    """Subtract the wander in place, from a contiguous signal of two or more whole frames."""
    frames = signal.reshape(-1, FRAME_MS)
    level = ndimage.gaussian_filter1d(frames @ _PARABOLA[0] / FRAME_MS, _WANDER_FRAMES)
    slope = np.gradient(level)
    frames -= np.column_stack([level, slope, np.gradient(slope)]) @ _PARABOLA
