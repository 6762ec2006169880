"""The baselines that cancel the mother with an adaptive filter.

As in the paper, the filter's reference is the estimated maternal ECG, in place of a chest lead.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.decimation import decimate, interpolate
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.paper.kernels.adaptive_filters import delay_line, lms_filter, rls_filter
from fecgbench.methods.paper.kernels.reservoir import random_reservoir, reservoir_states
from fecgbench.methods.paper.pipeline.params import ShrinkageParams
from fecgbench.methods.paper.pipeline.passes import Pipeline, baseline, optimal_shrinkage
from fecgbench.values import Floats, Indices

_WARM_UP_SAMPLES = 2000  # Twice the memory of the RLS filters.


@dataclass(frozen=True)
class AdaptiveParams(ShrinkageParams):
    filter_hz: int = 250
    """The rate at which the filter runs. Its published parameters hold at 250 Hz."""
    reference_lag_ms: int = 0
    """Delays the reference, to show what a fault of timing costs a causal filter."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("reference_lag_ms", 0, 1000)
        if self.filter_hz not in (250, 500, 1000):
            raise InputError(f"filter_hz is {self.filter_hz!r}; it must be 250, 500 or 1000.")


def adaptive_pipeline(params: AdaptiveParams, predict: Callable[[Floats, Floats], Floats]) -> Pipeline:
    """`predict(reference, target)` gives the target's prediction. Both come scaled to a range of 1."""
    shrinkage = optimal_shrinkage(params.noise_factor)
    step = WORKING_FS // params.filter_hz

    def estimate_mother(lead: Floats, beats: Indices) -> Floats:
        maternal_ecg = np.roll(shrinkage(lead, beats), params.reference_lag_ms)
        reference, target = decimate(maternal_ecg, step), decimate(lead, step)
        reference_range, target_range = np.ptp(reference), np.ptp(target)
        if not (reference_range and target_range):
            return np.zeros_like(lead)
        predictions = predict(_warmed_up(reference / reference_range), _warmed_up(target / target_range))
        return interpolate(target_range * predictions[-len(target) :].astype(lead.dtype), step, len(lead))

    return Pipeline(params, estimate_mother, estimate_fetus=shrinkage)


def _warmed_up(samples: Floats) -> Floats:
    """With the mirror image of its start in front, so that the filter has converged by the first sample."""
    return np.concatenate([samples[_WARM_UP_SAMPLES:0:-1], samples])


@dataclass(frozen=True)
class LmsParams(AdaptiveParams):
    taps: int = 20
    step: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("taps", 1, 100)
        self._require("step", 1e-6, 2)


@baseline(LmsParams)
def lms(params: LmsParams) -> Pipeline:
    """ds-AM_LMS: a least-mean-squares filter cancels the mother (Widrow et al. 1975)."""

    def predict(reference: Floats, target: Floats) -> Floats:
        return lms_filter(delay_line(reference, params.taps), target, params.step)[0]

    return adaptive_pipeline(params, predict)


@dataclass(frozen=True)
class RlsParams(AdaptiveParams):
    taps: int = 20
    forgetting: float = 0.999
    initial_variance: float = 2.0
    """The inverse covariance starts as this times the identity."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("taps", 1, 100)
        self._require("forgetting", 0.9, 1)
        self._require("initial_variance", 1e-6, 1e4)


@baseline(RlsParams)
def rls(params: RlsParams) -> Pipeline:
    """ds-AM_RLS: a recursive-least-squares filter cancels the mother (Behar et al. 2014)."""

    def predict(reference: Floats, target: Floats) -> Floats:
        return rls_filter(
            delay_line(reference, params.taps),
            target,
            params.forgetting,
            params.initial_variance,
        )[0]

    return adaptive_pipeline(params, predict)


@dataclass(frozen=True)
class EsnParams(AdaptiveParams):
    units: int = 90
    links: int = 20
    """How many units feed each unit, on average."""
    spectral_radius: float = 0.4
    leak: float = 0.4
    forgetting: float = 0.999
    initial_variance: float = 100.0
    """The read-out's inverse covariance starts as this times the identity."""
    seed: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("units", 1, 300)
        self._require("links", 0, 300)
        self._require("spectral_radius", 0, 2)
        self._require("leak", 0.01, 1)
        self._require("forgetting", 0.9, 1)
        self._require("initial_variance", 1e-6, 1e4)
        self._require("seed", 0, 2**32)


@baseline(EsnParams)
def esn(params: EsnParams) -> Pipeline:
    """ds-AM_ESN: an echo state network with an RLS read-out cancels the mother (Behar et al. 2014)."""
    recurrent, input_weights = random_reservoir(
        params.units, params.links, params.spectral_radius, params.seed
    )

    def predict(reference: Floats, target: Floats) -> Floats:
        states = reservoir_states(reference, recurrent, input_weights, params.leak)
        return rls_filter(states, target, params.forgetting, params.initial_variance)[0]

    return adaptive_pipeline(params, predict)
