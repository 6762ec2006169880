"""`extract`: the steps that every method shares, from the caller's samples to the verdict."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.sampling import WORKING_FS, rate_ratio
from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.matched import api as matched
from fecgbench.methods.preparation import checked_rate, checked_signals, prepare, run_method
from fecgbench.methods.registry import DEFAULT_METHOD, STAGES, build_params, method_object
from fecgbench.methods.separation import Separation, warn_caller
from fecgbench.values import Extraction, Floats, Indices

RULE_OUT_S = 20
"""Less signal than this can show a fetus, but cannot show that there is none.

In clips of set A whose beats `matched` tracks rightly, its model rules the fetus out in 3.5 % at 6 and 10 s,
in 1.6 % at 14 s, and in 0.2 % from 20 s on.
"""

_LONGEST_SILENCE_S = 3.0  # Physiology: a longer pause is a loose electrode.
_Separate = Callable[..., Separation]


def chest_beats(chest: ArrayLike, fs: float, length: int) -> Indices | None:
    """Find the mother's beats in chest leads, which hold no fetus and so settle which heart is hers.

    Args:
        chest: channels × samples, or one channel.
        fs: the sampling rate in Hz.
        length: the number of samples in the abdominal leads.

    Returns:
        Her beats at the working rate. None, with a warning, if the leads do not show them throughout.
    """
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
        beats = np.rint(matched.maternal_beats(signals)).astype(np.int64)
        if np.diff(beats, prepend=0, append=signals.shape[1]).max() < _LONGEST_SILENCE_S * WORKING_FS:
            return beats.clip(0, signals.shape[1] - 1)
    message = "The chest lead does not show the mother's beats throughout, and is left out."
    warn_caller(SignalWarning(message))
    return None


def corrected(found: Separation, her_beats: Indices) -> Separation:
    """Give her beats to the result of a method that cannot be told them, and undo a swap of the hearts."""
    is_hers, other_is_hers = (
        matched.is_locked(beats.astype(float), her_beats.astype(float))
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


def with_mother(signals: Floats, fs: float, found: Extraction) -> Extraction:
    """Return the result as it is if it has her beats, and otherwise with those found in `signals`."""
    if len(found.maternal_beats):
        return found
    with warnings.catch_warnings(action="ignore", category=SignalWarning):  # The method has given them.
        prepared = prepare(signals, fs)
    samples = matched.maternal_beats(prepared.leads) / float(prepared.ratio)
    return replace(found, maternal_beats=np.rint(samples).astype(np.int64).clip(0, prepared.length - 1))


def extract(
    signals: ArrayLike,
    fs: float,
    method: str = DEFAULT_METHOD,
    params: Mapping[str, Any] | None = None,
    *,
    chest: ArrayLike | None = None,
) -> Extraction:
    """Separate the fetal and the maternal ECG in abdominal leads.

    The input is never changed, and the same input always gives the same answer. Missing samples are bridged
    with straight lines, and more than eight channels are combined into eight. For a recording of more than an
    hour, or one with gaps of seconds, use `analyse`, which works in blocks and leaves the gaps out.

    A baseline has no confidence or verdict of its own, so `matched` judges its beats here. In a run of the
    benchmark it does not.

    Args:
        signals: 1 to 32 channels × samples, or one channel, from 5 s to an hour long and in any unit. NaN is
            a missing sample.
        fs: the sampling rate, from 100 to 20,000 Hz.
        method: the name of a built-in method, such as "proposed".
        params: values for some of the method's parameters. Those of "stages" include its `canceller` and
            its `detector`.
        chest: one or more leads from the mother's chest, as long as `signals` and at the same rate.
            They give her beats, and so settle which heart is hers.

    Returns:
        The beats, the waves and a verdict. If no fetus is found in under 20 s of signal, the verdict is
        `cannot_tell`, because so short a clip cannot show that there is none.

    Raises:
        InputError: the signals, the rate, the method or a parameter cannot be used.

    Examples:
        >>> import fecgbench
        >>> case = next(iter(fecgbench.cases("synthetic", seconds=10)))
        >>> signals, fs = case.recording.signals[:2], case.recording.fs
        >>> found = fecgbench.extract(signals, fs)
        >>> found.fetal_detected, abs(len(found.fetal_beats) - len(case.fetal_beats)) <= 1
        (True, True)
        >>> stricter = fecgbench.extract(signals[0], fs, "proposed", {"noise_factor": 2})
    """
    separate_alone, separate_given_mother = _chosen(method, params or {})

    def separate(leads: Floats) -> Separation:
        her_beats = None if chest is None else chest_beats(chest, fs, np.shape(signals)[-1])
        if her_beats is None:
            return judged(leads, separate_alone(leads))
        if separate_given_mother:
            return judged(leads, separate_given_mother(leads, her_beats=her_beats))
        return judged(leads, corrected(separate_alone(leads), her_beats))

    found = run_method(separate, signals, fs)
    if found.fetal_detected or _recorded_s(signals, fs) >= RULE_OUT_S:
        return found
    return replace(found, cannot_tell=True)


def _chosen(method: str, params: Mapping[str, Any]) -> tuple[_Separate, _Separate | None]:
    """Return a method as a function of the leads, and as one that is also told her beats, if it can be."""
    if isinstance(method, str) and method == STAGES:
        from fecgbench.methods.stages import Stages  # Loads every family of methods.

        return Stages.of(params).separate, None
    settings, code = build_params(method, params), method_object(method)
    if not hasattr(code, "separate_given_mother"):
        return partial(code.separate, params=settings), None
    return partial(code.separate, params=settings), partial(code.separate_given_mother, params=settings)


def _recorded_s(signals: ArrayLike, fs: float) -> float:
    """Return the seconds in which at least one channel has a sample."""
    rate = checked_rate(fs)
    return np.count_nonzero(np.isfinite(checked_signals(signals, rate)).any(axis=0)) / rate


def resume(
    signals: Floats, fs: float, params: Mapping[str, Any], chest: Floats | None, known: Indices
) -> Extraction:
    """Do as `extract` with `matched`, starting from the `known` fetal beats of an overlapping stretch."""
    settings, known_beats = build_params("matched", params), known * float(rate_ratio(fs, WORKING_FS))

    def separate(leads: Floats) -> Separation:
        her_beats = None if chest is None else chest_beats(chest, fs, signals.shape[-1])
        return matched.separate_from_known(leads, settings, known_beats, her_beats)

    return run_method(separate, signals, fs)


def judged(leads: Floats, found: Separation) -> Separation:
    """Return a method's result with a verdict: its own, or else that of `matched` on its beats."""
    if found.verdict:
        return found
    return replace(found, verdict=matched.assess(leads, found.fetal_beats, found.maternal_beats))
