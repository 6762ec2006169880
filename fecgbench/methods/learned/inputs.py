"""What the network reads: filtered leads at a low rate, on a scale that follows their local size."""

from fractions import Fraction

import numpy as np
from scipy import ndimage

from fecgbench.dsp.filters import high_pass, remove_interference
from fecgbench.methods.preparation import working_leads
from fecgbench.values import Floats

INPUT_STEP_MS = 4
OUTPUT_STEP_MS = 8
_BASELINE_HZ = 5
_SCALE_MS = 2000  # Holds a few beats of both hearts.


def filtered(signals: Floats, fs: float) -> tuple[Floats, Fraction]:
    """The leads at the working rate, each of a typical size of one, and the ratio of that rate to `fs`."""
    prepared = working_leads(signals, fs)
    leads = high_pass(remove_interference(prepared.leads), _BASELINE_HZ)
    return (leads / (np.abs(leads).mean(axis=1, keepdims=True) + 1e-12)).astype(np.float32), prepared.ratio


def compressed(leads: Floats) -> Floats:
    """Linear for small waves and logarithmic for tall ones, so that a faint fetus shows beside its mother."""
    sizes = ndimage.uniform_filter1d(np.abs(leads), _SCALE_MS // INPUT_STEP_MS)
    return np.asarray(np.arcsinh(leads / (np.abs(sizes) + 1e-3)), dtype=np.float32)
