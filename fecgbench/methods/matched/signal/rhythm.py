"""When a heart beats next: on time, early, after a pause, or at a new rate. Times are in seconds.

The heart's period outlasts an early or a dropped beat, so each is one event and not several
changes of rate. Densities are over the logarithm of the interval.
"""

from typing import Any, NamedTuple

import numpy as np

from fecgbench.dsp.compiled import subroutine
from fecgbench.values import Floats

# The moves from one beat to the next. The first five follow a beat that was not early.
STEADY, AFRESH, EARLY, DROPPED, LATE, RUN, EARLY_AFRESH, FULL_PAUSE, RESET, SHORT_PAUSE = range(10)
MOVES = 10
SURPRISES = [AFRESH, LATE, EARLY_AFRESH]

GRID = 0.02  # Of the table of fresh intervals.
GRID_REACH = 128
_HABIT_WIDTH = 0.025
_HABIT_PRIOR = 40  # This many intervals weigh as much as the broad density.
_COUPLING = (0.35, 0.9)  # Of the period: when an early beat may come.
_LATE = (1.1, 1.9)  # Of the period: the pause after an early beat that was blocked.
_PRIOR_BEATS, _PRIOR_EARLY_BEATS = 30, 3  # What the odds that are given weigh against those that are seen.


class Rhythm(NamedTuple):
    """The next interval is close to the last one, unless one of the rarer moves is made."""

    jitter: float
    """Scale of the relative change from one interval to the next."""
    surprise: float
    """The probability of an interval that is drawn afresh."""
    typical_s: float
    """Median of a fresh interval."""
    spread: float
    """Scale of a fresh interval's logarithm."""
    shortest_s: float
    longest_s: float
    """A longer silence ends the track, and another may start."""
    candidates_per_beat: int = 4
    """How many are worth offering. A steady rhythm can use peaks that lie below the noise."""
    pull: float = 0.0
    """The most that an interval far from the typical one costs. It keeps faint tracks from skipping beats."""
    habits_s: Floats = np.zeros(0)
    """Intervals that this heart has shown. Fresh ones tend to repeat them."""
    early: float = 0.0
    dropped: float = 0.0
    late: float = 0.0
    """The probabilities of those moves."""
    after_early: tuple[float, float, float, float, float] = (0.1, 0.1, 0.3, 0.25, 0.25)
    """Those of the moves from RUN to SHORT_PAUSE."""


def with_odds_seen(rhythm: Rhythm, moves: Floats) -> Rhythm:
    """The rhythm with its odds drawn towards these counts of each move."""
    given = np.array([0, rhythm.surprise, rhythm.early, rhythm.dropped, rhythm.late])
    odds = (moves[:RUN] + _PRIOR_BEATS * given) / (moves[:RUN].sum() + _PRIOR_BEATS)
    after = moves[RUN:] + _PRIOR_EARLY_BEATS * np.array(rhythm.after_early)
    _, surprise, early, dropped, late = odds.tolist()
    after_early = tuple((after / after.sum()).tolist())
    return rhythm._replace(
        surprise=surprise, early=early, dropped=dropped, late=late, after_early=after_early
    )


@subroutine
def bell(x: Any) -> Any:
    """Student's t with three degrees of freedom: heavy tails without an exponential."""
    base = np.float32(1) + x * x * np.float32(1 / 3)
    return np.float32(0.3676) / (base * base)


def fresh_density(rhythm: Rhythm) -> Floats:
    """Return a table over the logarithm of an interval, with the typical one in the middle."""
    cells = np.arange(2 * GRID_REACH + 1)
    table = _HABIT_PRIOR * bell((cells - GRID_REACH) * GRID / rhythm.spread) / rhythm.spread
    if len(rhythm.habits_s):
        centres = np.log(rhythm.habits_s[:, None] / rhythm.typical_s) / GRID + GRID_REACH
        near = centres.astype(np.int64) + np.arange(-8, 10)
        inside = (near >= 0) & (near < len(cells))
        bumps = bell((near - centres) * GRID / _HABIT_WIDTH) / _HABIT_WIDTH
        table += np.bincount(near[inside], bumps[inside], len(cells))
    return np.asarray(table / (_HABIT_PRIOR + len(rhythm.habits_s)))


@subroutine
def event_densities(periods: float, jitter: float) -> tuple[float, float, float]:
    """Of EARLY, DROPPED and LATE, for an interval of so many periods."""
    return (
        _between(periods, _COUPLING[0], _COUPLING[1]),
        _near(periods, 2.0, 2 * jitter),
        _between(periods, _LATE[0], _LATE[1]),
    )


@subroutine
def after_early_densities(
    periods: float, coupling: float, jitter: float
) -> tuple[float, float, float, float]:
    """Of RUN, FULL_PAUSE, RESET and SHORT_PAUSE, after a beat that came at `coupling` of the period."""
    return (
        _near(periods, coupling, 2 * jitter * coupling),
        _near(periods, 2 - coupling, 2 * jitter),
        _near(periods, 1.0, 1.3 * jitter),
        _between(periods, 1.0, 2 - coupling),
    )


@subroutine
def _near(periods: float, centre: float, scale: float) -> float:
    return periods * float(bell(np.float32((periods - centre) / scale))) / scale


@subroutine
def _between(periods: float, low: float, high: float) -> float:
    return periods / (high - low) if low < periods < high else 0.0
