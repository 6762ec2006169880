"""Each cycle as the median of the cycles most like it."""

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats, Indices

_BLOCK_CYCLES = 300  # Neighbours are sought within a few minutes, which keeps the time linear in the length.


def nonlocal_median(cycles: Floats, features: Floats, count: int) -> Floats:
    """The median of each cycle's `count` nearest, itself among them, by Euclidean distance of `features`.

    Both arrays have a row for each beat.
    """
    cycles = np.ascontiguousarray(cycles)
    medians = np.empty_like(cycles)
    blocks = max(1, len(cycles) // max(_BLOCK_CYCLES, count))
    for block in np.array_split(np.arange(len(cycles)), blocks):
        centred = features[block] - features[block].mean(axis=0)
        products = centred @ centred.T
        distances = np.diag(products) - 2 * products  # Less each row's own square, which changes no order.
        np.fill_diagonal(distances, -np.inf)
        nearest = np.argsort(distances, axis=1, kind="stable")[:, :count]
        lowest = np.empty((nearest.shape[1] // 2 + 2, cycles.shape[1]), cycles.dtype)
        _medians(cycles, block[nearest], lowest, medians[block[0] :])
    return medians


@kernel
def _medians(cycles: Floats, groups: Indices, lowest: Floats, medians: Floats) -> None:
    """Take each group's median by an insertion sort that moves whole cycles, and so vectorises.

    Row r of `lowest` holds the r-th lowest value so far, up to the median's rank.
    """
    count, width, ranks = groups.shape[1], cycles.shape[1], len(lowest) - 1
    for index in range(len(groups)):
        lowest[0, :] = -np.inf
        lowest[1:, :] = np.inf
        for seen in range(count):
            cycle = cycles[groups[index, seen]]
            # Higher ranks are still empty, and lower ones can no longer rise to the median's.
            for rank in range(min(seen + 1, ranks), max(0, seen - count // 2), -1):
                row, below = lowest[rank], lowest[rank - 1]
                for k in range(width):
                    lower = cycle[k] if cycle[k] < row[k] else row[k]
                    row[k] = below[k] if below[k] > lower else lower
        for k in range(width):
            medians[index, k] = (lowest[(count + 1) // 2, k] + lowest[ranks, k]) / 2
