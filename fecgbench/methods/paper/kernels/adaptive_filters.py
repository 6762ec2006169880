"""Adaptive filters. Each predicts a target from a row of inputs at each sample, before it learns from it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats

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
    rows, wanted = np.zeros((padded_length, padded_width), inputs.dtype), np.zeros(padded_length)
    rows[:length, :width], wanted[:length] = inputs, target
    inverse = np.diag(np.where(np.arange(padded_width) < width, float(initial_variance), 0.0))
    predictions, weights = np.empty(padded_length), np.zeros(padded_width)
    _rls(rows, wanted, float(forgetting), _MOST_GROWTH * initial_variance, inverse, predictions, weights)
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
    rows, gains, update = np.empty((_BLOCK, width)), np.empty((_BLOCK, width)), np.empty((width, width))
    for start in range(0, len(target), _BLOCK):
        for i in range(_BLOCK):
            for k in range(width):
                rows[i, k] = inputs[start + i, k]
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
