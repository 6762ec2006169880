"""Su and Wu 2017: each cycle of either heart is the median of its nearest cycles.

Published for one channel. Given more, it takes the pipeline's combinations and bSQI.
"""

from dataclasses import dataclass

from fecgbench.dsp.cycles import rebuild
from fecgbench.methods.paper.kernels.nonlocal_median import nonlocal_median
from fecgbench.methods.paper.pipeline.params import PipelineParams
from fecgbench.methods.paper.pipeline.passes import Estimator, Pipeline
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats


@dataclass(frozen=True)
class Params(PipelineParams):
    second_pass: bool = False
    """The second pass came with the later paper."""
    neighbours: int = 20

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("neighbours", 2, 200)


def separate(signals: Floats, params: Params) -> Separation:
    median = median_of_nearest(params.neighbours)
    return Pipeline(params, estimate_mother=median, estimate_fetus=median).separate(signals)


def median_of_nearest(neighbours: int) -> Estimator:
    def denoise(cycles: Floats) -> Floats:
        # In a short record all cycles would be neighbours, which is the plain median: still sound.
        return nonlocal_median(cycles, cycles, neighbours)

    return lambda lead, beats: rebuild(lead, beats, denoise)
