"""SVD_top1: the paper's method with the leading singular component in place of optimal shrinkage."""

from dataclasses import dataclass

from fecgbench.dsp.cycles import rebuild
from fecgbench.dsp.low_rank import truncate
from fecgbench.methods.paper.pipeline.params import PipelineParams
from fecgbench.methods.paper.pipeline.passes import Pipeline
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices


@dataclass(frozen=True)
class Params(PipelineParams):
    rank: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("rank", 1, 50)


def separate(signals: Floats, params: Params) -> Separation:
    def leading_part(lead: Floats, beats: Indices) -> Floats:
        return rebuild(lead, beats, lambda cycles: truncate(cycles, params.rank))

    return Pipeline(params, estimate_mother=leading_part, estimate_fetus=leading_part).separate(signals)
