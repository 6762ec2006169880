"""Which of the mother's beats have her usual shape, and which of the others resemble each other."""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from fecgbench.methods.matched.signal.cycles import is_other_shape
from fecgbench.methods.matched.signal.gaps import present
from fecgbench.methods.matched.signal.primitives import gather
from fecgbench.values import Floats, Indices, Mask

MIN_TEMPLATE_BEATS = 3  # Structure: a median needs so many to leave out a wrong one.

_HALF_WIDE = 20  # Physiology: 80 ms on each side hold a ventricular complex.
_BLUR = 5  # Physiology: a mean over 20 ms keeps an adult complex, and mutes a fetal one and muscle noise.
_EXEMPLARS = 32  # Structure: so many beats are tried as the model of a group, which bounds the time.
_USUAL_SHARE = 0.35  # Physiology: at least this share of her beats has the usual shape, even in bigeminy.
_BEYOND_NOISE = 5.0  # Fitted on mitdb: times the energy of the usual misfit.
_ALIKE = 0.85  # Fitted on mitdb: the correlation of two beats from one focus.
_REACH = 12  # Physiology: the marks of two wide beats of one shape may lie this far apart.


def blurred(leads: Floats) -> Floats:
    return np.asarray(ndimage.uniform_filter1d(leads, _BLUR))


def atypical_beats(leads: Floats, beats: Floats) -> Mask:
    """Return which beats are not of the commonest shape. At least `MIN_TEMPLATE_BEATS` are."""
    rows = _complexes(leads, beats, _HALF_WIDE).reshape(len(beats), -1)
    count = max(MIN_TEMPLATE_BEATS, int(_USUAL_SHARE * len(beats)))
    energies, step = np.einsum("bt,bt->b", rows, rows), 1 + len(beats) // _EXEMPLARS | 1
    distances = energies[::step, None] + energies - 2 * rows[::step] @ rows.T
    spreads = np.sort(distances)[:, count - 1] / (energies[::step] + 1e-9)
    nearest = np.argsort(distances[spreads.argmin()])[:count]
    template = rows[nearest].mean(axis=0)
    energy, matches = present(rows) @ template**2 + 1e-9, rows @ template
    misfits = energies - 2 * matches + energy
    is_changed = is_other_shape(matches / energy) | (misfits > energy)
    return np.asarray(is_changed & (misfits > _BEYOND_NOISE * misfits[nearest].max().clip(0)))


def families(leads: Floats, beats: Floats) -> Iterator[tuple[Indices, Floats]]:
    """Yield groups of like beats, the largest first: which they are, and where each matches best."""
    wide = _complexes(leads, beats, _HALF_WIDE + _REACH)
    shifted = np.lib.stride_tricks.sliding_window_view(wide, 2 * _HALF_WIDE + 1, axis=2)
    rows = shifted.transpose(0, 2, 1, 3).reshape(len(beats), 2 * _REACH + 1, -1)
    rows = rows / (np.linalg.norm(rows, axis=2, keepdims=True) + 1e-9)
    left = np.arange(len(beats))
    while len(left):
        exemplars = left[:: 1 + len(left) // _EXEMPLARS]
        likeness = rows[left] @ rows[exemplars, _REACH].T
        best = likeness.max(axis=1)
        best[np.searchsorted(left, exemplars), np.arange(len(exemplars))] = 1  # Even a flat one.
        exemplar = (best * (best > _ALIKE)).sum(axis=0).argmax()
        members = best[:, exemplar] > _ALIKE
        yield left[members], beats[left[members]] + likeness[members, :, exemplar].argmax(axis=1) - _REACH
        left = left[~members]


def _complexes(leads: Floats, beats: Floats, half: int) -> Floats:
    return blurred(gather(leads, beats, half, 2 * half + 1))
