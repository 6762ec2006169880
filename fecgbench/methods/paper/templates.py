"""The baselines that cut a lead into cycles, as the paper's method does, and denoise them another way."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fecgbench.dsp.cycles import median_cycle, rebuild
from fecgbench.dsp.low_rank import leading_components, truncate
from fecgbench.errors import InputError
from fecgbench.methods.paper.kernels.coloured_shrinkage import FEWEST_ROWS, LOSSES, shrink_coloured
from fecgbench.methods.paper.kernels.nonlocal_median import nonlocal_median
from fecgbench.methods.paper.pipeline.params import PipelineParams, ShrinkageParams
from fecgbench.methods.paper.pipeline.passes import Estimator, Pipeline, baseline, optimal_shrinkage
from fecgbench.values import Floats


@dataclass(frozen=True)
class SvdParams(PipelineParams):
    rank: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("rank", 1, 50)


@baseline(SvdParams)
def svd_top1(params: SvdParams) -> Pipeline:
    """SVD_top1: each heart is the leading singular component of its cycles."""
    leading_part = partial(rebuild, denoise=partial(truncate, rank=params.rank))
    return Pipeline(params, estimate_mother=leading_part, estimate_fetus=leading_part)


@baseline(ShrinkageParams)
def ts_c(params: ShrinkageParams) -> Pipeline:
    """ds-TS_c: the mother is her median cycle, with one gain for each beat (Cerutti et al. 1986)."""
    return Pipeline(params, partial(rebuild, denoise=scaled_template), optimal_shrinkage(params.noise_factor))


def scaled_template(cycles: Floats) -> Floats:
    """Return the median cycle, scaled to each cycle by least squares."""
    template = median_cycle(cycles)
    energy = template @ template
    return np.outer(cycles @ template / energy, template) if energy else np.zeros_like(cycles)


@dataclass(frozen=True)
class PcaParams(ShrinkageParams):
    components: int = 2
    history_cycles: int = 20
    refresh_beats: int = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("history_cycles", 2, 1000)
        self._require("components", 1, self.history_cycles)
        self._require("refresh_beats", 1, 1000)


@baseline(PcaParams)
def ts_pca(params: PcaParams) -> Pipeline:
    """ds-TS_PCA: the mother is each cycle's projection on the principal components of recent cycles."""
    estimate_mother = partial(rebuild, denoise=partial(project_on_recent, params=params))
    return Pipeline(params, estimate_mother, optimal_shrinkage(params.noise_factor))


def project_on_recent(cycles: Floats, params: PcaParams) -> Floats:
    """Project each run of cycles on the components of those before it, or of the first ones at the start."""
    projected = np.empty_like(cycles)
    for start in range(0, len(cycles), params.refresh_beats):
        history = cycles[max(0, start - params.history_cycles) :][: params.history_cycles]
        basis = leading_components(history, params.components)[1]
        run = slice(start, start + params.refresh_beats)
        projected[run] = cycles[run] @ basis.T @ basis
    return projected


@dataclass(frozen=True)
class SuWuParams(PipelineParams):
    second_pass: bool = False
    """The second pass came with the later paper."""
    neighbours: int = 20

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("neighbours", 2, 200)


@baseline(SuWuParams)
def su_wu(params: SuWuParams) -> Pipeline:
    """Su and Wu 2017: each cycle of either heart is the median of the cycles most like it.

    It was published for one lead. Given more, it takes the pipeline's combinations and bSQI.
    """
    median = median_of_nearest(params.neighbours)
    return Pipeline(params, estimate_mother=median, estimate_fetus=median)


def median_of_nearest(neighbours: int) -> Estimator:
    # In a short record all cycles are neighbours. That gives the plain median, which is still sound.
    return partial(rebuild, denoise=lambda cycles: nonlocal_median(cycles, cycles, neighbours))


@dataclass(frozen=True)
class ColouredShrinkageParams(PipelineParams):
    loss: str = "operator"
    """The norm in which the shrinkage is optimal. The paper's own is for the operator norm."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.loss not in LOSSES:
            raise InputError(f"loss is {self.loss!r}. Choose from: {', '.join(LOSSES)}.")


@baseline(ColouredShrinkageParams)
def eoptshrink(params: ColouredShrinkageParams) -> Pipeline:
    """The paper's method with its authors' later shrinkage for coloured noise (Su and Wu 2025)."""

    def denoise(cycles: Floats) -> Floats:
        # Too few cycles say nothing of their noise, yet the heart is still their leading component.
        return shrink_coloured(cycles, params.loss) if len(cycles) >= FEWEST_ROWS else truncate(cycles, 1)

    shrinkage = partial(rebuild, denoise=denoise)
    return Pipeline(params, estimate_mother=shrinkage, estimate_fetus=shrinkage)
