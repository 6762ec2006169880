"""How steep a lead usually is, which is the yardstick for its faults."""

from typing import NamedTuple

import numpy as np

from fecgbench.values import Floats

_FRAME_S = 0.04
_FRAMES = 40  # A window of 1.6 s holds a beat of nearly any heart.


class Steepness(NamedTuple):
    """Steps from one sample to the next, for each window."""

    top: Floats
    """The largest, which is that of a QRS complex."""
    floor: Floats
    """The largest in a quiet frame, which is that of the noise."""
    window: int
    """In samples. The last window also stands for what is left over."""


def steepness(lead: Floats, fs: float) -> Steepness:
    frame = round(_FRAME_S * fs)
    steps = np.diff(lead)
    frames = np.maximum.reduceat(np.abs(steps, out=steps), np.arange(0, len(steps), frame))
    whole = len(frames) // _FRAMES * _FRAMES
    ranked = np.sort(frames[:whole].reshape(-1, _FRAMES))
    ranked[-1, -1] = frames[whole - _FRAMES :].max()
    return Steepness(ranked[:, -1], ranked[:, _FRAMES // 4], frame * _FRAMES)
