"""Following one heart: its shapes give candidates, a rhythm picks the beats, the beats give shapes."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from fecgbench.methods.matched.fetus.shapes import Candidates, find_candidates, learn_shape
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import (
    best_nearby,
    distance_to_nearest,
    gather,
    middle,
    scatter,
    taper,
)
from fecgbench.methods.matched.signal.qrs import qrs_centres
from fecgbench.methods.matched.signal.rhythm import Rhythm, chance_evidence, track
from fecgbench.methods.matched.signal.whitening import Whitened
from fecgbench.values import Floats, Indices, Mask

MIN_BEATS = 4
REFRACTORY_S = 0.15

_SINUS = Rhythm(
    jitter=0.016,
    surprise=0.01,
    typical_s=0.43,
    spread=0.2,
    shortest_s=0.17,
    longest_s=1.5,
    candidates_per_beat=12,
    pull=2.5,
)
_IRREGULAR = Rhythm(
    jitter=0.04, surprise=0.5, typical_s=0.43, spread=0.3, shortest_s=REFRACTORY_S, longest_s=2.0
)
_IRREGULAR_COST = 1.0  # For each beat. Noise spikes are irregular too, so a tie goes to sinus rhythm.
_IRREGULAR_FROM = 3.0  # Nats a second. Fainter beats cannot be told from noise without a rhythm.
_NO_CONTEST = 1.5  # Nats a second. An irregular rhythm this far behind is not worth fitting.
_CLEAR = 8.0  # The log ratio from which a beat needs no help from the rhythm.
_SEARCH_CAP = 6.0  # While shapes are rough, a steady rhythm must count for more than a few large spikes.
_RIVAL_FROM_S = 0.07  # Closer peaks are the beat's own side lobes.
_SIDE_LOBES = _RIVAL_FROM_S * SEARCH_FS
_SHAPE_SLACK = 3.0  # Nats. A shape that fits an event this much worse than another has no claim to it.
_CAP = 12.0
_LEAST_SIZE = 0.4  # Of the nearby beats' amplitude. In noise, amplitudes shrink to one and pass.
_NEIGHBOURS = 7
_UNDER_MOTHER = 0.05 * SEARCH_FS
_EARLY_BY = 0.2 * SEARCH_FS
_OVERFIT = 10.0  # Nats that each lead of a learnt shape gains on pure noise.
_CYCLE_BEFORE, _CYCLE_LENGTH = 15, 36
_FOR_EACH_BEAT = ("positions", "probability", "log_ratios", "amplitudes", "kinds")


@dataclass(frozen=True, eq=False)
class Heart:
    """Beats in order of time. Each array has an entry for each."""

    positions: Floats
    probability: Floats
    log_ratios: Floats
    amplitudes: Floats
    kinds: Indices
    """Which shape the beat has. The usual one is 0."""
    evidence: float
    """Log-likelihood ratio of this heart against noise, for each second."""
    margin: float = 0.0
    """The part of `evidence` that spikes at random times would not explain."""
    irregular: bool = False

    @classmethod
    def at(cls, positions: Floats) -> "Heart":
        """Beats of one shape that are taken as given."""
        ones = np.ones(len(positions))
        return cls(positions, ones, _CLEAR * ones, ones, np.zeros(len(positions), np.int64), 0.0)

    def take(self, which: Indices | Mask) -> "Heart":
        return replace(self, **{name: getattr(self, name)[which] for name in _FOR_EACH_BEAT})

    def with_new_kind(self, positions: Floats) -> "Heart":
        new = replace(Heart.at(positions), kinds=np.full(len(positions), self.kinds.max() + 1))
        joined = replace(
            self, **{name: np.r_[getattr(self, name), getattr(new, name)] for name in _FOR_EACH_BEAT}
        )
        return joined.take(np.argsort(joined.positions))

    def members(self) -> list[Mask]:
        """For each shape, which beats have it."""
        return [self.kinds == kind for kind in np.unique(self.kinds)]


def centred(leads: Floats, heart: Heart) -> Heart:
    """The same beats, each marked at the centre of its shape's energy."""
    positions = heart.positions.copy()
    for members in heart.members():
        positions[members] = qrs_centres(leads, positions[members])
    return replace(heart, positions=positions).take(np.argsort(positions))


def follow_seed(white: Whitened, candidates: Candidates, steady: bool) -> Heart:
    """A first track, in a usual sinus rhythm or in any rhythm at all."""
    return _track(white, [candidates], [1.0], _SINUS if steady else _IRREGULAR, _SEARCH_CAP)


def refine(white: Whitened, heart: Heart) -> Heart:
    """One round of the search: learn the shape, and track it in the same kind of rhythm."""
    if len(heart.positions) < MIN_BEATS:
        return heart
    shape = learn_shape(white, heart.positions, heart.probability)
    rhythm = _at_rate_of(heart, _IRREGULAR if heart.irregular else _SINUS)
    return _track(white, [find_candidates(white, shape)], [1.0], rhythm, _SEARCH_CAP)


def settle(white: Whitened, heart: Heart, irregular: bool = True) -> Heart:
    """Learn all the heart's shapes, and let sinus and irregular rhythm compete for its beats."""
    if len(heart.positions) < MIN_BEATS:
        return heart
    members = heart.members()
    found = [
        find_candidates(white, learn_shape(white, heart.positions[m], heart.probability[m])) for m in members
    ]
    shares = [float(m.mean()) for m in members]
    cap = _cap(found[0], heart)
    found = [_present(white, each, heart.take(m)) for each, m in zip(found, members, strict=True)]
    sinus = _track(white, found, shares, _at_rate_of(heart, _SINUS), cap)
    if not irregular:
        return sinus
    rhythm = _at_rate_of(heart, _IRREGULAR)
    other = _track(white, found, shares, rhythm, cap)
    if len(other.positions) >= MIN_BEATS and other.evidence > sinus.evidence - _NO_CONTEST:
        intervals_s = np.diff(other.positions) / SEARCH_FS
        jumps = np.abs(np.diff(np.log(intervals_s))) > 2 * rhythm.jitter
        rhythm = rhythm._replace(surprise=float(jumps.mean().clip(0.05, 0.95)), habits_s=intervals_s)
        other = _track(white, found, shares, rhythm, cap)
    cost = _IRREGULAR_COST * len(other.positions) * SEARCH_FS / len(white.surprise)
    return other if other.evidence - cost > max(sinus.evidence, _IRREGULAR_FROM) else sinus


def _at_rate_of(heart: Heart, rhythm: Rhythm) -> Rhythm:
    """A faint track may be every second beat, so only a clear one sets an unusual rate."""
    typical_s = middle(np.diff(heart.positions)) / SEARCH_FS
    is_usual = abs(np.log(typical_s / rhythm.typical_s)) < 0.35
    return rhythm._replace(typical_s=typical_s) if is_usual or middle(heart.log_ratios) > _CLEAR else rhythm


def _present(white: Whitened, candidates: Candidates, heart: Heart) -> Candidates:
    """Without peaks that are plainly too small, which would stand in for an early or a dropped beat."""
    positions, log_ratios, amplitudes = candidates.positions, candidates.log_ratios, candidates.amplitudes
    usual = ndimage.median_filter(heart.amplitudes, _NEIGHBOURS, mode="mirror").clip(max=1)
    sizes = amplitudes - _LEAST_SIZE * np.interp(positions, heart.positions, usual)
    # The mother's estimate may have swallowed a beat, unless that beat shows clearly nearby.
    clear = positions[log_ratios > max(_CAP, middle(heart.log_ratios) / 2)]
    hidden = distance_to_nearest(positions, white.maternal) < _UNDER_MOTHER
    kept = (sizes > 0) | (hidden & (distance_to_nearest(positions, clear) > _EARLY_BY))
    return Candidates(positions[kept], log_ratios[kept], amplitudes[kept])


def _cap(candidates: Candidates, heart: Heart) -> float:
    """The most that a peak can prove, given how often look-alikes come when the heart cannot beat."""
    strong = candidates.log_ratios > middle(heart.log_ratios) / 2
    gaps_s = distance_to_nearest(candidates.positions[strong], heart.positions) / SEARCH_FS
    rivals = np.count_nonzero((gaps_s > _RIVAL_FROM_S) & (gaps_s < REFRACTORY_S))
    rivals_per_s = rivals / (2 * (REFRACTORY_S - _RIVAL_FROM_S) * len(heart.positions))
    return float(-np.log(rivals_per_s * 0.006 + np.exp(-_CAP)))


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
    chance = max(chance + _OVERFIT, _OVERFIT * len(white.leads) * len(found))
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
        rhythm.pull == 0,
    )


def heart_signal(
    leads: Floats, heart: Heart, before: int = _CYCLE_BEFORE, length: int = _CYCLE_LENGTH
) -> Floats:
    """The heart's part of the leads: the average beat of each shape, scaled to each beat."""
    pieces = gather(leads, heart.positions, before, length)
    sizes = (heart.amplitudes.clip(0, 2) * heart.probability).astype(np.float32)
    for members in heart.members():
        average = np.tensordot(sizes[members], pieces[members], 1) / (sizes[members] @ sizes[members] + 1e-9)
        pieces[members] = sizes[members, None, None] * (average * taper(length, 5))
    return scatter(pieces, heart.positions, before, leads.shape[1])
