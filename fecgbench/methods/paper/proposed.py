"""The paper's method: both hearts by optimal shrinkage of their cycles (Su et al. 2019)."""

from dataclasses import dataclass, replace

import numpy as np

from fecgbench.dsp.cycles import rebuild
from fecgbench.methods.paper.pipeline import Pipeline, ShrinkageParams, optimal_shrinkage
from fecgbench.methods.paper.shrinkage import nonlocal_median
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices


@dataclass(frozen=True)
class Params(ShrinkageParams):
    nonlocal_neighbours: int = 0
    """If not 0, each fetal cycle becomes its median with this many others. For sinus rhythm only."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("nonlocal_neighbours", 0, 200)


def pipeline(params: Params) -> Pipeline:
    shrinkage = optimal_shrinkage(params.noise_factor)
    return Pipeline(params, estimate_mother=shrinkage, estimate_fetus=shrinkage)


def separate(signals: Floats, params: Params) -> Separation:
    found = pipeline(params).separate(signals)
    if not params.nonlocal_neighbours:
        return found
    return replace(found, fetal_ecg=enhance(found.fetal_ecg, found.fetal_beats, params.nonlocal_neighbours))


def enhance(fetal_ecg: Floats, beats: Indices, neighbours: int) -> Floats:
    """The optional last step: each cycle's median with those whose RR interval is most like its own."""

    def median_of_similar(cycles: Floats) -> Floats:
        intervals = np.pad(np.diff(beats), (1, 0), mode="edge").astype(float)
        return nonlocal_median(cycles, intervals[:, None], neighbours + 1)

    return rebuild(fetal_ecg, beats, median_of_similar)
