"""`extract`: the steps that every method shares, from the caller's samples to the verdict."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from fecgbench.methods.matched import api as matched
from fecgbench.methods.mother import chest_beats, corrected
from fecgbench.methods.preparation import Prepared, prepare
from fecgbench.methods.registry import DEFAULT_METHOD, build_params, method_module
from fecgbench.methods.separation import Separation
from fecgbench.values import Extraction, Floats, Indices


def extract(
    signals: ArrayLike,
    fs: float,
    method: str = DEFAULT_METHOD,
    params: Mapping[str, Any] | None = None,
    *,
    chest: ArrayLike | None = None,
) -> Extraction:
    """Separate the fetal and the maternal ECG in abdominal leads.

    Args:
        signals: channels × samples, or one channel, in any unit. NaN is a missing sample.
        fs: the sampling rate in Hz.
        method: the name of a method.
        params: values for some of the method's parameters.
        chest: one or more leads from the mother's chest, as long as `signals` and at the same rate.
            They give her beats, and so settle which heart is hers.

    Raises:
        InputError: the signals, the rate, the method or a parameter cannot be used.
    """
    settings = build_params(method, params or {})
    prepared = prepare(signals, fs)
    her_beats = None if chest is None else chest_beats(chest, fs, prepared.length)
    module = method_module(method)
    if her_beats is None:
        return judged(prepared, module.separate(prepared.leads, settings))
    if hasattr(module, "separate_given_mother"):
        return judged(prepared, module.separate_given_mother(prepared.leads, settings, her_beats))
    return judged(prepared, corrected(module.separate(prepared.leads, settings), her_beats))


def resume(
    signals: Floats, fs: float, params: Mapping[str, Any], chest: Floats | None, known: Indices
) -> Extraction:
    """Do as `extract` with `matched`, starting from the `known` fetal beats of an overlapping stretch."""
    prepared, settings = prepare(signals, fs), build_params("matched", params)
    her_beats = None if chest is None else chest_beats(chest, fs, prepared.length)
    found = matched.separate_from_known(prepared.leads, settings, known * float(prepared.ratio), her_beats)
    return judged(prepared, found)


def judged(prepared: Prepared, found: Separation) -> Extraction:
    """A method's result with its verdict, in the caller's terms."""
    verdict = found.verdict or matched.assess(prepared.leads, found.fetal_beats, found.maternal_beats)
    return prepared.restore(found, verdict)
