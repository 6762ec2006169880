"""Adaptive filters. Each predicts a target from a row of inputs at each sample, before it learns from it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats

_BLOCK = 16
_MOST_GROWTH = 1e6  # Forgetting blows up the inverse covariance where the inputs are idle; this bounds it.


def delay_line(reference: Floats, taps: int) -> Floats:
    """Samples × taps: the latest samples of the reference, oldest first."""
    return np.ascontiguousarray(sliding_window_view(np.pad(reference, (taps - 1, 0)), taps))


@kernel
def lms(inputs: Floats, target: Floats, step: float) -> tuple[Floats, Floats]:
    """Widrow's least mean squares: the predictions and the final weights."""
    weights = np.zeros(inputs.shape[1])
    predictions = np.empty(len(target))
    for sample in range(len(target)):
        row = inputs[sample]
        predictions[sample] = _dot(weights, row)
        # A step beyond 1 / power overshoots the target, and one beyond twice that diverges.
        safe_step = step / max(1.0, step * _dot(row, row))
        _add(weights, safe_step * (target[sample] - predictions[sample]), row)
    return predictions, weights


@kernel
def rls(inputs: Floats, target: Floats, forgetting: float, initial_variance: float) -> tuple[Floats, Floats]:
    """Recursive least squares: the predictions and the final weights.

    The result is that of the usual recursion, but the inverse covariance is brought up to date once a block,
    so that most of the work is two matrix products.
    """
    length, width = inputs.shape
    weights = np.zeros(width)
    predictions = np.empty(length)
    inverse, growth = np.eye(width) * initial_variance, 1.0  # Forgetting multiplies `inverse` by `growth`.
    for start in range(0, length, _BLOCK):
        rows = inputs[start : start + _BLOCK].astype(np.float64)
        gains = rows @ inverse
        may_forget = growth * np.trace(inverse) < _MOST_GROWTH * initial_variance
        for index in range(len(rows)):
            row, gain = rows[index], gains[index]
            for earlier in range(index):
                _add(gain, -_dot(gains[earlier], row), gains[earlier])
            growth /= forgetting if may_forget else 1.0
            share = growth / (1 + growth * max(_dot(gain, row), 0.0))
            predictions[start + index] = _dot(weights, row)
            _add(weights, share * (target[start + index] - predictions[start + index]), gain)
            gain *= np.sqrt(share)
        _add(inverse.ravel(), -1.0, (gains.T @ gains).ravel())
        if growth > 2:  # Rounding errors that break the symmetry would grow without bound.
            inverse, growth = np.ascontiguousarray((inverse + inverse.T) * (growth / 2)), 1.0
    return predictions, weights


@kernel
def _dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for k in range(len(left)):
        total += left[k] * right[k]
    return total


@kernel
def _add(total: Floats, factor: float, vector: Floats) -> None:
    for k in range(len(total)):
        total[k] += factor * vector[k]
