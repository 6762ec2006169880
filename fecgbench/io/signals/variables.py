"""A recording from the named arrays of a MATLAB, HDF5 or NumPy file."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.arrays.numpy_files import load_numpy
from fecgbench.io.arrays.variables import (
    Variables,
    is_called,
    listing,
    own_name,
    sibling,
    stated_rate,
    texts_about,
)
from fecgbench.io.signals.columns import Column, column_source
from fecgbench.io.source import MAX_FILE_CHANNELS, Source
from fecgbench.io.units import split_label

_NAMES = (
    r"(ch|chan|channel|sig|signal|lead|col|column)?(names?|labels?|titles?(block1)?)|channels|leads|columns"
)
_UNITS = r"(ch|chan|channel|sig|signal)?units?"
_SAYS_NOTHING = r"values?|data|samples|signal|y"
_END_SAMPLES = 2  # Channels that are sampled in turn end this far apart.


def open_numpy(path: Path) -> Source:
    return variable_source(path.name, load_numpy(path))


def variable_source(
    name: str, variables: Variables, not_a_lead: Callable[[str, int], str] = lambda key, row: ""
) -> Source:
    """The longest arrays of numbers are the signals, whichever way round they lie.

    `not_a_lead` gives the reason, for an array's row that is known to be something else.
    """
    arrays = {key: np.squeeze(value) for key, value in variables.items() if value.dtype.kind in "iuf"}
    matrices = {key: _by_channel(a) for key, a in arrays.items() if a.ndim in (1, 2) and a.size}
    if not matrices:
        raise InputError(f"{name} holds no vector or matrix of real numbers. It holds: {listing(variables)}.")
    signals = _longest(name, matrices)
    if (count := sum(map(len, signals.values()))) > MAX_FILE_CHANNELS:
        raise InputError(f"{name} has {count} channels; at most {MAX_FILE_CHANNELS} are allowed.")
    columns = [
        Column(values, *label, not_a_lead(key, row))
        for key, matrix in signals.items()
        for row, (values, label) in enumerate(zip(matrix, _labels(key, len(matrix), variables), strict=True))
    ]
    widest = max(signals, key=lambda key: len(signals[key]))
    return column_source(name, columns, stated_rate(name, variables, widest))


def _by_channel(array: NDArray[Any]) -> NDArray[Any]:
    matrix = np.atleast_2d(array)
    return matrix.T if matrix.shape[0] > matrix.shape[1] else matrix


def _longest(name: str, matrices: Variables) -> Variables:
    lengths = {key: matrix.shape[1] for key, matrix in matrices.items()}
    first = max(lengths, key=lengths.__getitem__)
    slack = {key: _END_SAMPLES * (own_name(key) == own_name(first)) for key in lengths}
    kept = [key for key, length in lengths.items() if length >= lengths[first] - slack[key]]
    long_enough = max(lengths[first] / 20, MAX_FILE_CHANNELS)
    if shorter := [key for key, length in lengths.items() if key not in kept and length > long_enough]:
        listed = ", ".join(shorter[:5]) + ", ..." * (len(shorter) > 5)
        message = f"Left out of {name}, as shorter than {first}: {listed}."
        warnings.warn(message, SignalWarning, stacklevel=2)
    return {key: matrices[key][:, : min(lengths[key] for key in kept)] for key in kept}


def _labels(key: str, count: int, variables: Variables) -> list[tuple[str, str]]:
    """The name and unit of each row of an array."""
    stem = own_name(key)
    if count == 1:
        names = [_vector_name(key, variables)]
    else:
        numbered = [stem and f"{stem}_{number + 1}" for number in range(count)]
        names = texts_about(variables, key, _NAMES, count) or numbered
    units = texts_about(variables, key, _UNITS, count) or texts_about(variables, key, _UNITS, 1) * count
    labels = zip(map(split_label, names), units or [""] * count, strict=True)
    return [(name, own_unit or unit) for (name, own_unit), unit in labels]


def _vector_name(key: str, variables: Variables) -> str:
    """Of `resp.values`, the struct or its `title` says more than the field does."""
    is_field = "." in key.strip(".") and is_called(key, _SAYS_NOTHING)
    owner = sibling(key, "") if is_field else f"{key}."
    about = {other: value for other, value in variables.items() if sibling(other, "") == owner}
    return "".join(texts_about(about, key, _NAMES, 1)) or own_name(owner[:-1])
