"""Each cycle as the median of the cycles most like it."""

import numpy as np

from fecgbench.dsp.cycles import median_cycle
from fecgbench.values import Floats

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
        medians[block] = median_cycle(cycles[block[nearest]])
    return medians
