"""The best of the 2013 Challenge: ICA, cancellation by SVD, ICA, tracking (Varanini et al. 2014)."""

import numpy as np

from fecgbench.methods.peers.steps import (
    CancellationParams,
    Components,
    detect_fetus,
    implausibility,
    residual_components,
)
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats

Params = CancellationParams


def separate(signals: Floats, params: Params) -> Separation:
    return detect(residual_components(signals, params), params)


def detect(rest: Components, params: Params) -> Separation:
    """Track the fetus in each component that the mother has left, and keep the most plausible beats."""
    series = [detect_fetus(component, rest.fs) for component in rest.signals]
    best = int(np.argmin([implausibility(beats, rest.maternal_beats, rest.fs) for beats in series]))
    return rest.result(best, series[best], params.median_beat)
