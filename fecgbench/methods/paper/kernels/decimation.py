"""Fast whole-number changes of rate for one lead, for steps that run once on every combination."""

from functools import cache

import numpy as np
from scipy import signal

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats

_TAPS_PER_STEP = 16


def decimate(lead: Floats, step: int) -> Floats:
    """Every `step`th sample, after a low-pass against aliasing."""
    return filter_every(lead, _low_pass_taps(step), step)


def interpolate(lead: Floats, step: int, length: int) -> Floats:
    """The inverse of `decimate`."""
    padded = np.pad(lead, _TAPS_PER_STEP // 2)
    taps = step * _low_pass_taps(step)
    phases = [
        _correlate(padded, taps[::-1][-phase % step :: step].astype(lead.dtype), 1) for phase in range(step)
    ]
    aligned = [values[phase > 0 :][: len(lead)] for phase, values in enumerate(phases)]
    return np.column_stack(aligned).ravel()[:length]


def filter_every(lead: Floats, taps: Floats, step: int) -> Floats:
    """Every `step`th sample of the correlation with an odd number of centred taps."""
    return _correlate(np.pad(lead, len(taps) // 2), taps.astype(lead.dtype), step)


@cache
def _low_pass_taps(step: int) -> Floats:
    if step == 1:
        return np.asarray(signal.unit_impulse(_TAPS_PER_STEP + 1, "mid"))
    return np.asarray(signal.firwin(_TAPS_PER_STEP * step + 1, 1 / step, window=("kaiser", 5.0)))


@kernel
def _correlate(padded: Floats, taps: Floats, step: int) -> Floats:
    output = np.zeros((len(padded) - len(taps)) // step + 1, padded.dtype)
    # With the phases apart, the inner loop runs over neighbouring samples and vectorises.
    for phase in range(step):
        samples = padded[phase::step].copy()
        for shift, tap in enumerate(taps[phase::step]):
            shifted = samples[shift:]
            for index in range(len(output)):
                output[index] += tap * shifted[index]
    return output
