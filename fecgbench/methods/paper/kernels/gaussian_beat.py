"""McSharry's model of a heartbeat: a sum of Gaussians over the cardiac phase, from -π to π with R at 0."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import optimize

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats

_TRIAL_WIDTHS = 0.03 * 1.6 ** np.arange(7)  # Radians: from a narrow Q wave to a broad T wave.
_NARROWEST, _WIDEST = 0.02, 1.5
_REACH = 9  # Widths from its centre, beyond which a Gaussian is below rounding error.
_RIDGE = 0.05  # Keeps two Gaussians from growing without bound while they cancel each other.
_MOST_EVALUATIONS = 20  # The greedy start is close, and later steps gain little.


@dataclass(frozen=True, eq=False)
class Gaussians:
    """A sum of Gaussians over the cardiac phase. Widths and centres are in radians."""

    amplitudes: Floats
    widths: Floats
    centres: Floats

    def at(self, phases: Floats) -> Floats:
        offsets = wrap(phases[:, None] - self.centres)
        return np.asarray(np.exp(-0.5 * (offsets / self.widths) ** 2) @ self.amplitudes)


def wrap(phases: Floats) -> Floats:
    return np.asarray(phases - 2 * np.pi * np.rint(phases / (2 * np.pi)))


def fit_gaussians(phases: Floats, beat: Floats, count: int) -> Gaussians:
    """A least-squares fit, from a greedy and so repeatable start."""
    # The last `count` errors are the ridge's: each amplitude times a small weight.
    ridge = np.zeros((3 * count, len(phases) + count))
    ridge[:count, len(phases) :] = _RIDGE * np.eye(count)

    @lru_cache(maxsize=1)  # The optimiser asks for the slopes where it has just asked for the errors.
    def evaluate(packed: bytes) -> tuple[Floats, Floats]:
        values = np.frombuffer(packed).copy()
        errors, slopes = np.concatenate([-beat, _RIDGE * values[:count]]), ridge.copy()
        _add_gaussians(phases, values, errors, slopes)
        return errors, slopes

    fitted = optimize.leastsq(
        lambda values: evaluate(values.tobytes())[0].copy(),
        _greedy_start(phases, beat, count),
        Dfun=lambda values: evaluate(values.tobytes())[1],
        col_deriv=True,
        maxfev=_MOST_EVALUATIONS,
        full_output=True,  # Without it, stopping early gives a warning.
    )[0]
    amplitudes, widths, centres = fitted.reshape(3, count)
    return Gaussians(amplitudes, widths.clip(_NARROWEST, _WIDEST), centres)


@kernel
def _add_gaussians(phases: Floats, values: Floats, total: Floats, slopes: Floats) -> None:
    """Add the model to `total`, and write its slope in each of `values`: amplitudes, widths, then centres."""
    count = len(values) // 3
    for index in range(count):
        amplitude, centre = values[index], values[2 * count + index]
        width = min(max(values[count + index], _NARROWEST), _WIDEST)
        for k in range(len(phases)):
            offset = phases[k] - centre
            u = (offset - 2 * np.pi * np.rint(offset / (2 * np.pi))) / width
            if abs(u) < _REACH:
                bell = np.exp(-0.5 * u * u)
                total[k] += amplitude * bell
                slopes[index, k] = bell
                slopes[count + index, k] = amplitude * bell * u * u / width
                slopes[2 * count + index, k] = amplitude * bell * u / width


def _greedy_start(phases: Floats, beat: Floats, count: int) -> Floats:
    """Put each Gaussian at the largest remaining error, with the width that explains the most."""
    remainder = beat.copy()
    start = np.empty((3, count))
    for index in range(count):
        centre = phases[np.abs(remainder).argmax()]
        bells = np.exp(-0.5 * (wrap(phases - centre) / _TRIAL_WIDTHS[:, None]) ** 2)
        overlaps = bells @ remainder
        amplitudes = overlaps / (bells**2).sum(axis=1)
        best = (amplitudes * overlaps).argmax()
        remainder -= amplitudes[best] * bells[best]
        start[:, index] = amplitudes[best], _TRIAL_WIDTHS[best], centre
    return start.ravel()
