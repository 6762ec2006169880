"""What the name of a column or variable says about the beats in it."""

import re
from collections.abc import Mapping

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.beats.series import StoredBeats
from fecgbench.io.units import plain_words

_NAMED_UNITS = {
    "milliseconds": r"\b(ms|msecs?|millis|milliseconds?)\b",
    "seconds": r"\b(s|secs?|seconds?)\b",
    "samples": r"\b(samples?|index|indices|idx)\b",
}
_PREFERRED_UNITS = ("seconds", "milliseconds", "samples", None)
_OTHER_UNITS = r"\b(min|minutes?|h|hours?|[uµμn]s|microseconds?)\b"
_NOT_POSITIONS = r"\b(rr|ibi|intervals?|durations?|width|qt|pr|conf\w*|amp\w*|pks|f?hr|bpm)\b"


def named_unit(label: str) -> str | None:
    words = plain_words(label)
    if re.search(_NOT_POSITIONS, words):
        return None
    return next((unit for unit, pattern in _NAMED_UNITS.items() if re.search(pattern, words)), None)


def names_something_else(label: str) -> bool:
    return bool(re.search(f"{_NOT_POSITIONS}|{_OTHER_UNITS}", plain_words(label)))


def is_called_time(label: str) -> bool:
    return bool(re.search(r"\b(t|time\w*)\b", plain_words(label)))


def names_the_fetus(label: str) -> bool:
    return bool(re.search(r"\b(fo?et|f ?qrs|f ?(r ?)?peaks)", plain_words(label)))


def agreed_unit(name: str, own_unit: str | None, unit: str | None) -> str | None:
    if unit and own_unit and unit != own_unit:
        raise InputError(f"{name} says that it holds {own_unit}, but {unit} were stated.")
    return own_unit or unit


def one_of(name: str, columns: Mapping[str, StoredBeats], noun: str) -> StoredBeats:
    """Columns may give the same beats in several units. Times are preferred, as they need no rate."""
    rivals = {label: series for label, series in columns.items() if names_the_fetus(label)} or columns
    first, *others = sorted(rivals.values(), key=lambda one: _PREFERRED_UNITS.index(one.unit))
    for other in others:
        ours, theirs = first.values, other.values
        if len(ours) != len(theirs) or not np.allclose(
            ours * theirs.sum(), theirs * ours.sum(), atol=1e-3 * ours.max(initial=0) * theirs.sum()
        ):
            raise InputError(
                f"{name} has several {noun} that may be the beats, and they differ: "
                f"{', '.join(rivals)}. Keep one."
            )
    return first
