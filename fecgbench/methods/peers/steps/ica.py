"""Whitening, and FastICA one component at a time (Hyvärinen 1999)."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from fecgbench.values import Floats

_NEGLIGIBLE = 1e-10  # A direction with this share of the strongest one's power is rounding error.
_TOLERANCE = 1e-4
_MOST_ITERATIONS = 200
_GAUSSIAN_LOG_COSH = 0.3746  # The mean of log cosh over a standard normal variable.
_TURN = np.array([[1, 1], [1, -1]]) / np.sqrt(2)

Contrast = Callable[[Floats], tuple[Floats, float]]
"""From a component to the nonlinearity at each of its samples, and the mean of that function's slope."""


def whitening_matrix(leads: Floats) -> Floats:
    """Components × leads, giving uncorrelated components of variance 1. A repeated lead adds none."""
    covariance = np.atleast_2d(np.cov(leads, bias=True))
    sizes = np.sqrt(np.diag(covariance))
    if not sizes.any():
        return np.eye(1, len(leads))
    sizes[sizes == 0] = 1
    powers, directions = np.linalg.eigh(covariance / np.outer(sizes, sizes))
    kept = np.flatnonzero(powers > _NEGLIGIBLE * powers[-1])[::-1]
    return np.asarray((directions[:, kept] / np.sqrt(powers[kept])).T / sizes)


def fast_ica(leads: Floats, seed: int) -> Floats:
    """Components × leads, giving independent components of variance 1."""
    whitening = whitening_matrix(leads)
    if len(whitening) == 1:
        return whitening
    white = (whitening @ (leads - leads.mean(axis=1, keepdims=True))).astype(np.float32)
    starts = np.random.default_rng(seed).uniform(-0.5, 0.5, (len(white), len(white)))
    rotation = _best_rotation(white, starts)
    turned = _off_saddles(white, rotation)
    return (rotation if np.array_equal(turned, rotation) else _best_rotation(white, turned)) @ whitening


def _best_rotation(white: Floats, starts: Floats) -> Floats:
    rotation, converged = _rotation(white, starts, _tanh)
    return rotation if converged else _rotation(white, starts, _cube)[0]


def _off_saddles(white: Floats, rotation: Floats) -> Floats:
    """The iteration can also settle on the sum and difference of two sources. Turning by 45° shows it."""

    def non_gaussianity(rows: Floats) -> float:
        sizes = np.abs(rows.astype(np.float32) @ white)
        log_cosh = (sizes + np.log1p(np.exp(-2 * sizes))).mean(axis=1) - np.log(2)
        return float(((log_cosh - _GAUSSIAN_LOG_COSH) ** 2).sum())

    rotation = rotation.copy()
    for pair in map(list, combinations(range(len(rotation)), 2)):
        rotation[pair] = max(rotation[pair], _TURN @ rotation[pair], key=non_gaussianity)
    return rotation


def _rotation(white: Floats, starts: Floats, contrast: Contrast) -> tuple[Floats, bool]:
    found, converged = np.zeros((0, len(white))), True
    for start in starts:
        row = _unit_beside(start, found)
        for _ in range(_MOST_ITERATIONS):
            bent, mean_slope = contrast(row.astype(np.float32) @ white)
            previous, row = row, _unit_beside(white @ bent / len(bent) - mean_slope * row, found)
            if 1 - abs(row @ previous) < _TOLERANCE:
                break
        else:
            converged = False
        found = np.vstack([found, row])
    return found, converged


def _unit_beside(row: Floats, found: Floats) -> Floats:
    """The unit vector along what `row` does not share with the rows found."""
    rest = row - found.T @ (found @ row)
    return np.asarray(rest / np.linalg.norm(rest))


def _tanh(component: Floats) -> tuple[Floats, float]:
    bent = np.tanh(component)
    return bent, 1 - float(bent @ bent) / len(bent)


def _cube(component: Floats) -> tuple[Floats, float]:
    return component * component * component, 3.0
