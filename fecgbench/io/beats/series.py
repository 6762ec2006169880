"""Beats as a file holds them, and what their names and sizes say about their unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.source import plain_words
from fecgbench.values import Floats

# Beats as a file holds them, and which unit a bare column of numbers is plainly in.

UNITS = ("samples", "seconds", "milliseconds")
_PER_SECOND = {"seconds": 1.0, "milliseconds": 1000.0}
_HEART_GAPS_S = (0.15, 1.5)  # 400 to 40 bpm.
_USUAL_FETAL_GAPS_S = (0.3, 0.6)  # 200 to 100 bpm.
_PLAIN_GAPS_S = (0.1, 10)  # A detector that misses most beats is still far from a gap counted in samples.
_PLAIN_GAP_SAMPLES = 20  # 300 bpm at 100 Hz.
_POSSIBLE_GAPS_S = (0.01, 60)
_STRAY_SPANS = 100  # A lone beat so far beyond all the others is a slip, such as two numbers run together.
_ADVICE = "State the unit, or name the column sample, time_s or time_ms."


class UnclearUnit(InputError):
    """The numbers may well be beats, but in either of two units."""


class StrayValue(InputError):
    """The numbers may well be beats, but for one."""


def check_unit(unit: str | None) -> None:
    if unit is not None and unit not in UNITS:
        raise InputError(f"The unit of beats is {unit!r}; it must be one of {', '.join(UNITS)}.")


@dataclass(frozen=True, eq=False)
class StoredBeats:
    """The numbers that a file or an array gives for beats, whose unit may still be open."""

    source: str
    """What to call them in a message."""
    values: Floats
    unit: str | None
    """None if neither the file nor the user states it."""
    fs: float | None = None
    """The rate that the file states for its samples."""
    called_time: bool = False

    def resolved(self, fs: float | None) -> "StoredBeats":
        """Return the beats with their unit, and with `fs` as the rate if they state none.

        Raises:
            InputError: the unit is not plain from the numbers, or makes them no heart's rhythm.
        """
        fs = self.fs or fs
        self._check_strays()
        series = StoredBeats(self.source, self.values, self.unit or self._plain_unit(fs), fs)
        if len(self.values) > 2 and (series.unit != "samples" or fs):
            gap_s = float(np.ptp(series.seconds())) / (len(self.values) - 1)
            if not _POSSIBLE_GAPS_S[0] <= gap_s <= _POSSIBLE_GAPS_S[1]:
                raise InputError(
                    f"{self.source}: read as {series.unit}, its beats are {gap_s:.3g} s apart, "
                    "which is no heart's rhythm. Check the unit and the rate."
                )
        return series

    def seconds(self) -> Floats:
        """Return the sorted times of beats that are resolved."""
        per_second = _PER_SECOND.get(self.unit or "", self.fs)
        if per_second is None and len(self.values):
            raise InputError(
                f"{self.source} counts samples but states no sampling rate. "
                "Give it with --fs (fs= in Python)."
            )
        return np.sort(self.values) / (per_second or 1)

    def _check_strays(self) -> None:
        """One bad value would otherwise show as a wrong unit or rate."""
        if len(self.values) < 5:
            return
        first, *_, before, last = np.sort(self.values)
        fractions = self.values[self.values % 1 != 0]
        if last - before > _STRAY_SPANS * (before - first) > 0:
            raise StrayValue(
                f"{self.source}: {last:.15g} lies far beyond its other beats. Correct that value."
            )
        if self.unit is None and len(fractions) == 1 and np.median(self.values) > _PLAIN_GAP_SAMPLES:
            raise StrayValue(f"{self.source}: {fractions[0]:.15g} is its only fraction. Correct that value.")

    def _plain_unit(self, fs: float | None) -> str:
        distinct = np.unique(self.values)
        if not len(distinct):
            return "seconds"
        gap = float(np.median(np.diff(distinct))) if len(distinct) > 1 else 0.0
        whole = bool((distinct == np.rint(distinct)).all())
        if not whole and _PLAIN_GAPS_S[0] <= gap <= _PLAIN_GAPS_S[1]:
            return "seconds"
        if gap < _PLAIN_GAP_SAMPLES:
            raise InputError(
                f"{self.source}: its numbers are not plainly the samples or the times of beats. {_ADVICE}"
            )
        if fs == _PER_SECOND["milliseconds"]:
            return "samples"
        if self.called_time or not whole or (fs is not None and _may_be_milliseconds(gap, fs)):
            raise UnclearUnit(f"{self.source}: its numbers may be samples or milliseconds. {_ADVICE}")
        return "samples"


def _may_be_milliseconds(gap: float, fs: float) -> bool:
    """Whole numbers that a heart could give in milliseconds pass as samples only at a usual fetal rate."""
    usual_as_samples = _USUAL_FETAL_GAPS_S[0] <= gap / fs <= _USUAL_FETAL_GAPS_S[1]
    return _HEART_GAPS_S[0] <= gap / 1000 <= _HEART_GAPS_S[1] and not usual_as_samples


# What the name of a column or variable says about the beats in it.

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
