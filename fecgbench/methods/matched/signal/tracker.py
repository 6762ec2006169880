"""Which candidate peaks are heartbeats: a hidden Markov model over a beat and the period that led to it.

Each candidate brings the log-likelihood ratio of "a beat is here" against noise, and the rhythm
brings a true density for the next interval. Both being in nats, a clear beat overrules the rhythm,
as does a clear absence, and the rhythm decides only where the signal cannot. Times are in seconds.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.methods.matched.signal.primitives import double
from fecgbench.methods.matched.signal.rhythm import (
    GRID,
    GRID_REACH,
    MOVES,
    Rhythm,
    after_early_densities,
    bell,
    event_densities,
    fresh_density,
)
from fecgbench.values import Floats, Indices, Mask

PEAK_WIDTH_S = 0.006
"""A candidate stands for the beat times this close to it."""

# A beat's states: a slot for each earlier candidate that it may follow, and one for ending a pause.
_STATES = 24
_SLOTS = _PAUSED = _STATES - 1
_SILENCE_COST_PER_S = 5.0  # About what a track through pure noise loses, so faint tracks are not cut.
_START_COST = 6.0
_OUT_OF_REACH = 20.0  # Nats. No rhythm makes up for being this far behind.
_SAME_BEAT_S = 0.04  # Candidates this close are rival positions of one beat.
_LEAST_PROBABILITY = 0.05  # Less likely candidates are not worth sorting.


@dataclass(frozen=True, eq=False)
class Track:
    chosen: Indices
    """The candidates that are beats."""
    times_s: Floats
    probability: Floats
    """For each beat, that there is one."""
    evidence: float
    """Log-likelihood ratio of a heart with this rhythm against noise alone."""
    moves: Floats
    """How often each of the rhythm's moves is expected to have been made."""


class _Lattice(NamedTuple):
    """The forward pass. The pair (k, slot) is candidate k preceded by candidate first[k] + slot."""

    first: Indices
    slots: Indices
    log_period: Floats
    """For each state, the interval that it expects next. A pair expects its own."""
    fresh: Floats
    """The pair's density as a fresh interval."""
    gain: Floats
    """What turns a density of the pair into a share."""
    total: Floats
    """Log-likelihood ratio of all tracks up to a beat at k."""
    share: Floats
    """The part of that total which is in each state."""
    opened: Floats
    """The part in which a track starts at k, and the logarithm of that start."""
    log_start: Floats
    odd: Floats
    """For `_event_weights`. Periods are those of the likeliest way to k, which keeps the states few."""


_ON_TIME_SHARE, _PERIOD, _EARLY_SHARE, _EARLY_PERIOD, _COUPLING = range(5)


def track(times_s: Floats, log_ratios: Floats, duration_s: float, rhythm: Rhythm) -> Track:
    """Sum over all sequences of the sorted candidates, by the forward-backward algorithm."""
    if len(times_s) == 0:
        nothing = np.zeros(0)
        silence = -_SILENCE_COST_PER_S * duration_s
        return Track(np.zeros(0, np.int64), nothing, nothing, silence, np.zeros(MOVES))
    times_s = double(times_s)
    lattice, prior = _empty_lattice(times_s, rhythm), _prior(rhythm)
    _forward(times_s, double(log_ratios), fresh_density(rhythm), prior, lattice)
    final = lattice.total - _edge_cost(duration_s - times_s, rhythm)
    evidence = float(final.max() + np.log(np.exp(final - final.max()).sum()))
    probability, moves = np.zeros(len(times_s)), np.zeros(MOVES)
    worths = np.zeros_like(lattice.share), np.zeros((4, len(times_s)))
    _backward(times_s, np.exp(final - evidence), prior, lattice, *worths, probability, moves)
    chosen, pooled = _choose(times_s, probability, rhythm.shortest_s)
    return Track(chosen, times_s[chosen], pooled, evidence, moves)


def chance_evidence(log_ratios: Floats, duration_s: float) -> float:
    """The evidence for the same candidates as events without any rhythm: the likeliest Poisson process."""
    ratios = np.exp(log_ratios) * PEAK_WIDTH_S
    rate = 2.0
    for _ in range(8):  # Expectation-maximisation
        rate = (1 - 1 / (1 + rate * ratios)).sum() / duration_s
    return max(float(np.log1p(rate * ratios).sum()) - rate * duration_s, 0.0)


def _edge_cost(silence_s: Floats, rhythm: Rhythm) -> Floats:
    return np.asarray(_SILENCE_COST_PER_S * np.maximum(silence_s - rhythm.typical_s, 0.0))


class _Prior(NamedTuple):
    """The numbers of a rhythm that the kernels need, all of one type."""

    typical_s: float
    jitter: float
    spread: float
    pull: float
    surprise: float
    odds: tuple[float, ...]
    """The probabilities of the moves from EARLY to SHORT_PAUSE."""


def _prior(rhythm: Rhythm) -> _Prior:
    numbers = map(float, (rhythm.typical_s, rhythm.jitter, rhythm.spread, rhythm.pull, rhythm.surprise))
    return _Prior(
        *numbers, tuple(map(float, (rhythm.early, rhythm.dropped, rhythm.late, *rhythm.after_early)))
    )


def _empty_lattice(times: Floats, rhythm: Rhythm) -> _Lattice:
    stop = np.searchsorted(times, times - rhythm.shortest_s)
    first = np.maximum(np.searchsorted(times, times - rhythm.longest_s), stop - _SLOTS)
    log_period, fresh, gain, share = np.zeros((4, len(times), _STATES), np.float32)
    total, opened = np.zeros((2, len(times)))
    log_start = -_edge_cost(times, rhythm) - _START_COST
    odd = np.zeros((len(times), 5))
    odd[:, _PERIOD] = odd[:, _EARLY_PERIOD] = odd[:, _COUPLING] = rhythm.typical_s
    return _Lattice(first, stop - first, log_period, fresh, gain, total, share, opened, log_start, odd)


@subroutine
def _log_sum(a: float, b: float) -> float:
    high, low = (a, b) if a > b else (b, a)
    return high if low == -np.inf else high + math.log1p(math.exp(low - high))


@subroutine
def _event_weights(
    interval: float, fresh: float, odd: Floats, j: int, jitter: float, odds: tuple[float, ...]
) -> tuple[float, ...]:
    """Probability times density of the moves from EARLY to SHORT_PAUSE, after a beat at j."""
    early, dropped, late = event_densities(interval / odd[j, _PERIOD], jitter)
    run, full, reset, short = after_early_densities(
        interval / odd[j, _EARLY_PERIOD], odd[j, _COUPLING], jitter
    )
    return (
        odds[0] * early, odds[1] * dropped, odds[2] * late,
        odds[3] * run, odds[4] * fresh, odds[5] * full, odds[6] * reset, odds[7] * short,
    )  # fmt: skip


@kernel
def _forward(times: Floats, log_ratios: Floats, table: Floats, rhythm: _Prior, lattice: _Lattice) -> None:
    first, slots, log_period, fresh, gain, total, share, opened, log_start, odd = lattice
    odds = rhythm.odds
    eventful = odds[0] + odds[1] + odds[2]
    sharpness, steady = np.float32(1 / rhythm.jitter), (1 - rhythm.surprise - eventful) / rhythm.jitter
    ended, passed = -np.inf, 0
    for k in range(len(times)):
        while passed < first[k]:
            ended = _log_sum(ended, total[passed] + _SILENCE_COST_PER_S * times[passed])
            passed += 1
        resumed = ended - _SILENCE_COST_PER_S * times[k] - _START_COST
        top = log_start[k] = _log_sum(resumed, log_start[k])
        for slot in range(slots[k]):
            top = max(top, total[first[k] + slot])
        mass = opened[k] = np.exp(log_start[k] - top)
        best_early = best_pause = paused = early = 0.0
        pause_period = rhythm.typical_s
        for slot in range(slots[k]):
            j = first[k] + slot
            if total[j] - top < -_OUT_OF_REACH:
                continue
            near, interval = np.float32(0), times[k] - times[j]
            here = log_period[k, slot] = np.log(np.float32(interval / rhythm.typical_s))
            fresh[k, slot] = table[min(max(int(here / GRID + GRID_REACH + 0.5), 0), 2 * GRID_REACH)]
            for last in range(_STATES):
                near += share[j, last] * bell((here - log_period[j, last]) * sharpness)
            pull = rhythm.pull * max(1 - fresh[k, slot] * rhythm.spread / bell(np.float32(0)), 0.0)
            weight = gain[k, slot] = np.exp(np.float32(total[j] - top - pull)) * PEAK_WIDTH_S / interval
            on_time, was_early = odd[j, _ON_TIME_SHARE], odd[j, _EARLY_SHARE]
            density = steady * near + (opened[j] + rhythm.surprise * on_time) * fresh[k, slot]
            if eventful:
                moves = _event_weights(interval, fresh[k, slot], odd, j, rhythm.jitter, odds)
                density += was_early * (moves[3] + moves[4])
                to_early = weight * on_time * moves[0]
                blocked = weight * on_time * (moves[1] + moves[2])
                made_up = weight * was_early * (moves[5] + moves[6] + moves[7])
                early, paused = early + to_early, paused + blocked + made_up
                if to_early > best_early:
                    best_early, odd[k, _EARLY_PERIOD] = to_early, odd[j, _PERIOD]
                    odd[k, _COUPLING] = interval / odd[j, _PERIOD]
                if max(blocked, made_up) > best_pause:
                    best_pause = max(blocked, made_up)
                    pause_period = odd[j, _PERIOD if blocked > made_up else _EARLY_PERIOD]
            share[k, slot] = weight * density
            mass += weight * density
        share[k, _PAUSED], log_period[k, _PAUSED] = paused, np.log(pause_period / rhythm.typical_s)
        mass += paused + early
        likeliest = 0
        for state in range(_STATES):
            share[k, state] /= mass
            gain[k, state] /= mass
            likeliest = state if share[k, state] > share[k, likeliest] else likeliest
        opened[k] /= mass
        odd[k, _EARLY_SHARE], odd[k, _ON_TIME_SHARE] = early / mass, max(1 - opened[k] - early / mass, 0.0)
        odd[k, _PERIOD] = rhythm.typical_s * np.exp(log_period[k, likeliest])
        total[k] = top + np.log(mass) + log_ratios[k]


@kernel
def _backward(
    times: Floats,
    last: Floats,
    rhythm: _Prior,
    lattice: _Lattice,
    worth: Floats,
    worths: Floats,
    probability: Floats,
    counts: Floats,
) -> None:
    """Walk back from the end. A state's probability is its share times its worth to the beats after it."""
    first, slots, log_period, fresh, gain, total, share, opened, log_start, odd = lattice
    n = len(times)
    odds = rhythm.odds
    eventful = odds[0] + odds[1] + odds[2]
    sharpness, steady = np.float32(1 / rhythm.jitter), (1 - rhythm.surprise - eventful) / rhythm.jitter
    on_time_worth, early_worth, opened_worth, starts = worths[0], worths[1], worths[2], worths[3]
    resumed, passed = -np.inf, n - 1
    for k in range(n - 1, -1, -1):
        while k < first[passed]:
            if starts[passed] > 1e-9:
                cost = _SILENCE_COST_PER_S * times[passed] + _START_COST + log_start[passed]
                resumed = _log_sum(resumed, np.log(starts[passed]) - cost)
            passed -= 1
        ends = last[k] + np.exp(total[k] + _SILENCE_COST_PER_S * times[k] + resumed)
        starts[k] = opened[k] * (opened_worth[k] + ends)
        as_early = early_worth[k] + ends
        probability[k] = starts[k] + odd[k, _EARLY_SHARE] * as_early
        for state in range(_STATES):
            counts[0] += share[k, state] * worth[k, state]
            worth[k, state] += on_time_worth[k] + ends
            probability[k] += share[k, state] * worth[k, state]
        for slot in range(slots[k] if probability[k] > 1e-6 else 0):
            j, here, as_pair = first[k] + slot, log_period[k, slot], gain[k, slot] * worth[k, slot]
            if gain[k, slot] == 0:
                continue
            for state in range(_STATES):
                worth[j, state] += np.float32(as_pair * steady) * bell(
                    (here - log_period[j, state]) * sharpness
                )
            opened_worth[j] += as_pair * fresh[k, slot]
            on_time_worth[j] += as_pair * fresh[k, slot] * rhythm.surprise
            counts[1] += as_pair * fresh[k, slot] * rhythm.surprise * odd[j, _ON_TIME_SHARE]
            if eventful:
                moves = _event_weights(times[k] - times[j], fresh[k, slot], odd, j, rhythm.jitter, odds)
                early, paused = gain[k, slot] * as_early, gain[k, slot] * np.float64(worth[k, _PAUSED])
                ahead = (
                    early,
                    paused,
                    paused,
                    np.float64(as_pair),
                    np.float64(as_pair),
                    paused,
                    paused,
                    paused,
                )
                for move in range(3):
                    on_time_worth[j] += moves[move] * ahead[move]
                    counts[2 + move] += moves[move] * ahead[move] * odd[j, _ON_TIME_SHARE]
                for move in range(3, 8):
                    early_worth[j] += moves[move] * ahead[move]
                    counts[2 + move] += moves[move] * ahead[move] * odd[j, _EARLY_SHARE]


def _choose(times: Floats, probability: Floats, shortest_s: float) -> tuple[Indices, Floats]:
    """Return the beats with the best expected F1: the likeliest first, each barring those too close to it."""
    likely = np.flatnonzero(probability > _LEAST_PROBABILITY)
    pooled = np.zeros(len(times))
    order = likely[np.argsort(-probability[likely])]
    _pool(times, probability, order, float(shortest_s), np.zeros(len(times), bool), pooled)
    falling = np.sort(pooled[pooled > 0])[::-1]
    half_f1 = np.cumsum(falling) / (np.arange(1, len(falling) + 1) + probability.sum())
    chosen = np.flatnonzero(pooled > half_f1.max(initial=0))
    return chosen, pooled[chosen]


@kernel
def _pool(
    times: Floats, probability: Floats, order: Indices, shortest_s: float, barred: Mask, pooled: Floats
) -> None:
    """Give each candidate in turn the probability of its rival positions, unless a likelier one is near."""
    for k in order:
        if barred[k]:
            continue
        other, total = k, 0.0
        while other > 0 and times[other - 1] >= times[k] - shortest_s:
            other -= 1
        while other < len(times) and times[other] < times[k] + shortest_s:
            barred[other] = True
            if times[k] - _SAME_BEAT_S <= times[other] < times[k] + _SAME_BEAT_S:
                total += probability[other]
            other += 1
        pooled[k] = min(total, 1.0)
