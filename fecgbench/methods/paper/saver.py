"""SAVER: Su and Wu's canceller, with a diffusion map to pick the combination (Li, Frasch and Wu 2017)."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from fecgbench.dsp.decimation import decimate
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.paper.pipeline import Pipeline, baseline
from fecgbench.methods.paper.templates import SuWuParams, median_of_nearest
from fecgbench.values import Floats, Indices

_STEP = WORKING_FS // 100
_FRAME = 400  # Four seconds, over which the fetal rate moves by less than one frequency bin.
_PERIOD_SLACK = np.arange(-2, 3)  # One interval stands for a frame, whose own period may differ by this.


@dataclass(frozen=True)
class Params(SuWuParams):
    lags: int = 12
    """The length of the lag map at 100 Hz: about two fetal QRS complexes."""
    landmarks: int = 32
    bandwidth: float = 1.0
    """The diffusion kernel's variance, in units of the windows' mean energy."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("lags", 2, 50)
        self._require("landmarks", 2, 400)
        self._require("bandwidth", 0.01, 100)


@baseline(Params)
def saver(params: Params) -> Pipeline:
    """Su and Wu's method, with `periodicity` in place of bSQI."""
    median = median_of_nearest(params.neighbours)
    return Pipeline(params, median, median, partial(periodicity, params=params))


def periodicity(rough: Floats, beats: Indices, params: Params) -> float:
    """How much of the diffusion coordinate's spectrum lies at the harmonics of the tracked fetal rate."""
    if len(beats) < 2:
        return 0.0
    coarse = decimate(rough, _STEP)
    slope = np.diff(coarse, prepend=coarse[:1])  # Slow leftovers of the mother would fill the lag map.
    coordinate = diffusion_coordinate(slope, params.lags, params.landmarks, params.bandwidth)
    frames = sliding_window_view(coordinate, _FRAME)[:: _FRAME // 2]
    power = np.abs(fft.rfft(frames - frames.mean(axis=1, keepdims=True), 2 * _FRAME)) ** 2
    # The inverse transform weighs the spectrum by a comb with teeth at the harmonics of each period.
    combs = fft.irfft(power)
    middles = np.arange(1, len(frames) + 1) * _FRAME // 2
    periods = np.rint(np.interp(middles, beats[1:] / _STEP, np.diff(beats) / _STEP)).astype(int)
    tracked = np.take_along_axis(combs, periods[:, None] + _PERIOD_SLACK, axis=1)
    return float(np.mean(tracked.max(axis=1) / (combs[:, 0] + 1e-30)))


def diffusion_coordinate(lead: Floats, lags: int, landmarks: int, bandwidth: float) -> Floats:
    """Return the leading coordinate of the lead's diffusion map (Coifman and Lafon 2006).

    That is the first non-trivial eigenvector of a random walk among its windows of `lags` samples.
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
