"""The intervals of an average beat in all its leads: each with a range, and none without its wave."""

import math
from dataclasses import dataclass

import numpy as np

from fecgbench.analysis.waves import wave_shapes as shapes
from fecgbench.analysis.waves.average_beat import ISOELECTRIC_MS, MAX_RR_MS
from fecgbench.analysis.waves.beat_waves import (
    NEXT_P_MS,
    P_REACH_MS,
    P_SMOOTHING_MS,
    ST_LEVEL_MS,
    T_PEAK_SHARE,
    T_SMOOTHING_MS,
)
from fecgbench.analysis.waves.cleaning import STEP_MS
from fecgbench.analysis.waves.humps import MIN_ODDS, P_WAVE, T_WAVE, Hump, best_bell
from fecgbench.analysis.waves.lead_average import AFTER_MS, BEFORE_MS, LeadAverage
from fecgbench.analysis.waves.ranges import SDS, Measure
from fecgbench.values import Floats

MEASURES = ("pr_ms", "qrs_ms", "qt_ms", "qtc_ms", "st_ms", "st_level", "t_qrs")

_MAX_LEADS = 6  # A heart has three directions; the rest serve to cancel noise.
_MIN_CERTAINTY = 0.85
_QRS_NOISE_SDS = 5
_QRS_BLUR_MS = 6  # The complex begins and ends this much apart in different leads.
_LEVEL_BLUR = 0.015  # Of the QRS height: what the wander filter and the choice of the PQ level can shift.
_PQ_MS = 20  # The least from a P peak to the QRS onset,
_ST_MS = 45  # and from the QRS end to a T peak.
_SHOWN_SHARES = (0.45, 0.75)  # Of the RR interval, before and after the mark.


@dataclass(frozen=True, eq=False)
class View:
    """The average beat in one combination of the leads, above the level of its PQ segment."""

    samples: Floats
    band: Floats
    """Noise stays within ± this, 95 % of the time."""
    weights: Floats
    """Of unit length."""
    marks_ms: dict[str, float]


@dataclass(frozen=True, eq=False)
class Measurement:
    measures: dict[str, Measure | None]
    """Each of MEASURES."""
    time_ms: Floats
    views: dict[str, View]
    """For "qrs", and for "p" and "t" where they stand out: the combination that shows that wave best."""


def measure(average: LeadAverage) -> Measurement:
    reduction = average.clearest_directions(_MAX_LEADS)
    average = average.mixed(reduction)
    rr_ms = min(average.rr_ms, MAX_RR_MS)
    weights = _qrs_weights(average)
    beat, draws = weights @ average.samples, weights @ average.noise_draws
    marks = _qrs_marks(beat, draws)
    measures: dict[str, Measure | None] = dict.fromkeys(MEASURES)
    chosen = {"qrs": (weights, 0, {name: mark.value for name, mark in marks.items()})}
    level_ms = -shapes.QRS_REACH_MS
    if marks:
        onset, end = marks["qrs_onset"], marks["qrs_end"]
        level_ms, end_ms = round(onset.value), round(end.value)
        measures["qrs_ms"] = end.since(onset)
        measures["st_level"] = _height_at(end_ms + ST_LEVEL_MS, beat, draws, level_ms, end_ms)
        p = _p_wave(average, level_ms, rr_ms)
        t = _t_wave(average, (level_ms, end_ms), rr_ms, p)
        if p and p.certainty >= _MIN_CERTAINTY:
            measures["pr_ms"] = onset.since(p.edge_ms)
            chosen["p"] = p.weights, P_SMOOTHING_MS, {"p_onset": p.edge_ms.value, "p_peak": p.peak_ms}
        if t and t.certainty >= _MIN_CERTAINTY:
            measures["qt_ms"] = qt = t.edge_ms.since(onset)
            measures["qtc_ms"] = qt.scaled(1 / math.sqrt(average.rr_ms / 1000))
            measures["st_ms"] = t.edge_ms.since(end)
            measures["t_qrs"] = _height_at(round(t.peak_ms), beat, draws, level_ms, end_ms)
            chosen["t"] = t.weights, T_SMOOTHING_MS, {"t_peak": t.peak_ms, "t_end": t.edge_ms.value}

    before, after = (round(share * rr_ms) for share in _SHOWN_SHARES)
    shown = np.arange(-min(before, BEFORE_MS), min(after, AFTER_MS))
    views = {}
    for wave, (weights, smoothing_ms, marks_ms) in chosen.items():
        weights = weights / (np.linalg.norm(weights) or 1)
        samples = _levelled(weights @ average.samples, level_ms)
        noise = np.array([_smoothed(draw, smoothing_ms) for draw in weights @ average.noise_draws])
        samples, noise = _smoothed(samples, smoothing_ms)[BEFORE_MS + shown], noise[:, BEFORE_MS + shown]
        band = SDS * np.sqrt(shapes.smooth(np.mean(noise**2, axis=0), STEP_MS))
        views[wave] = View(samples, band, weights @ reduction, marks_ms)
    return Measurement(measures, shown.astype(float), views)


def _qrs_weights(average: LeadAverage) -> Floats:
    """The least-squares estimate of the complex's main direction, for the noise of one beat. It points up."""
    qrs = average.qrs
    signal, slopes = qrs @ qrs.T, np.diff(average.qrs_noise)
    # Edges are read from slopes, and a complex rises by its height in about five samples.
    noise = 5**2 * average.count * np.mean(slopes @ slopes.transpose(0, 2, 1), axis=0)
    weights = np.linalg.lstsq(signal + noise, signal @ average.qrs_directions[0][0])[0]
    shape = weights @ qrs
    return weights if shape.max() >= -shape.min() else -weights


def _qrs_marks(beat: Floats, draws: Floats) -> dict[str, Measure]:
    """Empty unless the complex stands out, and its edges are mostly found again with more noise added."""
    beat = beat - np.median(beat)
    peak = shapes.dominant_peak(beat, BEFORE_MS, 1)
    if beat[peak] <= _QRS_NOISE_SDS * shapes.spread(draws):
        return {}
    slope_noise = shapes.slope_spread(draws.ravel())
    edges = np.array([shapes.qrs_edges(beat + draw, peak, slope_noise) for draw in (0 * beat, *draws)])
    found = (edges != shapes.NOT_FOUND).all(axis=1)
    if not found[0] or found.mean() < 0.5:
        return {}
    edges = edges[found] - BEFORE_MS
    onset, end = (Measure.of_errors(edge[0], edge - edge[0]).widened(_QRS_BLUR_MS) for edge in edges.T)
    return {"qrs_onset": onset, "r_peak": Measure(*[peak - BEFORE_MS] * 3), "qrs_end": end}


def _p_wave(average: LeadAverage, qrs_onset: int, rr_ms: float) -> Hump | None:
    first = max(-BEFORE_MS, round(-rr_ms / 2))
    starts = np.arange(qrs_onset - STEP_MS - 2, first, -STEP_MS)[::-1]
    peaks = max(first, qrs_onset - P_REACH_MS), qrs_onset - _PQ_MS
    return _if_there(best_bell(average, P_WAVE, starts, peaks))


def _t_wave(average: LeadAverage, qrs: tuple[int, int], rr_ms: float, p: Hump | None) -> Hump | None:
    """Sought up to the next P wave, against the level of the PQ segment as well."""
    last = min(AFTER_MS, rr_ms + (p.edge_ms.value if p else -NEXT_P_MS))
    starts = np.arange(qrs[1] + STEP_MS, round(last) - STEP_MS + 1, STEP_MS)
    if p and len(starts):
        earlier = np.arange(starts[0], 2 * p.peak_ms - p.edge_ms.value, -STEP_MS).astype(np.int64)[::-1]
        starts = np.concatenate([earlier[earlier + STEP_MS <= qrs[0]], starts])
    return _if_there(best_bell(average, T_WAVE, starts, (qrs[1] + _ST_MS, min(T_PEAK_SHARE * rr_ms, last))))


def _if_there(hump: Hump | None) -> Hump | None:
    return hump if hump and hump.log_odds >= math.log(MIN_ODDS) else None


def _height_at(time_ms: int, beat: Floats, draws: Floats, qrs_onset: int, qrs_end: int) -> Measure:
    """Above the PQ level, as a share of the QRS height."""
    qrs_height = np.ptp(beat[BEFORE_MS + qrs_onset : BEFORE_MS + qrs_end + 1])
    value, *errors = (
        shapes.smooth(_levelled(curve, qrs_onset), T_SMOOTHING_MS)[BEFORE_MS + time_ms] / qrs_height
        for curve in (beat, *draws)
    )
    return Measure.of_errors(value, np.array(errors)).widened(_LEVEL_BLUR)


def _levelled(curve: Floats, qrs_onset: int) -> Floats:
    return np.asarray(curve - curve[BEFORE_MS + qrs_onset - ISOELECTRIC_MS : BEFORE_MS + qrs_onset].mean())


def _smoothed(curve: Floats, sigma_ms: int) -> Floats:
    return shapes.smooth(curve, sigma_ms) if sigma_ms else curve
