"""Denoise a beats × samples matrix of cycles, by optimal shrinkage or the nonlocal median."""

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import median_cycle
from fecgbench.dsp.low_rank import leading_components
from fecgbench.values import Floats, Indices

# Low-rank estimates of a beats × samples matrix of cycles.


def shrinker(values: Floats, aspect: float) -> Floats:
    """Gavish and Donoho's optimal shrinker for the operator norm.

    `aspect` is the matrix's short side over its long side. The singular values are in units of the noise's
    standard deviation times the root of the long side, where those of pure noise end at 1 + √aspect.
    """
    excess = np.maximum(values**2 - aspect - 1, 0)
    shrunk = np.sqrt((excess + np.sqrt(np.maximum(excess**2 - 4 * aspect, 0))) / 2)
    return np.where(values >= 1 + np.sqrt(aspect), shrunk, 0)


def noise_level(cycles: Floats) -> float:
    """The root mean square of what the cycles do not share with their median."""
    deviations = (cycles - median_cycle(cycles)).ravel()
    return float(np.sqrt(deviations @ deviations / deviations.size))


def shrink(matrix: Floats, noise_sd: float) -> Floats:
    """The optimal estimate of a low-rank matrix under white noise of this standard deviation."""
    if noise_sd == 0:
        return matrix.copy()
    unit = noise_sd * np.sqrt(max(matrix.shape))
    aspect = min(matrix.shape) / max(matrix.shape)
    values, shapes = leading_components(matrix, above=unit * (1 + np.sqrt(aspect)))
    gains = (shrinker(values / unit, aspect) * unit / values).astype(matrix.dtype)
    return np.asarray((matrix @ shapes.T * gains) @ shapes)


# Each cycle as the median of the cycles most like it.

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
