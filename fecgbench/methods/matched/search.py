"""Find a fetus whose QRS shape is unknown, then its beats of other shapes, and a twin."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fecgbench.methods.matched.primitives import (
    SEARCH_FS,
    best_nearby,
    distance_to_nearest,
    gather,
    is_other_shape,
    moving_mean,
    quick_median,
)
from fecgbench.methods.matched.rhythm import RhythmModel
from fecgbench.methods.matched.templates import (
    BEFORE,
    LENGTH,
    Candidates,
    any_direction,
    event_shapes,
    find_candidates,
    find_events,
    learn_shape,
    seed_shapes,
)
from fecgbench.methods.matched.track import (
    BEYOND_DOUBT,
    CLEAR,
    FREE,
    MIN_TRACK_BEATS,
    OVERFIT,
    REFRACTORY_S,
    SINUS,
    SLOW,
    UNSEEN,
    BeatTrack,
    centred,
    fit_heart,
    follow_seed,
    heart_signal,
    refine,
)
from fecgbench.methods.matched.verdict import Mother, ScoredTrack, judge
from fecgbench.methods.matched.whitening import Whitened, whiten
from fecgbench.values import Floats, Mask

# Finding a fetus whose shape is unknown: several tracks are tried, and the likeliest fetus is kept.

RECURRING = 1.0  # Fitted on set A: nats a second of margin. Steady tracks through noise stay below it.
_HOPELESS = -1.5  # Fitted on set A: nats a second of margin, which no better model of the noise makes up.
_LEAST_GAIN = 0.2  # Fitted on set A: nats a second. A shape that is learning noise gains less in a round.
_STRONG = 6.0  # Fitted on set A: nats. A few huge artefacts must not outweigh many beats.
_LOUDEST = 2  # Structure: directions. The fewest in which a complex can turn.
_LONGEST_CYCLE = SEARCH_FS // 2  # Physiology: no wave of a heart lasts longer.


class Search(NamedTuple):
    """The result of a search."""

    tracks: list[ScoredTrack]
    """All that were tried, with the likeliest fetus first."""
    residual: Whitened
    """The leads in which that one was found. They lack any interference that hid it."""


def search(white: Whitened, mother: Mother, rounds: int, irregular: bool) -> Search:
    """Find the fetus in whitened leads, or the likeliest track if there is none.

    If what recurs most plainly is no fetus, such as atrial flutter or a recorder's tick, it is
    subtracted and the search is repeated beneath it.

    Args:
        white: the leads with the mother cancelled.
        mother: her beats and her complex.
        rounds: how often, at most, a track learns its shape.
        irregular: whether slow and irregular rhythms are tried too.
    """
    tracks = _judged_tracks(white, mother, rounds, irregular)
    plainest = max(tracks, key=lambda track: track.heart.margin).heart
    if tracks[0].is_fetus or plainest.margin < RECURRING:
        return Search(tracks, white)
    rest = white.source - _whole_cycles(white.source, plainest)
    beneath = whiten(rest, rest, white.maternal)
    hidden = _judged_tracks(beneath, mother, rounds, irregular)
    if hidden[0].log_odds > max(tracks[0].log_odds, 0):
        return Search(hidden + tracks, beneath)
    return Search(tracks + hidden, white)


def _judged_tracks(white: Whitened, mother: Mother, rounds: int, irregular: bool) -> list[ScoredTrack]:
    """Try tracks until one is beyond doubt, and return them in order of merit."""
    tracks = []
    for heart in _tracks(white, rounds, irregular):
        tracks.append(judge(white.source, heart, mother))
        if heart.margin > BEYOND_DOUBT:
            break
    if not any(track.is_fetus or track.heart.margin > 0 for track in tracks):
        return tracks  # If none stands out from noise, that with the usual rhythm is the best guess.
    return sorted(tracks, key=lambda track: track.merit, reverse=True)


def _tracks(white: Whitened, rounds: int, irregular: bool) -> Iterator[BeatTrack]:
    """Yield a track for each rhythm, the usual one first."""
    seeds, first = _first_track(white)
    usual = _grown(white, first, SINUS, rounds)
    yield usual if usual.is_settled else fit_heart(white, usual, irregular)
    if len(white.source) > _LOUDEST:
        yield fit_heart(white, _in_loudest_directions(white, rounds), irregular)
    if not irregular:
        return
    strongest = max(seeds, key=lambda seed: seed.log_ratios.clip(0, _STRONG).sum())
    seeds = [strongest, *(find_candidates(white, shape) for shape in event_shapes(white))]
    for rhythm in (FREE, SLOW):
        heart = _grown(white, _best(follow_seed(white, seed, rhythm) for seed in seeds), rhythm, rounds)
        if heart.margin > _HOPELESS or quick_median(heart.log_ratios) > CLEAR:
            # Clear beats inflate a noise model that was fitted with them in it.
            noise = white.source - heart_signal(white.source, heart)
            yield fit_heart(whiten(white.source, noise, white.maternal), heart)


def _whole_cycles(leads: Floats, heart: BeatTrack) -> Floats:
    """Return a track's part of the leads, with all that lies between its peaks."""
    cycle = int(min(quick_median(np.diff(heart.positions)), _LONGEST_CYCLE)) + 5
    even = replace(heart, amplitudes=np.ones(len(heart.positions)))
    return heart_signal(leads, even, cycle // 2, cycle)


def _in_loudest_directions(white: Whitened, rounds: int) -> BeatTrack:
    """Whitening lifts the small differences between like leads, among which a seed can miss the fetus."""
    loudest = np.linalg.eigh(white.source @ white.source.T)[1].T[-_LOUDEST:] @ white.source
    few = whiten(loudest, loudest, white.maternal)
    return _grown(few, _first_track(few)[1], SINUS, rounds)


def _first_track(white: Whitened) -> tuple[list[Candidates], BeatTrack]:
    """Return the seeds that were tried, and the best track through any. One that recurs is enough."""
    seeds = [any_direction(white)]
    best = follow_seed(white, seeds[0], SINUS)
    for shape in () if best.margin > RECURRING else seed_shapes(white):
        seeds += [find_candidates(white, shape), find_candidates(white, -shape)]
        best = _best([best, *(follow_seed(white, seed, SINUS) for seed in seeds[-2:])])
        if best.margin > BEYOND_DOUBT:
            break
    return seeds, best


def _grown(white: Whitened, heart: BeatTrack, rhythm: RhythmModel, rounds: int) -> BeatTrack:
    """Refine the track until it is clear or stops gaining."""
    for _ in range(rounds):
        before, heart = heart, refine(white, heart, rhythm)
        if before.margin > BEYOND_DOUBT or heart.evidence <= before.evidence + _LEAST_GAIN:
            break
    return centred(white.source, heart)


def _best(hearts: Iterable[BeatTrack]) -> BeatTrack:
    return max(hearts, key=lambda heart: heart.evidence)


# A second fetal heart, in what the first one leaves.

# Structure: every recording pays for this track, so it has few candidates.
_GLANCE = SINUS._replace(candidates_per_beat=4)
_PROMISING = -2.6  # Fitted on set A: nats a second. Nine tracks in ten through noise give less.
# Fitted on transplant: nats a second. Twins are rare, and what the first heart leaves behind is not.
_LEAST_MARGIN = 2.0
_OWN_QRS = 0.04 * SEARCH_FS  # Physiology: half a fetal QRS complex.
_SAME_OFFSET = 0.012 * SEARCH_FS  # Physiology: how far a P or T wave moves against its QRS complex.
_MOST = 0.5  # Structure: a majority of the beats.


def find_twins(
    white: Whitened, mother: Mother, first: BeatTrack, rounds: int, irregular: bool
) -> tuple[BeatTrack, BeatTrack] | None:
    """Return both hearts, the clearer first, each followed with the other taken out. None if there is one."""
    rest = white.less(heart_signal(white.source, first))
    seed = any_direction(rest)
    apart = distance_to_nearest(seed.positions, first.positions) > _OWN_QRS
    log_ratios = np.where(apart, seed.log_ratios, seed.log_ratios.clip(max=0))
    second = follow_seed(rest, Candidates(seed.positions, log_ratios, seed.amplitudes), _GLANCE)
    if second.evidence < _PROMISING:
        return None
    found = search(rest, mother, rounds, irregular=False).tracks[0]
    if not found.is_fetus:
        return None
    second = _beside(white, found.heart, first, irregular)
    first = _beside(white, first, second, irregular)
    second = _beside(white, second, first, irregular)
    if not all(h.margin > _LEAST_MARGIN and judge(white.source, h, mother).is_fetus for h in (first, second)):
        return None
    if not _is_separate(second, first):
        return None
    return (
        (first, second)
        if quick_median(first.log_ratios) >= quick_median(second.log_ratios)
        else (second, first)
    )


def _beside(white: Whitened, heart: BeatTrack, other: BeatTrack, irregular: bool) -> BeatTrack:
    """Fit a heart again, with the other one subtracted."""
    rest = white.source - heart_signal(white.source - heart_signal(white.source, heart), other)
    fitted = fit_heart(whiten(rest, rest - heart_signal(rest, heart), white.maternal), heart, irregular)
    return centred(rest, fitted)


def _is_separate(second: BeatTrack, first: BeatTrack) -> bool:
    """Whether they beat at the same time, as a fetus before and after turning does not, and out of step."""
    beats, others = second.positions[second.log_ratios > 0], first.positions[first.log_ratios > 0]
    if min(len(beats), len(others)) < MIN_TRACK_BEATS:
        return False
    together = distance_to_nearest(beats, others) < quick_median(np.diff(first.positions)) / 2
    return bool(together.mean() > _MOST) and not _keeps_offset(beats, others)


def _keeps_offset(beats: Floats, others: Floats) -> bool:
    """Whether most beats keep one distance from the others, as their P waves or ectopic beats would."""
    after = np.searchsorted(others, beats).clip(1, len(others) - 1)
    for offsets in (np.sort(beats - others[after - 1]), np.sort(beats - others[after])):
        alike = np.searchsorted(offsets, offsets + 2 * _SAME_OFFSET) - np.arange(len(offsets))
        if alike.max() > _MOST * len(beats):
            return True
    return False


# Beats that the usual shape misses: ectopic ones, and those after the fetus has turned.

_MAX_SHAPES, _SEEDS, _ROUNDS = 4, 3, 3  # Structure: these bound the time.
_REFRACTORY = REFRACTORY_S * SEARCH_FS
_UNDER_MOTHER = 0.05 * SEARCH_FS  # Physiology: within her QRS complex, part of a beat is cancelled with it.
_HOLE = 1.25  # Physiology: an interval this many times the usual one has room for a premature beat.
_LONGEST_USUAL = 0.5 * SEARCH_FS  # Physiology: a slower track may be every second beat of bigeminy.
_CYCLE_BEFORE, _CYCLE_LENGTH = 30, 100  # Physiology: with the P and T waves, which would pass for wide beats.
_STRONG_OTHER_SHAPE = 10.0  # Fitted on transplant: the log ratio that a beat needs with no rhythm to lean on.
_FIT_SHARE = 1 / 3  # Fitted on transplant: the share of the best events' log ratio that a like event reaches.
_USUAL_QUANTILE = 0.3  # Structure: the median interval may already span a hole.
_LONGEST_HOLE = 4  # Physiology: after more cycles, nobody knows when a beat was due.
_LEAST_SIZE = 0.3  # Physiology: the P wave of a blocked beat is a smaller share of the usual beat.
_SURELY = 2.0  # Fitted on transplant: a shape must gain this many times what fitting noise does.
_FEW_BEATS = 2.0  # Fitted on transplant: and so many times more, if two or three scraps could be all of it.
# Fitted on transplant: a burst has this many times the usual power, for this share of the time.
_BURST_POWER, _BURST_SHARE = 3.0, 0.6
_BURST_HALF_WIDTH = SEARCH_FS // 3  # Physiology: about a cycle, for little of which a beat is loud.
_MAX_CLASHES = 0.4  # Physiology: two noise spikes in three fall in a refractory period, and no ectopic beat.
_MARGIN_SLACK = 1.0  # Fitted on transplant: spikes that pass for beats cost more nats a second of margin.
_LEAST_EVIDENCE = 1.0  # Fitted on set A: a track with fewer nats a second has holes everywhere.


def add_shapes(white: Whitened, heart: BeatTrack, irregular: bool) -> BeatTrack:
    """Give the heart one more shape at a time, for as long as that explains the leads better."""
    for _ in range(_MAX_SHAPES - len(heart.members())):
        if len(heart.positions) < MIN_TRACK_BEATS or heart.evidence < _LEAST_EVIDENCE:
            break
        is_whole = distance_to_nearest(heart.positions, white.maternal) > _UNDER_MOTHER
        is_small = is_whole & is_other_shape(heart.amplitudes.clip(max=1))
        sure = heart.take(~is_small & (heart.log_ratios > UNSEEN))
        if len(sure.positions) < MIN_TRACK_BEATS or _missed_beats(sure, white).sum() < 2:
            break
        starts = [
            new[~_in_bursts(new, white)] for new in (*_families(white, sure), _on_time_beats(white, sure))
        ]
        grown = [_with_shape(white, sure, new, irregular) for new in starts if len(new) > 1]
        better = [each for each in grown if _is_better(each, heart, white)]
        if not better:
            break
        best = max(better, key=lambda each: each.evidence)
        heart = replace(best, margin=max(best.margin, heart.margin))  # Ectopic beats make it no less a heart.
    return heart


def _is_better(grown: BeatTrack, heart: BeatTrack, white: Whitened) -> bool:
    """Whether the whole gains, and each shape is of a beat's size and shows beyond what fitted noise does."""
    kinds = grown.members()
    gain = grown.evidence - heart.evidence
    if (
        gain * len(white.surprise) / SEARCH_FS < OVERFIT
        or heart.margin - grown.margin > _MARGIN_SLACK + gain / 2
    ):
        return False
    shown = [
        (grown.log_ratios[m] - np.log(m.mean()) - UNSEEN).sum()
        / (1 if m.sum() >= MIN_TRACK_BEATS else _FEW_BEATS)
        for m in kinds
    ]
    sizes = [_energy(gather(white.source, grown.positions[m], BEFORE, LENGTH)) for m in kinds]
    return bool(min(shown) > _SURELY * OVERFIT * len(white.leads) and min(sizes) > _LEAST_SIZE**2 * sizes[0])


def _energy(pieces: Floats) -> float:
    """Return the energy that the pieces share. Products of different pieces leave their noise out."""
    return float(
        ((pieces.sum(axis=0) ** 2).sum() - (pieces**2).sum()) / max(len(pieces) * (len(pieces) - 1), 1)
    )


def _with_shape(white: Whitened, sure: BeatTrack, others: Floats, irregular: bool) -> BeatTrack:
    return fit_heart(white, fit_heart(white, sure.with_new_kind(others), irregular), irregular)


def _on_time_beats(white: Whitened, sure: BeatTrack) -> Floats:
    """Return where beats were due in the holes, if something of a beat's size is there on average.

    This finds a shape that is too faint to stand out in one beat.
    """
    intervals = np.diff(sure.positions)
    cycles = np.rint(intervals / np.quantile(intervals, _USUAL_QUANTILE)).astype(np.int64)
    holes = np.flatnonzero((cycles > 1) & (cycles <= _LONGEST_HOLE))
    due = [sure.positions[k] + intervals[k] * n / cycles[k] for k in holes for n in range(1, cycles[k])]
    if len(due) < MIN_TRACK_BEATS:
        return np.zeros(0)
    usual, there = (
        _energy(gather(white.source, np.array(at), BEFORE, LENGTH)) for at in (sure.positions, due)
    )
    return np.array(due if there > _LEAST_SIZE**2 * usual else [])


def _missed_beats(heart: BeatTrack, white: Whitened) -> Floats:
    """Return how many beats there is room for before each beat, and after the last."""
    intervals = np.diff(heart.positions, prepend=0, append=len(white.surprise))
    return np.asarray(np.ceil(intervals / min(quick_median(intervals), _LONGEST_USUAL) - _HOLE).clip(0))


def _families(white: Whitened, sure: BeatTrack) -> list[Floats]:
    """Return the strongest families of like events in the holes between the sure beats."""
    is_hole = _missed_beats(sure, white) > 0
    rest = white.source - heart_signal(white.source, sure, _CYCLE_BEFORE, _CYCLE_LENGTH)
    left = whiten(rest, rest, white.maternal)
    events = find_events(left)
    events = events[is_hole[np.searchsorted(sure.positions, events)] & ~_clashes(events, sure)]
    events = events[~_in_bursts(events, white)]
    families = []
    for _ in range(_SEEDS):
        if len(events) < 2:
            break
        beats = _family(left, events[0])
        events = events[1:][distance_to_nearest(events[1:], beats) > _REFRACTORY / 2]
        clashes = _clashes(beats, sure)
        if clashes.sum() <= _MAX_CLASHES * len(beats):
            families.append(beats[~clashes])
    return families


def _family(white: Whitened, event: float) -> Floats:
    """Return the events like this one."""
    beats: Floats = np.array([event])
    for _ in range(_ROUNDS):
        found = find_candidates(white, learn_shape(white, beats, np.ones(len(beats))))
        # A shape learnt from one event fits that event far too well, so the third best sets the level.
        level = _FIT_SHARE * np.sort(found.log_ratios)[-3:].min(initial=np.inf)
        strong = found.log_ratios > max(level, _STRONG_OTHER_SHAPE if len(beats) > 1 else 0)
        beats = found.positions[strong]
        beats = beats[best_nearby(beats, found.log_ratios[strong], _REFRACTORY, 0.0)]
        if len(beats) < 2:
            break
    return beats


def _in_bursts(positions: Floats, white: Whitened) -> Mask:
    """Mark the positions in bursts of noise, where the usual beat is hidden and any shape can be found."""
    power = moving_mean(np.einsum("at,at->t", white.leads, white.leads), 2)
    loud = moving_mean((power > _BURST_POWER * quick_median(power)).astype(np.float32), _BURST_HALF_WIDTH)
    return np.asarray(np.interp(positions, np.arange(len(loud)), loud) > _BURST_SHARE)


def _clashes(positions: Floats, heart: BeatTrack) -> Mask:
    return distance_to_nearest(positions, heart.positions) < _REFRACTORY
