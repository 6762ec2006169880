"""One series of maternal beats from those of many combinations, at the working rate."""

from collections.abc import Sequence

import numpy as np

from fecgbench.dsp.cycles import align_beats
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


def align_complexes(leads: Floats, beats: Indices) -> Indices:
    """Move each maternal beat to where all leads together best match their median QRS complex."""
    return align_beats(leads, beats, _QRS_HALF_WIDTH_MS, _ALIGNMENT_REACH_MS)


def _variability(beats: Indices) -> float:
    """RMSSD as a share of the mean interval. In milliseconds it would favour the faster heart, the fetus."""
    if len(beats) < 3:
        return np.inf
    return float(np.sqrt(np.mean(np.diff(beats, 2) ** 2)) / np.diff(beats).mean())
