"""Following one heart: its shapes give candidates, a rhythm picks the beats, the beats give shapes."""

import numpy as np
from scipy import ndimage

from fecgbench.methods.matched.fetus.heart import (
    CLEAR,
    MIN_TRACK_BEATS,
    REFRACTORY_S,
    Heart,
)
from fecgbench.methods.matched.fetus.priors import FOUND, FREE, LEARNT_PULL, SINUS
from fecgbench.methods.matched.fetus.shapes import (
    Candidates,
    Sizes,
    find_candidates,
    learn_shape,
    learn_turning_shape,
)
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import best_nearby, distance_to_nearest, quick_median
from fecgbench.methods.matched.signal.rhythm import RhythmModel, with_moves_seen
from fecgbench.methods.matched.signal.tracker import PEAK_WIDTH_S, chance_evidence, track
from fecgbench.methods.matched.signal.whitening import Whitened

OVERFIT = 10.0  # Fitted on set A: the nats that each lead of a learnt shape gains on pure noise.

_LEAST_JITTER = 0.011  # Physiology: that of a healthy fetus, with the error of timing its beats.
_STEADY_CHANGE = 0.12  # Physiology: sinus rhythm never changes an interval by a larger share.
_ALWAYS = 0.95  # Structure: the probability of a new rate, in a rhythm that is nothing but its habits.
_BARELY_SHOWS = -1.0  # Fitted on set A: below this margin, a heart still leans on the usual rate.
_MOVE_ROUNDS = 3  # Structure: bounds the time for learning how often each move is made.
_SETTLED = 0.02  # Structure: so small a change in the share of steady moves shifts no beat.
_MEDIAN_CHANGE = 0.765  # Structure: the median size of a t variable with three degrees of freedom.
_USUAL_RATES = 0.35  # Physiology: 100 to 200 bpm, in the logarithm.
_SEARCH_MAX_LOG_RATIO = 6.0  # Fitted on set A: for rough shapes, a rhythm must outweigh a few large spikes.
_MAX_LOG_RATIO = 12.0  # Fitted on transplant: noise looks like a beat at least once in a quarter of an hour.
_SIDE_LOBES_S = 0.07  # Physiology: peaks closer than a QRS complex is long belong to one event.
_SHAPE_SLACK = 3.0  # Fitted on transplant: a shape that fits an event so many nats worse has no claim to it.
_SIZE_NEIGHBOURS = 2.5  # Physiology: sizes follow the mother's breathing, over about so many beats.
# Fitted on transplant: the least spread of the beats' sizes, and the most that one beat adds to it.
_LEAST_SIZE_SPREAD, _LARGEST_SIZE_ERROR = 0.12, 0.2


def follow_seed(white: Whitened, candidates: Candidates, rhythm: RhythmModel) -> Heart:
    """Return the likeliest heart with this rhythm among the candidates of one rough shape."""
    return _track(white, [candidates], [1.0], rhythm, _SEARCH_MAX_LOG_RATIO)


def refine(white: Whitened, heart: Heart, rhythm: RhythmModel) -> Heart:
    """Learn the shape of the heart's beats, and track it again. This is one round of a search."""
    if len(heart.positions) < MIN_TRACK_BEATS:
        return heart
    shape = learn_shape(white, heart.positions, heart.probability)
    rhythm = rhythm._replace(pull=min(rhythm.pull, LEARNT_PULL))
    return follow_seed(white, find_candidates(white, shape), _at_rate_of(heart, rhythm))


def fit_heart(white: Whitened, heart: Heart, irregular: bool = True) -> Heart:
    """Learn a heart's shapes, sizes and rhythm from its beats, and track it again by all of them.

    Parameters
    ----------
    white : Whitened
        The leads without the mother.
    heart : Heart
        The beats so far, which may cover only part of the leads.
    irregular : bool
        Whether it may have premature, dropped and irregular beats. Otherwise it keeps sinus rhythm.
    """
    if len(heart.positions) < MIN_TRACK_BEATS:
        return heart
    kinds = [heart.take(members) for members in heart.members()]
    usual = learn_turning_shape(white, kinds[0].positions, kinds[0].probability)
    found = [find_candidates(white, usual, _sizes(kinds[0], is_turning=len(usual) > 1))]
    for kind in kinds[1:]:  # These were picked for being loud, so they answer to the noise around them.
        shape = learn_shape(white, kind.positions, kind.probability)
        found.append(find_candidates(white, shape, _sizes(kind), noise_between=heart.positions))
    shares = [len(kind.positions) / len(heart.positions) for kind in kinds]
    cap = _max_log_ratio(found[0], heart)
    prior = _at_rate_of(heart, FOUND if irregular else SINUS)
    if heart.margin < _BARELY_SHOWS:
        prior = prior._replace(pull=SINUS.pull)
    for _ in range(_MOVE_ROUNDS if irregular else 1):
        before = heart
        heart = _track(white, found, shares, _learnt(prior, heart) if irregular else prior, cap)
        if (
            len(heart.positions) < MIN_TRACK_BEATS
            or abs(heart.unsteady_share - before.unsteady_share) < _SETTLED
        ):
            break
    if irregular and heart.lacks_period and not heart.irregular:  # The intervals that recur may say more.
        free = FREE._replace(new_rate=_ALWAYS, habits_s=np.diff(heart.positions) / SEARCH_FS)
        heart = max(heart, _track(white, found, shares, free, cap), key=lambda each: each.evidence)
    return heart


def _learnt(prior: RhythmModel, heart: Heart) -> RhythmModel:
    intervals_s = np.diff(heart.positions) / SEARCH_FS
    changes = np.abs(np.diff(np.log(intervals_s)))
    jitter = np.clip(
        quick_median(changes[changes < _STEADY_CHANGE]) / _MEDIAN_CHANGE, _LEAST_JITTER, FREE.jitter
    )
    rhythm = with_moves_seen(prior, heart.moves)._replace(jitter=float(jitter))
    if not heart.irregular:
        return rhythm
    # Only peaks that stand on their own can be beats, and the intervals that recur are the rhythm.
    return rhythm._replace(
        habits_s=intervals_s, pull=FREE.pull, spread=FREE.spread, candidates_per_beat=FREE.candidates_per_beat
    )


def _at_rate_of(heart: Heart, rhythm: RhythmModel) -> RhythmModel:
    """A faint track may be every second beat, so only a clear one sets an unusual rate."""
    typical_s = quick_median(np.diff(heart.positions)) / SEARCH_FS
    is_usual = abs(np.log(typical_s / rhythm.typical_s)) < _USUAL_RATES
    return (
        rhythm._replace(typical_s=typical_s) if is_usual or quick_median(heart.log_ratios) > CLEAR else rhythm
    )


def _sizes(heart: Heart, is_turning: bool = False) -> Sizes:
    """Return the sizes of the beats that show. One that the rhythm filled in says nothing of their size."""
    weights = heart.log_ratios.clip(0.1, CLEAR)
    sizes = heart.amplitudes / np.average(heart.amplitudes, weights=weights)
    sums, totals = ndimage.gaussian_filter1d([weights * sizes, weights], _SIZE_NEIGHBOURS)
    usual = ((sums + 1) / (totals + 1)).clip(0.01)
    errors = np.minimum(np.abs(sizes / usual - 1), _LARGEST_SIZE_ERROR)
    usual = np.ones(len(usual)) if is_turning else usual  # The shape then holds the size.
    return Sizes(
        heart.positions, usual, max(np.average(errors**2, weights=weights) ** 0.5, _LEAST_SIZE_SPREAD)
    )


def _max_log_ratio(candidates: Candidates, heart: Heart) -> float:
    """Return the upper limit for any one peak's log-likelihood ratio.

    Noise sometimes makes peaks that look like beats. Those in the refractory period cannot be beats, so
    the more of them there are, the less a tall peak counts as evidence.
    """
    level = np.quantile(heart.log_ratios, 0.75) * 0.4
    # A beat that the rhythm put in may not be there, and its rival may be the early beat that is.
    beats = heart.positions[heart.log_ratios >= min(level, heart.log_ratios.max())]
    gaps_s = distance_to_nearest(candidates.positions[candidates.log_ratios > level], beats) / SEARCH_FS
    rivals = np.count_nonzero((gaps_s > _SIDE_LOBES_S) & (gaps_s < REFRACTORY_S))
    rivals_per_s = rivals / (2 * (REFRACTORY_S - _SIDE_LOBES_S) * len(beats))
    return float(-np.log(rivals_per_s * PEAK_WIDTH_S + np.exp(-_MAX_LOG_RATIO)))


def _track(
    white: Whitened, found: list[Candidates], shares: list[float], rhythm: RhythmModel, cap: float
) -> Heart:
    positions = np.concatenate([each.positions for each in found])
    log_ratios = np.concatenate(
        [each.log_ratios + np.log(share) for each, share in zip(found, shares, strict=True)]
    )
    order = np.argsort(positions, kind="stable")
    if len(found) > 1:
        order = order[
            best_nearby(positions[order], log_ratios[order], _SIDE_LOBES_S * SEARCH_FS, _SHAPE_SLACK)
        ]
    duration_s = len(white.surprise) / SEARCH_FS
    most = int(rhythm.candidates_per_beat * duration_s / rhythm.typical_s)
    if len(order) > most:
        order = order[log_ratios[order] >= np.partition(log_ratios[order], -most)[-most]]
    capped = np.minimum(log_ratios[order], cap) - np.log1p(np.exp(-np.abs(log_ratios[order] - cap)))
    best = track(positions[order] / SEARCH_FS, capped, duration_s, rhythm)
    chance = chance_evidence(
        capped[best_nearby(positions[order], log_ratios[order], _SIDE_LOBES_S * SEARCH_FS, 0.0)], duration_s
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
