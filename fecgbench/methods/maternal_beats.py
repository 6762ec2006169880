"""The mother's beats, for a method that gives only the fetus's."""

import warnings
from dataclasses import replace

import numpy as np

from fecgbench.errors import SignalWarning
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.signal.conditioning import STEP, condition
from fecgbench.methods.preparation import prepare
from fecgbench.values import Extraction, Floats


def with_mother(signals: Floats, fs: float, found: Extraction) -> Extraction:
    """The result as it is if it has her beats, and otherwise with those found in `signals`."""
    if len(found.maternal_beats):
        return found
    with warnings.catch_warnings(action="ignore", category=SignalWarning):  # The method has given them.
        prepared = prepare(signals, fs)
    leads = condition(prepared.leads)
    samples = align(leads, find_mother(leads)) * STEP / float(prepared.ratio)
    return replace(found, maternal_beats=np.rint(samples).astype(np.int64).clip(0, prepared.length - 1))
