"""A lead from the mother's chest, which holds no fetus and so settles which heart is hers."""

import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.signal.conditioning import STEP, condition
from fecgbench.methods.preparation import prepare
from fecgbench.methods.separation import Separation
from fecgbench.methods.validation import checked_rate, checked_signals
from fecgbench.values import Indices

_LONGEST_SILENCE_S = 3.0  # A longer one is a loose electrode.


def chest_beats(chest: ArrayLike, fs: float, length: int) -> Indices | None:
    """Her beats at the working rate; or None, and a warning, if the lead does not show them throughout."""
    try:
        given = checked_signals(chest, checked_rate(fs))
    except InputError as error:
        raise InputError(f"chest cannot be used. {error}") from error
    if given.shape[1] != length:
        raise InputError(f"chest has {given.shape[1]} samples and the signals {length}; they must be equal.")
    try:
        # Their channel numbers would be read as those of the abdominal leads.
        with warnings.catch_warnings(action="ignore", category=SignalWarning):
            signals = prepare(given, fs).leads
    except InputError:  # Flat or missing.
        pass
    else:
        leads = condition(signals)
        beats = np.rint(STEP * align(leads, find_mother(leads))).astype(np.int64)
        if np.diff(beats, prepend=0, append=signals.shape[1]).max() < _LONGEST_SILENCE_S * WORKING_FS:
            return beats.clip(0, signals.shape[1] - 1)
    message = "The chest lead does not show the mother's beats throughout, and is left out."
    warnings.warn(message, SignalWarning, stacklevel=3)
    return None


def corrected(found: Separation, her_beats: Indices) -> Separation:
    """The result of a method that could not be told her beats, with its hearts exchanged if need be."""
    is_hers, other_is_hers = (
        is_locked(beats.astype(float), her_beats.astype(float))
        for beats in (found.fetal_beats, found.maternal_beats)
    )
    if is_hers and not other_is_hers:
        found = replace(
            found,
            fetal_beats=found.maternal_beats,
            fetal_ecg=found.maternal_ecg,
            maternal_ecg=found.fetal_ecg,
        )
    return replace(found, maternal_beats=her_beats, verdict=None)
