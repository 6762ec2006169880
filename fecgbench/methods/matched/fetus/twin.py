"""A second fetal heart, in what the first one leaves."""

import numpy as np

from fecgbench.methods.matched.fetus.following import SINUS, follow_seed, settle
from fecgbench.methods.matched.fetus.heart import MIN_BEATS, Heart, centred, heart_signal
from fecgbench.methods.matched.fetus.hypotheses import search
from fecgbench.methods.matched.fetus.impostors import is_heart
from fecgbench.methods.matched.fetus.shapes import Candidates, any_direction
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import distance_to_nearest, middle
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats

_GLANCE = SINUS._replace(candidates_per_beat=4)  # Every recording pays for this track, so it is brief.
_PROMISING = -2.6  # Nats a second. Nine tracks in ten through noise give less.
_LEAST_MARGIN = 2.0  # Above a first heart's, since twins are rare and leftovers are not.
_OWN_QRS = 0.04 * SEARCH_FS
_SAME_OFFSET = 0.012 * SEARCH_FS
_MOST_AT_ONE_OFFSET = 0.5  # The first heart's P or T wave, or its ectopic beats, keep their distance from it.
_LEAST_TOGETHER = 0.5


def find_twins(white: Whitened, first: Heart, rounds: int, irregular: bool) -> tuple[Heart, Heart] | None:
    """Both hearts, the clearer first, each followed with the other taken out. None if there is only one."""
    rest = white.less(heart_signal(white.source, first))
    seed = any_direction(rest)
    apart = distance_to_nearest(seed.positions, first.positions) > _OWN_QRS
    log_ratios = np.where(apart, seed.log_ratios, seed.log_ratios.clip(max=0))
    second = follow_seed(rest, Candidates(seed.positions, log_ratios, seed.amplitudes), _GLANCE)
    if second.evidence < _PROMISING:
        return None
    second = search(rest, rounds, irregular=False)
    if not is_heart(second, white.maternal):
        return None
    second = _beside(white, second, first, irregular)
    first = _beside(white, first, second, irregular)
    second = _beside(white, second, first, irregular)
    if not all(h.margin > _LEAST_MARGIN and is_heart(h, white.maternal) for h in (first, second)):
        return None
    if not _is_separate(second, first):
        return None
    return (first, second) if middle(first.log_ratios) >= middle(second.log_ratios) else (second, first)


def _beside(white: Whitened, heart: Heart, other: Heart, irregular: bool) -> Heart:
    rest = white.source - heart_signal(white.source - heart_signal(white.source, heart), other)
    settled = settle(whiten(rest, rest - heart_signal(rest, heart), white.maternal), heart, irregular)
    return centred(rest, settled)


def _is_separate(second: Heart, first: Heart) -> bool:
    """Whether they beat at the same time, as a fetus before and after turning does not, and out of step."""
    beats, others = second.positions[second.log_ratios > 0], first.positions[first.log_ratios > 0]
    if min(len(beats), len(others)) < MIN_BEATS:
        return False
    together = distance_to_nearest(beats, others) < middle(np.diff(first.positions)) / 2
    return bool(together.mean() > _LEAST_TOGETHER) and not _keeps_offset(beats, others)


def _keeps_offset(beats: Floats, others: Floats) -> bool:
    after = np.searchsorted(others, beats).clip(1, len(others) - 1)
    for offsets in (np.sort(beats - others[after - 1]), np.sort(beats - others[after])):
        alike = np.searchsorted(offsets, offsets + 2 * _SAME_OFFSET) - np.arange(len(offsets))
        if alike.max() > _MOST_AT_ONE_OFFSET * len(beats):
            return True
    return False
