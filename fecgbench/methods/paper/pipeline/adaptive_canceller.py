"""How the paper wires in an adaptive filter: with the estimated maternal ECG in place of a chest lead."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.decimation import decimate, interpolate
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.paper.pipeline.params import ShrinkageParams
from fecgbench.methods.paper.pipeline.passes import Pipeline, optimal_shrinkage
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
