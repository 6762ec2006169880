"""The baselines that cut a lead into cycles, as the paper's method does, and denoise them another way."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fecgbench.dsp.cycles import median_cycle, rebuild
from fecgbench.dsp.low_rank import leading_components, truncate
from fecgbench.errors import InputError
from fecgbench.methods.paper.pipeline import (
    Estimator,
    Pipeline,
    PipelineParams,
    ShrinkageParams,
    baseline,
    optimal_shrinkage,
)
from fecgbench.methods.paper.shrinkage import nonlocal_median
from fecgbench.values import Floats

# eOptShrink: optimal shrinkage under noise of unknown colour (Su and Wu 2025).
#
# This is the version of the authors' program of September 2022. The noise's spectrum is read from the
# matrix's own smaller singular values, where Gavish and Donoho take it to be that of white noise.

LOSSES = ("operator", "frobenius", "nuclear")
FEWEST_ROWS = 5
"""Each component needs four smaller singular values, from which its noise is extrapolated."""

_EDGE_GROWTH = 2 ** (2 / 3) - 1  # Near the edge of a noise spectrum, the i-th value lies i^(2/3) below it.
_EDGE_MARGIN = 1.1


def shrink_coloured(matrix: Floats, loss: str) -> Floats:
    """The estimate of a low-rank matrix that is best in this norm."""
    if matrix.shape[0] > matrix.shape[1]:
        return shrink_coloured(matrix.T, loss).T
    wide = matrix.astype(float)
    squares, vectors = np.linalg.eigh(wide @ wide.T)
    values = np.sqrt(np.maximum(squares[::-1], 0))
    shrunk = shrunk_values(values, len(wide) / wide.shape[1], loss)
    leading = vectors[:, ::-1][:, : len(shrunk)]
    return np.asarray((leading * shrunk / values[: len(shrunk)]) @ (leading.T @ wide), dtype=matrix.dtype)


def signal_rank(values: Floats) -> int:
    """How many of the falling singular values lie beyond the extrapolated edge of the noise."""
    if len(values) < FEWEST_ROWS:
        return 0
    squares, k = values**2, int(len(values) ** (1 / 2.01))
    edge = squares[k] + _EDGE_MARGIN * (squares[k] - squares[2 * k]) / _EDGE_GROWTH
    return min(int(np.count_nonzero(squares > edge)), (len(values) - 1) // 4)


def shrunk_values(values: Floats, aspect: float, loss: str) -> Floats:
    """What the leading singular values become. `aspect` is the matrix's short side over its long side."""
    rank = signal_rank(values)
    if rank == 0:
        return np.zeros(0)
    noise = _noise_values(values, 2 * rank) ** 2
    squares = values[:rank] ** 2
    squares = squares[squares > noise.max()]

    # The Stieltjes transforms of the noise's spectrum on the short and the long side, and their slopes.
    inverse_gaps = 1 / (noise - squares[:, None])
    short, short_slope = inverse_gaps.mean(axis=1), (inverse_gaps**2).mean(axis=1)
    long = aspect * short - (1 - aspect) / squares
    long_slope = aspect * short_slope + (1 - aspect) / squares**2
    transform = squares * short * long
    transform_slope = short * long + squares * (short_slope * long + short * long_slope)

    clean = 1 / np.sqrt(transform)
    # The squared cosines between the noisy singular vectors and the clean ones.
    left, right = np.minimum(np.abs(np.array([short, long]) * transform / transform_slope), 1)
    kept, lost = np.sqrt(left * right), np.sqrt((1 - left) * (1 - right))
    return np.asarray(clean * {"operator": 1, "frobenius": kept, "nuclear": np.maximum(kept - lost, 0)}[loss])


def _noise_values(values: Floats, hidden: int) -> Floats:
    """The singular values that the noise would have alone: the first `hidden` are extrapolated."""
    rise = (
        (1 - (np.arange(hidden) / hidden) ** (2 / 3)) * (values[hidden] - values[2 * hidden]) / _EDGE_GROWTH
    )
    return np.concatenate([values[hidden] + rise, values[hidden:]])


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
