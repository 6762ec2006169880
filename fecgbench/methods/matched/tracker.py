"""Which candidate peaks are heartbeats: a hidden Markov model over a beat and the period that led to it.

Each candidate brings the log-likelihood ratio of "a beat is here" against noise, and the rhythm
(`rhythm.py`) brings a true density for the next interval. Both being in nats, a clear beat overrules
the rhythm, as does a clear absence, and the rhythm decides only where the signal cannot.
Times are in seconds.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.methods.matched.primitives import double
from fecgbench.methods.matched.rhythm import (
    EARLY,
    MOVES,
    NEW_RATE,
    RUN,
    STEADY,
    TABLE_STEP_S,
    RhythmModel,
    after_early_densities,
    event_densities,
    interval_table,
    next_period,
    steady_density,
)
from fecgbench.values import Floats, Indices, Mask

PEAK_WIDTH_S = 0.006  # Structure: a candidate stands for the beat times this close to it.

# Structure: a beat has a state for each earlier candidate that it may follow.
_STATES = 24
_SLOTS = _PAUSED = _STATES - 1  # Structure: the last state ends a pause.
_SILENCE_COST_PER_S = 5.0  # Fitted on set A: what a track through noise loses, so faint ones are not cut.
_START_COST = 6.0  # Fitted on set A: in nats, for starting a track.
_OUT_OF_REACH = math.exp(-20)  # Structure: no rhythm makes up for being this much less likely.
_RESCALE_NATS = 100.0  # Structure: keeps likelihoods within the range of a float.
_SAME_BEAT_S = 0.04  # Physiology: candidates within a QRS complex are rival positions of one beat.
_LEAST_PROBABILITY = 0.05  # Structure: less likely candidates are never chosen, and not worth sorting.


@dataclass(frozen=True, eq=False)
class TrackedBeats:
    """The candidates that `track` takes for beats."""

    chosen: Indices
    """Their places among the candidates."""
    times_s: Floats
    probability: Floats
    """For each beat, the probability that there is one."""
    evidence: float
    """The log-likelihood ratio of a heart with this rhythm against noise alone."""
    moves: Floats
    """How often each of the rhythm's moves is expected to have been made."""


def track(times_s: Floats, log_ratios: Floats, duration_s: float, rhythm: RhythmModel) -> TrackedBeats:
    """Choose the heartbeats among candidate peaks, summing over all sequences by forward-backward.

    Parameters
    ----------
    times_s : array, shape (candidates,)
        In rising order.
    log_ratios : array, shape (candidates,)
        For each candidate, the log-likelihood ratio of a beat against noise, in nats.
    duration_s : float
        The length of the signal. Silence before the first beat and after the last counts against a track.
    rhythm : RhythmModel
        The prior on the intervals.
    """
    if len(times_s) == 0:
        nothing = np.zeros(0)
        silence = -_SILENCE_COST_PER_S * duration_s
        return TrackedBeats(np.zeros(0, np.int64), nothing, nothing, silence, np.zeros(MOVES))
    times_s = double(times_s)
    prior, lattice = _prior(rhythm), _empty_lattice(times_s, rhythm)
    _forward(times_s, double(log_ratios), prior, lattice, np.zeros(len(times_s)))
    endings = lattice.total - _edge_cost(duration_s - times_s, rhythm)
    evidence = float(endings.max() + np.log(np.exp(endings - endings.max()).sum()))
    probability, moves = np.zeros(len(times_s)), np.zeros(MOVES)
    worth = _Worth(np.zeros(lattice.share.shape, np.float32), *np.zeros((4, len(times_s))))
    _backward(times_s, np.exp(endings - evidence), prior, lattice, worth, probability, moves)
    chosen, pooled = _choose(times_s, probability, rhythm.shortest_s)
    return TrackedBeats(chosen, times_s[chosen], pooled, evidence, moves)


def chance_evidence(log_ratios: Floats, duration_s: float) -> float:
    """Return the evidence for the candidates as events without any rhythm: the likeliest Poisson process."""
    ratios = np.exp(log_ratios) * PEAK_WIDTH_S
    rate = 2.0
    for _ in range(8):  # Expectation-maximisation
        rate = float(ratios @ (1 / (1 / rate + ratios))) / duration_s + 1e-12
    return max(float(np.log1p(rate * ratios).sum()) - rate * duration_s, 0.0)


class _Prior(NamedTuple):
    """A rhythm in the fixed types that the kernels take."""

    typical_s: float
    jitter: float
    memory: float
    steady: float
    new_rate: float
    events: tuple[float, ...]
    """The probabilities of the moves from EARLY to SHORT_PAUSE."""
    has_events: bool
    new_rate_density: Floats
    discount: Floats
    """The two rows of `interval_table`."""
    silence_cost_per_s: float
    start_cost: float


def _prior(rhythm: RhythmModel) -> _Prior:
    events = tuple(map(float, (rhythm.early, rhythm.dropped, rhythm.late, *rhythm.after_early)))
    any_event = sum(events[: RUN - EARLY])
    return _Prior(
        float(rhythm.typical_s),
        float(rhythm.jitter),
        float(rhythm.memory),
        1.0 - rhythm.new_rate - any_event,
        float(rhythm.new_rate),
        events,
        any_event > 0,
        *interval_table(rhythm),
        _SILENCE_COST_PER_S,
        _START_COST,
    )


class _Lattice(NamedTuple):
    """What the forward pass finds for each candidate k, taken as a beat.

    The state (k, slot) is candidate k preceded by candidate first[k] + slot. The tracks that reach k
    are shared out among its states, those that start at k, and those in which k is premature.
    """

    first: Indices
    slots: Indices
    """How many candidates k may follow."""
    total: Floats
    """The log-likelihood ratio of all tracks up to k."""
    log_start: Floats
    """That of the tracks that start at k, before k's own ratio."""
    share: Floats
    """Candidates × states: the part of the total that is in each state."""
    rate: Floats
    """Candidates × states: one over the period."""
    gain: Floats
    """Candidates × states: what turns the density of a move into a share. Zero if it is out of reach."""
    start_share: Floats
    early_share: Floats
    on_time_share: Floats
    """The parts in which a track starts at k, in which k is premature, and the rest."""
    likeliest_period: Floats
    early_period: Floats
    coupling: Floats
    """The period if k is on time; if it is premature, the period and the interval that led to k.

    The rarer moves start from these, which belong to the likeliest way to k. That keeps the states few.
    """


class _Worth(NamedTuple):
    """What the backward pass finds: a share of the lattice times its worth is a posterior probability."""

    state: Floats
    start: Floats
    early: Floats
    on_time: Floats
    start_probability: Floats


def _empty_lattice(times: Floats, rhythm: RhythmModel) -> _Lattice:
    stop = times.searchsorted(times - rhythm.shortest_s)
    first = np.maximum(times.searchsorted(times - rhythm.longest_s), stop - _SLOTS)
    return _Lattice(
        first,
        stop - first,
        np.empty(len(times)),
        -_edge_cost(times, rhythm) - _START_COST,
        *np.zeros((3, len(times), _STATES), np.float32),
        *np.empty((3, len(times))),
        *np.full((3, len(times)), float(rhythm.typical_s)),
    )


def _edge_cost(silence_s: Floats, rhythm: RhythmModel) -> Floats:
    return np.asarray(_SILENCE_COST_PER_S * np.maximum(silence_s - rhythm.typical_s, 0.0))


@subroutine
def _log_sum(a: float, b: float) -> float:
    high, low = (a, b) if a > b else (b, a)
    return high + math.log1p(math.exp(low - high)) if low > high - 30 else high


@subroutine
def _event_weights(
    interval: float,
    new_rate_density: float,
    periods: tuple[float, float, float],
    jitter: float,
    events: tuple[float, ...],
) -> tuple[float, ...]:
    """Return probability times density for each move from EARLY to SHORT_PAUSE."""
    period, early_period, coupling = periods
    early, dropped, late = event_densities(interval, period, jitter)
    run, full, reset, short = after_early_densities(interval, early_period, coupling, jitter)
    return (
        events[0] * early, events[1] * dropped, events[2] * late,
        events[3] * run, events[4] * new_rate_density, events[5] * full, events[6] * reset, events[7] * short,
    )  # fmt: skip


@kernel
def _forward(times: Floats, log_ratios: Floats, prior: _Prior, lattice: _Lattice, scaled: Floats) -> None:
    """Fill the lattice in order of time. `scaled` is room for exp(total - origin)."""
    first, slots, total, log_start, share, rate, gain = lattice[:7]
    start_share, early_share, on_time_share, likeliest_period, early_period, coupling = lattice[7:]
    sharpness = np.float32(1 / prior.jitter)
    ended, passed, origin = -np.inf, 0, 0.0
    for k in range(len(times)):
        # A track may start here, after silence since the signal began or since another track ended.
        while passed < first[k]:
            ended = _log_sum(ended, total[passed] + prior.silence_cost_per_s * times[passed])
            passed += 1
        resumed = ended - prior.silence_cost_per_s * times[k] - prior.start_cost
        top = log_start[k] = _log_sum(resumed, log_start[k])
        for j in range(first[k], first[k] + slots[k]):
            top = max(top, total[j])
        if abs(top - origin) > _RESCALE_NATS:
            origin = top
            for j in range(first[k], k):
                scaled[j] = math.exp(total[j] - origin)
        to_top = math.exp(origin - top)

        mass = started = math.exp(log_start[k] - top)
        early = paused = best_early = best_pause = 0.0
        pause_period = prior.typical_s
        for slot in range(slots[k]):
            j = first[k] + slot
            if scaled[j] * to_top < _OUT_OF_REACH:
                continue
            interval = times[k] - times[j]
            cell, steady = int(interval / TABLE_STEP_S + 0.5), np.float32(0)
            for state in range(_STATES):
                steady += share[j, state] * steady_density(np.float32(interval), rate[j, state], sharpness)
            weight, at_new_rate = scaled[j] * to_top * prior.discount[cell], prior.new_rate_density[cell]
            density = (
                prior.steady * steady + (start_share[j] + prior.new_rate * on_time_share[j]) * at_new_rate
            )
            if prior.has_events:
                periods = likeliest_period[j], early_period[j], coupling[j]
                moves = _event_weights(interval, at_new_rate, periods, prior.jitter, prior.events)
                density += early_share[j] * (moves[3] + moves[4])
                to_early = weight * on_time_share[j] * moves[0]
                blocked = weight * on_time_share[j] * (moves[1] + moves[2])
                made_up = weight * early_share[j] * (moves[5] + moves[6] + moves[7])
                early, paused = early + to_early, paused + blocked + made_up
                if to_early > best_early:
                    best_early, early_period[k], coupling[k] = to_early, likeliest_period[j], interval
                if max(blocked, made_up) > best_pause:
                    best_pause = max(blocked, made_up)
                    pause_period = likeliest_period[j] if blocked > made_up else early_period[j]
            share[k, slot], gain[k, slot] = PEAK_WIDTH_S * weight * density, PEAK_WIDTH_S * weight
            rate[k, slot] = 1 / next_period(interval, likeliest_period[j], prior.memory)
            mass += PEAK_WIDTH_S * weight * density
        share[k, _PAUSED], rate[k, _PAUSED] = PEAK_WIDTH_S * paused, 1 / pause_period
        mass += PEAK_WIDTH_S * (paused + early)

        likeliest, largest = _PAUSED, np.float32(0)
        for state in range(_STATES):
            share[k, state] /= mass
            gain[k, state] /= mass
        for state in range(_STATES):
            if share[k, state] > largest:
                likeliest, largest = state, share[k, state]
        likeliest_period[k] = 1 / rate[k, likeliest]
        start_share[k], early_share[k] = started / mass, PEAK_WIDTH_S * early / mass
        on_time_share[k] = max(1 - start_share[k] - early_share[k], 0.0)
        total[k] = top + math.log(mass) + log_ratios[k]
        scaled[k] = math.exp(total[k] - origin)


@kernel
def _backward(
    times: Floats,
    is_last: Floats,
    prior: _Prior,
    lattice: _Lattice,
    worth: _Worth,
    probability: Floats,
    counts: Floats,
) -> None:
    """Walk back from the end, and fill each candidate's `probability` and each move's expected count.

    `is_last` is the probability that a candidate is the last beat of all.
    """
    first, slots, total, log_start, share, rate, gain = lattice[:7]
    start_share, early_share, on_time_share, likeliest_period, early_period, coupling = lattice[7:]
    sharpness = np.float32(1 / prior.jitter)
    state_worth, start_worth, early_worth, on_time_worth, starts = worth
    resumed, passed = -np.inf, len(times) - 1
    for k in range(len(times) - 1, -1, -1):
        # The track may end here, before the signal does or before another track starts.
        while k < first[passed]:
            if starts[passed] > 1e-9:
                cost = prior.silence_cost_per_s * times[passed] + prior.start_cost + log_start[passed]
                resumed = _log_sum(resumed, math.log(starts[passed]) - cost)
            passed -= 1
        ends = is_last[k] + math.exp(total[k] + prior.silence_cost_per_s * times[k] + resumed)
        starts[k] = start_share[k] * (start_worth[k] + ends)
        as_early, as_on_time, steady = early_worth[k] + ends, on_time_worth[k] + ends, np.float32(0)
        for state in range(_STATES):
            steady += share[k, state] * state_worth[k, state]
        counts[STEADY] += steady
        probability[k] = starts[k] + early_share[k] * as_early + on_time_share[k] * as_on_time + steady
        if probability[k] < 1e-6:
            continue

        for slot in range(slots[k]):
            if gain[k, slot] == 0:
                continue
            j, interval = first[k] + slot, times[k] - times[first[k] + slot]
            to_state = gain[k, slot] * (state_worth[k, slot] + as_on_time)
            for state in range(_STATES):
                density = steady_density(np.float32(interval), rate[j, state], sharpness)
                state_worth[j, state] += np.float32(to_state * prior.steady) * density
            at_new_rate = prior.new_rate_density[int(interval / TABLE_STEP_S + 0.5)]
            start_worth[j] += to_state * at_new_rate
            on_time_worth[j] += to_state * at_new_rate * prior.new_rate
            counts[NEW_RATE] += to_state * at_new_rate * prior.new_rate * on_time_share[j]
            if prior.has_events:
                periods = likeliest_period[j], early_period[j], coupling[j]
                moves = _event_weights(interval, at_new_rate, periods, prior.jitter, prior.events)
                to_early = gain[k, slot] * as_early
                to_pause = gain[k, slot] * (state_worth[k, _PAUSED] + as_on_time)
                ahead = to_early, to_pause, to_pause, to_state, to_state, to_pause, to_pause, to_pause
                for move in range(EARLY, MOVES):
                    value = moves[move - EARLY] * ahead[move - EARLY]
                    if move < RUN:
                        on_time_worth[j] += value
                        counts[move] += value * on_time_share[j]
                    else:
                        early_worth[j] += value
                        counts[move] += value * early_share[j]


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
            if abs(times[other] - times[k]) < _SAME_BEAT_S:
                total += probability[other]
            other += 1
        pooled[k] = min(total, 1.0)
