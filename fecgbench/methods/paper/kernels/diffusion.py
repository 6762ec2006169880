"""The leading coordinate of a signal's diffusion map (Coifman and Lafon 2006)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.values import Floats


def diffusion_coordinate(lead: Floats, lags: int, landmarks: int, bandwidth: float) -> Floats:
    """The first non-trivial eigenvector of a random walk among the lead's windows of `lags` samples.

    Each step goes by way of one of a few evenly spaced windows, which keeps the time linear in the length.
    The Gaussian kernel's variance is `bandwidth` times the mean squared distance between windows.
    """
    points = np.ascontiguousarray(sliding_window_view(lead, lags))
    anchors = points[np.linspace(0, len(points) - 1, landmarks).astype(int)]
    squares = (points**2).sum(axis=1)
    # Each point's own square is a factor of its row. Leaving it out keeps an outlier's row from vanishing.
    scale = bandwidth * squares.mean() + 1e-30
    exponents = (2 * anchors @ points.T - (anchors**2).sum(axis=1)[:, None]) / scale
    steps = np.exp(np.maximum(exponents - exponents.max(axis=0), -30))
    steps /= steps.sum(axis=0)
    steps /= np.sqrt(steps.sum(axis=1, keepdims=True))
    return np.asarray(np.linalg.eigh(steps @ steps.T)[1][:, -2] @ steps)
