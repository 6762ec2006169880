"""The numbers that the page draws: every beat and the whole heart rate, and a bounded share of the rest."""

import math
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

import numpy as np
from scipy import ndimage

from fecgbench.analysis.rhythm.events import EARLY_BEAT, PAUSE, Event
from fecgbench.analysis.rhythm.heart_rate import (
    MIN_CONFIDENCE,
    SERIES_HZ,
    BeatSeries,
    doubtful_stretches,
    rate_series,
)
from fecgbench.analysis.rhythm.marks import Mark
from fecgbench.dsp.runs import true_runs
from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.io.safe_text import one_line
from fecgbench.monitor.findings import Fetus, Findings
from fecgbench.monitor.messages import clock, counted, duration
from fecgbench.monitor.page.excerpts import held_signals, series, shown_leads
from fecgbench.monitor.waves import Morphology
from fecgbench.values import Floats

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
