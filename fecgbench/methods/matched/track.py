"""One heart's track of beats, the rhythms that it may have, and how it is followed."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy import ndimage

from fecgbench.methods.matched.primitives import (
    SEARCH_FS,
    best_nearby,
    distance_to_nearest,
    gather,
    present,
    quick_median,
    scatter,
    taper,
)
from fecgbench.methods.matched.qrs import qrs_centres
from fecgbench.methods.matched.rhythm import MOVES, STEADY, SURPRISES, RhythmModel, with_moves_seen
from fecgbench.methods.matched.templates import (
    Candidates,
    Sizes,
    find_candidates,
    learn_shape,
    learn_turning_shape,
)
from fecgbench.methods.matched.tracker import PEAK_WIDTH_S, chance_evidence, track
from fecgbench.methods.matched.whitening import Whitened
from fecgbench.values import Floats, Indices, Mask

# One heart's beats, with what is known of each.

MIN_TRACK_BEATS = 4  # Structure: with fewer, there is no rhythm to learn.
REFRACTORY_S = 0.15  # Physiology: no beat follows another sooner.
CLEAR = 8.0  # Fitted on set A: the log ratio from which a beat needs no help from the rhythm.
UNSEEN = 2.2  # Fitted on transplant: that of the likeliest peak near its due time, where no beat can show.
BEYOND_DOUBT = 4.0  # Fitted on set A: nats a second of margin. No track through noise comes near.

_FEW = 0.04  # Fitted on transplant: the share of a steady heart's beats that are out of time, or unseen.
_PERIOD_LOST_FROM = 0.35  # Fitted on transplant: the share of moves that are not steady, as in bigeminy.
_IRREGULAR_FROM = 0.2  # Fitted on transplant: the share of intervals that nothing before them foretells.
_CYCLE_BEFORE, _CYCLE_LENGTH = 15, 36  # Physiology: a fetal QRS complex, with room for a wide one.
_FOR_EACH_BEAT = ("positions", "probability", "log_ratios", "amplitudes", "kinds")


@dataclass(frozen=True, eq=False)
class BeatTrack:
    """Beats in order of time. Each array has an entry for each."""

    positions: Floats
    """In fractional samples at the search rate."""
    probability: Floats
    """That the beat is there, if the heart is real."""
    log_ratios: Floats
    """The log-likelihood ratio of the beat's own peak against noise, in nats."""
    amplitudes: Floats
    """The beat's size, as a multiple of its shape's."""
    kinds: Indices
    """Which shape the beat has. The usual one is 0."""
    evidence: float
    """Log-likelihood ratio of this heart against noise, for each second."""
    margin: float = 0.0
    """The part of `evidence` that spikes at random times would not explain."""
    moves: Floats = field(default_factory=lambda: np.zeros(MOVES))
    """How often it made each of the rhythm's moves."""
    duration_s: float = 0.0
    """The length of the leads through which it was tracked."""

    @property
    def unsteady_share(self) -> float:
        """The share of its moves that are not steady."""
        return float(1 - (self.moves[STEADY] + 1) / (self.moves.sum() + 1))

    @property
    def is_settled(self) -> bool:
        """Whether it is so sure, steady and complete that a finer model would find the same beats."""
        return (
            self.margin > BEYOND_DOUBT
            and self.unsteady_share < _FEW
            and bool(np.mean(self.log_ratios < UNSEEN) < _FEW)
        )

    @property
    def lacks_period(self) -> bool:
        """Whether so few of its moves are steady that the tracker loses its period, as in bigeminy."""
        return self.unsteady_share > _PERIOD_LOST_FROM

    @property
    def irregular(self) -> bool:
        """Whether many of its intervals owe nothing to those before them."""
        return bool(self.moves[SURPRISES].sum() > _IRREGULAR_FROM * self.moves.sum())

    @classmethod
    def at(cls, positions: Floats) -> "BeatTrack":
        """Return beats of one shape that are taken as given."""
        ones = np.ones(len(positions))
        return cls(positions, ones, CLEAR * ones, ones, np.zeros(len(positions), np.int64), 0.0)

    def take(self, which: Indices | Mask) -> "BeatTrack":
        return replace(self, **{name: getattr(self, name)[which] for name in _FOR_EACH_BEAT})

    def moved(self, by: float) -> "BeatTrack":
        return replace(self, positions=self.positions + by)

    def within(self, samples: int) -> "BeatTrack":
        """Return the beats in leads of this length, of the shapes that still have enough of them."""
        inside = self.take((self.positions >= 0) & (self.positions < samples))
        return inside.take(np.bincount(inside.kinds)[inside.kinds] >= MIN_TRACK_BEATS)

    def with_new_kind(self, positions: Floats) -> "BeatTrack":
        new = replace(BeatTrack.at(positions), kinds=np.full(len(positions), self.kinds.max() + 1))
        joined = replace(
            self, **{name: np.r_[getattr(self, name), getattr(new, name)] for name in _FOR_EACH_BEAT}
        )
        return joined.take(np.argsort(joined.positions))

    def members(self) -> list[Mask]:
        """Return, for each shape, which beats have it."""
        return [self.kinds == kind for kind in np.unique(self.kinds)]


def centred(leads: Floats, heart: BeatTrack) -> BeatTrack:
    """Return the same beats, each marked at the centre of its shape's energy."""
    positions = heart.positions.copy()
    for members in heart.members():
        positions[members] = qrs_centres(leads, positions[members])
    return replace(heart, positions=positions).take(np.argsort(positions))


def heart_signal(
    leads: Floats, heart: BeatTrack, before: int = _CYCLE_BEFORE, length: int = _CYCLE_LENGTH
) -> Floats:
    """Return the heart's part of the leads: the average beat of each shape, scaled to each beat."""
    pieces = gather(leads, heart.positions, before, length)
    sizes = (heart.amplitudes.clip(0, 2) * heart.probability).astype(np.float32)
    for members in heart.members():
        energy = np.tensordot(sizes[members] ** 2, present(pieces[members]), 1) + np.float32(1e-9)
        average = np.tensordot(sizes[members], pieces[members], 1) / energy
        pieces[members] = sizes[members, None, None] * (average * taper(length, 5))
    return np.asarray(scatter(pieces, heart.positions, before, leads.shape[1]) * present(leads))


# The rhythms that a fetal heart is expected to have. `rhythm.py` defines each field.

_TYPICAL_S = 0.43  # Physiology: 140 bpm.
_SHORTEST_SINUS_S = 0.17  # Physiology: no tachycardia keeps up more than 350 bpm.
_BLOCKED_S, _SHORTEST_BLOCKED_S = 0.75, 0.4  # Physiology: the ventricles' interval in heart block.
_LONGEST_S = 2.0  # Physiology: 30 bpm.
# Fitted on set A: the change between intervals, how often it is larger, and the range of rates.
_JITTER, _NEW_RATE, _SPREAD = 0.016, 0.01, 0.2
_WIDE_JITTER, _WIDE_SPREAD = 0.04, 0.3  # Fitted on transplant: the same, for arrhythmias.
_MEMORY = 0.25  # Fitted on transplant: it helps steady hearts, and costs decelerations next to nothing.
_FAINT_PULL = 2.5  # Fitted on set A: where a heart barely shows, skipping beats would otherwise pay.
_EARLY, _DROPPED, _LATE = 0.01, 0.005, 0.002  # Fitted on transplant: probabilities for each beat.
LEARNT_PULL = 0.5  # Fitted on transplant: with more, the slow beats of a deceleration are lost.

# Structure: sinus rhythm, for a heart whose shape is not known yet.
SINUS = RhythmModel(
    jitter=_JITTER,
    new_rate=_NEW_RATE,
    typical_s=_TYPICAL_S,
    spread=_SPREAD,
    shortest_s=_SHORTEST_SINUS_S,
    longest_s=0.75 * _LONGEST_S,
    candidates_per_beat=12,
    pull=_FAINT_PULL,
    memory=_MEMORY,
)
# Structure: heart block.
SLOW = SINUS._replace(
    typical_s=_BLOCKED_S,
    spread=_WIDE_SPREAD,
    shortest_s=_SHORTEST_BLOCKED_S,
    longest_s=1.25 * _LONGEST_S,
    jitter=0.025,
    pull=0.0,
    dropped=0.1,
)
# Structure: no steady rhythm. Every second interval owes nothing to the last.
FREE = RhythmModel(_WIDE_JITTER, 0.5, _TYPICAL_S, _WIDE_SPREAD, REFRACTORY_S, _LONGEST_S)
# Structure: a heart that has been found, until it shows how often it makes each move.
FOUND = SINUS._replace(
    early=_EARLY,
    dropped=_DROPPED,
    late=_LATE,
    pull=LEARNT_PULL,
    shortest_s=REFRACTORY_S,
    longest_s=_LONGEST_S,
)


# Following one heart: its shapes give candidates, a rhythm picks the beats, the beats give shapes.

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


def follow_seed(white: Whitened, candidates: Candidates, rhythm: RhythmModel) -> BeatTrack:
    """Return the likeliest heart with this rhythm among the candidates of one rough shape."""
    return _track(white, [candidates], [1.0], rhythm, _SEARCH_MAX_LOG_RATIO)


def refine(white: Whitened, heart: BeatTrack, rhythm: RhythmModel) -> BeatTrack:
    """Learn the shape of the heart's beats, and track it again. This is one round of a search."""
    if len(heart.positions) < MIN_TRACK_BEATS:
        return heart
    shape = learn_shape(white, heart.positions, heart.probability)
    rhythm = rhythm._replace(pull=min(rhythm.pull, LEARNT_PULL))
    return follow_seed(white, find_candidates(white, shape), _at_rate_of(heart, rhythm))


def fit_heart(white: Whitened, heart: BeatTrack, irregular: bool = True) -> BeatTrack:
    """Learn a heart's shapes, sizes and rhythm from its beats, and track it again by all of them.

    Parameters
    ----------
    white : Whitened
        The leads without the mother.
    heart : BeatTrack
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


def _learnt(prior: RhythmModel, heart: BeatTrack) -> RhythmModel:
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


def _at_rate_of(heart: BeatTrack, rhythm: RhythmModel) -> RhythmModel:
    """A faint track may be every second beat, so only a clear one sets an unusual rate."""
    typical_s = quick_median(np.diff(heart.positions)) / SEARCH_FS
    is_usual = abs(np.log(typical_s / rhythm.typical_s)) < _USUAL_RATES
    return (
        rhythm._replace(typical_s=typical_s) if is_usual or quick_median(heart.log_ratios) > CLEAR else rhythm
    )


def _sizes(heart: BeatTrack, is_turning: bool = False) -> Sizes:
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


def _max_log_ratio(candidates: Candidates, heart: BeatTrack) -> float:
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
) -> BeatTrack:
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
    return BeatTrack(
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
