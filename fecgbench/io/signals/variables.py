"""A recording from the named arrays of a MATLAB, HDF5 or NumPy file."""

import re
from collections.abc import Callable, Container
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fecgbench.errors import InputError, warn
from fecgbench.io.arrays.numpy_files import load_numpy
from fecgbench.io.arrays.variables import (
    NAMES,
    Variables,
    is_called,
    listing,
    own_name,
    plain_name,
    rate_of_array,
    sibling,
    strings,
    texts_about,
)
from fecgbench.io.signals.column import Column, names_a_time
from fecgbench.io.signals.table import column_source
from fecgbench.io.signals.trials import with_trials_joined
from fecgbench.io.source import MAX_FILE_CHANNELS, Source
from fecgbench.io.units import microvolts_in, split_label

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
    longest = max((matrix.shape[1] for matrix in matrices.values()), default=0)
    for key, array in arrays.items():
        if array.ndim > 2 and array.size and max(array.shape) >= longest and not not_a_lead(key, 0):
            place = f"{key} in {name}" if key else name
            raise InputError(
                f"{place} has {array.ndim} dimensions, of shape {array.shape}, as "
                "epochs do. Save one continuous recording as channels × samples, or samples × channels."
            )
    if not matrices:
        raise InputError(f"{name} holds no vector or matrix of real numbers. It holds: {listing(variables)}.")
    others = {key: matrix for key, matrix in matrices.items() if not_a_lead(key, 0)}
    if not others:  # A vendor's module that knows its arrays has no trials among them.
        whole = with_trials_joined(name, matrices)
        variables = {key: value for key, value in variables.items() if key in whole or key not in matrices}
        matrices = dict(whole)
    signals = _longest(name, matrices, others)
    if (count := sum(map(len, signals.values()))) > MAX_FILE_CHANNELS:
        raise InputError(f"{name} has {count} channels; at most {MAX_FILE_CHANNELS} are allowed.")
    columns = [
        Column(values, *label, not_a_lead(key, row))
        for key, matrix in signals.items()
        for row, (values, label) in enumerate(zip(matrix, _labels(key, len(matrix), variables), strict=True))
    ]
    widest = max(signals, key=lambda key: len(signals[key]))
    return column_source(name, columns, rate_of_array(name, variables, widest))


def _by_channel(array: NDArray[Any]) -> NDArray[Any]:
    matrix = np.atleast_2d(array)
    return matrix.T if matrix.shape[0] > matrix.shape[1] else matrix


def _longest(name: str, matrices: Variables, known: Container[str]) -> Variables:
    lengths = {key: matrix.shape[1] for key, matrix in matrices.items()}
    first = max(lengths, key=lengths.__getitem__)
    slack = {key: _END_SAMPLES if own_name(key) == own_name(first) else 0 for key in lengths}
    kept = [key for key, length in lengths.items() if length >= lengths[first] - slack[key]]
    long_enough = max(lengths[first] / 20, MAX_FILE_CHANNELS)
    if shorter := [
        key
        for key, length in lengths.items()
        if key not in kept and key not in known and length > long_enough
    ]:
        listed = ", ".join(shorter if len(shorter) <= 5 else [*shorter[:5], "..."])
        warn(f"Left out of {name}, as shorter than {first}: {listed}.")
    return {key: matrices[key][:, : min(lengths[key] for key in kept)] for key in kept}


def _labels(key: str, count: int, variables: Variables) -> list[tuple[str, str]]:
    """The name and unit of each row of an array."""
    stem = plain_name(key)
    if count == 1:
        names = [_vector_name(key, variables)]
    else:
        numbered = [stem and f"{stem}_{number + 1}" for number in range(count)]
        names = texts_about(variables, key, NAMES, count) or numbered
    # Further off, a unit may be that of something else, such as the subject's age.
    near = {other: value for other, value in variables.items() if _may_give_unit(other, value, key)}
    units = texts_about(near, key, _UNITS, count) or texts_about(near, key, _UNITS, 1) * count
    labels = zip(map(split_label, names), units or [""] * count, strict=True)
    return [(name, own_unit or unit) for (name, own_unit), unit in labels]


def _may_give_unit(other: str, value: NDArray[Any], key: str) -> bool:
    """Return whether a variable lies beside the array or on it, or else holds voltages."""
    if not is_called(other, _UNITS):
        return False
    is_near = sibling(other, "") in (sibling(key, ""), f"{key}.")
    return is_near or any(map(microvolts_in, strings(value)))


def _vector_name(key: str, variables: Variables) -> str:
    """In `resp.values`, the struct or its `title` says more than the field does."""
    cell = re.fullmatch(r"(.*)\{(\d+)\}", key)
    if cell and not names_a_time(plain_name(key)):  # A cell of leads may have a list of their names.
        count = sum(other.rpartition("{")[0] == cell[1] for other in variables)
        if len(names := texts_about(variables, key, NAMES, count)) >= int(cell[2]):
            return names[int(cell[2]) - 1]
    is_field = "." in key.strip(".") and is_called(key, _SAYS_NOTHING)
    owner = sibling(key, "") if is_field else f"{key}."
    about = {other: value for other, value in variables.items() if sibling(other, "") == owner}
    return "".join(texts_about(about, key, NAMES, 1)) or plain_name(owner[:-1])
