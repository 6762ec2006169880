"""Low-rank estimates of a beats × samples matrix of cycles."""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from fecgbench.dsp.cycles import median_cycle
from fecgbench.values import Floats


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

    def gains(values: Floats) -> Floats:
        return np.asarray(shrinker(values / unit, aspect) * unit / values)

    edge = unit * (1 + np.sqrt(aspect))
    return _rescale_components(matrix, gains, subset_by_value=(edge**2, np.inf))


def truncate(matrix: Floats, rank: int) -> Floats:
    """The nearest matrix of at most this rank."""
    side = min(matrix.shape)
    return _rescale_components(matrix, np.ones_like, subset_by_index=(max(0, side - rank), side - 1))


def _rescale_components(
    matrix: Floats, gains: Callable[[Floats], Floats], **subset: tuple[float, float]
) -> Floats:
    """Keep a subset of the singular components, each times its gain.

    The few leading eigenvectors of the smaller Gram matrix cost far less than an SVD.
    """
    is_tall = matrix.shape[0] > matrix.shape[1]
    wide = matrix.T if is_tall else matrix
    squares, vectors = linalg.eigh(wide @ wide.T, check_finite=False, **subset)
    scaled = (vectors * gains(np.sqrt(np.maximum(squares, 0)))).astype(matrix.dtype)
    estimate: Floats = scaled @ (vectors.T @ wide)
    return estimate.T if is_tall else estimate
