"""One series of maternal beats from those of many combinations, at the working rate."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.dsp.cycles import cut, median_cycle
from fecgbench.values import Floats, Indices

_SAME_BEAT_MS = 30
_LEAST_SHARE_KEPT = 0.9  # Below this the voters disagree about which wave, or which heart, they mark.
_QRS_HALF_WIDTH_MS = 50
_ALIGNMENT_REACH_MS = 48  # From an R peak to its Q or S peak, where a voter may have put its mark.


def fuse_beats(series: Sequence[Indices], voters: int) -> Indices:
    """The beats that a majority of the steadiest series mark; failing that, the steadiest series."""
    steadiest = sorted(series, key=_variability)[:voters]
    marks = np.sort(np.concatenate(steadiest))
    starts = np.flatnonzero(np.diff(marks, prepend=-np.inf) > _SAME_BEAT_MS)
    votes = np.diff(starts, append=len(marks))
    fused = marks[(starts + votes // 2)[2 * votes > len(steadiest)]]
    return fused if len(fused) >= _LEAST_SHARE_KEPT * len(steadiest[0]) else steadiest[0]


def align_beats(leads: Floats, beats: Indices) -> Indices:
    """Each beat moved to where all leads together best match their median QRS complex."""
    half, reach = _QRS_HALF_WIDTH_MS, _ALIGNMENT_REACH_MS
    around = cut(leads, beats, half + reach, half + reach)
    complexes = around[..., reach:-reach]
    templates = median_cycle(complexes)
    # A noisy lead counts for less, whatever its unit.
    noise = np.abs(complexes - templates[:, None]).mean(axis=(1, 2)) + 1e-6 * np.abs(templates).max() + 1e-15
    windows = sliding_window_view(around, 2 * half, axis=-1)
    matches = np.einsum("lbsk,lk->bs", windows, templates / noise[:, None] ** 2)
    return np.unique((beats + matches.argmax(axis=1) - reach).clip(0, leads.shape[1] - 1))


def _variability(beats: Indices) -> float:
    """RMSSD as a share of the mean interval. In milliseconds it would favour the faster heart, the fetus."""
    if len(beats) < 3:
        return np.inf
    return float(np.sqrt(np.mean(np.diff(beats, 2) ** 2)) / np.diff(beats).mean())
