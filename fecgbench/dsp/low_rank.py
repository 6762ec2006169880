"""The leading singular components of a matrix, by way of its Gram matrix, which is cheaper than an SVD."""

import numpy as np
from scipy import linalg

from fecgbench.values import Floats


def leading_components(
    matrix: Floats, rank: int | None = None, above: float | None = None
) -> tuple[Floats, Floats]:
    """Return the largest singular values of a matrix, and their right singular vectors.

    Parameters
    ----------
    matrix : array, shape (rows, columns)
        Usually a cardiac cycle in each row.
    rank : int, optional
        Keep at most this many components.
    above : float, optional
        Keep only the components whose singular value exceeds this.

    Returns
    -------
    values : array, shape (components,)
        In falling order. Those that are mere rounding error are left out, so there may be none.
    shapes : array, shape (components, columns)
        Orthonormal rows. `(matrix @ shapes.T * gains) @ shapes` scales each component by its gain.
    """
    is_tall = len(matrix) > matrix.shape[1]
    gram = matrix.T @ matrix if is_tall else matrix @ matrix.T
    if above is not None:
        squares, vectors = linalg.eigh(gram, subset_by_value=(above**2, np.inf), check_finite=False)
    else:
        first = 0 if rank is None else max(0, len(gram) - rank)
        squares, vectors = linalg.eigh(gram, subset_by_index=(first, len(gram) - 1), check_finite=False)
    rounding_error = 8 * np.finfo(gram.dtype).eps * squares.max(initial=0)
    kept = np.flatnonzero(squares > rounding_error)[::-1][:rank]
    values, vectors = np.sqrt(squares[kept]), vectors[:, kept]
    return values, vectors.T if is_tall else (vectors / values).T @ matrix


def truncate(matrix: Floats, rank: int) -> Floats:
    """Return the nearest matrix of at most this rank."""
    shapes = leading_components(matrix, rank)[1]
    return np.asarray(matrix @ shapes.T @ shapes)
