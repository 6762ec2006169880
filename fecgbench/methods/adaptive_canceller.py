"""How the paper wires in an adaptive filter: with the estimated maternal ECG in place of a chest lead."""

from collections.abc import Callable

import numpy as np

from fecgbench.dsp.decimation import decimate, interpolate
from fecgbench.methods.pipeline import Pipeline, optimal_shrinkage
from fecgbench.methods.pipeline_params import ShrinkageParams
from fecgbench.values import Floats, Indices

_STEP = 4  # The filters' published parameters hold at 250 Hz.
_WARM_UP_SAMPLES = 2500  # Ten seconds: several times the filters' memory.


def adaptive_pipeline(params: ShrinkageParams, predict: Callable[[Floats, Floats], Floats]) -> Pipeline:
    """`predict(reference, target)` gives the target's prediction. It gets both at 250 Hz, with a range of 1."""
    shrinkage = optimal_shrinkage(params.noise_factor)

    def estimate_mother(lead: Floats, beats: Indices) -> Floats:
        reference, target = decimate(shrinkage(lead, beats), _STEP), decimate(lead, _STEP)
        reference_range, target_range = np.ptp(reference), np.ptp(target)
        if not (reference_range and target_range):
            return np.zeros_like(lead)
        predictions = predict(_warmed_up(reference / reference_range), _warmed_up(target / target_range))
        return interpolate(target_range * predictions[-len(target) :].astype(lead.dtype), _STEP, len(lead))

    return Pipeline(params, estimate_mother, estimate_fetus=shrinkage)


def _warmed_up(samples: Floats) -> Floats:
    """With the mirror image of its start in front, so that the filter has converged by the first sample."""
    return np.concatenate([samples[_WARM_UP_SAMPLES:0:-1], samples])
