"""Beats that the usual shape misses: ectopic ones, and those after the fetus has turned."""

import numpy as np

from fecgbench.dsp.search.conditioning import SEARCH_FS
from fecgbench.dsp.search.heart import MIN_BEATS, REFRACTORY_S, Heart, heart_signal, settle
from fecgbench.dsp.search.primitives import distance_to_nearest, gather, middle, moving_mean, peaks
from fecgbench.dsp.search.shapes import BEFORE, LENGTH, find_candidates, learn_shape
from fecgbench.dsp.search.whitening import Whitened, whiten
from fecgbench.values import Floats

_MAX_SHAPES = 4
_SEEDS = 3
_STRONG = 10.0
_MAX_CLASHES = 0.2
_HOLE = 1.25


def add_shapes(white: Whitened, heart: Heart, maternal: Floats) -> Heart:
    for _ in range(_MAX_SHAPES - len(np.unique(heart.kinds))):
        if len(heart.positions) < MIN_BEATS:
            break
        sure = _well_fitted(heart)
        others = _other_beats(white, sure, maternal) if _has_holes(sure, len(white.surprise)) else np.zeros(0)
        if len(others) == 0:
            break
        grown = settle(white, settle(white, sure.with_new_kind(others)))
        if grown.evidence <= heart.evidence:
            break
        heart = grown
    return heart


def _well_fitted(heart: Heart) -> Heart:
    keep = np.zeros(len(heart.positions), bool)
    for members in heart.members():
        keep[members] = heart.log_ratios[members] >= np.quantile(heart.log_ratios[members], 0.75) / 3
    return heart.take(keep)


def _has_holes(heart: Heart, samples: int) -> bool:
    intervals = np.diff(heart.positions, prepend=0, append=samples)
    usual = min(middle(intervals), 0.5 * SEARCH_FS)
    return bool(np.any(intervals > _HOLE * usual))


def _other_beats(white: Whitened, sure: Heart, maternal: Floats) -> Floats:
    rest = white.source - heart_signal(white.source, sure, 30, 100)
    left = whiten(rest, rest, maternal)
    power = moving_mean(np.einsum("at,at->t", left.leads, left.weighted), 4)
    events, sizes = peaks(power, 2.0 * len(rest), int(REFRACTORY_S * SEARCH_FS))
    free = distance_to_nearest(events, sure.positions) > REFRACTORY_S * SEARCH_FS
    events = events[free][np.argsort(-sizes[free])]
    best, best_total = np.zeros(0), 0.0
    for _ in range(_SEEDS):
        if len(events) == 0:
            break
        beats = events[:1]
        for _ in range(3):
            found = find_candidates(left, learn_shape(left, beats, np.ones(len(beats))))
            strong = found.log_ratios > max(_STRONG if len(beats)>1 else 0, 0)
            strong &= found.log_ratios > np.sort(found.log_ratios)[-3:][0] / 3
            beats, ratios = _thin(found.positions[strong], found.log_ratios[strong])
            if len(beats) < 2:
                break
        events = events[1:][distance_to_nearest(events[1:], beats) > 15]
        clashes = distance_to_nearest(beats, sure.positions) < REFRACTORY_S * SEARCH_FS
        if len(beats) >= 2 and clashes.mean() <= _MAX_CLASHES and ratios.sum() > best_total:
            best, best_total = beats[~clashes], ratios.sum()
    return best


def _thin(positions, ratios):
    close = np.abs(positions[:, None] - positions) < REFRACTORY_S * SEARCH_FS
    keep = ~(close & (ratios > ratios[:, None])).any(axis=1)
    return positions[keep], ratios[keep]
