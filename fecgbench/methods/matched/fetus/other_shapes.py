"""Beats that the usual shape misses: ectopic ones, and those after the fetus has turned."""

from dataclasses import replace

import numpy as np

from fecgbench.methods.matched.fetus.following import OVERFIT, fit_heart
from fecgbench.methods.matched.fetus.heart import MIN_TRACK_BEATS, REFRACTORY_S, UNSEEN, Heart, heart_signal
from fecgbench.methods.matched.fetus.shapes import BEFORE, LENGTH, find_candidates, find_events, learn_shape
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.cycles import is_other_shape
from fecgbench.methods.matched.signal.primitives import (
    best_nearby,
    distance_to_nearest,
    gather,
    moving_mean,
    quick_median,
)
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats, Mask

_MAX_SHAPES, _SEEDS, _ROUNDS = 4, 3, 3  # Structure: these bound the time.
_REFRACTORY = REFRACTORY_S * SEARCH_FS
_UNDER_MOTHER = 0.05 * SEARCH_FS  # Physiology: within her QRS complex, part of a beat is cancelled with it.
_HOLE = 1.25  # Physiology: an interval this many times the usual one has room for a premature beat.
_LONGEST_USUAL = 0.5 * SEARCH_FS  # Physiology: a slower track may be every second beat of bigeminy.
_CYCLE_BEFORE, _CYCLE_LENGTH = 30, 100  # Physiology: with the P and T waves, which would pass for wide beats.
_STRONG = 10.0  # Fitted on transplant: the log ratio that a beat needs with no rhythm to lean on.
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


def add_shapes(white: Whitened, heart: Heart, irregular: bool) -> Heart:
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


def _with_shape(white: Whitened, sure: Heart, others: Floats, irregular: bool) -> Heart:
    return fit_heart(white, fit_heart(white, sure.with_new_kind(others), irregular), irregular)


def _on_time_beats(white: Whitened, sure: Heart) -> Floats:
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


def _missed_beats(heart: Heart, white: Whitened) -> Floats:
    """Return how many beats there is room for before each beat, and after the last."""
    intervals = np.diff(heart.positions, prepend=0, append=len(white.surprise))
    return np.asarray(np.ceil(intervals / min(quick_median(intervals), _LONGEST_USUAL) - _HOLE).clip(0))


def _families(white: Whitened, sure: Heart) -> list[Floats]:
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
        strong = found.log_ratios > max(level, _STRONG if len(beats) > 1 else 0)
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


def _clashes(positions: Floats, heart: Heart) -> Mask:
    return distance_to_nearest(positions, heart.positions) < _REFRACTORY
