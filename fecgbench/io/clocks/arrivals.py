"""Times that a computer stamped on evenly taken samples as they arrived: late, and in bursts.

A delay passes, since the next samples catch up. After a pause or a loss, every sample is late for good.
"""

from dataclasses import dataclass

import numpy as np

from fecgbench.values import Floats, Indices

_LOOK_BURSTS = 50  # Among so many, one arrives with next to no delay.
_MIN_BURSTS = 4
_SHORT_LAG_SHARE, _MAX_SHORT_LAG = 1 / 16, 2000  # Short enough that most lags span no pause.
_JITTERS = 4  # A rise in delay of so many usual changes may be a pause.
_LEAST_PAUSE_STEPS = 0.75
_MAX_PAUSED_SHARE = 0.2  # If more bursts follow a pause, the rate itself has changed.
_PARTS = 16  # The least delay must be the same in this many parts of the recording.
_DRIFT = 2e-3  # Between the recorder's clock and the computer's.


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows on an even grid of samples."""

    step: float
    positions: Indices
    blur: float
    """How far a time may be off."""


def fit_arrivals(times: Floats, positions: Indices, cycle_rows: int | None) -> Grid | None:
    """Fit an even grid to times of arrival, or return None if none fits.

    `positions` are the samples that the rows are by a packet counter, which misses its whole cycles.
    """
    rough = _slope(times, positions, _short_lag(len(times))) or times[-1] / positions[-1]
    # The last sample of a burst has waited least.
    ends = np.flatnonzero(np.diff(times, append=np.inf) > rough / 2)
    if len(ends) < _MIN_BURSTS or rough <= 0:
        return None
    stamps, places = times[ends], positions[ends]
    step = _slope(stamps, places, _short_lag(len(ends)))
    if step <= 0:
        return None
    delays = stamps - step * places
    rounding_steps = 0 if np.diff(times).all() else 0.5  # A coarse clock moves a delay by a whole step.
    blur = max(
        (_LEAST_PAUSE_STEPS + rounding_steps) * step, _JITTERS * float(np.median(np.abs(np.diff(delays))))
    )
    calm = np.abs(np.diff(delays)) <= blur
    step = float(np.diff(stamps)[calm].sum() / np.diff(places)[calm].sum())
    pauses = _pauses(stamps - step * places, blur)
    if step <= 0 or len(pauses) > max(_MAX_PAUSED_SHARE * len(ends), 1):
        return None
    stretches = np.searchsorted(list(pauses), np.arange(len(ends)), "right")
    step = _slope(stamps, places, np.bincount(stretches).max() // 2, stretches) or step

    pauses = _pauses(stamps - step * places, blur)
    lost_steps = {burst: pause / step for burst, pause in pauses.items()}
    positions = _with_losses(positions, ends, lost_steps, cycle_rows, blur / step)
    step = _slope(stamps, positions[ends], len(ends) // 2)
    parts = np.array_split(stamps - step * positions[ends], min(len(ends) // _MIN_BURSTS, _PARTS))
    is_even = np.ptp([part.min() for part in parts]) <= 3 * blur + _DRIFT * step * len(times)
    return Grid(step, positions, blur) if is_even and step > 0 else None


def _with_losses(
    positions: Indices, ends: Indices, lost: dict[int, float], cycle_rows: int | None, blur_rows: float
) -> Indices:
    """The positions, moved on by the samples that were lost before or in some bursts."""
    for burst in list(lost) if len(ends) < 0.75 * len(positions) else ():
        if burst + 1 in lost:  # A burst that lost its end looks late too, but it is the same loss.
            lost[burst + 1] += lost.pop(burst)
    shifts = np.zeros(len(positions), np.int64)
    for burst, samples in lost.items():
        # A counter's own jump shows where its cycles were lost: in this burst, or at its end.
        first = ends[burst - 1] + 1
        row = first + int(np.diff(positions[first - 1 : ends[burst] + 2]).argmax())
        cycles = cycle_rows * round(samples / cycle_rows) if cycle_rows else 0
        shifts[row] += cycles if cycles and abs(cycles - samples) <= blur_rows else round(samples)
    return positions + np.cumsum(shifts)


def _short_lag(count: int) -> int:
    return min(round(count * _SHORT_LAG_SHARE), _MAX_SHORT_LAG)


def _slope(times: Floats, positions: Indices, lag: int, stretches: Indices | None = None) -> float:
    """The median over pairs of rows so far apart, in one stretch if those are given."""
    lag = max(lag, 1)
    slopes = (times[lag:] - times[:-lag]) / (positions[lag:] - positions[:-lag])
    if stretches is not None:
        slopes = slopes[stretches[lag:] == stretches[:-lag]]
    return float(np.median(slopes)) if len(slopes) else 0.0


def _pauses(delays: Floats, blur: float) -> dict[int, float]:
    """The bursts from which the least delay stays higher, and by how much."""
    pauses, since = {}, 0
    for burst in (np.flatnonzero(np.diff(delays[: 2 - _MIN_BURSTS]) > blur) + 1).tolist():
        before = delays[max(since, burst - _LOOK_BURSTS) : burst].min()
        if (rise := float(delays[burst : burst + _LOOK_BURSTS].min() - before)) > blur:
            pauses[burst], since = rise, burst
    return pauses
