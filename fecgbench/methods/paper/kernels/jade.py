"""Independent components by joint diagonalisation of fourth-order cumulants (Cardoso and Souloumiac 1993)."""

from itertools import combinations

import numpy as np

from fecgbench.values import Floats

_NEGLIGIBLE = 1e-10  # A direction with this share of the largest variance is a lead repeated.
_SMALLEST_TURN = 1e-6
_MOST_SWEEPS = 100


def jade_unmixing(signals: Floats) -> Floats:
    """Components × channels. The components have unit variance; dependent channels give fewer of them."""
    centred = signals - signals.mean(axis=1, keepdims=True, dtype=float)
    variances, directions = np.linalg.eigh(centred @ centred.T / centred.shape[1])
    kept = variances > _NEGLIGIBLE * variances[-1]
    if not kept.any():
        return np.eye(1, len(signals))
    whitening = (directions[:, kept] / np.sqrt(variances[kept])).T
    return np.asarray(_diagonalising_rotation(_cumulant_matrices(whitening @ centred)).T @ whitening)


def _cumulant_matrices(white: Floats) -> Floats:
    """The fourth-order cumulants of n white signals, as n² matrices of n × n."""
    count, length = white.shape
    products = (white[:, None] * white).reshape(count**2, length)
    moments = (products @ products.T / length).reshape((count,) * 4)
    pairs = np.multiply.outer(np.eye(count), np.eye(count))
    gaussian_part = pairs + pairs.transpose(0, 2, 1, 3) + pairs.transpose(0, 2, 3, 1)
    return np.asarray((moments - gaussian_part).reshape(-1, count, count))


def _diagonalising_rotation(matrices: Floats) -> Floats:
    """Jacobi sweeps: turn each plane by the angle that makes all the matrices most nearly diagonal."""
    count = matrices.shape[1]
    rotation = np.eye(count)
    for _ in range(_MOST_SWEEPS):
        largest_turn = 0.0
        for p, q in combinations(range(count), 2):
            on, off = matrices[:, p, p] - matrices[:, q, q], 2 * matrices[:, p, q]
            angle = float(np.arctan2(2 * on @ off, on @ on - off @ off)) / 4
            turn = np.eye(count)
            turn[[p, p, q, q], [p, q, p, q]] = np.cos(angle), -np.sin(angle), np.sin(angle), np.cos(angle)
            matrices, rotation = turn.T @ matrices @ turn, rotation @ turn
            largest_turn = max(largest_turn, abs(angle))
        if largest_turn < _SMALLEST_TURN:
            break
    return rotation
