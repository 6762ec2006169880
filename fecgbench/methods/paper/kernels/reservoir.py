"""The reservoir of an echo state network."""

from functools import cache

import numpy as np

from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.values import Floats

_VECTOR = 32  # The loops over units are quickest on a multiple of this many. Idle units fill the rest.
# Lambert's continued fraction is within 1e-4 of tanh up to this limit. Unlike the library's, it vectorises.
_TANH_LIMIT = np.float32(4.97)
_TANH_NUMERATOR = tuple(np.array([135135, 17325, 378, 1], np.float32))
_TANH_DENOMINATOR = tuple(np.array([135135, 62370, 3150, 28], np.float32))


@cache
def random_reservoir(units: int, links: int, spectral_radius: float, seed: int) -> tuple[Floats, Floats]:
    """The recurrent weights (from × to), with about `links` into each unit, and the input weights."""
    random = np.random.default_rng(seed)
    recurrent = random.uniform(-1, 1, (units, units)) * (random.random((units, units)) < links / units)
    radius = np.abs(np.linalg.eigvals(recurrent)).max()
    recurrent *= spectral_radius / radius if radius > 0 else 0
    return recurrent.astype(np.float32), random.uniform(-1, 1, units).astype(np.float32)


def reservoir_states(drive: Floats, recurrent: Floats, input_weights: Floats, leak: float) -> Floats:
    """Return samples × (units + 1): the state of the leaky tanh units, and then the drive itself."""
    units = len(input_weights)
    weights = np.pad(np.vstack([recurrent, input_weights]), ((0, 0), (0, 1 + -(units + 1) % _VECTOR)))
    states = np.empty((len(drive) + 1, weights.shape[1]), np.float32)
    states[0] = 0
    _advance(drive.astype(np.float32), weights, np.float32(leak), states)
    states[1:, units] = drive
    return states[1:, : units + 1]


@kernel
def _advance(drive: Floats, weights: Floats, leak: np.float32, states: Floats) -> None:
    """Fill in each row of `states` from the one before. The last row of `weights` is the drive's."""
    recurrent, input_weights = weights[:-1], weights[-1]
    totals = np.empty(len(input_weights), np.float32)
    for sample in range(len(drive)):
        state, following, value = states[sample], states[sample + 1], drive[sample]
        np.dot(state[: len(recurrent)], recurrent, totals)
        for unit in range(len(totals)):
            activation = _tanh(totals[unit] + input_weights[unit] * value)
            following[unit] = state[unit] + leak * (activation - state[unit])


@subroutine
def _tanh(value: np.float32) -> np.float32:
    x = min(max(value, -_TANH_LIMIT), _TANH_LIMIT)
    s, (n0, n1, n2, n3), (d0, d1, d2, d3) = x * x, _TANH_NUMERATOR, _TANH_DENOMINATOR
    return np.float32(x * (n0 + s * (n1 + s * (n2 + s * n3))) / (d0 + s * (d1 + s * (d2 + s * d3))))
