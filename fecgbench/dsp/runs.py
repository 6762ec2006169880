"""Runs of true values in a mask."""

import numpy as np

from fecgbench.values import Mask


def true_runs(mask: Mask) -> list[tuple[int, int]]:
    """Return each run of true values in a one-dimensional mask as (start, stop), with `stop` excluded."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
