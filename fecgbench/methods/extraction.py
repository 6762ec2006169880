"""`extract`: the steps that every method shares, from the caller's samples to the verdict."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from fecgbench.methods.chest import chest_beats, corrected
from fecgbench.methods.preparation import Prepared, prepare
from fecgbench.methods.registry import DEFAULT_METHOD, build_params, method_module
from fecgbench.methods.separation import Separation
from fecgbench.methods.verdict import assess
from fecgbench.values import Extraction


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


def judged(prepared: Prepared, found: Separation) -> Extraction:
    """A method's result with its verdict, in the caller's terms."""
    verdict = found.verdict or assess(prepared.leads, found.fetal_beats, found.maternal_beats)
    return prepared.restore(found, verdict)
