"""Adaptive filters. Each predicts a target from a row of inputs at each sample, before it learns from it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats

_MOST_GROWTH = 1e6  # Forgetting blows up the inverse covariance where the inputs are idle; this bounds it.


def delay_line(reference: Floats, taps: int) -> Floats:
    """Samples × taps: the latest samples of the reference, oldest first."""
    return np.ascontiguousarray(sliding_window_view(np.pad(reference, (taps - 1, 0)), taps))


@kernel
def lms(inputs: Floats, target: Floats, step: float) -> tuple[Floats, Floats]:
    """Widrow's least mean squares: the predictions and the final weights."""
    width = inputs.shape[1]
    weights = np.zeros(width)
    predictions = np.empty(len(target))
    for sample in range(len(target)):
        row = inputs[sample]
        prediction = power = 0.0
        for k in range(width):
            prediction += weights[k] * row[k]
            power += row[k] * row[k]
        predictions[sample] = prediction
        # A step beyond 1 / power overshoots the target, and one beyond twice that diverges.
        correction = (target[sample] - prediction) * step / max(1.0, step * power)
        for k in range(width):
            weights[k] += correction * row[k]
    return predictions, weights


@kernel
def rls(inputs: Floats, target: Floats, forgetting: float, initial_variance: float) -> tuple[Floats, Floats]:
    """Recursive least squares: the predictions and the final weights."""
    length, width = inputs.shape
    weights = np.zeros(width)
    predictions = np.empty(length)
    # The inverse covariance is `growth` × `inverse`, so forgetting costs one division.
    inverse, growth = np.eye(width) * initial_variance, 1.0
    gain, pending = np.zeros(width), np.zeros(width)
    for sample in range(length):
        row = inputs[sample]
        prediction, spread, trace = 0.0, 0.0, 0.0
        # One sweep of the matrix applies the last sample's update and finds this sample's gain.
        for i in range(width):
            total, factor = 0.0, pending[i]
            for k in range(width):
                inverse[i, k] -= factor * pending[k]
                total += inverse[i, k] * row[k]
            gain[i] = total
            spread += total * row[i]
            trace += inverse[i, i]
            prediction += weights[i] * row[i]
        predictions[sample] = prediction
        if growth * trace < _MOST_GROWTH * initial_variance:
            growth /= forgetting
        share = growth / (1 + growth * max(spread, 0.0))
        root, correction = np.sqrt(share), share * (target[sample] - prediction)
        for k in range(width):
            weights[k] += correction * gain[k]
            pending[k] = root * gain[k]
        if growth > 2:
            inverse *= growth
            pending *= np.sqrt(growth)
            growth = 1.0
    return predictions, weights
