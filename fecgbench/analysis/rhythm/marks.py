"""Whether each beat comes on time, early, or after a pause. Only timing is judged."""

from enum import IntEnum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fecgbench.analysis.rhythm.heart_rate import BeatSeries
from fecgbench.values import Floats, Mask

Marks = NDArray[np.int8]

_NEIGHBOURS = 8  # To either side. They outvote three irregular intervals, and still follow a deceleration.
_MIN_NEIGHBOURS = 3
STEADY = 0.1  # A sinus rhythm changes by less from one beat to the next.
_EARLY = 0.85  # Well past that, and past what a mark on another point of the QRS complex can do.
_PAUSE = 1.5  # Half way to a dropped beat.


class Mark(IntEnum):
    UNKNOWN = 0
    """The beat or the one before it is doubtful, or too few around it are known."""
    USUAL = 1
    EARLY = 2
    AFTER_PAUSE = 3

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


def mark_beats(beats: BeatSeries) -> Marks:
    """Return a Mark for each beat. The wait that follows an early beat belongs to it, and is no pause."""
    rr_ms = beats.trusted_rr_ms
    shortest, longest = _expected_ms(rr_ms)
    previous = _shifted(rr_ms, 1)
    short = rr_ms < _EARLY * shortest
    # A quick acceleration also leaves its surroundings behind, but it gets there by small steps.
    early = _from_first(short, short & ~(rr_ms > (1 - STEADY) * previous))
    pause = (rr_ms > _PAUSE * longest) & ~np.roll(early, 1)
    marks = np.select(
        [np.isnan(rr_ms + shortest), early, pause], [Mark.UNKNOWN, Mark.EARLY, Mark.AFTER_PAUSE], Mark.USUAL
    )
    return marks.astype(np.int8)


def in_step(beats: BeatSeries) -> Mask:
    """Return whether the interval before each beat is trusted, and close to those around it."""
    rr_ms = beats.trusted_rr_ms
    shortest, longest = _expected_ms(rr_ms)
    return np.asarray((rr_ms >= (1 - STEADY) * shortest) & (rr_ms <= (1 + STEADY) * longest))


def _expected_ms(rr_ms: Floats) -> tuple[Floats, Floats]:
    """Return the usual interval before each beat and after it, the shorter first."""
    if not len(rr_ms):
        return rr_ms, rr_ms
    previous, following = _shifted(rr_ms, 1), _shifted(rr_ms, -1)
    steady = (np.abs(previous / rr_ms - 1) < STEADY) | (np.abs(following / rr_ms - 1) < STEADY)
    # In bigeminy no interval is the usual one, but a short and a long one make about two.
    evened = np.where(steady, rr_ms, (rr_ms + following) / 2)
    medians = _medians(sliding_window_view(np.pad(evened, _NEIGHBOURS, constant_values=np.nan), _NEIGHBOURS))
    before, after = medians[: len(rr_ms)], medians[_NEIGHBOURS + 1 :]
    return np.fmin(before, after), np.fmax(before, after)


def _medians(windows: Floats) -> Floats:
    """Return the median of each row's known values. Many times faster than `np.nanmedian`."""
    ordered, known, rows = np.sort(windows), np.isfinite(windows).sum(axis=1), np.arange(len(windows))
    middle = (ordered[rows, (known - 1) // 2] + ordered[rows, known // 2]) / 2
    return np.where(known >= _MIN_NEIGHBOURS, middle, np.nan)


def _shifted(values: Floats, by: int) -> Floats:
    return np.pad(values, 1, constant_values=np.nan)[1 - by : len(values) + 1 - by]


def _from_first(mask: Mask, starts: Mask) -> Mask:
    """Return each run of the mask, from the first of `starts` that it holds."""
    places = np.arange(1, len(mask) + 1)
    return np.asarray(np.maximum.accumulate(places * starts) > np.maximum.accumulate(places * ~mask))
