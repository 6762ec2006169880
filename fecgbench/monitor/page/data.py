"""The numbers that the page draws: every beat, the whole heart rate, and excerpts of the signals."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from pathlib import PurePath
from typing import Any

import numpy as np
from scipy import ndimage, signal

from fecgbench.analysis.rhythm import (
    EARLY_BEAT,
    MIN_CONFIDENCE,
    PAUSE,
    SERIES_HZ,
    BeatSeries,
    Event,
    Mark,
    doubtful_stretches,
    rate_series,
)
from fecgbench.dsp.sampling import bridge_gaps, resample_with_gaps, true_runs
from fecgbench.io.safe_text import one_line
from fecgbench.io.source import Source
from fecgbench.monitor.findings import Fetus, Findings
from fecgbench.monitor.messages import clock, counted, duration
from fecgbench.monitor.waves import Morphology
from fecgbench.report.html import pack_samples
from fecgbench.values import Floats

# The signals that the page holds: all of a short recording, and excerpts of a long one.

MAX_TRACE_VALUES = 3_600_000  # Under 10 MB as text. That is 20 minutes of four leads and two fitted waves.
MAX_WHOLE_S = 7200  # Up to here the trace with the mother removed is held whole, in as much again.
MIN_EXCERPT_S = 10
QRS_BAND_HZ = (5, 80)  # Holds most of a fetal complex, and little of what is left of the mother's.
_MAX_LEADS = 8
_TRACE_FS = 500  # Enough to draw a fetal QRS complex.
_MAINS_HZ, _NOTCH_QUALITY = (50, 60), 20
_LEVELS = 32_000  # To either side of zero, of those that 16 bits have.


def series(values: Floats, start_s: float, step_s: float) -> dict[str, Any]:
    """Pack evenly spaced values as the page's scripts read them. NaN stays missing."""
    scale = float(np.fmax.reduce(np.abs(values), initial=0)) / _LEVELS or 1.0
    times = {"start": start_s, "stop": start_s + len(values) * step_s, "step": step_s}
    return {**times, "scale": scale, "samples": pack_samples(values / scale)}


def shown_leads(findings: Findings) -> Source:
    """Return the leads, or of many those that weigh most."""
    weight = np.abs([weights for _, weights in findings.weights]).mean(axis=0)
    rows = np.sort(np.argsort(-weight, kind="stable")[:_MAX_LEADS])
    return findings.leads.select([findings.leads.channels[row] for row in rows])


def held_signals(findings: Findings, leads: Source, moments_s: Sequence[float]) -> dict[str, Any]:
    """Return the excerpts of leads and fitted waves, and the pieces of the trace with the mother removed.

    Beats can be corrected only in that trace, so more of it is held. `moments_s` are times worth a look.
    """
    fs = leads.fs
    room = MAX_TRACE_VALUES * _stride(fs) // (len(leads.channels) + len(findings.separated.channels))
    bounds = excerpt_bounds(
        leads.length, round(MIN_EXCERPT_S * fs), room, sorted(round(s * fs) for s in moments_s)
    )
    editable = [(0, leads.length)] if findings.duration_s <= MAX_WHOLE_S else bounds
    return {
        "excerpts": [_excerpt(findings, leads, start, stop) for start, stop in bounds],
        "withoutMother": [_without_mother(findings, start, stop) for start, stop in editable],
    }


def excerpt_bounds(length: int, size: int, room: int, events: Sequence[int]) -> list[tuple[int, int]]:
    """Return the whole if it fits the room. Otherwise up to half goes to events, and the rest is spread."""
    if length <= room:
        return [(0, length)]
    count = room // size
    chosen = np.linspace(0, len(events) - 1, min(len(events), count // 2)).astype(int)
    at_events = [min(max(events[index] - size // 2, 0), length - size) for index in chosen]
    bounds: list[tuple[int, int]] = []
    for start in sorted(
        [*at_events, *np.linspace(0, length - size, count - len(chosen)).astype(int).tolist()]
    ):
        bounds.append((bounds.pop()[0] if bounds and start <= bounds[-1][1] else start, start + size))
    return bounds


def _stride(fs: float) -> int:
    return max(round(fs / _TRACE_FS), 1)


def _excerpt(findings: Findings, leads: Source, start: int, stop: int) -> dict[str, Any]:
    traces = np.vstack([leads.read(start, stop), findings.separated.read(start, stop)])
    thinned, count = _thinned(traces, start, leads.fs), len(leads.channels)
    fetal, maternal, *twin = thinned[count:]
    beats = findings.maternal.samples
    return {
        "start": start / leads.fs,
        "stop": stop / leads.fs,
        "leads": thinned[:count],
        "fetal": [fetal, *twin],
        "maternal": maternal,
        "maternalBeats": (beats[(beats >= start) & (beats < stop)] / leads.fs).round(3).tolist(),
    }


def _without_mother(findings: Findings, start: int, stop: int) -> dict[str, Any]:
    trace, fs = findings.without_mother.read(start, stop), findings.leads.fs
    in_band = np.where(np.isnan(trace), np.nan, signal.sosfiltfilt(_qrs_filter(fs), bridge_gaps(trace))[0])
    stride = _stride(fs)  # The filter has left nothing that could alias.
    return series(in_band[0, ::stride], start / fs, stride / fs) | {"stop": stop / fs}


@cache
def _qrs_filter(fs: float) -> Floats:
    low_hz, high_hz = QRS_BAND_HZ
    band = signal.butter(3, (low_hz, min(high_hz, 0.45 * fs)), "bandpass", fs=fs, output="sos")
    notches = [np.concatenate(signal.iirnotch(hz, _NOTCH_QUALITY, fs)) for hz in _MAINS_HZ if hz < fs / 2]
    return np.vstack([band, *notches])


def _thinned(traces: Floats, start: int, fs: float) -> list[dict[str, Any]]:
    """Return each trace at about `_TRACE_FS` and about its middle, so that an offset takes up no levels."""
    stride = _stride(fs)
    thinned = resample_with_gaps(traces, Fraction(1, stride))
    return [
        series(row - (np.fmin.reduce(row) + np.fmax.reduce(row)) / 2, start / fs, stride / fs)
        for row in thinned
    ]


# The numbers that the page draws: every beat and the whole heart rate, and a bounded share of the rest.

FETAL_MEDIAN_S, _MATERNAL_MEDIAN_S = 2, 4  # Some five beats, which outvote an odd pair of intervals.
_MAX_RR_PAIRS = 5000
_MAX_EVENTS = 2000
_BEAT_KINDS = ("doubtful", "early", "after pause", "usual")
_MAX_JOINED_S = 2  # An ectopic beat leaves a gap this short in the CTG trace. The pen is not lifted for it.


def chart_data(findings: Findings, start_at_event: bool) -> dict[str, Any]:
    """Return what the page's scripts know as `data`. Times are in seconds from the recording's start."""
    leads, fetuses, morphology = shown_leads(findings), findings.fetuses, findings.fetus.morphology
    doubtful = [span for fetus in fetuses for span in doubtful_stretches(fetus.beats)]
    doubtful += [(s.start_s, s.stop_s) for fetus in fetuses for s in fetus.not_found]
    moments_s = [event.start_s for fetus in fetuses for event in fetus.rhythm.events]
    held = held_signals(findings, leads, moments_s + [start for start, _ in doubtful])
    maternal_bpm = rate_series(findings.maternal, np.arange(0, findings.duration_s, 1 / SERIES_HZ))
    return {
        "duration": findings.duration_s,
        "fs": leads.fs,
        "savedName": f"{PurePath(one_line(leads.name)).stem}_fqrs.csv",
        "firstView": sum(morphology.spans_s[0]) / 2 if morphology else 0,
        "startAtEvent": start_at_event,
        "leads": [channel.name for channel in leads.channels],
        "unit": leads.channels[0].unit.replace("uV", "µV"),
        "beatKinds": _BEAT_KINDS,
        "maternalRate": _rate_line(maternal_bpm, _MATERNAL_MEDIAN_S),
        "fetuses": [_fetus(fetus) for fetus in fetuses],
        "unusable": _joined([(s.start_s, s.stop_s) for s in findings.unusable]),
        "doubtful": _joined(doubtful),
        "events": _events(fetuses, held["withoutMother"]),
        **held,
    }


def _fetus(fetus: Fetus) -> dict[str, Any]:
    beats, marks, ctg = fetus.beats, fetus.rhythm.marks, fetus.ctg
    is_kind = [beats.confidence < MIN_CONFIDENCE, marks == Mark.EARLY, marks == Mark.AFTER_PAUSE]
    return {
        "beats": {
            "steps": np.diff(beats.samples, prepend=0).tolist(),
            "kinds": np.select(is_kind, range(len(is_kind)), len(is_kind)).tolist(),
            "bpm": series(60_000 / beats.trusted_rr_ms, 0, 1),
        },
        "rate": _rate_line(ctg.bpm, FETAL_MEDIAN_S),
        "baseline": series(ctg.baseline[::SERIES_HZ], 0, 1),
        "excursions": [
            {"kind": event.kind, "start": event.start_s, "stop": event.stop_s}
            for event in ctg.events.itertuples()
        ],
        "eventTimes": [round(event.stop_s, 2) for event in fetus.rhythm.events],
        "rr": _rr_pairs(beats),
        "average": fetus.morphology and _average(fetus.morphology),
    }


def _rate_line(bpm: Floats, median_s: float) -> dict[str, Any]:
    """Return the rate as a monitor's pen draws it: without lone spikes, and unbroken across short gaps."""
    missing = np.isnan(bpm)
    for start, stop in true_runs(missing):
        missing[start:stop] = start == 0 or stop == len(bpm) or stop - start > _MAX_JOINED_S * SERIES_HZ
    smooth = ndimage.median_filter(bridge_gaps(bpm), round(median_s * SERIES_HZ) + 1, mode="mirror")
    return series(np.where(missing, np.nan, smooth), 0, 1 / SERIES_HZ)


def _joined(spans: list[tuple[float, float]]) -> list[dict[str, float]]:
    """Return the spans in order, with those that touch made one."""
    joined: list[dict[str, float]] = []
    for start, stop in np.round(sorted(spans), 4).tolist():
        if joined and start <= joined[-1]["stop"]:
            joined[-1]["stop"] = max(joined[-1]["stop"], stop)
        else:
            joined.append({"start": start, "stop": stop})
    return joined


def _events(fetuses: Sequence[Fetus], held: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return the events of the rhythm that start where the page holds signal."""
    found = [(place, event) for place, fetus in enumerate(fetuses) for event in fetus.rhythm.events]
    found.sort(key=lambda item: item[1].start_s)
    edges_s = [piece[edge] for piece in held for edge in ("start", "stop")]
    is_held = np.searchsorted(edges_s, [event.start_s for _, event in found], side="right") % 2 == 1
    return [
        {
            "fetus": place,
            "kind": event.kind,
            "start": round(event.start_s, 3),
            "stop": round(event.stop_s, 3),
            "clock": clock(event.stop_s if event.kind == EARLY_BEAT else event.start_s, 1),
            "detail": _detail(event),
        }
        for place, event in (found[index] for index in np.flatnonzero(is_held)[:_MAX_EVENTS])
    ]


def _detail(event: Event) -> str:
    seconds = event.stop_s - event.start_s
    if event.kind in (EARLY_BEAT, PAUSE):
        return f"RR {1000 * seconds:.0f} ms"
    return f"{duration(seconds)}, {counted(event.beats, 'beat')} at {event.bpm:.0f} bpm"


def _rr_pairs(beats: BeatSeries) -> dict[str, Any]:
    rr_ms = beats.trusted_rr_ms
    pairs = np.column_stack([rr_ms[:-1], rr_ms[1:]])
    pairs = pairs[np.isfinite(pairs).all(axis=1)]
    # A fixed stride could fall in step with bigeminy, and show half of it.
    shown = np.random.default_rng(0).permutation(pairs)[:_MAX_RR_PAIRS]
    return {"pairs": shown.round(1).tolist(), "total": len(pairs)}


def _average(morphology: Morphology) -> dict[str, Any]:
    return {
        "time": morphology.time_ms.tolist(),
        "views": [
            {
                "wave": wave.upper(),
                "samples": view.samples.tolist(),
                "band": view.band.tolist(),
                "marks": {
                    mark: [float(ms), float(np.interp(ms, morphology.time_ms, view.samples))]
                    for mark, ms in view.marks_ms.items()
                    if math.isfinite(ms)
                },
            }
            for wave, view in morphology.views.items()
        ],
    }
