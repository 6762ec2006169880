"""ds-TS_c: the mother is her median cycle, with one gain for each beat (Cerutti et al. 1986)."""

from functools import partial

import numpy as np

from fecgbench.dsp.cycles import median_cycle, rebuild
from fecgbench.methods.paper.pipeline.params import ShrinkageParams
from fecgbench.methods.paper.pipeline.passes import Pipeline, optimal_shrinkage
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats

Params = ShrinkageParams


def separate(signals: Floats, params: Params) -> Separation:
    estimate_mother = partial(rebuild, denoise=scaled_template)
    return Pipeline(params, estimate_mother, optimal_shrinkage(params.noise_factor)).separate(signals)


def scaled_template(cycles: Floats) -> Floats:
    """The median cycle, scaled to each cycle by least squares."""
    template = median_cycle(cycles)
    energy = template @ template
    return np.outer(cycles @ template / energy, template) if energy else np.zeros_like(cycles)
