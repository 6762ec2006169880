"""The numbers that the page draws, thinned so that its size has a bound whatever the recording's length."""

import base64
import html
import math
from fractions import Fraction
from typing import Any

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import MIN_CONFIDENCE, BeatSeries, doubtful_stretches
from fecgbench.dsp.sampling import bridge_gaps, resample
from fecgbench.monitor.findings import Findings, Morphology
from fecgbench.values import Floats

MAX_TRACE_VALUES = 3_600_000  # Under 10 MB as text, beside plotly's 5 MB.
EXCERPT_S = 10
_TRACE_FS = 500  # Enough to draw a fetal QRS complex.
_MAX_POINTS = 15_000
_MAX_STRETCHES = 1500
_MISSING = -(2**15)


def chart_data(findings: Findings) -> dict[str, Any]:
    clearest, duration_s = findings.clearest, findings.duration_s
    lost = [(s.start_s, s.stop_s) for s in findings.unusable]
    doubtful = sorted(
        doubtful_stretches(findings.fetal) + [(s.start_s, s.stop_s) for s in findings.without_fetus]
    )
    return {
        "duration": duration_s,
        "fetalDetected": findings.fetal_detected,
        # plotly reads tags in its text.
        "leads": [html.escape(channel.name, quote=False) for channel in findings.leads.channels],
        "unit": html.escape(findings.leads.channels[0].unit.replace("uV", "µV"), quote=False),
        "fetalRate": _rate(findings.fetal.times_s, findings.fetal.trusted_rr_ms, duration_s),
        "maternalRate": _rate(findings.maternal.times_s, findings.maternal.trusted_rr_ms, duration_s),
        "unusable": _thinned_stretches(lost, duration_s),
        "doubtful": _thinned_stretches(doubtful, duration_s) if findings.fetal_detected else [],
        "excerpts": [_excerpt(findings, start, stop) for start, stop in _excerpt_bounds(findings)],
        "rr": _rr_pairs(findings.fetal),
        "average": clearest and _average(clearest),
    }


def _excerpt_bounds(findings: Findings) -> list[tuple[int, int]]:
    """The whole recording if it fits, and otherwise short stretches spread evenly over it."""
    leads = findings.leads
    room = MAX_TRACE_VALUES * _stride(leads.fs) // (len(leads.channels) + len(findings.separated.channels))
    if leads.length <= room:
        return [(0, leads.length)]
    size = round(EXCERPT_S * leads.fs)
    starts = np.linspace(0, leads.length - size, room // size).astype(int).tolist()
    return [(start, start + size) for start in starts]


def rate_step_s(duration_s: float) -> float | None:
    """The time that a point of the rate curves stands for, or None if it is one beat."""
    return None if duration_s <= 3600 else float(math.ceil(duration_s / _MAX_POINTS / 2) * 2)


def _stride(fs: float) -> int:
    return max(round(fs / _TRACE_FS), 1)


def _listed(values: Floats, places: int) -> list[float | None]:
    return [None if math.isnan(value) else value for value in np.round(values, places).tolist()]


def _rate(times_s: Floats, rr_ms: Floats, duration_s: float) -> dict[str, Any]:
    bpm, bin_s = 60_000 / rr_ms, rate_step_s(duration_s)
    if bin_s:
        known, edges = np.isfinite(bpm), np.arange(0, duration_s, bin_s)
        groups = np.split(bpm[known], np.searchsorted(times_s[known], edges[1:]))
        times_s, bpm = edges + bin_s / 2, np.array([np.median(g) if len(g) else np.nan for g in groups])
    return {"time": _listed(times_s, 2), "bpm": _listed(bpm, 1)}


def _thinned_stretches(stretches: list[tuple[float, float]], duration_s: float) -> list[list[float]]:
    """Of very many, those that no screen could tell apart are joined."""
    reach_s = duration_s / _MAX_STRETCHES if len(stretches) > _MAX_STRETCHES else 0
    joined: list[list[float]] = []
    for start, stop in stretches:
        if joined and start - joined[-1][1] <= reach_s:
            joined[-1][1] = max(joined[-1][1], round(stop, 2))
        else:
            joined.append([round(start, 2), round(stop, 2)])
    return joined


def _excerpt(findings: Findings, start: int, stop: int) -> dict[str, Any]:
    fs, stride = findings.leads.fs, _stride(findings.leads.fs)
    sources = [findings.leads, findings.separated]
    traces = [
        source.select([channel]).read(start, stop)[0] for source in sources for channel in source.channels
    ]
    fetal, maternal = findings.fetal, findings.maternal
    own = slice(*np.searchsorted(fetal.samples, [start, stop]))
    sure = fetal.confidence[own] >= MIN_CONFIDENCE
    return {
        "start": start / fs,
        "stop": stop / fs,
        "step": stride / fs,
        "traces": [_packed(trace, stride) for trace in traces],
        "sure": _listed(fetal.times_s[own][sure], 3),
        "doubtful": _listed(fetal.times_s[own][~sure], 3),
        "maternal": _listed(maternal.times_s[slice(*np.searchsorted(maternal.samples, [start, stop]))], 3),
    }


def _packed(trace: Floats, stride: int) -> dict[str, Any]:
    """16-bit samples in base 64, with what restores their scale."""
    thinned = resample(bridge_gaps(trace), Fraction(1, stride))
    centre, scale = (thinned.max() + thinned.min()) / 2, np.ptp(thinned) / 65_000 or 1.0
    digital = np.where(np.isnan(trace[::stride]), _MISSING, np.rint((thinned - centre) / scale))
    text = base64.b64encode(digital.astype("<i2").tobytes()).decode()
    return {"centre": float(centre), "scale": float(scale), "samples": text}


def _rr_pairs(beats: BeatSeries) -> dict[str, Any]:
    rr_ms = beats.trusted_rr_ms
    pairs = np.column_stack([rr_ms[:-1], rr_ms[1:]])
    pairs = pairs[np.isfinite(pairs).all(axis=1)]
    limit = _MAX_POINTS // 3
    # A fixed stride could fall in step with bigeminy, and show half of it.
    shown = pairs if len(pairs) <= limit else np.random.default_rng(0).choice(pairs, limit, replace=False)
    return {"this": _listed(shown[:, 0], 1), "next": _listed(shown[:, 1], 1), "total": len(pairs)}


def _average(morphology: Morphology) -> dict[str, Any]:
    average = morphology.average
    times = {mark: float(time[0]) for mark, time in morphology.waves.time_ms.items() if np.isfinite(time[0])}
    return {
        "centre": sum(morphology.span_s) / 2,
        "time": average.time_ms.tolist(),
        "samples": average.samples.tolist(),
        "marks": {
            mark: [ms, float(np.interp(ms, average.time_ms, average.samples))] for mark, ms in times.items()
        },
    }
