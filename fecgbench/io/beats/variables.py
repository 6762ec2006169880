"""Beats from an array, or from one of the variables in a MATLAB or NumPy file."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fecgbench.errors import InputError
from fecgbench.io.beats.series import (
    StoredBeats,
    UnclearUnit,
    agreed_unit,
    is_wave,
    named_unit,
    names_something_else,
    names_the_fetus,
    names_the_mother,
    one_of,
)
from fecgbench.io.variables import Variables, listing, own_name, rate_of_array

_WANTED = "a list of the beats' samples or times"


def array_beats(name: str, beats: ArrayLike, unit: str | None) -> StoredBeats:
    try:
        values = np.atleast_1d(np.squeeze(beats))
    except ValueError as error:
        raise InputError(f"{name} holds parts of unequal length; it must be {_WANTED}.") from error
    if values.size and (values.ndim > 1 or values.dtype.kind not in "iufb"):
        raise InputError(f"{name} holds {values.dtype.name} of shape {values.shape}; it must be {_WANTED}.")
    values = values.astype(float).ravel()
    for place in np.flatnonzero((values < 0) | np.isinf(values)):
        raise InputError(f"{name}, item {place + 1}: {values[place]:g} is not the time or sample of a beat.")
    return StoredBeats(name, values[~np.isnan(values)], unit)


def variable_beats(name: str, variables: Variables, unit: str | None, fs: float | None) -> StoredBeats:
    numbers = {key: value for key, value in variables.items() if value.dtype.kind in "iufb"}
    lists = [key for key, value in numbers.items() if value.size != 1 and not names_something_else(key)]
    # A workspace holds signals too, and the fetal wave is named after the fetus as well.
    lists = [key for key in lists if not _is_signal(numbers[key])] or lists
    keys = [key for key in lists if names_the_fetus(own_name(key))] or lists
    if any(map(names_the_fetus, numbers)) and all(names_the_mother(own_name(key)) for key in keys):
        raise InputError(f"{name} lists only the mother's beats. It holds: {listing(variables)}.")
    if len(keys) == 1:
        return _series(name, variables, keys[0], unit)
    usable = {}
    for key in keys:
        with suppress(InputError):
            series = _series(name, variables, key, unit)
            with suppress(UnclearUnit):  # It is still a rival to the others.
                series.resolved(fs)
            if len(series.values) and (np.diff(series.values) >= 0).all():
                usable[key] = series
    if not usable:
        raise InputError(f"{name}: no variable plainly holds beats. It holds: {listing(variables)}.")
    return one_of(name, usable, "variables")


def _is_signal(array: NDArray[Any]) -> bool:
    return np.squeeze(array).ndim > 1 or is_wave(array.astype(float).ravel())


def _series(name: str, variables: Variables, key: str, unit: str | None) -> StoredBeats:
    label = own_name(key)
    unit = agreed_unit(name, named_unit(label), unit)
    series = array_beats(f"{label} in {name}" if label else name, variables[key], unit)
    return replace(series, fs=rate_of_array(name, variables, key), label=label)
