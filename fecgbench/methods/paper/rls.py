"""ds-AM_RLS: a recursive-least-squares filter cancels the mother (Behar et al. 2014)."""

from dataclasses import dataclass

from fecgbench.methods.paper.kernels.adaptive import delay_line, rls
from fecgbench.methods.paper.pipeline.adaptive_canceller import AdaptiveParams, adaptive_pipeline
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats


@dataclass(frozen=True)
class Params(AdaptiveParams):
    taps: int = 20
    forgetting: float = 0.999
    initial_variance: float = 2.0
    """The inverse covariance starts as this times the identity."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("taps", 1, 100)
        self._require("forgetting", 0.9, 1)
        self._require("initial_variance", 1e-6, 1e4)


def separate(signals: Floats, params: Params) -> Separation:
    def predict(reference: Floats, target: Floats) -> Floats:
        return rls(delay_line(reference, params.taps), target, params.forgetting, params.initial_variance)[0]

    return adaptive_pipeline(params, predict).separate(signals)
