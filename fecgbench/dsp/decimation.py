"""Fast whole-number changes of rate along the last axis. They keep the input's precision."""

from functools import cache
from typing import Literal

import numpy as np
from scipy import signal

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats

_TAPS_PER_STEP = 16


def decimate(signals: Floats, step: int) -> Floats:
    """Return every `step`th sample, after a low-pass against aliasing."""
    return filter_every(signals, _low_pass_taps(step), step)


def interpolate(lead: Floats, step: int, length: int) -> Floats:
    """Undo `decimate` for one lead, and return `length` samples."""
    taps = np.pad(step * _low_pass_taps(step), (step - 1, 0))
    raised = np.empty((len(lead), step), lead.dtype)
    for phase in range(step):
        raised[:, phase] = filter_every(lead, taps[step - 1 - phase :: step], 1)
    return raised.ravel()[:length]


def filter_every(
    signals: Floats, taps: Floats, step: int, beyond: Literal["zero", "edge"] = "zero"
) -> Floats:
    """Return every `step`th sample of the correlation with an odd number of centred taps.

    Beyond its ends a signal is taken to be zero, or to stay at its edge value.
    """
    *leading, length = signals.shape
    half, count, taps_per_phase = len(taps) // 2, -(-length // step), -(-len(taps) // step)
    taps = taps.astype(signals.dtype)
    padded = np.zeros((count + taps_per_phase) * step, signals.dtype)
    filtered = np.zeros((*leading, count), signals.dtype)
    for index in np.ndindex(*leading):
        lead = signals[index]
        padded[half : half + length] = lead
        if beyond == "edge":
            padded[:half], padded[half + length :] = lead[0], lead[-1]
        _add_correlation(np.ascontiguousarray(padded.reshape(-1, step).T), taps, filtered[index])
    return filtered


@cache
def _low_pass_taps(step: int) -> Floats:
    if step == 1:
        return np.asarray(signal.unit_impulse(_TAPS_PER_STEP + 1, "mid"))
    return np.asarray(signal.firwin(_TAPS_PER_STEP * step + 1, 1 / step, window=("kaiser", 5.0)))


@kernel
def _add_correlation(phases: Floats, taps: Floats, total: Floats) -> None:
    """Row p of `phases` holds samples p, p + step, and so on, so that the inner loop vectorises."""
    step = len(phases)
    for phase in range(step):
        for k in range(phase, len(taps), step):
            shifted, tap = phases[phase, k // step :], taps[k]
            for index in range(len(total)):
                total[index] += tap * shifted[index]
