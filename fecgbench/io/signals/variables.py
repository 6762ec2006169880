"""A recording from the named arrays of a MATLAB or NumPy file."""

import re
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.signals.columns import Column, column_source
from fecgbench.io.source import MAX_FILE_CHANNELS, Source
from fecgbench.io.units import split_label

Variables = Mapping[str, NDArray[Any]]
"""A struct's field is named `struct.field`."""

MAX_UNPACKED_BYTES = 2 * 10**9

_RATE = r"fs|sr|srate|sfreq|fsample|rate|freq|frequency|samp(le|ling)?(rate|freq|frequency)"
_NAMES = r"(ch|chan|channel|sig|signal|lead)?(names?|labels?)|channels|leads|columns"
_UNITS = r"units?"


def check_unpacked_size(name: str, size_bytes: int) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} is too large: it unpacks to {size_bytes / 1e9:.1f} GB, and the limit is "
            f"{MAX_UNPACKED_BYTES / 1e9:g} GB. Save it as WFDB or EDF, which are read piece by piece."
        )


def variable_source(name: str, variables: Variables) -> Source:
    """The longest arrays of numbers are the signals, whichever way round they lie."""
    arrays = {key: np.squeeze(value) for key, value in variables.items() if value.dtype.kind in "iuf"}
    matrices = {
        key: _by_channel(array) for key, array in arrays.items() if array.ndim in (1, 2) and array.size
    }
    if not matrices:
        held = ", ".join(f"{key} ({v.dtype.name}, shape {v.shape})" for key, v in list(variables.items())[:8])
        raise InputError(f"{name} holds no vector or matrix of real numbers. It holds: {held or 'nothing'}.")
    length = max(matrix.shape[1] for matrix in matrices.values())
    signals = {key: matrix for key, matrix in matrices.items() if matrix.shape[1] == length}
    for key, matrix in matrices.items():
        if length / 20 < matrix.shape[1] < length and matrix.shape[1] > MAX_FILE_CHANNELS:
            message = f"{key} in {name} is shorter than {next(iter(signals))} and is left out."
            warnings.warn(message, SignalWarning, stacklevel=2)
    if (count := sum(map(len, signals.values()))) > MAX_FILE_CHANNELS:
        raise InputError(f"{name} has {count} channels; at most {MAX_FILE_CHANNELS} are allowed.")
    columns = [column for key, matrix in signals.items() for column in _columns(key, matrix, variables)]
    return column_source(name, columns, _stated_rate(name, arrays))


def _by_channel(array: NDArray[Any]) -> NDArray[Any]:
    matrix = np.atleast_2d(array)
    return matrix.T if matrix.shape[0] > matrix.shape[1] else matrix


def _is_called(key: str, pattern: str) -> bool:
    return bool(re.fullmatch(f"({pattern})(hz)?", key.rpartition(".")[2].replace("_", ""), re.IGNORECASE))


def _columns(key: str, matrix: NDArray[Any], variables: Variables) -> list[Column]:
    stem, count = key.rpartition(".")[2], len(matrix)
    numbered = [stem] if count == 1 else [stem and f"{stem}_{number + 1}" for number in range(count)]
    names = (count > 1 and _texts(variables, _NAMES, count)) or numbered
    units = _texts(variables, _UNITS, count) or (_texts(variables, _UNITS, 1) or [""]) * count
    labels = map(split_label, names)
    return [Column(row, n, own or unit) for row, (n, own), unit in zip(matrix, labels, units, strict=True)]


def _texts(variables: Variables, pattern: str, count: int) -> list[str]:
    for key, value in variables.items():
        if _is_called(key, pattern) and value.dtype.kind in "US" and value.size == count:
            return [str(text).strip() for text in value.astype(str).ravel()]
    return []


def _stated_rate(name: str, arrays: Variables) -> float | None:
    """`fs` and its like outrank a bare `rate` or `freq`, which may be of something else."""
    rates = {
        key: float(a)
        for key, a in arrays.items()
        if a.ndim == 0 and _is_called(key, _RATE) and 0 < a < np.inf
    }
    plain = {key: rate for key, rate in rates.items() if not _is_called(key, "rate|freq|frequency")} or rates
    if len(set(plain.values())) > 1:
        stated = ", ".join(f"{key} = {rate:g}" for key, rate in plain.items())
        warnings.warn(f"{name} states several rates ({stated}); none is used.", SignalWarning, stacklevel=2)
        return None
    return next(iter(plain.values()), None)
