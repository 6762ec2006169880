"""The signals that the page holds: all of a short recording, and excerpts of a long one."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from scipy import signal

from fecgbench.dsp.sampling import bridge_gaps, resample_with_gaps
from fecgbench.io.source import Source
from fecgbench.monitor.findings import Findings
from fecgbench.report.page.shared import pack_samples
from fecgbench.values import Floats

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
