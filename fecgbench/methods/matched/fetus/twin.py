"""A second fetal heart, in what the first one leaves."""

import numpy as np

from fecgbench.methods.matched.fetus.following import fit_heart, follow_seed
from fecgbench.methods.matched.fetus.heart import MIN_TRACK_BEATS, Heart, centred, heart_signal
from fecgbench.methods.matched.fetus.priors import SINUS
from fecgbench.methods.matched.fetus.probability import judge
from fecgbench.methods.matched.fetus.search import search
from fecgbench.methods.matched.fetus.shapes import Candidates, any_direction
from fecgbench.methods.matched.fetus.traits import Mother
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import distance_to_nearest, quick_median
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats

# Structure: every recording pays for this track, so it has few candidates.
_GLANCE = SINUS._replace(candidates_per_beat=4)
_PROMISING = -2.6  # Fitted on set A: nats a second. Nine tracks in ten through noise give less.
# Fitted on transplant: nats a second. Twins are rare, and what the first heart leaves behind is not.
_LEAST_MARGIN = 2.0
_OWN_QRS = 0.04 * SEARCH_FS  # Physiology: half a fetal QRS complex.
_SAME_OFFSET = 0.012 * SEARCH_FS  # Physiology: how far a P or T wave moves against its QRS complex.
_MOST = 0.5  # Structure: a majority of the beats.


def find_twins(
    white: Whitened, mother: Mother, first: Heart, rounds: int, irregular: bool
) -> tuple[Heart, Heart] | None:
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


def _beside(white: Whitened, heart: Heart, other: Heart, irregular: bool) -> Heart:
    """Fit a heart again, with the other one subtracted."""
    rest = white.source - heart_signal(white.source - heart_signal(white.source, heart), other)
    fitted = fit_heart(whiten(rest, rest - heart_signal(rest, heart), white.maternal), heart, irregular)
    return centred(rest, fitted)


def _is_separate(second: Heart, first: Heart) -> bool:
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
