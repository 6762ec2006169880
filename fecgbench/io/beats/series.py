"""Beats as a file holds them, and what their names and sizes say about their unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.source import plain_words
from fecgbench.values import Floats

Stretches = tuple[tuple[float, float], ...]
"""Each has its start and its stop, in seconds."""

UNITS = ("samples", "seconds", "milliseconds")
_PER_SECOND = {"seconds": 1.0, "milliseconds": 1000.0}
_HEART_GAPS_S = (0.15, 1.5)  # 400 to 40 bpm.
_USUAL_FETAL_GAPS_S = (0.3, 0.6)  # 200 to 100 bpm.
_PLAIN_GAPS_S = (0.1, 10)  # A detector that misses most beats is still far from a gap counted in samples.
_PLAIN_GAP_SAMPLES = 20  # 300 bpm at 100 Hz.
_POSSIBLE_GAPS_S = (0.01, 60)
_STRAY_SPANS = 100  # A lone beat so far beyond all the others is a slip, such as two numbers run together.
_CROWDED_SHARE = 0.1  # One heart has far fewer intervals that are under a third of its long ones.
_FEWEST_JUDGED = 12  # Among fewer intervals, two gaps in the labels would pass for the long ones.
_LONGEST_SAMPLE_PERIOD_S = 0.05  # Rows that are evenly spaced and closer than this are a signal's samples.
_FINEST_DECIMALS = 6
_ADVICE = "State the unit, or name the column sample, time_s or time_ms."


class UnclearUnit(InputError):
    """The numbers may well be beats, but in either of two units."""


class NotBeats(InputError):
    """The numbers are plainly something else."""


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
    label: str = ""
    """The name of their column or variable."""
    samples: Floats | None = None
    """The same beats as samples, if `values` are times and the file gives both."""
    unreadable_s: Stretches = ()
    doubtful_s: Stretches = ()

    def resolved(self, fs: float | None) -> "StoredBeats":
        """Return the beats with their unit, and with `fs` as the rate if they state none.

        Raises:
            InputError: the unit is not plain from the numbers, or makes them no heart's rhythm.
        """
        fs = self.fs or fs
        self.check_is_list()
        self._check_strays()
        series = replace(self, unit=self.unit or self._plain_unit(fs), fs=fs)
        if len(self.values) > 2 and (series.unit != "samples" or fs):
            gap_s = float(np.ptp(series.seconds())) / (len(self.values) - 1)
            if gap_s < _LONGEST_SAMPLE_PERIOD_S and is_evenly_spaced(self.values):
                raise self._every_sample()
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

    def check_is_list(self) -> None:
        """Refuse numbers that are no list of one heart's beats in any unit."""
        values = self.values
        if len(values) > 2 and np.isin(values, (0, 1)).all() and values.any():
            raise NotBeats(
                f"{self.source} is a mask of 0 and 1; it must be a list of the beats' samples or times, "
                "as numpy.flatnonzero gives."
            )
        if len(values) > 2 and self.unit != "seconds" and (np.diff(values) == 1).all():
            raise self._every_sample()
        if is_wave(values):
            return  # Whatever it is, its zeros and its falls are not what is wrong with it.
        zeros = np.count_nonzero(values == 0)
        if zeros > 1 or (zeros and values[-1] == 0 < values[0] < values[-2]):
            raise StrayValue(f"{self.source} is padded with zeros, which would count as beats. Remove them.")
        restarts = np.flatnonzero(np.diff(values) < 0) + 1
        if 0 < len(restarts) < len(values) / 4 and not is_one_rhythm(values):
            raise StrayValue(
                f"{self.source} mixes several series of beats: they start again at item {restarts[0] + 1}. "
                "Keep the beats of one heart in one recording."
            )

    def _every_sample(self) -> InputError:
        return NotBeats(
            f"{self.source} counts every sample or row, as a signal or a mask of 0 and 1 does. "
            "Check the unit, and that it lists the beats alone."
        )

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
        if is_called_time(self.label) or not whole or (fs is not None and _may_be_milliseconds(gap, fs)):
            raise UnclearUnit(f"{self.source}: its numbers may be samples or milliseconds. {_ADVICE}")
        return "samples"


def is_one_rhythm(beats: Floats) -> bool:
    """Return whether the beats are too sparse to be two series pooled."""
    gaps = np.diff(np.sort(beats))
    return len(gaps) < _FEWEST_JUDGED or bool(np.mean(gaps <= np.quantile(gaps, 0.75) / 3) < _CROWDED_SHARE)


def is_evenly_spaced(values: Floats) -> bool:
    """Return whether the steps are all the same, but for the rounding of the numbers."""
    steps = np.diff(values)
    return len(steps) > 2 and bool(steps.min() > 0 and np.ptp(steps) <= 1.01 * _resolution(values))


def is_wave(values: Floats) -> bool:
    """Return whether the numbers rise and fall as a signal does. Beats are listed in order, or nearly."""
    steps = np.diff(values)
    return len(steps) > 8 and bool(min(np.mean(steps > 0), np.mean(steps < 0)) > 0.2)


def _resolution(values: Floats) -> float:
    """Return the step to which the numbers were rounded, by their decimals or by six significant digits."""
    steps = (10.0**-decimals for decimals in range(_FINEST_DECIMALS))
    written = next((step for step in steps if np.allclose(values / step, np.rint(values / step), 0, 1e-4)), 0)
    return max(written, 1e-5 * float(np.ptp(values)))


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


def names_a_heart_rate(label: str) -> bool:
    return bool(re.search(r"\b([fm]?hr|bpm|heart ?rate)\b", plain_words(label)))


def names_the_mother(label: str) -> bool:
    return bool(re.search(r"\b(matern|mother|m ?qrs|m ?(r ?)?peaks)", plain_words(label)))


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
    if not all(_are_the_same_beats(first, other) for other in others):
        raise InputError(
            f"{name} has several {noun} that may be the beats, and they differ: "
            f"{', '.join(rivals)}. Keep one."
        )
    samples = (other.values for other in others if other.unit == "samples" != first.unit)
    return replace(first, samples=next(samples, None))


def _are_the_same_beats(first: StoredBeats, other: StoredBeats) -> bool:
    """They may differ in their unit, by their rounding, and by one sample, if that counts from 1."""
    ours, theirs = first.values, other.values
    if len(ours) != len(theirs) or not theirs.any():
        return np.array_equal(ours, theirs)
    scale = 1.0 if first.unit and first.unit == other.unit else ours.sum() / theirs.sum()
    return bool(
        np.abs(ours - scale * theirs).max() <= 1.5 * (_resolution(ours) + scale * _resolution(theirs))
    )
