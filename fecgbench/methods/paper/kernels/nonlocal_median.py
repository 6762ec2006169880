"""Each cycle as the median of the cycles most like it."""

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats, Indices

_BLOCK_CYCLES = 300  # Neighbours are sought within a few minutes, which keeps the time linear in the length.


def nonlocal_median(cycles: Floats, features: Floats, count: int) -> Floats:
    """The median of each cycle's `count` nearest, itself among them, by Euclidean distance of `features`.

    Both arrays have a row for each beat.
    """
    medians = np.empty_like(cycles)
    blocks = max(1, len(cycles) // max(_BLOCK_CYCLES, count))
    for block in np.array_split(np.arange(len(cycles)), blocks):
        centred = features[block] - features[block].mean(axis=0)
        products = centred @ centred.T
        distances = np.diag(products) - 2 * products  # Less each row's own square, which changes no order.
        np.fill_diagonal(distances, -np.inf)
        nearest = np.argsort(distances, axis=1, kind="stable")[:, :count]
        medians[block] = _medians(cycles, block[nearest])
    return medians


@kernel
def _medians(cycles: Floats, groups: Indices) -> Floats:
    """The median of each group of cycles, by an insertion sort that takes whole cycles and so vectorises."""
    count, width = groups.shape[1], cycles.shape[1]
    medians = np.empty((len(groups), width), cycles.dtype)
    lowest = np.full((count // 2 + 2, width), -np.inf, cycles.dtype)  # Row 0 stays below everything.
    merged = lowest.copy()
    for index, group in enumerate(groups):
        lowest[1:] = np.inf
        for member in group:
            for rank in range(1, len(lowest)):
                for k in range(width):
                    merged[rank, k] = max(lowest[rank - 1, k], min(lowest[rank, k], cycles[member, k]))
            lowest, merged = merged, lowest
        medians[index] = (lowest[(count + 1) // 2] + lowest[count // 2 + 1]) / 2
    return medians
