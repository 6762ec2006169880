"""A recording from the arrays of a MATLAB, HDF5, NumPy or WAV file."""

import re
from collections import defaultdict
from collections.abc import Callable, Container
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.io import wavfile

from fecgbench.errors import InputError, warn
from fecgbench.io.source import MAX_FILE_CHANNELS, Source, array_source, microvolts_in, split_label
from fecgbench.io.table.assemble import column_source
from fecgbench.io.table.columns import Column, climbs, names_a_time
from fecgbench.io.variables import (
    NAMES,
    Variables,
    check_unpacked_size,
    is_called,
    listing,
    load_numpy,
    own_name,
    plain_name,
    rate_of_array,
    sibling,
    strings,
    texts_about,
)

# Recordings that are saved in numbered parts, such as FieldTrip's `trial{1}`, `trial{2}` and so on.
#
# Numbered arrays may be leads, or they may follow one another in time. Their times tell which.

_PART = re.compile(r"(trial|epoch|seg(ment)?|block|sweep|chunk|part|stretch)e?s?[\W_]*#", re.IGNORECASE)
_MAX_OFFSET_SAMPLES = 2  # Leads that are sampled in turn start this far apart.

Family = dict[int, str]
"""The keys that differ only in one number, by that number."""


def with_trials_joined(name: str, matrices: Variables) -> Variables:
    """Return the channels × samples arrays, with parts that follow one another joined under the first's key.

    Raises:
        InputError: there are several parts, and nothing says when each began.
    """
    families: defaultdict[str, Family] = defaultdict(dict)
    for key in matrices:
        for number in re.finditer(r"\d+", key):
            families[f"{key[: number.start()]}#{key[number.end() :]}"][int(number[0])] = key
    lengths = {p: {n: matrices[key].shape[1] for n, key in keys.items()} for p, keys in families.items()}
    longest = max(matrix.shape[1] for matrix in matrices.values())
    doubts, seen = [], []
    for pattern, own in lengths.items():
        if len(own) < 2 or longest not in own.values() or own in seen:
            continue
        seen.append(own)
        alike = {p: keys for p, keys in families.items() if lengths[p] == own}
        alike = {p: keys for p, keys in alike.items() if len({len(matrices[k]) for k in keys.values()}) == 1}
        times = _times(matrices, alike)
        if times and not _run_on(times) and (placed := _placed(matrices, times)):
            matrices = {**matrices, **{key: placed[n][None] for n, key in _clock(matrices, alike).items()}}
            times = placed
        if times and _run_on(times):
            return _joined(matrices, alike, sorted(times, key=lambda number: times[number][0]))
        doubts += [p for p, keys in alike.items() if _holds_parts(p, [matrices[k] for k in keys.values()])]
        if times and _start_apart(times):
            doubts.append(pattern)
    if doubts:
        keys = list(families[doubts[0]].values())
        raise InputError(
            f"{name} holds {len(keys)} trials, epochs or recordings, {keys[0]} to {keys[-1]}, without times "
            "that run on from one to the next. Save one of them, or the continuous recording as one matrix."
        )
    return matrices


def _clock(matrices: Variables, alike: dict[str, Family]) -> Family:
    """Return the family whose arrays each start with a row of times."""
    timed = (keys for keys in alike.values() if all(climbs(matrices[key][0]) for key in keys.values()))
    return next(timed, {})


def _times(matrices: Variables, alike: dict[str, Family]) -> dict[int, NDArray[Any]]:
    return {number: matrices[key][0].astype(float) for number, key in _clock(matrices, alike).items()}


def _run_on(times: dict[int, NDArray[Any]]) -> bool:
    return all(first[-1] < second[0] for first, second in pairwise(sorted(times.values(), key=np.min)))


def _start_apart(times: dict[int, NDArray[Any]]) -> bool:
    step = np.mean(np.diff(next(iter(times.values()))))
    return bool(np.ptp([own[0] for own in times.values()]) > _MAX_OFFSET_SAMPLES * step)


def _placed(matrices: Variables, times: dict[int, NDArray[Any]]) -> dict[int, NDArray[Any]]:
    """FieldTrip counts each trial's time from its own start, and gives its first and last sample apart."""
    lengths = [len(own) for own in times.values()]
    for info in (matrix for key, matrix in matrices.items() if is_called(key, "sampleinfo")):
        for starts, ends in (sides.astype(float) for sides in (info, info.T) if len(sides) == 2):
            if np.array_equal(ends - starts + 1, lengths):
                step = np.mean(np.diff(next(iter(times.values()))))
                placed = zip(times, starts, lengths, strict=True)
                return {number: step * (start + np.arange(length)) for number, start, length in placed}
    return {}


def _holds_parts(pattern: str, arrays: list[NDArray[Any]]) -> bool:
    """A cell of vectors holds leads, unless its name says otherwise. A cell of matrices does not."""
    signal_rows = sum(not climbs(row) for row in arrays[0][:3])
    is_cell = "{#}" in pattern
    are_equally_long = len({array.shape[1] for array in arrays}) == 1
    return (is_cell and signal_rows > 1) or (bool(_PART.search(pattern)) and (is_cell or are_equally_long))


def _joined(matrices: Variables, alike: dict[str, Family], order: list[int]) -> Variables:
    parts = {key for keys in alike.values() for key in keys.values()}
    whole = {keys[min(keys)]: np.hstack([matrices[keys[n]] for n in order]) for keys in alike.values()}
    return {
        key: whole.get(key, matrix) for key, matrix in matrices.items() if key in whole or key not in parts
    }


# A recording from the named arrays of a MATLAB, HDF5 or NumPy file.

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


# WAV, as amplifiers on a sound card write it.


def open_wave(path: Path) -> Source:
    check_unpacked_size(path.name, path.stat().st_size)
    fs, samples = wavfile.read(path)
    return array_source(path.name, np.atleast_2d(samples.T), float(fs))
