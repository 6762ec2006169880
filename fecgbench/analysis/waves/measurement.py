"""The intervals of an average beat in all its leads: each with a range, and none without its wave."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from fecgbench.analysis.anatomy import (
    ISOELECTRIC_MS,
    MAX_CYCLE_MS,
    MEASURES,
    NEXT_P_MS,
    P_REACH_MS,
    P_SMOOTHING_MS,
    ST_LEVEL_MS,
    T_PEAK_SHARE,
    T_SMOOTHING_MS,
)
from fecgbench.analysis.complexes import (
    NOT_FOUND,
    dominant_peak,
    qrs_edges,
    robust_sd,
    slope_sd,
    smooth,
)
from fecgbench.analysis.waves.bells import P_WAVE, T_WAVE, FittedWave, fit_wave
from fecgbench.analysis.waves.cleaning import STEP_MS
from fecgbench.analysis.waves.lead_average import AFTER_MS, BEFORE_MS, LeadAverage
from fecgbench.analysis.waves.ranges import SDS, Measure
from fecgbench.values import Floats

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
