"""The intervals of an average beat in all its leads, each with a range."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, ndimage, special

from fecgbench.analysis.complexes import (
    ISOELECTRIC_MS,
    MAX_CYCLE_MS,
    MEASURES,
    NEXT_P_MS,
    NOT_FOUND,
    P_REACH_MS,
    P_SMOOTHING_MS,
    ST_LEVEL_MS,
    T_PEAK_SHARE,
    T_SMOOTHING_MS,
    dominant_peak,
    qrs_edges,
    robust_sd,
    slope_sd,
    smooth,
)
from fecgbench.analysis.lead_average import AFTER_MS, BEFORE_MS, STEP_MS, LeadAverage, in_steps
from fecgbench.values import Floats, Indices

# A value with its 95 % range.

SDS = 2.0
"""Half of a 95 % range, in standard deviations that are themselves estimates."""


class Measure(NamedTuple):
    """A value, and the ends of its 95 % range."""

    value: float
    low: float
    high: float

    @classmethod
    def from_distribution(cls, values: Floats, chances: Floats) -> "Measure":
        """Take the median and the range of a distribution whose chances sum to 1."""
        order = values.argsort()
        below = chances[order].cumsum() - chances[order] / 2
        return cls(*np.interp([0.5, 0.025, 0.975], below, values[order]).tolist())

    @classmethod
    def from_errors(cls, value: float, errors: Floats) -> "Measure":
        """Give a value the range that random draws of its error imply."""
        return cls(*[float(value)] * 3).widened(SDS * math.sqrt(np.mean(np.square(errors))))

    @property
    def width(self) -> float:
        return self.high - self.low

    def widened(self, reach: float) -> "Measure":
        """Add a further, independent error, whose own range is ± `reach`."""
        return self.since(Measure(0, -reach, reach))

    def since(self, start: "Measure") -> "Measure":
        """Subtract `start`, whose error is independent."""
        value = self.value - start.value
        down = math.hypot(self.value - self.low, start.high - start.value)
        up = math.hypot(self.high - self.value, start.value - start.low)
        return Measure(value, value - down, value + up)

    def scaled(self, factor: float) -> "Measure":
        return Measure(*(factor * bound for bound in self))

    def overlaps(self, other: "Measure") -> bool:
        return self.low <= other.high and other.low <= self.high


# Is there a P or T wave in the average beat, and where does it begin or end?
#
# A wave is a bell whose two sides may differ in width, with a size of its own in each lead. Every such
# bell is weighed against the measured noise, which gives both the odds of a wave and the spread of its edge.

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


# The intervals of an average beat in all its leads: each with a range, and none without its wave.

_MAX_LEADS = 6  # A heart has three directions; the rest serve to cancel noise.
_WIDEST_PR_MS, _WIDEST_QT_MS = 36, 65  # A wider range spans most of what is normal, and says nothing.
_QRS_NOISE_SDS = 5
_FEW_DRAWS = 3  # Enough samples for the noise's size.
_QRS_BLUR_MS = (6, 16)  # The complex begins, and ends, this much apart in different leads.
_LEVEL_BLUR = 0.02  # The wander filter and the choice of PQ level can shift a level by this share of the QRS.
_PQ_MS = 30  # The least from a P peak to the QRS onset,
_ST_MS = 45  # and from the QRS end to a T peak.
_USUAL_PR_MS, _USUAL_QTC_MS = 110, 370  # Means near term (Chia et al. 2005).
_SHOWN_SHARES = (0.45, 0.75)  # The shares of the RR interval that a view shows before and after the mark.
_SHOWN_SMOOTHING_MS = {"qrs": 0.5, "p": P_SMOOTHING_MS, "t": T_SMOOTHING_MS}


@dataclass(frozen=True, eq=False)
class View:
    """The average beat in one combination of the leads, about its median level."""

    samples: Floats
    band: Floats
    """Noise stays within ± this, 95 % of the time."""
    weights: Floats
    """The combination, scaled to unit length."""
    marks_ms: dict[str, float]


class Sighting(NamedTuple):
    """The combination of the leads that shows a wave best, and the wave's marks."""

    weights: Floats
    marks_ms: dict[str, float]


@dataclass(frozen=True, eq=False)
class Measurement:
    """What `measure` found in an average beat."""

    average: LeadAverage
    measures: dict[str, Measure | None]
    """For each of MEASURES its value and range, or None."""
    seen: dict[str, Sighting]

    @property
    def time_ms(self) -> Floats:
        """The time axis of the views, from the beats' mark."""
        before, after = (round(share * min(self.average.rr_ms, MAX_CYCLE_MS)) for share in _SHOWN_SHARES)
        return np.arange(-min(before, BEFORE_MS), min(after, AFTER_MS), dtype=float)

    @property
    def views(self) -> dict[str, View]:
        """For "qrs", and for "p" and "t" where they stand out: the combination that shows that wave best."""
        shown, views = BEFORE_MS + self.time_ms.astype(int), {}
        for wave, (weights, marks_ms) in self.seen.items():
            unit = weights / (np.linalg.norm(weights) or 1)
            curves = np.vstack([unit @ self.average.samples, unit @ self.average.noise_draws])
            curves = ndimage.gaussian_filter1d(curves, _SHOWN_SMOOTHING_MS[wave])[:, shown]
            samples, *noise = curves - np.median(curves, axis=1, keepdims=True)
            band = SDS * np.sqrt(smooth(np.mean(np.square(noise), axis=0), STEP_MS))
            views[wave] = View(samples, band, unit, marks_ms)
        return views


def measure(given: LeadAverage) -> Measurement:
    """Measure the intervals of an average beat, each with its 95 % range. One that noise hides is None."""
    reduction = given.clearest_directions(_MAX_LEADS)
    average = given.mixed(reduction)
    weights = _qrs_weights(average)
    curves = np.vstack([weights @ average.samples, weights @ average.noise_draws])
    marks = _qrs_marks(curves[0], curves[1:])
    measures: dict[str, Measure | None] = dict.fromkeys(MEASURES)
    seen = {"qrs": Sighting(weights @ reduction, {name: mark.value for name, mark in marks.items()})}
    if not marks:
        return Measurement(given, measures, seen)

    onset, end = marks["qrs_onset"], marks["qrs_end"]
    qrs = round(onset.value), round(end.value)
    measures["qrs_ms"] = end.since(onset)
    measures["st_level"] = _height_at(qrs[1] + ST_LEVEL_MS, curves, qrs)
    p = _p_wave(average, qrs[0])
    t = _t_wave(average, qrs, p)
    if p and (pr := onset.since(p.edge_ms)).width <= _WIDEST_PR_MS:
        measures["pr_ms"] = pr
        seen["p"] = Sighting(p.weights @ reduction, {"p_onset": p.edge_ms.value, "p_peak": p.peak_ms})
    if t and (qt := t.edge_ms.since(onset)).width <= _WIDEST_QT_MS:
        measures["qt_ms"] = qt
        measures["qtc_ms"] = qt.scaled(1 / math.sqrt(average.rr_ms / 1000))
        measures["st_ms"] = t.edge_ms.since(end)
        measures["t_qrs"] = _height_at(round(t.peak_ms), curves, qrs)
        seen["t"] = Sighting(t.weights @ reduction, {"t_peak": t.peak_ms, "t_end": t.edge_ms.value})
    return Measurement(given, measures, seen)


def _qrs_weights(average: LeadAverage) -> Floats:
    """The least-squares estimate of the complex's main direction, for the noise of one beat. It points up."""
    qrs = average.qrs
    signal, slopes = qrs @ qrs.T, np.diff(average.qrs_noise)
    # Edges are read from slopes, and a complex rises by its height in about five samples.
    noise = 5**2 * average.count * np.mean(slopes @ slopes.transpose(0, 2, 1), axis=0)
    weights = np.linalg.lstsq(signal + noise, signal @ average.qrs_directions[0][0])[0]
    shape = weights @ qrs
    return np.asarray(weights if shape.max() >= -shape.min() else -weights)


def _qrs_marks(beat: Floats, draws: Floats) -> dict[str, Measure]:
    """Mark the complex, if it stands out. An edge is the mean of those found with noise draws added."""
    beat = beat - np.median(beat)
    peak = dominant_peak(beat, BEFORE_MS, 1)
    if beat[peak] <= _QRS_NOISE_SDS * robust_sd(draws[:_FEW_DRAWS]):
        return {}
    slope_noise = slope_sd(draws[:_FEW_DRAWS].ravel())
    edges = np.array([qrs_edges(beat + draw, peak, slope_noise) for draw in draws])
    found = (edges != NOT_FOUND).all(axis=1)
    if found.mean() < 0.5:
        return {}
    edges = edges[found] - BEFORE_MS
    onset, end = (
        Measure.from_errors(edge.mean(), edge - edge.mean()).widened(blur_ms)
        for edge, blur_ms in zip(edges.T, _QRS_BLUR_MS, strict=True)
    )
    return {"qrs_onset": onset, "r_peak": Measure(*[peak - BEFORE_MS] * 3), "qrs_end": end}


def _p_wave(average: LeadAverage, qrs_onset: int) -> FittedWave | None:
    first = max(-BEFORE_MS, round(-average.rr_ms / 2))
    starts = np.arange(qrs_onset - STEP_MS - 2, first, -STEP_MS)[::-1]
    peaks = max(first, qrs_onset - P_REACH_MS), qrs_onset - _PQ_MS
    return fit_wave(average, P_WAVE, starts, peaks, qrs_onset - _USUAL_PR_MS)


def _t_wave(average: LeadAverage, qrs: tuple[int, int], p: FittedWave | None) -> FittedWave | None:
    """Seek the T wave up to the next P wave, against the level of the PQ segment as well."""
    rr_ms = min(average.rr_ms, MAX_CYCLE_MS)
    last = min(AFTER_MS, rr_ms + (p.edge_ms.value if p else -NEXT_P_MS))
    starts = np.arange(qrs[1] + STEP_MS, round(last) - STEP_MS + 1, STEP_MS)
    if p and len(starts):
        earlier = np.arange(starts[0], 2 * p.peak_ms - p.edge_ms.value, -STEP_MS).astype(np.int64)[::-1]
        starts = np.concatenate([earlier[earlier + STEP_MS <= qrs[0]], starts])
    peaks = qrs[1] + _ST_MS, min(T_PEAK_SHARE * rr_ms, last)
    return fit_wave(average, T_WAVE, starts, peaks, qrs[0] + _USUAL_QTC_MS * math.sqrt(rr_ms / 1000))


def _height_at(time_ms: int, curves: Floats, qrs: tuple[int, int]) -> Measure:
    """Read a height above the PQ level, over the QRS height. `curves` is the beat, then its noise draws."""
    onset, end = (BEFORE_MS + edge for edge in qrs)
    around = np.exp(-0.5 * ((np.arange(-BEFORE_MS, AFTER_MS) - time_ms) / T_SMOOTHING_MS) ** 2)
    heights = curves @ around / around.sum() - curves[:, onset - ISOELECTRIC_MS : onset].mean(axis=1)
    shares = heights / np.ptp(curves[0, onset : end + 1])
    return Measure.from_errors(shares[0], shares[1:]).widened(_LEVEL_BLUR)
