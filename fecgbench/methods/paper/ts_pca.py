"""ds-TS_PCA: the mother is each cycle's projection on the principal components of recent cycles."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fecgbench.dsp.cycles import rebuild
from fecgbench.dsp.low_rank import leading_components
from fecgbench.methods.paper.pipeline.params import ShrinkageParams
from fecgbench.methods.paper.pipeline.passes import Pipeline, optimal_shrinkage
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats


@dataclass(frozen=True)
class Params(ShrinkageParams):
    components: int = 2
    history_cycles: int = 20
    refresh_beats: int = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("history_cycles", 2, 1000)
        self._require("components", 1, self.history_cycles)
        self._require("refresh_beats", 1, 1000)


def separate(signals: Floats, params: Params) -> Separation:
    estimate_mother = partial(rebuild, denoise=partial(project_on_recent, params=params))
    return Pipeline(params, estimate_mother, optimal_shrinkage(params.noise_factor)).separate(signals)


def project_on_recent(cycles: Floats, params: Params) -> Floats:
    """Each run of cycles in the basis of those before it. The first runs use the record's first cycles."""
    projected = np.empty_like(cycles)
    for start in range(0, len(cycles), params.refresh_beats):
        history = cycles[max(0, start - params.history_cycles) :][: params.history_cycles]
        basis = leading_components(history, params.components)[1]
        run = slice(start, start + params.refresh_beats)
        projected[run] = cycles[run] @ basis.T @ basis
    return projected
