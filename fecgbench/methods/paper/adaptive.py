"""The baselines that cancel the mother with an adaptive filter: LMS, RLS and an echo state network."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.dsp.decimation import decimate, interpolate
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.paper.pipeline import Pipeline, ShrinkageParams, baseline, optimal_shrinkage
from fecgbench.values import Floats, Indices

# Adaptive filters. Each predicts a target from a row of inputs at each sample, before it learns from it.

_BLOCK = 16
_VECTOR = 8  # Matrix products are quickest on a multiple of this many columns. Zeros fill the rest.
_MOST_GROWTH = 1e6  # Forgetting blows up the inverse covariance where the inputs are idle; this bounds it.


def delay_line(reference: Floats, taps: int) -> Floats:
    """Samples × taps: the latest samples of the reference, oldest first."""
    return np.ascontiguousarray(sliding_window_view(np.pad(reference, (taps - 1, 0)), taps))


def lms_filter(inputs: Floats, target: Floats, step: float) -> tuple[Floats, Floats]:
    """Run Widrow's least mean squares, and return the predictions and the final weights."""
    predictions, weights = np.empty(len(target)), np.zeros(inputs.shape[1])
    _lms(inputs, target, float(step), predictions, weights)
    return predictions, weights


def rls_filter(
    inputs: Floats, target: Floats, forgetting: float, initial_variance: float
) -> tuple[Floats, Floats]:
    """Run recursive least squares, and return the predictions and the final weights.

    The result is that of the usual recursion, but the inverse covariance is brought up to date once a block,
    so that most of the work is matrix products.
    """
    length, width = inputs.shape
    padded_length, padded_width = length + -length % _BLOCK, width + -width % _VECTOR
    wanted = np.zeros(padded_length)
    wanted[:length] = target
    inverse = np.diag(np.where(np.arange(padded_width) < width, float(initial_variance), 0.0))
    predictions, weights = np.empty(padded_length), np.zeros(padded_width)
    rows, largest_trace = np.ascontiguousarray(inputs), _MOST_GROWTH * initial_variance
    _rls(rows, wanted, float(forgetting), largest_trace, inverse, predictions, weights)
    return predictions[:length], weights[:width]


@kernel
def _lms(inputs: Floats, target: Floats, step: float, predictions: Floats, weights: Floats) -> None:
    for sample in range(len(target)):
        prediction = power = 0.0
        for k in range(len(weights)):
            prediction += weights[k] * inputs[sample, k]
            power += inputs[sample, k] * inputs[sample, k]
        predictions[sample] = prediction
        # A step beyond 1 / power overshoots the target, and one beyond twice that diverges.
        safe_step = step if step * power < 1 else 1 / power
        for k in range(len(weights)):
            weights[k] += safe_step * (target[sample] - prediction) * inputs[sample, k]


@kernel
def _rls(
    inputs: Floats,
    target: Floats,
    forgetting: float,
    largest_trace: float,
    inverse: Floats,
    predictions: Floats,
    weights: Floats,
) -> None:
    """The inverse covariance is `growth` times `inverse`, so that forgetting need not touch the matrix."""
    width, growth = len(weights), 1.0
    rows, gains, update = np.zeros((_BLOCK, width)), np.empty((_BLOCK, width)), np.empty((width, width))
    for start in range(0, len(target), _BLOCK):
        for i in range(_BLOCK):
            for k in range(inputs.shape[1]):
                rows[i, k] = inputs[start + i, k] if start + i < len(inputs) else 0.0
        trace = 0.0
        for k in range(width):
            trace += inverse[k, k]
        growth_per_sample = 1 / forgetting if growth * trace < largest_trace else 1.0
        np.dot(rows, inverse, gains)
        for i in range(_BLOCK):
            growth *= growth_per_sample
            prediction = spread = 0.0
            for k in range(width):
                prediction += weights[k] * rows[i, k]
                spread += gains[i, k] * rows[i, k]
            predictions[start + i] = prediction
            root = np.sqrt(growth / (1 + growth * spread) if spread > 0 else growth)
            step = root * (target[start + i] - prediction)
            for k in range(width):
                gains[i, k] *= root
                weights[k] += step * gains[i, k]
            # The later gains of this block came from a matrix that has not yet seen this sample.
            for later in range(i + 1, _BLOCK):
                overlap = 0.0
                for k in range(width):
                    overlap += gains[i, k] * rows[later, k]
                for k in range(width):
                    gains[later, k] -= overlap * gains[i, k]
        np.dot(gains.T, gains, update)
        for i in range(width):
            for k in range(width):
                inverse[i, k] -= update[i, k]
        if growth > 2:  # Rounding errors that break the symmetry would grow without bound.
            for i in range(width):
                for k in range(i + 1):
                    inverse[i, k] = inverse[k, i] = (inverse[i, k] + inverse[k, i]) * growth / 2
            growth = 1.0


# The reservoir of an echo state network.

# The loops over units are quickest on a multiple of this many. Idle units fill the rest.
_RESERVOIR_VECTOR = 32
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
    weights = np.pad(
        np.vstack([recurrent, input_weights]), ((0, 0), (0, 1 + -(units + 1) % _RESERVOIR_VECTOR))
    )
    states = np.empty((len(drive), units + 1), np.float32)
    _advance(drive.astype(np.float32), weights, np.float32(leak), states)
    return states


@kernel
def _advance(drive: Floats, weights: Floats, leak: np.float32, states: Floats) -> None:
    """Fill in each row of `states` from the one before. The last row of `weights` is the drive's."""
    recurrent, input_weights = weights[:-1], weights[-1]
    totals, state = np.empty(len(input_weights), np.float32), np.zeros(len(input_weights), np.float32)
    for sample in range(len(drive)):
        row, value = states[sample], drive[sample]
        np.dot(state[: len(recurrent)], recurrent, totals)
        for unit in range(len(totals)):
            activation = _tanh(totals[unit] + input_weights[unit] * value)
            state[unit] = state[unit] + leak * (activation - state[unit])
        for unit in range(len(recurrent)):
            row[unit] = state[unit]
        row[-1] = value


@subroutine
def _tanh(value: np.float32) -> np.float32:
    x = min(max(value, -_TANH_LIMIT), _TANH_LIMIT)
    s, (n0, n1, n2, n3), (d0, d1, d2, d3) = x * x, _TANH_NUMERATOR, _TANH_DENOMINATOR
    return np.float32(x * (n0 + s * (n1 + s * (n2 + s * n3))) / (d0 + s * (d1 + s * (d2 + s * d3))))


# The baselines that cancel the mother with an adaptive filter.
#
# As in the paper, the filter's reference is the estimated maternal ECG, in place of a chest lead.

_WARM_UP_SAMPLES = 2000  # Twice the memory of the RLS filters.


@dataclass(frozen=True)
class AdaptiveParams(ShrinkageParams):
    filter_hz: int = 250
    """The rate at which the filter runs. Its published parameters hold at 250 Hz."""
    reference_lag_ms: int = 0
    """Delays the reference, to show what a fault of timing costs a causal filter."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("reference_lag_ms", 0, 1000)
        if self.filter_hz not in (250, 500, 1000):
            raise InputError(f"filter_hz is {self.filter_hz!r}; it must be 250, 500 or 1000.")


def adaptive_pipeline(params: AdaptiveParams, predict: Callable[[Floats, Floats], Floats]) -> Pipeline:
    """`predict(reference, target)` gives the target's prediction. Both come scaled to a range of 1."""
    shrinkage = optimal_shrinkage(params.noise_factor)
    step = WORKING_FS // params.filter_hz

    def estimate_mother(lead: Floats, beats: Indices) -> Floats:
        maternal_ecg = np.roll(shrinkage(lead, beats), params.reference_lag_ms)
        reference, target = decimate(maternal_ecg, step), decimate(lead, step)
        reference_range, target_range = np.ptp(reference), np.ptp(target)
        if not (reference_range and target_range):
            return np.zeros_like(lead)
        predictions = predict(_warmed_up(reference / reference_range), _warmed_up(target / target_range))
        return interpolate(target_range * predictions[-len(target) :].astype(lead.dtype), step, len(lead))

    return Pipeline(params, estimate_mother, estimate_fetus=shrinkage)


def _warmed_up(samples: Floats) -> Floats:
    """With the mirror image of its start in front, so that the filter has converged by the first sample."""
    return np.concatenate([samples[_WARM_UP_SAMPLES:0:-1], samples])


@dataclass(frozen=True)
class LmsParams(AdaptiveParams):
    taps: int = 20
    step: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("taps", 1, 100)
        self._require("step", 1e-6, 2)


@baseline(LmsParams)
def lms(params: LmsParams) -> Pipeline:
    """ds-AM_LMS: a least-mean-squares filter cancels the mother (Widrow et al. 1975)."""

    def predict(reference: Floats, target: Floats) -> Floats:
        return lms_filter(delay_line(reference, params.taps), target, params.step)[0]

    return adaptive_pipeline(params, predict)


@dataclass(frozen=True)
class RlsParams(AdaptiveParams):
    taps: int = 20
    forgetting: float = 0.999
    initial_variance: float = 2.0
    """The inverse covariance starts as this times the identity."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("taps", 1, 100)
        self._require("forgetting", 0.9, 1)
        self._require("initial_variance", 1e-6, 1e4)


@baseline(RlsParams)
def rls(params: RlsParams) -> Pipeline:
    """ds-AM_RLS: a recursive-least-squares filter cancels the mother (Behar et al. 2014)."""

    def predict(reference: Floats, target: Floats) -> Floats:
        return rls_filter(
            delay_line(reference, params.taps),
            target,
            params.forgetting,
            params.initial_variance,
        )[0]

    return adaptive_pipeline(params, predict)


@dataclass(frozen=True)
class EsnParams(AdaptiveParams):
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


@baseline(EsnParams)
def esn(params: EsnParams) -> Pipeline:
    """ds-AM_ESN: an echo state network with an RLS read-out cancels the mother (Behar et al. 2014)."""
    recurrent, input_weights = random_reservoir(
        params.units, params.links, params.spectral_radius, params.seed
    )

    def predict(reference: Floats, target: Floats) -> Floats:
        states = reservoir_states(reference, recurrent, input_weights, params.leak)
        return rls_filter(states, target, params.forgetting, params.initial_variance)[0]

    return adaptive_pipeline(params, predict)
