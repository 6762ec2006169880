"""The reservoir of an echo state network."""

from functools import cache

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats


@cache
def random_reservoir(units: int, links: int, spectral_radius: float, seed: int) -> tuple[Floats, Floats]:
    """The recurrent weights (from × to), with about `links` into each unit, and the input weights."""
    random = np.random.default_rng(seed)
    recurrent = random.uniform(-1, 1, (units, units)) * (random.random((units, units)) < links / units)
    radius = np.abs(np.linalg.eigvals(recurrent)).max()
    recurrent *= spectral_radius / radius if radius > 0 else 0
    return recurrent.astype(np.float32), random.uniform(-1, 1, units).astype(np.float32)


@kernel
def reservoir_states(drive: Floats, recurrent: Floats, input_weights: Floats, leak: float) -> Floats:
    """Samples × (units + 1): the state of the leaky tanh units, and then the drive itself."""
    units = len(input_weights)
    states = np.empty((len(drive), units + 1), np.float32)
    state, totals = np.zeros(units, np.float32), np.empty(units, np.float32)
    for sample in range(len(drive)):
        np.dot(state, recurrent, totals)
        for unit in range(units):
            state[unit] += leak * (_tanh(totals[unit] + input_weights[unit] * drive[sample]) - state[unit])
            states[sample, unit] = state[unit]
        states[sample, units] = drive[sample]
    return states


@kernel
def _tanh(value: float) -> float:
    """Lambert's continued fraction, within 1e-4 of tanh. Unlike the library's, it vectorises."""
    x = min(max(value, -4.97), 4.97)
    s = x * x
    return x * (135135 + s * (17325 + s * (378 + s))) / (135135 + s * (62370 + s * (3150 + 28 * s)))
