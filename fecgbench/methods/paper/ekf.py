"""ds-TS_EKF: an extended Kalman filter tracks the mother (Sameni 2008)."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fecgbench.dsp.decimation import decimate, interpolate
from fecgbench.methods.paper.kernels.gaussian_beat import fit_gaussians
from fecgbench.methods.paper.kernels.kalman import Variances, track_ecg
from fecgbench.methods.paper.pipeline.params import ShrinkageParams
from fecgbench.methods.paper.pipeline.passes import Pipeline, optimal_shrinkage
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices

_STEP = 4  # The published noise levels hold at 250 Hz.
_TEMPLATE_PHASES = np.linspace(-np.pi, np.pi, 250, endpoint=False)


@dataclass(frozen=True)
class Params(ShrinkageParams):
    gaussians: int = 7
    template_cycles: int = 30
    amplitude_variance: float = 0.01
    """The process noise of each Gaussian's amplitude, as a share of its square."""
    shape_variance: float = 0.001
    """The process noise of each Gaussian's width and centre, in square radians."""
    observation_factor: float = 10.0
    """The observation noise, in units of the cycles' variance about their template."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("gaussians", 1, 30)
        self._require("template_cycles", 2, 10_000)
        self._require("amplitude_variance", 0, 1)
        self._require("shape_variance", 0, 1)
        self._require("observation_factor", 1e-3, 1e6)


def separate(signals: Floats, params: Params) -> Separation:
    estimate_mother = partial(track_mother_ecg, params=params)
    return Pipeline(params, estimate_mother, optimal_shrinkage(params.noise_factor)).separate(signals)


def track_mother_ecg(lead: Floats, beats: Indices, params: Params) -> Floats:
    """Fit Gaussians to the mother's mean cycle, and follow her ECG through the lead with that model."""
    if len(beats) < 2 or not lead.any():
        return np.zeros_like(lead)
    scale = np.abs(lead).max()
    observed = decimate(lead / scale, _STEP)
    phases = _phases(beats / _STEP, len(observed))

    turns = 2 * np.pi * np.arange(min(params.template_cycles, len(beats)))
    cycles = np.interp(turns[:, None] + _TEMPLATE_PHASES, phases, observed)
    model = fit_gaussians(_TEMPLATE_PHASES, cycles.mean(axis=0), params.gaussians)
    template_variance = float(cycles.var(axis=0).mean()) + 1e-12

    advances = 2 * np.pi * _STEP / np.diff(beats)
    variances = Variances(
        relative_amplitude=params.amplitude_variance,
        shape=params.shape_variance,
        advance=float(advances.var()),
        drift=template_variance,
        observed_phase=float(advances.mean()) ** 2 / 12,  # An R peak lies anywhere within its sample.
        observed_amplitude=params.observation_factor * template_variance,
    )
    filtered = track_ecg(observed, phases, model, variances)
    return interpolate(scale * filtered.astype(lead.dtype), _STEP, len(lead))


def _phases(beats: Floats, length: int) -> Floats:
    """0 at the first beat and 2π more at each next one. Beyond the ends, the nearest interval goes on."""
    knots = np.concatenate([[beats[0] - length], beats, [beats[-1] + length]])
    turns_before, turns_after = length / (beats[1] - beats[0]), length / (beats[-1] - beats[-2])
    turns = np.concatenate([[-turns_before], np.arange(len(beats)), [len(beats) - 1 + turns_after]])
    return np.asarray(2 * np.pi * np.interp(np.arange(length), knots, turns))
