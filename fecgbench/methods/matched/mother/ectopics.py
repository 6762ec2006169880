"""The mother's beats that do not have her usual shape, which a matched filter misses or misplaces."""

import numpy as np

from fecgbench.methods.matched.mother.shapes import MIN_TEMPLATE_BEATS, atypical_beats, blurred, families
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.cycles import median_beat
from fecgbench.methods.matched.signal.primitives import (
    best_nearby,
    distance_to_nearest,
    gather,
    moving_mean,
    peaks,
    quick_median,
    scatter,
    taper,
)
from fecgbench.values import Floats, Mask

_BEFORE, _LONGEST_AFTER = 50, 105  # Physiology: her cycle, from the P wave to the end of the T wave.
_HALF_WIDE = 12  # Physiology: half of a wide complex.
_REFRACTORY, _REFRACTORY_SHARE = 0.3 * SEARCH_FS, 0.5  # Physiology: or a share of a short interval.
_ABOVE_NOISE = 2.5  # Fitted on mitdb: times the usual level between her beats.
# Fitted on mitdb: the least size of an event over her usual complex, where a beat is missing and elsewhere.
_LEAST_SIZE, _LEAST_SIZE_ANYWHERE = 0.18, 0.5
_HOLE = 1.3  # Physiology: sinus rhythm never stretches an interval by this factor.
_ON_TIME = 0.06  # Physiology: it changes one interval from the last by less than this share.
_MAX_CLASHES = 0.15  # Fitted on mitdb: the share of a family that may fall in her refractory period.


def with_ectopics(leads: Floats, tracked: Floats) -> Floats:
    """Add the large events that stand where a beat is missing, or that recur and leave her rhythm room."""
    if len(tracked) < MIN_TEMPLATE_BEATS:
        return tracked
    usual = tracked[~atypical_beats(leads, tracked) | _on_time(tracked)]
    # Holes only lengthen intervals, so the lower quartile is that of sinus rhythm.
    interval = float(np.sort(np.diff(usual))[(len(usual) - 1) // 4])
    rest, usual_size = _without(leads, usual, interval)
    envelope = _envelope(rest)
    least = max(_LEAST_SIZE * usual_size, _ABOVE_NOISE * quick_median(envelope))
    events, sizes = peaks(envelope, least, 2 * _HALF_WIDE)
    refractory = min(_REFRACTORY, _REFRACTORY_SHARE * interval)
    is_free = distance_to_nearest(events, usual) > refractory
    if not is_free.any():
        return tracked
    is_free[is_free] = best_nearby(events[is_free], sizes[is_free], refractory, 0.0)
    is_beat = _in_holes(events, sizes * is_free, usual, interval, leads.shape[1])
    is_large = is_beat | (sizes > _LEAST_SIZE_ANYWHERE * usual_size)
    if (is_large & is_free & ~is_beat).any():
        is_beat[is_large] |= _recurring(rest, events[is_large], is_free[is_large], is_beat[is_large])
    ectopic = events[is_beat]
    return np.sort(np.r_[tracked[distance_to_nearest(tracked, ectopic) > refractory], ectopic])


def _on_time(beats: Floats) -> Mask:
    """Return which beats lie midway between their neighbours. If one looks atypical, noise has hit it."""
    return np.pad(np.abs(np.diff(np.log(np.diff(beats)))) < _ON_TIME, 1)


def _without(leads: Floats, usual: Floats, interval: float) -> tuple[Floats, float]:
    """Return the leads less her usual beats, and the size of one of those."""
    length = int(min(_BEFORE + _LONGEST_AFTER, 0.9 * interval))
    before = min(_BEFORE, length // 3)
    cycle = median_beat(gather(leads, usual[:: 1 + len(usual) // 32], before, length)) * taper(length, 8)
    cycles = np.ascontiguousarray(np.broadcast_to(cycle, (len(usual), *cycle.shape)))
    return leads - scatter(cycles, usual, before, leads.shape[1]), float(_envelope(cycle).max())


def _envelope(leads: Floats) -> Floats:
    """Return the envelope of the slopes over 32 ms, in which a wide complex stands above its own T wave."""
    smooth = blurred(leads)
    slopes = np.zeros_like(smooth)
    slopes[:, 4:-4] = smooth[:, 8:] - smooth[:, :-8]
    energy = moving_mean(moving_mean(np.einsum("at,at->t", slopes, slopes), _HALF_WIDE), _HALF_WIDE // 2)
    return np.asarray(np.sqrt(np.abs(energy)))


def _in_holes(events: Floats, sizes: Floats, usual: Floats, interval: float, samples: int) -> Mask:
    """Mark the largest events of each long interval, as many as there are beats missing from it."""
    gaps = np.diff(usual, prepend=-interval / 5, append=samples + interval / 5) / interval
    room = np.where(gaps > _HOLE, np.maximum(np.rint(gaps) - 1, 1), 0)
    holes = np.searchsorted(usual, events)
    chosen = np.zeros(len(events), bool)
    for event in np.argsort(-sizes)[: np.count_nonzero(sizes)]:
        chosen[event] = room[holes[event]] > 0
        room[holes[event]] -= 1
    return chosen


def _recurring(rest: Floats, events: Floats, is_free: Mask, is_beat: Mask) -> Mask:
    """Mark the events that come in families: bigeminy and runs leave no hole, but their beats are alike."""
    recurs = np.zeros(len(events), bool)
    for members, _ in families(rest, events):
        if len(members) == 1:
            break
        is_family = len(members) >= MIN_TEMPLATE_BEATS or is_beat[members].any()
        recurs[members] = is_family and is_free[members].mean() >= 1 - _MAX_CLASHES
    return recurs & is_free
