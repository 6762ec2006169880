"""ds-AM_ESN: an echo state network with an RLS read-out cancels the mother (Behar et al. 2014)."""

from dataclasses import dataclass

from fecgbench.methods.paper.kernels.adaptive import rls
from fecgbench.methods.paper.kernels.reservoir import random_reservoir, reservoir_states
from fecgbench.methods.paper.pipeline.adaptive_canceller import AdaptiveParams, adaptive_pipeline
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats


@dataclass(frozen=True)
class Params(AdaptiveParams):
    units: int = 90
    links: int = 20
    """How many units feed each unit, on average."""
    spectral_radius: float = 0.4
    leak: float = 0.4
    forgetting: float = 0.999
    initial_variance: float = 100.0
    """The read-out's inverse covariance starts as this times the identity."""
    seed: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("units", 1, 300)
        self._require("links", 0, 300)
        self._require("spectral_radius", 0, 2)
        self._require("leak", 0.01, 1)
        self._require("forgetting", 0.9, 1)
        self._require("initial_variance", 1e-6, 1e4)
        self._require("seed", 0, 2**32)


def separate(signals: Floats, params: Params) -> Separation:
    recurrent, input_weights = random_reservoir(
        params.units, params.links, params.spectral_radius, params.seed
    )

    def predict(reference: Floats, target: Floats) -> Floats:
        states = reservoir_states(reference, recurrent, input_weights, params.leak)
        return rls(states, target, params.forgetting, params.initial_variance)[0]

    return adaptive_pipeline(params, predict).separate(signals)
