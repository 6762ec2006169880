"""The paper's method with its authors' later shrinkage for coloured noise (Su and Wu 2025)."""

from dataclasses import dataclass
from functools import partial

from fecgbench.dsp.cycles import rebuild
from fecgbench.dsp.low_rank import truncate
from fecgbench.errors import InputError
from fecgbench.methods.paper.kernels.coloured_shrinkage import FEWEST_ROWS, LOSSES, shrink_coloured
from fecgbench.methods.paper.pipeline.params import PipelineParams
from fecgbench.methods.paper.pipeline.passes import Pipeline
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats


@dataclass(frozen=True)
class Params(PipelineParams):
    loss: str = "operator"
    """The norm in which the shrinkage is optimal. The paper's own is for the operator norm."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.loss not in LOSSES:
            raise InputError(f"loss is {self.loss!r}. Choose from: {', '.join(LOSSES)}.")


def separate(signals: Floats, params: Params) -> Separation:
    def denoise(cycles: Floats) -> Floats:
        # Too few cycles say nothing of their noise, yet the heart is still their leading component.
        return shrink_coloured(cycles, params.loss) if len(cycles) >= FEWEST_ROWS else truncate(cycles, 1)

    shrinkage = partial(rebuild, denoise=denoise)
    return Pipeline(params, estimate_mother=shrinkage, estimate_fetus=shrinkage).separate(signals)
