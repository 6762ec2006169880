"""Run a user's own method, and check what it returns."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from inspect import isclass, ismethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fecgbench.errors import InputError
from fecgbench.values import Extraction, Floats, Indices

_WANTED = "Return the fetal beats as one list of sample indices, or an Extraction."
_MIN_TELLING_COUNT = 5  # Fewer small numbers may be beats at the very start of a record.


def own_extract(
    method: Any, signals: Floats, fs: float, params: Mapping[str, Any] | None = None
) -> Extraction:
    """Call a function, or the `predict` of an object or a class, on a copy of the signals.

    The result has sorted beats, and a confidence for each, which is NaN where the method gave none.
    """
    return checked_result(detector(method, params or {})(signals.copy(), fs), signals.shape[-1], fs)


def detector(method: Any, params: Mapping[str, Any]) -> Callable[[Floats, float], Any]:
    """The method as a function of the signals and their rate."""
    if isclass(method):
        method, params = method(**params), {}
    function = getattr(method, "predict", method)
    if not callable(function):
        raise InputError(
            f"A {type(method).__name__} is no method. Give a function (signals, fs), "
            "or an object with predict(signals, fs)."
        )
    return partial(function, **params)


def method_name(method: Any) -> str:
    if isinstance(method, partial):
        return method_name(method.func)
    if ismethod(method) and method.__name__ == "predict":
        return method_name(method.__self__)
    return str(getattr(method, "__name__", type(method).__name__)).strip("<>")


def checked_result(returned: object, length: int, fs: float) -> Extraction:
    """What a method returned for `length` samples, as an Extraction whose fields are all arrays."""
    found = returned if isinstance(returned, Extraction) else Extraction(returned)  # type: ignore[arg-type]
    beats, confidence = _with_confidence(_checked_beats(found.fetal_beats, length, fs), found.confidence)
    twin_beats, twin_confidence = _with_confidence(
        _checked_beats(found.twin_beats, length, fs), found.twin_confidence
    )
    return replace(
        found,
        fetal_beats=beats,
        confidence=confidence,
        fetal_detected=bool(found.fetal_detected) and not found.cannot_tell and len(beats) > 0,
        fetal_probability=_checked_probability(found.fetal_probability),
        cannot_tell=bool(found.cannot_tell),
        twin_beats=twin_beats,
        twin_confidence=twin_confidence,
        maternal_beats=np.sort(_checked_beats(_or_empty(found.maternal_beats), length, fs)),
        alternative_beats=tuple(np.sort(_checked_beats(one, length, fs)) for one in found.alternative_beats),
        fetal_ecg=np.asarray(_or_empty(found.fetal_ecg), dtype=float),
        maternal_ecg=np.asarray(_or_empty(found.maternal_ecg), dtype=float),
        weights=np.asarray(_or_empty(found.weights), dtype=float),
        residual=np.asarray(_or_empty(found.residual), dtype=float),
    )


def _or_empty(values: Any) -> Any:
    return () if values is None else values


def _checked_probability(given: float | None) -> float:
    probability = np.nan if given is None else float(given)
    if probability < 0 or probability > 1:
        raise InputError(f"The method gave a fetal_probability of {probability:g}; it must be from 0 to 1.")
    return probability


def _with_confidence(beats: Indices, given: Floats) -> tuple[Indices, Floats]:
    confidence = np.asarray(_or_empty(given), dtype=float).ravel()
    if confidence.size == 0:
        confidence = np.full(len(beats), np.nan)
    if len(confidence) != len(beats):
        raise InputError(f"The method gave {len(beats)} beats but {len(confidence)} confidences.")
    if ((confidence < 0) | (confidence > 1)).any():
        seen = f"from {np.nanmin(confidence):g} to {np.nanmax(confidence):g}"
        raise InputError(f"The method gave confidences {seen}; each must be a probability, from 0 to 1.")
    order = np.argsort(beats, kind="stable")
    return beats[order], confidence[order]


def _checked_beats(given: object, length: int, fs: float) -> Indices:
    values = _as_series(given)
    if len(values) == 0:
        return np.zeros(0, np.int64)
    if not np.isfinite(values).all():
        raise InputError(f"The method gave NaN or infinite values, which are not whole numbers. {_WANTED}")
    low, high = float(values.min()), float(values.max())
    seen = f"{len(values)} values from {low:g} to {high:g}"
    are_whole, are_many = np.array_equal(values, np.rint(values)), len(values) >= _MIN_TELLING_COUNT
    if values.dtype == bool or (are_many and are_whole and low >= 0 and high <= 1):
        raise InputError(
            f"The method gave a mask of {len(values)} zeros and ones. {_WANTED} "
            "For the middle of each run of ones, use scipy.signal.find_peaks(mask)[0]."
        )
    if len(values) == length or (are_many and low >= 0 and high <= 1):
        raise InputError(
            f"The method gave {seen}, which look like a signal or a probability for each sample. {_WANTED} "
            "Find its peaks, as with scipy.signal.find_peaks(values, height=0.5, distance=0.25 * fs)[0]."
        )
    if low >= 0 and high <= np.ceil(length / fs) and (are_many or not are_whole):
        raise InputError(
            f"The method gave {seen}, which look like times in a record of {length / fs:g} s. "
            "Return sample indices, not seconds: np.rint(times * fs)."
        )
    if low < 0 or high > length:
        raise InputError(
            f"The method gave beats from {low:.0f} to {high:.0f}, but the record has {length} samples. "
            f"Count them from 0, at the rate of the input ({fs:g} Hz)."
        )
    if not are_whole:
        raise InputError(f"The method gave {seen}, which are not whole numbers. Round them with np.rint.")
    return values.astype(np.int64)


def _as_series(given: object) -> NDArray[Any]:
    if given is None:
        raise InputError(f"The method gave None; is a `return` missing? {_WANTED}")
    if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], dict):
        raise InputError(_pair_advice(*given))
    kind = type(given).__name__
    try:
        values = np.atleast_1d(np.squeeze(np.asarray(given)))
    except (ValueError, TypeError, RuntimeError) as error:  # Ragged lists, or a tensor that is on a GPU.
        raise InputError(
            f"The method gave a {kind} that is no array of numbers ({error}). {_WANTED}"
        ) from error
    if values.size and (values.ndim != 1 or values.dtype.kind not in "biuf"):
        raise InputError(f"The method gave a {kind} of {values.dtype}, shaped {np.shape(values)}. {_WANTED}")
    return values.ravel()


def _pair_advice(first: object, properties: Mapping[Any, Any]) -> str:
    """Say which part of a pair holds the beats. SciPy returns them first, and NeuroKit in its dictionary."""
    if not hasattr(first, "columns"):
        return (
            f"The method gave a tuple of peaks and their properties, as find_peaks does. {_WANTED} "
            "That is find_peaks(...)[0]."
        )
    keys = [key for key in properties if str(key).lower().endswith("r_peaks")]
    advice = f" That is [1][{keys[0]!r}] of what it gave." if keys else ""
    return f"The method gave a tuple of a table and a dictionary. {_WANTED}{advice}"
