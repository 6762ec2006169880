"""Unit vectors that combine leads. Opposite vectors give the same lead, so half the sphere is enough."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from fecgbench.values import Floats

_PAIR_STEPS = 7
_MOST_COMBINATIONS = 48  # Gives 33 for three leads and 44 for four; each costs one cancellation.


def combination_weights(leads: int) -> Floats:
    """Combinations × leads: the paper's 14 for two leads, and a lattice on the half sphere for more."""
    if leads == 1:
        return np.ones((1, 1))
    if leads == 2:
        second = np.arange(1 - _PAIR_STEPS, _PAIR_STEPS + 1) / _PAIR_STEPS
        return np.column_stack([np.sqrt(1 - second**2), second])
    total = 2  # The coarsest lattice: every lead, and the sum and difference of every pair.
    while len(_half_lattice(leads, total + 1)) <= _MOST_COMBINATIONS:
        total += 1
    points = np.array(_half_lattice(leads, total), dtype=float)
    return np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))


@cache
def _half_lattice(leads: int, total: int) -> list[tuple[int, ...]]:
    return [point for point in _lattice(leads, total) if point > (0,) * leads]


def _lattice(leads: int, total: int) -> Iterator[tuple[int, ...]]:
    """The integer vectors whose absolute values sum to `total`. They favour no lead and no sign."""
    if leads == 0:
        yield from [()] if total == 0 else []
        return
    for first in range(-total, total + 1):
        yield from ((first, *rest) for rest in _lattice(leads - 1, total - abs(first)))
