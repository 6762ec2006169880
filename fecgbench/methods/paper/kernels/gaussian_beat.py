"""McSharry's model of a heartbeat: a sum of Gaussians over the cardiac phase, from -π to π with R at 0."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from fecgbench.values import Floats

_TRIAL_WIDTHS = 0.03 * 1.6 ** np.arange(7)  # Radians: from a narrow Q wave to a broad T wave.
_WIDTH_RANGE = (0.02, 1.5)
_RIDGE = 0.05  # Keeps two Gaussians from growing without bound while they cancel each other.
_MOST_EVALUATIONS = 20  # The greedy start is close, and later steps gain little.


@dataclass(frozen=True, eq=False)
class Gaussians:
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
    ridge = _RIDGE * np.eye(count, 3 * count)

    def unpack(values: Floats) -> Gaussians:
        amplitudes, widths, centres = values.reshape(3, count)
        return Gaussians(amplitudes, widths.clip(*_WIDTH_RANGE), centres)

    def errors(values: Floats) -> Floats:
        return np.concatenate([unpack(values).at(phases) - beat, ridge @ values])

    def slopes(values: Floats) -> Floats:
        model = unpack(values)
        offsets = wrap(phases[:, None] - model.centres) / model.widths
        bells = np.exp(-0.5 * offsets**2)
        by_centre = model.amplitudes * bells * offsets / model.widths
        return np.vstack([np.hstack([bells, by_centre * offsets, by_centre]), ridge])

    start = _greedy_start(phases, beat, count)
    return unpack(optimize.leastsq(errors, start, Dfun=slopes, maxfev=_MOST_EVALUATIONS, full_output=True)[0])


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
