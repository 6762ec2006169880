"""Recordings that are saved in numbered parts, such as FieldTrip's `trial{1}`, `trial{2}` and so on.

Numbered arrays may be leads, or they may follow one another in time. Their times tell which.
"""

import re
from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fecgbench.errors import InputError
from fecgbench.io.arrays.variables import Variables, is_called
from fecgbench.io.signals.column import climbs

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
