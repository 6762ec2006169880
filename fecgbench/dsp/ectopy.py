"""Which beats are of another shape than their heart's template, rather than noisy copies of it."""

import numpy as np

from fecgbench.values import Floats, Mask

_QRS_MS = (40, 80)  # Before and after a beat: room for a wide complex.
_CHANGE = 0.5  # Of the template's amplitude. Breathing changes a beat by less.
_SIGMAS = 3
_CONTRAST = 10  # In power, of a misfit at the QRS complex over the misfit elsewhere.


def lacks_template(departures: Floats, template: Floats) -> Mask:
    """Beats that hold far less, or more, than one template: noise adds to a beat, but leaves it there.

    Both arguments are in coordinates where the usual noise is white and of unit variance.
    """
    energy = template @ template + np.finfo(float).tiny
    along = (departures @ template) ** 2 / energy
    across = (np.sum(departures**2, axis=1) - along) / len(template)
    return np.asarray(along > np.maximum(_CHANGE**2 * energy, _SIGMAS**2 * np.maximum(1, across)))


def has_other_complex(misfits: Floats, template: Floats, before: int) -> Mask:
    """Beats with a large misfit that starts at the QRS complex: noise starts at any time.

    `misfits` is beats × lags, and each beat lies at the lag `before`.
    """
    qrs = slice(before - _QRS_MS[0], before + _QRS_MS[1])
    power = misfits[:, qrs].var(axis=1)
    elsewhere = np.maximum(misfits[:, : qrs.start].var(axis=1), np.median(power))
    return np.asarray(power > np.maximum(_CONTRAST * elsewhere, _CHANGE**2 * template[qrs].var()))
