"""Following one heart: its shapes give candidates, a rhythm picks the beats, the beats give shapes."""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from fecgbench.methods.matched.fetus.heart import CLEAR, MIN_BEATS, REFRACTORY_S, STEADY_CHANGE, UNSEEN, Heart
from fecgbench.methods.matched.fetus.shapes import (
    Candidates,
    Sizes,
    find_candidates,
    learn_shape,
    learn_turning_shape,
)
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import best_nearby, distance_to_nearest, middle
from fecgbench.methods.matched.signal.qrs import look_of
from fecgbench.methods.matched.signal.rhythm import Rhythm, with_odds_seen
from fecgbench.methods.matched.signal.tracker import PEAK_WIDTH_S, chance_evidence, track
from fecgbench.methods.matched.signal.whitening import Whitened

OVERFIT = 10.0
"""Nats that each lead of a learnt shape gains on pure noise."""

SINUS = Rhythm(
    jitter=0.016,
    surprise=0.01,
    typical_s=0.43,
    spread=0.2,
    shortest_s=0.17,
    longest_s=1.5,
    candidates_per_beat=12,
    pull=2.5,
)
SLOW = SINUS._replace(
    typical_s=0.75, spread=0.3, shortest_s=0.4, longest_s=2.5, jitter=0.025, pull=0.0, dropped=0.1
)
FREE = Rhythm(jitter=0.04, surprise=0.5, typical_s=0.43, spread=0.3, shortest_s=REFRACTORY_S, longest_s=2.0)
# What is expected of a heart that has been found, until its own odds are known.
_FOUND = SINUS._replace(
    early=0.01, dropped=0.005, late=0.002, pull=1.0, shortest_s=REFRACTORY_S, longest_s=2.0
)
_LEAST_JITTER = 0.011  # About that of a healthy fetus, with the error of timing its beats.
_ALWAYS = 0.95  # The surprise of a rhythm that is nothing but its habits.
_PICKED = 3.5  # Times OVERFIT, when a search has also picked the noise that fits best.
_ODDS_ROUNDS = 3
_SETTLED = 0.02  # A change this small in the share of steady beats moves none.
_MEDIAN_CHANGE = 0.765  # Of a t distribution's scale.
_USUAL_RATES = 0.35  # In the logarithm: 100 to 200 bpm.
_SEARCH_CAP = 6.0  # While shapes are rough, a steady rhythm must count for more than a few large spikes.
_CAP = 12.0  # A look-alike comes at least once in a quarter of an hour.
_RIVAL_FROM_S = 0.07  # Closer peaks are the beat's own side lobes.
_SIDE_LOBES = _RIVAL_FROM_S * SEARCH_FS
_SHAPE_SLACK = 3.0  # Nats. A shape that fits an event this much worse than another has no claim to it.
_SIZE_NEIGHBOURS = 2.5  # Beats, as the deviation of a bell: sizes follow the mother's breathing.
_LEAST_SIZE_SPREAD, _LARGEST_SIZE_ERROR = 0.12, 0.5


def follow_seed(white: Whitened, candidates: Candidates, rhythm: Rhythm) -> Heart:
    return _track(white, [candidates], [1.0], rhythm, _SEARCH_CAP)


def refine(white: Whitened, heart: Heart, rhythm: Rhythm) -> Heart:
    """One round of the search: learn the shape, and track it."""
    if len(heart.positions) < MIN_BEATS:
        return heart
    shape = learn_shape(white, heart.positions, heart.probability)
    return follow_seed(white, find_candidates(white, shape), _at_rate_of(heart, rhythm))


def fit_heart(white: Whitened, heart: Heart, irregular: bool = True) -> Heart:
    """Learn the heart's shapes, its sizes and how often it does what, and track it by all of them."""
    if len(heart.positions) < MIN_BEATS:
        return heart
    kinds = [heart.take(members) for members in heart.members()]
    usual = learn_turning_shape(white, kinds[0].positions, kinds[0].probability)
    found = [find_candidates(white, usual, _sizes(kinds[0], is_turning=len(usual) > 1))]
    for kind in kinds[1:]:  # These were picked for being loud, so they answer to the noise around them.
        shape = learn_shape(white, kind.positions, kind.probability)
        found.append(find_candidates(white, shape, _sizes(kind), noise_between=heart.positions))
    shares = [len(kind.positions) / len(heart.positions) for kind in kinds]
    cap = _cap(found[0], heart)
    prior = _at_rate_of(heart, _FOUND if irregular else SINUS)
    for _ in range(_ODDS_ROUNDS if irregular else 1):
        before = heart
        heart = _track(white, found, shares, _learnt(prior, heart) if irregular else prior, cap)
        if len(heart.positions) < MIN_BEATS or abs(heart.odd_share - before.odd_share) < _SETTLED:
            break
    if irregular and heart.lacks_period and not heart.irregular:  # The intervals that recur may say more.
        free = FREE._replace(surprise=_ALWAYS, habits_s=np.diff(heart.positions) / SEARCH_FS)
        heart = max(heart, _track(white, found, shares, free, cap), key=lambda each: each.evidence)
    sharpness_hz, size = look_of(white.source, kinds[0].positions)
    is_fitted_noise = bool((heart.log_ratios - UNSEEN).sum() < _PICKED * OVERFIT * len(white.leads))
    return replace(heart, sharpness_hz=sharpness_hz, size=size, is_fitted_noise=is_fitted_noise)


settle = fit_heart


def _learnt(prior: Rhythm, heart: Heart) -> Rhythm:
    intervals_s = np.diff(heart.positions) / SEARCH_FS
    changes = np.abs(np.diff(np.log(intervals_s)))
    jitter = np.clip(middle(changes[changes < STEADY_CHANGE]) / _MEDIAN_CHANGE, _LEAST_JITTER, FREE.jitter)
    rhythm = with_odds_seen(prior, heart.moves)._replace(jitter=float(jitter))
    if not heart.irregular:
        return rhythm
    # Only peaks that stand on their own can be beats, and the intervals that recur are the rhythm.
    return rhythm._replace(
        habits_s=intervals_s, pull=FREE.pull, spread=FREE.spread, candidates_per_beat=FREE.candidates_per_beat
    )


def _at_rate_of(heart: Heart, rhythm: Rhythm) -> Rhythm:
    """A faint track may be every second beat, so only a clear one sets an unusual rate."""
    typical_s = middle(np.diff(heart.positions)) / SEARCH_FS
    is_usual = abs(np.log(typical_s / rhythm.typical_s)) < _USUAL_RATES
    return rhythm._replace(typical_s=typical_s) if is_usual or middle(heart.log_ratios) > CLEAR else rhythm


def _sizes(heart: Heart, is_turning: bool = False) -> Sizes:
    """From the beats that show. One that the rhythm filled in says nothing of their size."""
    weights = heart.log_ratios.clip(0.1, CLEAR)
    sizes = heart.amplitudes / np.average(heart.amplitudes, weights=weights)
    sums, totals = ndimage.gaussian_filter1d([weights * sizes, weights], _SIZE_NEIGHBOURS)
    usual = ((sums + 1) / (totals + 1)).clip(0.01)
    errors = np.minimum(np.abs(sizes / usual - 1), _LARGEST_SIZE_ERROR)
    usual = np.ones(len(usual)) if is_turning else usual  # The shape then holds the size.
    return Sizes(
        heart.positions, usual, max(np.average(errors**2, weights=weights) ** 0.5, _LEAST_SIZE_SPREAD)
    )


def _cap(candidates: Candidates, heart: Heart) -> float:
    """The most that a peak can prove, given how often look-alikes come when the heart cannot beat."""
    level = np.quantile(heart.log_ratios, 0.75) * 0.4
    # A beat that the rhythm put in may not be there, and its rival may be the early beat that is.
    beats = heart.positions[heart.log_ratios >= min(level, heart.log_ratios.max())]
    gaps_s = distance_to_nearest(candidates.positions[candidates.log_ratios > level], beats) / SEARCH_FS
    rivals = np.count_nonzero((gaps_s > _RIVAL_FROM_S) & (gaps_s < REFRACTORY_S))
    rivals_per_s = rivals / (2 * (REFRACTORY_S - _RIVAL_FROM_S) * len(beats))
    return float(-np.log(rivals_per_s * PEAK_WIDTH_S + np.exp(-_CAP)))


def _track(
    white: Whitened, found: list[Candidates], shares: list[float], rhythm: Rhythm, cap: float
) -> Heart:
    positions = np.concatenate([each.positions for each in found])
    log_ratios = np.concatenate(
        [each.log_ratios + np.log(share) for each, share in zip(found, shares, strict=True)]
    )
    order = np.argsort(positions, kind="stable")
    if len(found) > 1:
        order = order[best_nearby(positions[order], log_ratios[order], _SIDE_LOBES, _SHAPE_SLACK)]
    duration_s = len(white.surprise) / SEARCH_FS
    most = int(rhythm.candidates_per_beat * duration_s / rhythm.typical_s)
    if len(order) > most:
        order = order[log_ratios[order] >= np.partition(log_ratios[order], -most)[-most]]
    capped = np.minimum(log_ratios[order], cap) - np.log1p(np.exp(-np.abs(log_ratios[order] - cap)))
    best = track(positions[order] / SEARCH_FS, capped, duration_s, rhythm)
    chance = chance_evidence(
        capped[best_nearby(positions[order], log_ratios[order], _SIDE_LOBES, 0.0)], duration_s
    )
    chance = max(chance + OVERFIT, OVERFIT * len(white.leads) * len(found))
    chosen = order[best.chosen]
    amplitudes = np.concatenate([each.amplitudes for each in found])
    kinds = np.repeat(np.arange(len(found)), [len(each.positions) for each in found])
    return Heart(
        positions[chosen],
        best.probability,
        log_ratios[chosen],
        amplitudes[chosen],
        kinds[chosen],
        best.evidence / duration_s,
        (best.evidence - chance) / duration_s,
        best.moves,
        duration_s,
    )
