"""The traces that the page holds: all of a short recording, and excerpts of a long one."""

import base64
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from scipy import signal

from fecgbench.analysis.rhythm.heart_rate import MIN_CONFIDENCE, BeatSeries
from fecgbench.analysis.rhythm.marks import Mark
from fecgbench.dsp.sampling import bridge_gaps, resample
from fecgbench.io.source import Source
from fecgbench.monitor.findings import Fetus, Findings
from fecgbench.values import Floats, Mask

MAX_TRACE_VALUES = 3_600_000  # Under 10 MB as text, beside plotly's 5 MB.
EXCERPT_S = 10
QRS_BAND_HZ = (5, 80)  # Holds most of a fetal complex, and little of what is left of the mother's.
_MAX_LEADS = 8
_TRACE_FS = 500  # Enough to draw a fetal QRS complex.
_MISSING = -(2**15)
_MAINS_HZ, _NOTCH_QUALITY = (50, 60), 20


def shown_leads(findings: Findings) -> Source:
    """Of many leads, those that weigh most."""
    weight = np.abs([weights for _, weights in findings.weights]).mean(axis=0)
    rows = np.sort(np.argsort(-weight, kind="stable")[:_MAX_LEADS])
    return findings.leads.select([findings.leads.channels[row] for row in rows])


def excerpts(findings: Findings, leads: Source) -> list[dict[str, Any]]:
    traces = len(leads.channels) + len(findings.separated.channels) + 1
    room = MAX_TRACE_VALUES * _stride(leads.fs) // traces
    events = sorted(round(e.start_s * leads.fs) for fetus in findings.fetuses for e in fetus.rhythm.events)
    bounds = excerpt_bounds(leads.length, round(EXCERPT_S * leads.fs), room, events)
    return [_excerpt(findings, leads, start, stop) for start, stop in bounds]


def excerpt_bounds(length: int, size: int, room: int, events: Sequence[int]) -> list[tuple[int, int]]:
    """The whole if it fits the room. Otherwise up to half goes to events, and the rest is evenly spread."""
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
    fs, stride = leads.fs, _stride(leads.fs)
    rest = _in_qrs_band(findings.without_mother.read(start, stop), fs)
    traces = _packed(np.vstack([rest, leads.read(start, stop), findings.separated.read(start, stop)]), stride)
    without_mother, *recorded = traces[: 1 + len(leads.channels)]
    fetal, maternal, *twin = traces[1 + len(leads.channels) :]

    def times(beats: BeatSeries, wanted: Mask | bool = True) -> list[float]:
        return list(
            beats.times_s[(beats.samples >= start) & (beats.samples < stop) & wanted].round(3).tolist()
        )

    def fetus(found: Fetus, wave: dict[str, Any]) -> dict[str, Any]:
        beats, marks = found.beats, found.rhythm.marks
        sure = beats.confidence >= MIN_CONFIDENCE
        kinds = {
            "usual": sure & (marks <= Mark.USUAL),
            "early": marks == Mark.EARLY,
            "late": marks == Mark.AFTER_PAUSE,
            "doubtful": ~sure,
        }
        return {
            "wave": wave,
            "beats": {kind: times(beats, mask) for kind, mask in kinds.items()},
        }

    return {
        "start": start / fs,
        "stop": stop / fs,
        "step": stride / fs,
        "leads": recorded,
        "withoutMother": without_mother,
        "mother": {"wave": maternal, "beats": times(findings.maternal)},
        "fetuses": [
            fetus(found, wave) for found, wave in zip(findings.fetuses, (fetal, *twin), strict=False)
        ],
    }


def _in_qrs_band(trace: Floats, fs: float) -> Floats:
    return np.where(np.isnan(trace), np.nan, signal.sosfiltfilt(_qrs_filter(fs), bridge_gaps(trace)))


@cache
def _qrs_filter(fs: float) -> Floats:
    low_hz, high_hz = QRS_BAND_HZ
    band = signal.butter(3, (low_hz, min(high_hz, 0.45 * fs)), "bandpass", fs=fs, output="sos")
    notches = [np.concatenate(signal.iirnotch(hz, _NOTCH_QUALITY, fs)) for hz in _MAINS_HZ if hz < fs / 2]
    return np.vstack([band, *notches])


def _packed(traces: Floats, stride: int) -> list[dict[str, Any]]:
    """16-bit samples in base 64, with what restores their scale."""
    packed = []
    for trace, thinned in zip(traces, resample(bridge_gaps(traces), Fraction(1, stride)), strict=True):
        centre, scale = (thinned.max() + thinned.min()) / 2, np.ptp(thinned) / 65_000 or 1.0
        digital = np.where(np.isnan(trace[::stride]), _MISSING, np.rint((thinned - centre) / scale))
        text = base64.b64encode(digital.astype("<i2").tobytes()).decode()
        packed.append({"centre": float(centre), "scale": float(scale), "samples": text})
    return packed
