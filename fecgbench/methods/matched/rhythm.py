"""The prior on a heart's rhythm: when the next beat comes, given the beats before it.

From one beat to the next the heart makes one of these *moves*:

    STEADY          one period later, give or take the jitter
    NEW_RATE        after an interval that owes nothing to the last one
    EARLY           a premature beat
    DROPPED         two periods later, as in heart block
    LATE            after the shorter pause that follows a blocked premature beat

After a premature beat, it makes one of these:

    RUN             another as early, which starts a tachycardia
    EARLY_NEW_RATE  as NEW_RATE
    FULL_PAUSE      a compensatory pause, after which the heart is back in phase
    RESET           one period later
    SHORT_PAUSE     between those two

Its *period* is the interval that it would keep if left alone. The period outlasts a premature or a
dropped beat, so each of those is one event and not several changes of rate.
Times are in seconds, and densities are per second.

To expect other rates, or other probabilities of these moves, make another `RhythmModel`: the fetal
ones are in `track.py`. To change when a move's beat is expected, edit its density here.
`tracker.py` only sums over what these densities allow.
"""

from typing import Any, NamedTuple

import numpy as np

from fecgbench.dsp.compiled import subroutine
from fecgbench.values import Floats

STEADY, NEW_RATE, EARLY, DROPPED, LATE, RUN, EARLY_NEW_RATE, FULL_PAUSE, RESET, SHORT_PAUSE, MOVES = range(11)
SURPRISES = [NEW_RATE, LATE, EARLY_NEW_RATE]
"""The moves whose time nothing before them foretells."""

TABLE_STEP_S = 0.004  # Structure: the resolution of `interval_table`, a sample at the search rate.
_EARLIEST, _LATEST_EARLY = 0.35, 0.9  # Physiology: when a premature beat comes, in periods.
_SHORTEST_LATE, _LONGEST_LATE = 1.1, 1.9  # Physiology: the pause after a blocked one, in periods.
_HABIT_WIDTH = 0.025  # Physiology: an interval that recurs, as in bigeminy, does so to within this share.
_HABIT_PRIOR = 40  # Fitted on transplant: so many known intervals weigh as much as the broad density.
# Fitted on transplant: the number of beats, and of premature ones, that the given probabilities count as.
_PRIOR_BEATS, _PRIOR_EARLY_BEATS = 30, 3
_LARGEST_JITTER = 0.06  # Physiology: a larger change of interval is a change of period.


class RhythmModel(NamedTuple):
    """A prior on a heart's intervals. The next is close to the last, unless a rarer move is made."""

    jitter: float
    """The scale of the change from one interval to the next, as a share of the interval."""
    new_rate: float
    """The probability of NEW_RATE."""
    typical_s: float
    """The median interval after NEW_RATE, and at the start of a track."""
    spread: float
    """The scale of that interval's logarithm."""
    shortest_s: float
    """The refractory period."""
    longest_s: float
    """A longer silence ends the track, and another may start."""
    candidates_per_beat: int = 4
    """How many peaks are worth offering. A steady rhythm can use peaks that lie below the noise."""
    pull: float = 0.0
    """The most that a beat costs, in nats, for an interval far from the typical one.

    Without it, a faint heart would be explained as well by every second beat.
    """
    memory: float = 0.0
    """The weight of the period before it, against the last interval, in the period. See `next_period`."""
    habits_s: Floats = np.zeros(0)
    """Intervals that this heart has shown. NEW_RATE tends to repeat them."""
    early: float = 0.0
    dropped: float = 0.0
    late: float = 0.0
    """The probabilities of EARLY, DROPPED and LATE. STEADY has what is left."""
    after_early: tuple[float, float, float, float, float] = (0.1, 0.1, 0.3, 0.25, 0.25)
    """The probabilities of the moves from RUN to SHORT_PAUSE."""


def with_moves_seen(rhythm: RhythmModel, moves: Floats) -> RhythmModel:
    """Return the rhythm with the probability of each move drawn towards how often it was made."""
    given = np.array([0, rhythm.new_rate, rhythm.early, rhythm.dropped, rhythm.late])
    shares = (moves[:RUN] + _PRIOR_BEATS * given) / (moves[:RUN].sum() + _PRIOR_BEATS)
    after = moves[RUN:] + _PRIOR_EARLY_BEATS * np.array(rhythm.after_early)
    _, new_rate, early, dropped, late = shares.tolist()
    after_early = tuple((after / after.sum()).tolist())
    return rhythm._replace(
        new_rate=new_rate, early=early, dropped=dropped, late=late, after_early=after_early
    )


def interval_table(rhythm: RhythmModel) -> tuple[Floats, Floats]:
    """Tabulate what depends on an interval alone, in steps of TABLE_STEP_S from zero to the longest.

    Returns
    -------
    density : array
        The density of the interval after NEW_RATE: a broad bell, and a narrow one at each habit.
    discount : array
        The factor, at most one, by which the rhythm's pull weighs any move over that interval.
    """
    intervals_s = TABLE_STEP_S * np.arange(rhythm.longest_s / TABLE_STEP_S + 2).clip(1)
    logs = np.log(intervals_s / rhythm.typical_s)
    density = bell(logs / rhythm.spread) / rhythm.spread
    discount = np.exp(-rhythm.pull * (1 - density * rhythm.spread / bell(0.0)))
    if len(rhythm.habits_s):
        habits, counts = np.unique(np.log(rhythm.habits_s / rhythm.typical_s).round(2), return_counts=True)
        recurring = counts @ bell((logs - habits[:, None]) / _HABIT_WIDTH) / _HABIT_WIDTH
        density = (_HABIT_PRIOR * density + recurring) / (_HABIT_PRIOR + counts.sum())
    return density / intervals_s, discount


@subroutine
def bell(x: Any) -> Any:
    """Return the density of Student's t with three degrees of freedom: heavy tails, and no exponential."""
    base = np.float32(1) + x * x * np.float32(1 / 3)
    return np.float32(0.3676) / (base * base)


@subroutine
def next_period(interval: float, previous: float, memory: float) -> float:
    """Return the period after an interval, given the period before it.

    A small change is partly the error of timing a beat, so the period follows only part of it.
    """
    change = previous - interval
    return interval + memory * change if abs(change) < _LARGEST_JITTER * interval else interval


@subroutine
def steady_density(interval: Any, rate: Any, sharpness: Any) -> Any:
    """Return the density of an interval under STEADY, from the reciprocals of the period and the jitter."""
    return rate * sharpness * bell((interval * rate - np.float32(1)) * sharpness)


@subroutine
def event_densities(interval: float, period: float, jitter: float) -> tuple[float, float, float]:
    """Return the densities of an interval under EARLY, DROPPED and LATE."""
    return (
        _between(interval, _EARLIEST * period, _LATEST_EARLY * period),
        _near(interval, 2 * period, 2 * jitter * period),
        _between(interval, _SHORTEST_LATE * period, _LONGEST_LATE * period),
    )


@subroutine
def after_early_densities(
    interval: float, period: float, coupling: float, jitter: float
) -> tuple[float, float, float, float]:
    """Return the densities under RUN, FULL_PAUSE, RESET and SHORT_PAUSE.

    `coupling` is the interval that led to the premature beat.
    """
    return (
        _near(interval, coupling, 2 * jitter * coupling),
        _near(interval, 2 * period - coupling, 2 * jitter * period),
        _near(interval, period, 1.3 * jitter * period),
        _between(interval, period, 2 * period - coupling),
    )


@subroutine
def _near(interval: float, centre: float, scale: float) -> float:
    return bell((interval - centre) / scale) / scale  # type: ignore[no-any-return]


@subroutine
def _between(interval: float, low: float, high: float) -> float:
    return 1 / (high - low) if low < interval < high else 0.0
