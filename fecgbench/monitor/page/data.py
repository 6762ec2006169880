"""The numbers that the page draws: every beat, the whole heart rate, and excerpts of the signals."""

import hashlib
import json
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from pathlib import PurePath
from typing import Any, NamedTuple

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
    rate_series,
)
from fecgbench.dsp.sampling import bridge_gaps, resample_with_gaps, true_runs
from fecgbench.io.beats import corrections
from fecgbench.io.beats.reference import outside
from fecgbench.io.beats.series import Stretches
from fecgbench.io.safe_text import one_line
from fecgbench.io.source import Source
from fecgbench.monitor.findings import Fetus, Findings
from fecgbench.monitor.messages import clock, duration
from fecgbench.monitor.opening import joined_stretches
from fecgbench.monitor.waves import Morphology
from fecgbench.report.entries import counted
from fecgbench.report.html import pack_samples
from fecgbench.values import Floats

# The signals that the page holds: all of a short recording, and excerpts of a long one.

MAX_TRACE_VALUES = 3_600_000  # Under 10 MB as text. That is 20 minutes of four leads and two fitted waves.
MAX_WHOLE_S = 7200  # Up to here the trace with the mother removed is held whole, in as much again.
MIN_EXCERPT_S = 10
_FIRST_VIEW_S = 20  # Wider than a screen shows, also when it is not quite centred.
_WANTED_SHARE = 0.75  # Of the room for excerpts, the most that the first view and the decelerations take.
QRS_BAND_HZ = (5, 80)  # Holds most of a fetal complex, and little of what is left of the mother's.
_MAX_LEADS = 8
_TRACE_FS = 500  # Enough to draw a fetal QRS complex.
_MAINS_HZ, _NOTCH_QUALITY = (50, 60), 20
_LEVELS = 32_000  # To either side of zero, of those that 16 bits have.


class Wanted(NamedTuple):
    """A span that the excerpts should hold, and the time in it that matters most."""

    start: float
    stop: float
    focus: float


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


def held_signals(
    findings: Findings, leads: Source, moments_s: Sequence[float], wanted_s: Sequence[Wanted]
) -> dict[str, Any]:
    """Return the excerpts of leads and fitted waves, and the pieces of the trace with the mother removed.

    Beats can be corrected only in that trace, so more of it is held. `moments_s` are times worth a look.
    """
    fs = leads.fs
    room = MAX_TRACE_VALUES * _stride(fs) // (len(leads.channels) + len(findings.separated.channels))
    bounds = excerpt_bounds(
        leads.length,
        round(MIN_EXCERPT_S * fs),
        room,
        sorted(round(s * fs) for s in moments_s),
        [Wanted(*(fs * s for s in span)) for span in wanted_s],
    )
    editable = [(0, leads.length)] if findings.duration_s <= MAX_WHOLE_S else bounds
    return {
        "excerpts": [_excerpt(findings, leads, start, stop) for start, stop in bounds],
        "withoutMother": [_without_mother(findings, start, stop) for start, stop in editable],
    }


def excerpt_bounds(
    length: int, size: int, room: int, events: Sequence[int], wanted: Sequence[Wanted] = ()
) -> list[tuple[int, int]]:
    """Return the spans of samples to hold, each of `size` or more. The whole is one, if it fits the room.

    The `wanted` spans come first. Up to half of the room that they leave goes to events, and the rest is
    spread evenly.
    """
    if length <= room:
        return [(0, length)]
    pieces = _wanted_pieces(wanted, size, int(_WANTED_SHARE * room))
    count = (room - sum(width for _, width in pieces)) // size
    chosen = np.linspace(0, len(events) - 1, min(len(events), count // 2)).astype(int)
    pieces += [(events[index] - size // 2, size) for index in chosen]
    pieces += [(int(start), size) for start in np.linspace(0, length - size, count - len(chosen))]
    inside = ((min(max(start, 0), length - width), width) for start, width in pieces)
    return [(int(a), int(b)) for a, b in joined_stretches((start, start + width) for start, width in inside)]


def _wanted_pieces(wanted: Sequence[Wanted], size: int, room: int) -> list[tuple[int, int]]:
    """Return a start and a width for each. If they do not fit, the longest are cut around their focus."""
    places = np.linspace(0, len(wanted) - 1, min(len(wanted), room // size)).astype(int)
    wholes = {place: max(math.ceil(wanted[place].stop) - int(wanted[place].start), size) for place in places}
    pieces = []
    for done, place in enumerate(sorted(wholes, key=wholes.__getitem__)):
        (start, stop, focus), width = wanted[place], min(wholes[place], room // (len(wholes) - done))
        earliest, latest = sorted((int(start), math.ceil(stop) - width))
        pieces.append((min(max(round(focus - width / 2), earliest), latest), width))
        room -= width
    return pieces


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
# A doubtful stretch keeps this far from a sure beat, so that a detection of that beat is still scored.
_DOUBT_MARGIN_S = 0.1


def chart_data(findings: Findings, grade: str) -> dict[str, Any]:
    """Return what the page's scripts know as `data`. Times are in seconds from the recording's start.

    `grade` is that of the headline, which decides where the page opens.
    """
    leads, fetuses = shown_leads(findings), findings.fetuses
    stretches = [_stretches(fetus, findings.duration_s) for fetus in fetuses]
    excursions = [span for fetus in fetuses for span in _excursions(fetus)]
    first_s = _first_view_s(findings, grade, excursions)
    wanted_s = [Wanted(first_s - _FIRST_VIEW_S / 2, first_s + _FIRST_VIEW_S / 2, first_s)]
    wanted_s += [Wanted(s["start"], s["stop"], s["focus"]) for s in excursions if s["kind"] == "deceleration"]
    wanted_s += [
        Wanted(s["focus"], s["focus"], s["focus"]) for s in excursions if s["kind"] in ("slow", "fast")
    ]
    moments_s = [event.start_s for fetus in fetuses for event in fetus.rhythm.events]
    moments_s += [span["start"] for spans in stretches for span in spans]
    moments_s += [span["focus"] for span in excursions if span["kind"] == "acceleration"]
    held = held_signals(findings, leads, moments_s, wanted_s)
    maternal_bpm = rate_series(findings.maternal, np.arange(0, findings.duration_s, 1 / SERIES_HZ))
    data = {
        "duration": findings.duration_s,
        "fs": leads.fs,
        "savedName": f"{PurePath(one_line(leads.name)).stem}_fqrs.csv",
        "savedVersion": corrections.VERSION,
        "firstView": first_s,
        "grade": grade,
        "leads": [channel.name for channel in leads.channels],
        "unit": leads.channels[0].unit.replace("uV", "µV"),
        "beatKinds": _BEAT_KINDS,
        "maternalRate": _rate_line(maternal_bpm, _MATERNAL_MEDIAN_S),
        "fetuses": [
            _fetus(fetus) | {"stretches": own} for fetus, own in zip(fetuses, stretches, strict=True)
        ],
        "unusable": _spans("unusable", [(s.start_s, s.stop_s) for s in findings.unusable]),
        "events": _events(fetuses, held["withoutMother"]),
    }
    # Pages share the browser's storage. A draft must come back only to the beats that it was made on.
    identity = [data[key] for key in ("savedName", "duration", "fs", "maternalRate", "fetuses")]
    return data | held | {"draftKey": hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:16]}


def _first_view_s(findings: Findings, grade: str, excursions: Sequence[dict[str, Any]]) -> float:
    """Return the time of what the headline tells of, or else one at which the fetus is clear."""
    if grade == "rate":
        longest = max(excursions, key=lambda s: (s["kind"] != "acceleration", s["stop"] - s["start"]))
        return float(longest["focus"])
    if grade == "rhythm":
        return min(event.start_s for fetus in findings.fetuses for event in fetus.rhythm.events)
    morphology = findings.fetus.morphology
    return sum(morphology.spans_s[0]) / 2 if morphology else 0


def _fetus(fetus: Fetus) -> dict[str, Any]:
    beats, marks, ctg = fetus.beats, fetus.rhythm.marks, fetus.ctg
    is_kind = [beats.confidence < MIN_CONFIDENCE, marks == Mark.EARLY, marks == Mark.AFTER_PAUSE]
    return {
        "beats": {
            "steps": np.diff(beats.samples, prepend=0).tolist(),
            "kinds": np.select(is_kind, range(len(is_kind)), len(is_kind)).tolist(),
            "bpm": series(60_000 / beats.trusted_rr_ms, 0, 1),
        },
        "rate": _rate_line(ctg.bpm, FETAL_MEDIAN_S, fetus.unreadable_s),
        "baseline": series(ctg.baseline[::SERIES_HZ], 0, 1),
        "excursions": _excursions(fetus),
        "eventTimes": [round(event.stop_s, 2) for event in fetus.rhythm.events],
        "rr": _rr_pairs(beats),
        "average": fetus.morphology and _average(fetus.morphology),
    }


def _excursions(fetus: Fetus) -> list[dict[str, Any]]:
    """Return the CTG's long stretches and then its events, each with its peak or middle as `focus`."""
    ctg, found = fetus.ctg, []
    for span in (*ctg.stretches.to_dict("records"), *ctg.events.to_dict("records")):
        samples = np.arange(round(span["start_s"] * SERIES_HZ), round(span["stop_s"] * SERIES_HZ))
        known = samples[np.isfinite(ctg.bpm[samples])]
        sign = {"acceleration": 1, "deceleration": -1}.get(span["kind"])
        focus = int(known[np.argmax(sign * ctg.bpm[known]) if sign else len(known) // 2]) / SERIES_HZ
        found.append({"kind": span["kind"], "start": span["start_s"], "stop": span["stop_s"], "focus": focus})
    return found


def _stretches(fetus: Fetus, duration_s: float) -> list[dict[str, Any]]:
    """Return the doubtful and the unreadable stretches, which the reader may change and save."""
    times_s, is_doubtful = fetus.beats.times_s, fetus.beats.confidence < MIN_CONFIDENCE
    sure_s, margin = set(times_s[~is_doubtful].tolist()), _DOUBT_MARGIN_S
    doubtful = [(s.start_s, s.stop_s) for s in fetus.not_found]
    for start, stop in fetus.doubtful_s:
        inset = min(margin, (stop - start) / 4)
        doubtful.append((start + inset * (start in sure_s), stop - inset * (stop in sure_s)))
    # A doubtful beat beside a break has no interval on that side, so it lies in no stretch as yet.
    lone_s = times_s[is_doubtful][outside(times_s[is_doubtful], fetus.doubtful_s)]
    doubtful += [(max(s - margin, 0), min(s + margin, duration_s)) for s in lone_s.tolist()]
    spans = _spans("doubtful", doubtful) + _spans("unreadable", fetus.unreadable_s)
    return sorted(spans, key=lambda span: span["start"])


def _spans(kind: str, spans: Iterable[tuple[float, float]]) -> list[dict[str, Any]]:
    rounded = ((round(start, 4), round(stop, 4)) for start, stop in spans)
    return [{"kind": kind, "start": start, "stop": stop} for start, stop in joined_stretches(rounded)]


def _rate_line(bpm: Floats, median_s: float, unreadable_s: Stretches = ()) -> dict[str, Any]:
    """Return the rate as a monitor's pen draws it: without lone spikes, and unbroken across short gaps."""
    missing = np.isnan(bpm)
    for start, stop in true_runs(missing):
        missing[start:stop] = start == 0 or stop == len(bpm) or stop - start > _MAX_JOINED_S * SERIES_HZ
    missing |= ~outside(np.arange(len(bpm)) / SERIES_HZ, unreadable_s)
    smooth = ndimage.median_filter(bridge_gaps(bpm), round(median_s * SERIES_HZ) + 1, mode="mirror")
    return series(np.where(missing, np.nan, smooth), 0, 1 / SERIES_HZ)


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
