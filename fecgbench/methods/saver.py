"""SAVER: Su and Wu's canceller, with a diffusion map to pick the combination (Li, Frasch and Wu 2017)."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from fecgbench.dsp.decimation import decimate
from fecgbench.dsp.diffusion import diffusion_coordinate
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods import su_wu
from fecgbench.methods.pipeline import Pipeline
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats

_FS = 100
_FRAME = 400  # Four seconds, over which the fetal rate moves by less than one frequency bin.


@dataclass(frozen=True)
class Params(su_wu.Params):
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


def separate(signals: Floats, params: Params) -> Separation:
    median = su_wu.median_of_nearest(params.neighbours)
    return Pipeline(params, median, median, lambda rough, _: periodicity(rough, params)).separate(signals)


def periodicity(rough: Floats, params: Params) -> float:
    """How much of the diffusion coordinate's spectrum lies at the harmonics of one fetal rate."""
    coarse = decimate(rough, WORKING_FS // _FS)
    coordinate = diffusion_coordinate(coarse, params.lags, params.landmarks, params.bandwidth)
    frames = sliding_window_view(coordinate, _FRAME)[:: _FRAME // 2]
    power = np.abs(fft.rfft(frames - frames.mean(axis=1, keepdims=True), 2 * _FRAME)) ** 2
    # The inverse transform weighs the spectrum by a comb with teeth at the harmonics of each period.
    combs = fft.irfft(power)
    longest, shortest = (round(60 * _FS / bpm) for bpm in params.fetal_bpm)
    return float(np.mean(combs[:, shortest : longest + 1].max(axis=1) / (combs[:, 0] + 1e-30)))
