"""Is there a P or T wave in the average beat, and where does it begin or end?

A wave is a bell whose two sides may differ in width, with a size of its own in each lead. Every such
bell is weighed against the measured noise, which gives both the odds of a wave and the spread of its edge.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from fecgbench.analysis.waves.cleaning import STEP_MS, in_steps
from fecgbench.analysis.waves.lead_average import BEFORE_MS, LeadAverage
from fecgbench.analysis.waves.ranges import Measure
from fecgbench.values import Floats, Indices

_MIN_ODDS = 20  # Noise alone reaches odds of n to 1 less than once in n times.
_EDGE_WIDTHS = 2.35  # From a bell's peak to where the single-lead delineator puts its edge.
_WIDTHS = np.linspace(-2.6, 2.6, 9)  # In standard deviations of what is expected.
# Sizes are shares of the QRS height. A wave mostly shows in the leads as the complex does, but need not.
_WAVE_SIZE = 0.06
_OTHER_DIRECTIONS = 0.07  # The least that the complex is taken to have in any direction.
_ANY_DIRECTION = 0.1  # The chance that a wave's axis is unrelated to that of the complex.
# A true beat is not flat between its waves. Each pair is the size of that unevenness, and its scale in ms.
_UNEVENNESS = ((0.008, 100), (0.004, 12), (0.001, 1))
_EDGE_SPREAD = 0.17  # The prior's spread in log(time of an edge). A clear wave overrules its heavy tails.
_MIN_STEPS = 6


@dataclass(frozen=True)
class WavePrior:
    """What is known of a wave before looking. A width is a bell's standard deviation."""

    side: int
    """The edge that is measured: -1 the onset, 1 the end."""
    width_ms: float
    """The usual width on that side."""
    width_spread: float
    """The standard deviation of log(width)."""
    skews: tuple[tuple[float, float], ...]
    """The other side's width over that, and how likely each is."""
    grid_ms: int
    """The spacing of the peak times that are tried."""
    blur_ms: float
    """How far a real wave's edge may lie from the bell's, even without noise."""


P_WAVE = WavePrior(-1, width_ms=13, width_spread=0.2, skews=((1, 1),), grid_ms=3, blur_ms=6)
T_WAVE = WavePrior(1, width_ms=31, width_spread=0.17, skews=((1, 1), (1.4, 2), (2, 1)), grid_ms=7, blur_ms=12)


@dataclass(frozen=True, eq=False)
class FittedWave:
    """A P or T wave, with times from the beats' mark. Its edge is the P onset or the T end."""

    peak_ms: float
    edge_ms: Measure
    weights: Floats
    """The combination of the leads that shows it best, pointing up."""


class _Bells(NamedTuple):
    shapes: Floats
    """Bells × steps."""
    peak_ms: Floats
    edge_ms: Floats
    log_prior: Floats


def fit_wave(
    average: LeadAverage,
    kind: WavePrior,
    starts_ms: Indices,
    peaks_ms: tuple[float, float],
    usual_edge_ms: float,
) -> FittedWave | None:
    """Fit a bell to the average beat in all leads. Return None unless a wave stands out from the noise.

    Args:
        average: the beat and its noise.
        kind: P_WAVE or T_WAVE.
        starts_ms: where each step of STEP_MS that enters the fit begins. All times are from the beats' mark.
        peaks_ms: the earliest and the latest time of the peak.
        usual_edge_ms: where the edge lies in a typical fetus, which is mildly favoured.
    """
    if len(starts_ms) < _MIN_STEPS:
        return None
    bells = _bells(kind, starts_ms + (STEP_MS - 1) / 2, peaks_ms, usual_edge_ms)
    if not len(bells.shapes):
        return None
    mixing, spreads = _wave_units(average)
    values = in_steps(average.samples[:, BEFORE_MS + (starts_ms[:, None] + np.arange(STEP_MS)).ravel()])
    values = (mixing @ values).ravel()
    precision = linalg.inv(_covariance(average, mixing, starts_ms), check_finite=False)

    # Each bell's sizes are Gaussian, so they integrate out in closed form.
    leads, steps = len(mixing), len(starts_ms)
    projection = bells.shapes @ (precision @ values).reshape(leads, steps).T
    by_step = precision.reshape(leads, steps, -1).transpose(1, 0, 2).reshape(steps, -1)
    halfway = (bells.shapes @ by_step).reshape(-1, leads * leads, steps)
    information = (halfway @ bells.shapes[..., None]).reshape(-1, leads, leads)
    variances = np.array([np.ones(leads), spreads**-2])  # Along the complex, and in any direction.
    information = information + (np.eye(leads) / variances[:, None])[:, None]
    explained = (projection * np.linalg.solve(information, projection[None, ..., None])[..., 0]).sum(axis=-1)
    evidence = (explained - np.linalg.slogdet(information)[1] - np.log(variances).sum(axis=1)[:, None]) / 2
    log_prior = bells.log_prior + np.log([[1 - _ANY_DIRECTION], [_ANY_DIRECTION]])
    if special.logsumexp(log_prior + evidence) < np.log(_MIN_ODDS):
        return None

    way, best = np.unravel_index((log_prior + evidence).argmax(), evidence.shape)
    # Where even the best bell leaves more than noise, the wave is no bell, and its edge is less sure.
    misfit = max(1.0, (values @ precision @ values - explained[way, best]) / len(values))
    chance = special.softmax(log_prior + evidence / misfit).sum(axis=0)
    return FittedWave(
        peak_ms=Measure.from_distribution(bells.peak_ms, chance).value,
        edge_ms=Measure.from_distribution(bells.edge_ms, chance).widened(kind.blur_ms),
        weights=projection[best] @ mixing,
    )


def _bells(kind: WavePrior, time_ms: Floats, peaks_ms: tuple[float, float], usual_edge_ms: float) -> _Bells:
    """Return the bells to try: those whose measured edge lies within `time_ms`."""
    grid = np.meshgrid(np.arange(*peaks_ms, kind.grid_ms), _WIDTHS, np.arange(len(kind.skews)))
    peak, width, which = map(np.ravel, grid)
    skew, likelihood = np.array(kind.skews)[which].T
    near = kind.width_ms * np.exp(kind.width_spread * width)
    far = near * skew
    edge = peak + kind.side * _EDGE_WIDTHS * near
    seen = (edge >= time_ms[0] - STEP_MS) & (edge <= time_ms[-1] + STEP_MS)
    offsets = time_ms - peak[seen, None]
    widths = np.where(kind.side * offsets > 0, near[seen, None], far[seen, None])
    surprise = np.log(edge[seen] / usual_edge_ms) / _EDGE_SPREAD
    prior = (likelihood * np.exp(-(width**2) / 2))[seen] * (1 + surprise**2 / 4) ** -2.5  # Student's t.
    return _Bells(np.exp(-0.5 * (offsets / widths) ** 2), peak[seen], edge[seen], np.log(prior / prior.sum()))


def _wave_units(average: LeadAverage) -> tuple[Floats, Floats]:
    """The complex's directions, scaled so that a wave along it is about 1 in each, and its share in each."""
    directions, shares = average.qrs_directions
    height, spreads = np.abs(directions[0] @ average.qrs).max(), np.hypot(shares, _OTHER_DIRECTIONS)
    return directions / (_WAVE_SIZE * height * spreads)[:, None], spreads


def _covariance(average: LeadAverage, mixing: Floats, starts_ms: Indices) -> Floats:
    """Return the covariance, over leads and steps, of all but the wave: noise, a free level, unevenness."""
    apart_ms = starts_ms - starts_ms[:, None]
    later = mixing @ average.noise_covariance @ mixing.T
    both_ways = np.concatenate([later, later[:0:-1].transpose(0, 2, 1)])
    size = len(mixing) * len(starts_ms)
    noise = both_ways[apart_ms // STEP_MS].transpose(2, 0, 3, 1).reshape(size, size)
    # A covariance from few samples understates the noise in the directions that it then favours.
    noise *= (1 + size * STEP_MS / (average.count * average.rr_ms)) ** 2
    beat = 1 + sum(share**2 * np.exp(-0.5 * (apart_ms / ms) ** 2) for share, ms in _UNEVENNESS)
    return np.asarray(noise + np.kron(np.eye(len(mixing)), beat / _WAVE_SIZE**2))
