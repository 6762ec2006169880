"""eOptShrink: optimal shrinkage under noise of unknown colour (Su and Wu 2025).

This is the version of the authors' program of September 2022. The noise's spectrum is read from the
matrix's own smaller singular values, where Gavish and Donoho take it to be that of white noise.
"""

import numpy as np

from fecgbench.values import Floats

LOSSES = ("operator", "frobenius", "nuclear")
FEWEST_ROWS = 5
"""Each component needs four smaller singular values, from which its noise is extrapolated."""

_EDGE_GROWTH = 2 ** (2 / 3) - 1  # Near the edge of a noise spectrum, the i-th value lies i^(2/3) below it.
_EDGE_MARGIN = 1.1


def shrink_coloured(matrix: Floats, loss: str) -> Floats:
    """The estimate of a low-rank matrix that is best in this norm."""
    if matrix.shape[0] > matrix.shape[1]:
        return shrink_coloured(matrix.T, loss).T
    wide = matrix.astype(float)
    squares, vectors = np.linalg.eigh(wide @ wide.T)
    values = np.sqrt(np.maximum(squares[::-1], 0))
    shrunk = shrunk_values(values, len(wide) / wide.shape[1], loss)
    leading = vectors[:, ::-1][:, : len(shrunk)]
    return np.asarray((leading * shrunk / values[: len(shrunk)]) @ (leading.T @ wide), dtype=matrix.dtype)


def signal_rank(values: Floats) -> int:
    """How many of the falling singular values lie beyond the extrapolated edge of the noise."""
    if len(values) < FEWEST_ROWS:
        return 0
    squares, k = values**2, int(len(values) ** (1 / 2.01))
    edge = squares[k] + _EDGE_MARGIN * (squares[k] - squares[2 * k]) / _EDGE_GROWTH
    return min(int(np.count_nonzero(squares > edge)), (len(values) - 1) // 4)


def shrunk_values(values: Floats, aspect: float, loss: str) -> Floats:
    """What the leading singular values become. `aspect` is the matrix's short side over its long side."""
    rank = signal_rank(values)
    if rank == 0:
        return np.zeros(0)
    noise = _noise_values(values, 2 * rank) ** 2
    squares = values[:rank] ** 2
    squares = squares[squares > noise.max()]

    # The Stieltjes transforms of the noise's spectrum on the short and the long side, and their slopes.
    inverse_gaps = 1 / (noise - squares[:, None])
    short, short_slope = inverse_gaps.mean(axis=1), (inverse_gaps**2).mean(axis=1)
    long = aspect * short - (1 - aspect) / squares
    long_slope = aspect * short_slope + (1 - aspect) / squares**2
    transform = squares * short * long
    transform_slope = short * long + squares * (short_slope * long + short * long_slope)

    clean = 1 / np.sqrt(transform)
    # The squared cosines between the noisy singular vectors and the clean ones.
    left, right = np.minimum(np.abs(np.array([short, long]) * transform / transform_slope), 1)
    kept, lost = np.sqrt(left * right), np.sqrt((1 - left) * (1 - right))
    return np.asarray(clean * {"operator": 1, "frobenius": kept, "nuclear": np.maximum(kept - lost, 0)}[loss])


def _noise_values(values: Floats, hidden: int) -> Floats:
    """The singular values that the noise would have alone: the first `hidden` are extrapolated."""
    rise = (
        (1 - (np.arange(hidden) / hidden) ** (2 / 3)) * (values[hidden] - values[2 * hidden]) / _EDGE_GROWTH
    )
    return np.concatenate([values[hidden] + rise, values[hidden:]])
