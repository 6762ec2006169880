"""The numbers that the page draws, thinned so that its size has a bound whatever the recording's length."""

import html
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.rhythm.events import EARLY_BEAT, PAUSE, Event
from fecgbench.analysis.rhythm.heart_rate import BeatSeries, doubtful_stretches
from fecgbench.monitor.findings import Fetus, Findings
from fecgbench.monitor.messages import clock, counted, duration
from fecgbench.monitor.page.excerpts import excerpts, shown_leads
from fecgbench.monitor.waves import Morphology
from fecgbench.values import Floats

_MAX_POINTS = 15_000
_MAX_STRETCHES = 1500
_MAX_EVENTS = 2000
_DOUBT = "doubtful beats"


def chart_data(findings: Findings, start_at_event: bool) -> dict[str, Any]:
    duration_s, leads, fetuses = findings.duration_s, shown_leads(findings), findings.fetuses
    doubtful = [span for fetus in fetuses for span in doubtful_stretches(fetus.beats)]
    doubtful += [(s.start_s, s.stop_s) for fetus in fetuses for s in fetus.not_found]
    held, morphology = excerpts(findings, leads), findings.fetus.morphology
    return {
        "duration": duration_s,
        "firstView": sum(morphology.spans_s[0]) / 2 if morphology else 0,
        "startAtEvent": start_at_event,
        # plotly reads tags in its text.
        "leads": [html.escape(channel.name, quote=False) for channel in leads.channels],
        "unit": html.escape(leads.channels[0].unit.replace("uV", "µV"), quote=False),
        "maternalRate": _rate(findings.maternal, duration_s),
        "fetuses": [_fetus(fetus, duration_s) for fetus in fetuses],
        "unusable": _thinned_stretches([(s.start_s, s.stop_s) for s in findings.unusable], duration_s),
        "doubtful": _thinned_stretches(sorted(doubtful), duration_s),
        "excerpts": held,
        "events": _events(fetuses, np.array([(excerpt["start"], excerpt["stop"]) for excerpt in held])),
    }


def rate_step_s(duration_s: float) -> float | None:
    """The time that a point of the rate curves stands for, or None if it is one beat."""
    return None if duration_s <= 3600 else float(math.ceil(duration_s / _MAX_POINTS / 2) * 2)


def _listed(values: Floats, places: int) -> list[float | None]:
    return [None if math.isnan(value) else value for value in np.round(values, places).tolist()]


def _fetus(fetus: Fetus, duration_s: float) -> dict[str, Any]:
    times_s = np.array([event.stop_s for event in fetus.rhythm.events])
    _, apart = np.unique((times_s / duration_s * _MAX_STRETCHES).astype(int), return_index=True)
    return {
        "rate": _rate(fetus.beats, duration_s),
        "eventTimes": _listed(times_s[apart], 2),
        "rr": _rr_pairs(fetus.beats),
        "average": fetus.morphology and _average(fetus.morphology),
    }


def _rate(beats: BeatSeries, duration_s: float) -> dict[str, Any]:
    bpm: Floats = 60_000 / beats.trusted_rr_ms
    times_s, bin_s = beats.times_s, rate_step_s(duration_s)
    if bin_s:
        known, edges = np.isfinite(bpm), np.arange(0, duration_s, bin_s)
        medians = pd.Series(bpm[known]).groupby((times_s[known] // bin_s).astype(int)).median()
        times_s, bpm = edges + bin_s / 2, np.asarray(medians.reindex(range(len(edges))))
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


def _events(fetuses: Sequence[Fetus], held_s: Floats) -> list[dict[str, Any]]:
    """Those whose traces the page holds, and after them in rank the doubtful stretches."""
    found = [(place, event) for place, fetus in enumerate(fetuses) for event in fetus.rhythm.events]
    found += [
        (place, Event(_DOUBT, start, stop, 0))
        for place, fetus in enumerate(fetuses)
        for start, stop in doubtful_stretches(fetus.beats)
    ]
    starts_s = np.array([event.start_s for _, event in found])
    is_held = np.searchsorted(held_s.ravel(), starts_s, side="right") % 2 == 1
    shown = [found[index] for index in np.flatnonzero(is_held)[:_MAX_EVENTS]]
    return [
        {
            "fetus": place,
            "kind": event.kind,
            "start": round(event.start_s, 3),
            "stop": round(event.stop_s, 3),
            "clock": clock(event.stop_s if event.kind == EARLY_BEAT else event.start_s, 1),
            "detail": _detail(event),
        }
        for place, event in sorted(shown, key=lambda item: item[1].start_s)
    ]


def _detail(event: Event) -> str:
    seconds = event.stop_s - event.start_s
    if event.kind in (EARLY_BEAT, PAUSE):
        return f"RR {1000 * seconds:.0f} ms"
    return duration(seconds) + (
        f", {counted(event.beats, 'beat')} at {event.bpm:.0f} bpm" if event.beats else ""
    )


def _rr_pairs(beats: BeatSeries) -> dict[str, Any]:
    rr_ms = beats.trusted_rr_ms
    pairs = np.column_stack([rr_ms[:-1], rr_ms[1:]])
    pairs = pairs[np.isfinite(pairs).all(axis=1)]
    limit = _MAX_POINTS // 3
    # A fixed stride could fall in step with bigeminy, and show half of it.
    shown = pairs if len(pairs) <= limit else np.random.default_rng(0).choice(pairs, limit, replace=False)
    return {"this": _listed(shown[:, 0], 1), "next": _listed(shown[:, 1], 1), "total": len(pairs)}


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
