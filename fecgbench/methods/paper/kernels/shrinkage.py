"""Low-rank estimates of a beats × samples matrix of cycles."""

import numpy as np

from fecgbench.dsp.cycles import median_cycle
from fecgbench.dsp.low_rank import leading_components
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
    values, shapes = leading_components(matrix, above=unit * (1 + np.sqrt(aspect)))
    gains = (shrinker(values / unit, aspect) * unit / values).astype(matrix.dtype)
    return np.asarray((matrix @ shapes.T * gains) @ shapes)
