"""ds-AM_LMS: a least-mean-squares filter cancels the mother (Widrow et al. 1975)."""

from dataclasses import dataclass

from fecgbench.methods.paper.kernels.adaptive import delay_line, lms
from fecgbench.methods.paper.pipeline.adaptive_canceller import AdaptiveParams, adaptive_pipeline
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats


@dataclass(frozen=True)
class Params(AdaptiveParams):
    taps: int = 20
    step: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("taps", 1, 100)
        self._require("step", 1e-6, 2)


def separate(signals: Floats, params: Params) -> Separation:
    def predict(reference: Floats, target: Floats) -> Floats:
        return lms(delay_line(reference, params.taps), target, params.step)[0]

    return adaptive_pipeline(params, predict).separate(signals)
