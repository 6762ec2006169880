"""Mains hum, as a term of a fit rather than as a filter."""

import numpy as np
from scipy import ndimage

from fecgbench.dsp.filters import MAINS_HZ
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.values import Floats

FRAME_MS = 100
"""Holds whole periods of both mains frequencies, which makes them orthogonal to each other and to a level."""

_HUM_FRAMES = 5  # Follows a mains frequency that is a tenth of a hertz off.
_PHASES = 2 * np.pi * np.outer(MAINS_HZ, np.arange(FRAME_MS) / WORKING_FS)
_TONES = (np.vstack([np.cos(_PHASES), np.sin(_PHASES)]) * np.sqrt(2 / FRAME_MS)).astype(np.float32)


def subtract_hum(signal: Floats) -> None:
    """In place, on a contiguous signal of whole frames."""
    frames = signal.reshape(-1, FRAME_MS)
    frames -= ndimage.gaussian_filter1d(frames @ _TONES.T, _HUM_FRAMES, axis=0) @ _TONES
