"""Beats that the usual shape misses: ectopic ones, and those after the fetus has turned."""

from dataclasses import replace

import numpy as np

from fecgbench.methods.matched.fetus.following import OVERFIT, settle
from fecgbench.methods.matched.fetus.heart import MIN_BEATS, REFRACTORY_S, UNSEEN, Heart, heart_signal
from fecgbench.methods.matched.fetus.shapes import BEFORE, LENGTH, find_candidates, find_events, learn_shape
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import (
    best_nearby,
    distance_to_nearest,
    gather,
    middle,
    moving_mean,
)
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats, Mask

_MAX_SHAPES = 4
_REFRACTORY = REFRACTORY_S * SEARCH_FS
_HOLE = 1.25  # Times the usual interval: room for a beat that was missed.
_LONGEST_USUAL = 0.5 * SEARCH_FS  # A slower track may be every second beat of bigeminy.
_CYCLE_BEFORE, _CYCLE_LENGTH = 30, 100  # With P and T waves, which would pass for wide beats.
_SEEDS, _ROUNDS = 3, 3
_STRONG = 10.0  # Nats. A new shape has no rhythm to lean on.
_LEAST_AMPLITUDE = 0.55  # A smaller match may be a beat of another shape.
_FIT_SHARE = 1 / 3  # Of the best events' log ratio, below which an event is of another shape.
_USUAL_QUANTILE = 0.3  # Of the intervals. The median may already span a hole.
_LONGEST_HOLE = 4  # Cycles. In a longer one, nobody knows when beats were due.
_LEAST_SIZE = 0.3  # Of the usual beat. The P wave of a blocked beat is smaller.
_SURELY = 2.0  # Times what fitting noise gains on average.
_FEW_BEATS = 2.0  # Times as much again, since two or three scraps can be picked to look alike.
# A burst is this many times as loud as usual for this share of the time. A beat is loud for less.
_BURST_POWER, _BURST_SHARE, _BURST_HALF_WIDTH = 3.0, 0.6, SEARCH_FS // 3
_MAX_CLASHES = 0.4  # Two noise spikes in three fall where the heart cannot beat, and ectopic beats do not.
_MARGIN_SLACK = 1.0  # Nats a second. Spikes that pass for beats spoil the rhythm by more than this.
_LEAST_EVIDENCE = 1.0  # Nats a second. A fainter track has holes everywhere.


def add_shapes(white: Whitened, heart: Heart, irregular: bool) -> Heart:
    """Give the heart one more shape at a time, for as long as that explains the leads better."""
    for _ in range(_MAX_SHAPES - len(heart.members())):
        if len(heart.positions) < MIN_BEATS or heart.evidence < _LEAST_EVIDENCE:
            break
        sure = heart.take((heart.amplitudes > _LEAST_AMPLITUDE) & (heart.log_ratios > UNSEEN))
        if len(sure.positions) < MIN_BEATS or _missed_beats(sure, white).sum() < 2:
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


def _is_better(grown: Heart, heart: Heart, white: Whitened) -> bool:
    """Whether the whole gains, and each shape is of a beat's size and shows beyond what fitted noise does."""
    kinds = grown.members()
    gain = grown.evidence - heart.evidence
    if (
        gain * len(white.surprise) / SEARCH_FS < OVERFIT
        or heart.margin - grown.margin > _MARGIN_SLACK + gain / 2
    ):
        return False
    shown = [
        (grown.log_ratios[m] - np.log(m.mean()) - UNSEEN).sum() / (1 if m.sum() >= MIN_BEATS else _FEW_BEATS)
        for m in kinds
    ]
    sizes = [_energy(gather(white.source, grown.positions[m], BEFORE, LENGTH)) for m in kinds]
    return bool(min(shown) > _SURELY * OVERFIT * len(white.leads) and min(sizes) > _LEAST_SIZE**2 * sizes[0])


def _energy(pieces: Floats) -> float:
    """Of what the pieces share. Products of different pieces leave their noise out."""
    return float(
        ((pieces.sum(axis=0) ** 2).sum() - (pieces**2).sum()) / max(len(pieces) * (len(pieces) - 1), 1)
    )


def _with_shape(white: Whitened, sure: Heart, others: Floats, irregular: bool) -> Heart:
    return settle(white, settle(white, sure.with_new_kind(others), irregular), irregular)


def _on_time_beats(white: Whitened, sure: Heart) -> Floats:
    """Where beats were due in the holes, if something of a beat's size is there on average.

    This finds a shape that is too faint to stand out in one beat.
    """
    intervals = np.diff(sure.positions)
    cycles = np.rint(intervals / np.quantile(intervals, _USUAL_QUANTILE)).astype(np.int64)
    holes = np.flatnonzero((cycles > 1) & (cycles <= _LONGEST_HOLE))
    due = [sure.positions[k] + intervals[k] * n / cycles[k] for k in holes for n in range(1, cycles[k])]
    if len(due) < MIN_BEATS:
        return np.zeros(0)
    usual, there = (
        _energy(gather(white.source, np.array(at), BEFORE, LENGTH)) for at in (sure.positions, due)
    )
    return np.array(due if there > _LEAST_SIZE**2 * usual else [])


def _missed_beats(heart: Heart, white: Whitened) -> Floats:
    """How many beats there is room for before each beat, and after the last."""
    intervals = np.diff(heart.positions, prepend=0, append=len(white.surprise))
    return np.asarray(np.ceil(intervals / min(middle(intervals), _LONGEST_USUAL) - _HOLE).clip(0))


def _families(white: Whitened, sure: Heart) -> list[Floats]:
    """The strongest families of like events in the holes between the sure beats."""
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
    """The events like this one."""
    beats: Floats = np.array([event])
    for _ in range(_ROUNDS):
        found = find_candidates(white, learn_shape(white, beats, np.ones(len(beats))))
        # A shape learnt from one event fits that event far too well, so the third best sets the level.
        level = _FIT_SHARE * np.sort(found.log_ratios)[-3:].min(initial=np.inf)
        strong = found.log_ratios > max(level, _STRONG if len(beats) > 1 else 0)
        beats = found.positions[strong]
        beats = beats[best_nearby(beats, found.log_ratios[strong], _REFRACTORY, 0.0)]
        if len(beats) < 2:
            break
    return beats


def _in_bursts(positions: Floats, white: Whitened) -> Mask:
    """Where noise is loud all round: the usual beat is hidden, not absent, and any shape can be found."""
    power = moving_mean(np.einsum("at,at->t", white.leads, white.leads), 2)
    loud = moving_mean((power > _BURST_POWER * middle(power)).astype(np.float32), _BURST_HALF_WIDTH)
    return np.asarray(np.interp(positions, np.arange(len(loud)), loud) > _BURST_SHARE)


def _clashes(positions: Floats, heart: Heart) -> Mask:
    return distance_to_nearest(positions, heart.positions) < _REFRACTORY
