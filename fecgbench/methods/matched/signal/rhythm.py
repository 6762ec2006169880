"""Which candidate peaks are heartbeats: a hidden Markov model whose state is the last two beats.

Each candidate brings the log-likelihood ratio of "a beat is here" against noise, and the rhythm
brings a true density for the next interval. Both being in nats, a clear beat overrules the rhythm,
and the rhythm decides only where the signal cannot. All times are in seconds.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats, Indices

_PEAK_WIDTH_S = 0.006  # A candidate stands for the beat times this close to it.
_SLOTS = 24  # How many earlier candidates may precede one.
_SILENCE_COST_PER_S = 5.0  # About what a track through pure noise loses, so faint tracks are not cut.
_START_COST = 6.0
_GRID = 0.02  # Of the table of fresh intervals, in their logarithm.
_GRID_REACH = 128
_HABIT_WIDTH = 0.025
_HABIT_PRIOR = 40  # This many intervals weigh as much as the broad density.
_SAME_BEAT_S = 0.04  # Candidates this close are rival positions of one beat.
_LEAST_PROBABILITY = 0.05  # Less likely candidates are not worth sorting.


class Rhythm(NamedTuple):
    """The next interval is close to the last one or, with probability `surprise`, drawn afresh."""

    jitter: float
    """Scale of the relative change from one interval to the next."""
    surprise: float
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
    """Intervals that this heart has shown. Fresh ones tend to repeat them, as in bigeminy or block."""


@dataclass(frozen=True, eq=False)
class Track:
    chosen: Indices
    """The candidates that are beats."""
    times_s: Floats
    probability: Floats
    """For each beat, that there is one."""
    evidence: float
    """Log-likelihood ratio of a heart with this rhythm against noise alone."""


class _Lattice(NamedTuple):
    """The forward pass. The pair (k, slot) is candidate k preceded by candidate first[k] + slot."""

    first: Indices
    slots: Indices
    log_interval: Floats
    fresh: Floats
    """The pair's density as a fresh interval."""
    entry: Floats
    """The pair's density given all that came before."""
    total: Floats
    """Log-likelihood ratio of all tracks up to a beat at k."""
    share: Floats
    """The part of that total which came by each pair."""
    opened: Floats
    """The part of it in which a track starts at k, and the logarithm of that start."""
    log_start: Floats


def track(times_s: Floats, log_ratios: Floats, duration_s: float, rhythm: Rhythm) -> Track:
    """Sum over all sequences of the sorted candidates, by the forward-backward algorithm."""
    if len(times_s) == 0:
        return Track(np.zeros(0, np.int64), np.zeros(0), np.zeros(0), -_SILENCE_COST_PER_S * duration_s)
    probability, evidence = _posterior(times_s, log_ratios, duration_s, rhythm)
    chosen, pooled = _choose(times_s, probability, rhythm.shortest_s)
    return Track(chosen, times_s[chosen], pooled, evidence)


@kernel
def chance_evidence(log_ratios: Floats, duration_s: float) -> float:
    """The evidence for the same candidates as events without any rhythm: the likeliest Poisson process."""
    ratios = np.exp(log_ratios) * _PEAK_WIDTH_S
    rate = 2.0
    for _ in range(8):  # Expectation-maximisation
        rate = (1 - 1 / (1 + rate * ratios)).sum() / duration_s
    return max(float(np.log1p(rate * ratios).sum()) - rate * duration_s, 0.0)


@kernel
def _density(x: np.float32) -> np.float32:
    """Student's t with three degrees of freedom: heavy tails without an exponential."""
    base = np.float32(1) + x * x * np.float32(1 / 3)
    return np.float32(0.3676) / (base * base)


@kernel
def _edge_cost(silence_s: float, rhythm: Rhythm) -> float:
    return _SILENCE_COST_PER_S * max(silence_s - rhythm.typical_s, 0.0)


@kernel
def _fresh_density(rhythm: Rhythm) -> Floats:
    """A table over the logarithm of an interval, with the typical one in the middle."""
    table = np.zeros(2 * _GRID_REACH + 1)
    total = _HABIT_PRIOR + len(rhythm.habits_s)
    for cell in range(len(table)):
        away = (cell - _GRID_REACH) * _GRID
        table[cell] = _HABIT_PRIOR / total * _density(np.float32(away / rhythm.spread)) / rhythm.spread
    for habit in rhythm.habits_s:
        centre = np.log(habit / rhythm.typical_s) / _GRID + _GRID_REACH
        for cell in range(max(0, int(centre) - 8), min(len(table), int(centre) + 10)):
            table[cell] += _density(np.float32((cell - centre) * _GRID / _HABIT_WIDTH)) / (
                _HABIT_WIDTH * total
            )
    return table


@kernel
def _empty_lattice(times: Floats, rhythm: Rhythm) -> _Lattice:
    n, table = len(times), _fresh_density(rhythm)
    stop = np.searchsorted(times, times - rhythm.shortest_s)
    first = np.maximum(np.searchsorted(times, times - rhythm.longest_s), stop - _SLOTS)
    log_interval, fresh, entry, share = np.zeros((4, n, _SLOTS), np.float32)
    for k in range(n):
        for slot in range(stop[k] - first[k]):
            log_interval[k, slot] = np.log(np.float32((times[k] - times[first[k] + slot]) / rhythm.typical_s))
            cell = int(log_interval[k, slot] / _GRID + _GRID_REACH + 0.5)
            fresh[k, slot] = table[min(max(cell, 0), len(table) - 1)]
    return _Lattice(
        first, stop - first, log_interval, fresh, entry, np.zeros(n), share, np.zeros(n), np.zeros(n)
    )


@kernel
def _forward(times: Floats, log_ratios: Floats, rhythm: Rhythm) -> _Lattice:
    lattice = _empty_lattice(times, rhythm)
    first, slots, log_interval, fresh, entry, total, share, opened, log_start = lattice
    sharpness, steady = np.float32(1 / rhythm.jitter), (1 - rhythm.surprise) / rhythm.jitter
    ended, passed = -np.inf, 0
    for k in range(len(times)):
        while passed < first[k]:
            ended = np.logaddexp(ended, total[passed] + _SILENCE_COST_PER_S * times[passed])
            passed += 1
        resumed = ended - _SILENCE_COST_PER_S * times[k] - _START_COST
        top = log_start[k] = np.logaddexp(resumed, -_edge_cost(times[k], rhythm) - _START_COST)
        for slot in range(slots[k]):
            top = max(top, total[first[k] + slot])
        mass = opened[k] = np.exp(log_start[k] - top)
        for slot in range(slots[k]):
            j = first[k] + slot
            if total[j] - top < -20:  # Too far behind for any rhythm to make up.
                continue
            near, here = np.float32(0), log_interval[k, slot]
            for last in range(_SLOTS):
                near += share[j, last] * _density((here - log_interval[j, last]) * sharpness)
            entry[k, slot] = steady * near + (opened[j] + rhythm.surprise * (1 - opened[j])) * fresh[k, slot]
            pull = rhythm.pull * (1 - fresh[k, slot] * rhythm.spread / _density(np.float32(0)))
            weight = np.exp(np.float32(total[j] - top - pull)) * _PEAK_WIDTH_S / (times[k] - times[j])
            share[k, slot] = weight * entry[k, slot]
            mass += share[k, slot]
        for slot in range(slots[k]):
            share[k, slot] /= mass
        opened[k] /= mass
        total[k] = top + np.log(mass) + log_ratios[k]
    return lattice


@kernel
def _posterior(times: Floats, log_ratios: Floats, duration_s: float, rhythm: Rhythm) -> tuple[Floats, float]:
    """Walk back from the end, handing each pair's probability to the pairs that led to it."""
    first, slots, log_interval, fresh, entry, total, share, opened, log_start = _forward(
        times, log_ratios, rhythm
    )
    n = len(times)
    sharpness, steady = np.float32(1 / rhythm.jitter), np.float32((1 - rhythm.surprise) / rhythm.jitter)
    final = total - np.array([_edge_cost(duration_s - time, rhythm) for time in times])
    evidence = final.max() + np.log(np.exp(final - final.max()).sum())
    pairs, starts, probability = np.zeros((n, _SLOTS), np.float32), np.zeros(n), np.zeros(n)
    resumed, passed = -np.inf, n - 1
    for k in range(n - 1, -1, -1):
        while k < first[passed]:
            if starts[passed] > 1e-9:
                cost = _SILENCE_COST_PER_S * times[passed] + _START_COST + log_start[passed]
                resumed = np.logaddexp(resumed, np.log(starts[passed]) - cost)
            passed -= 1
        ends = np.exp(final[k] - evidence) + np.exp(total[k] + _SILENCE_COST_PER_S * times[k] + resumed)
        starts[k] += ends * opened[k]
        probability[k] = starts[k]
        for slot in range(slots[k]):
            pair = pairs[k, slot] + ends * share[k, slot]
            probability[k] += pair
            if pair < 1e-6:
                continue
            j, here = first[k] + slot, log_interval[k, slot]
            scale, surprised = np.float32(pair / entry[k, slot]), np.float32(rhythm.surprise * fresh[k, slot])
            starts[j] += scale * opened[j] * fresh[k, slot]
            for last in range(_SLOTS):
                density = steady * _density((here - log_interval[j, last]) * sharpness) + surprised
                pairs[j, last] += scale * share[j, last] * density
    return probability, evidence


@kernel
def _choose(times: Floats, probability: Floats, shortest_s: float) -> tuple[Indices, Floats]:
    """The beats with the best expected F1: the likeliest first, each barring those too close to it."""
    pooled = np.zeros(len(times))
    barred = np.zeros(len(times), np.bool_)
    likely = np.flatnonzero(probability > _LEAST_PROBABILITY)
    for k in likely[np.argsort(-probability[likely])]:
        if not barred[k]:
            pooled[k] = min(probability[_around(times, k, _SAME_BEAT_S)].sum(), 1.0)
            barred[_around(times, k, shortest_s)] = True
    falling = np.sort(pooled[pooled > 0])[::-1]
    half_f1 = np.cumsum(falling) / (np.arange(1, len(falling) + 1) + probability.sum())
    chosen = np.flatnonzero(pooled > (half_f1.max() if len(falling) else 0))
    return chosen, pooled[chosen]


@kernel
def _around(times: Floats, k: int, reach_s: float) -> slice:
    return slice(np.searchsorted(times, times[k] - reach_s), np.searchsorted(times, times[k] + reach_s))
