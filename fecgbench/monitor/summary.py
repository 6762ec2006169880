"""The content of summary.json. docs/own-recording.md explains its keys."""

import dataclasses
import math
from collections import Counter
from collections.abc import Sequence
from functools import cache
from importlib.metadata import version
from typing import Any

import numpy as np

from fecgbench.analysis.ctg import Cardiotocogram
from fecgbench.analysis.rhythm import (
    KINDS,
    MIN_CONFIDENCE,
    Mark,
    RhythmReading,
    rate_summary,
    variability,
)
from fecgbench.io.safe_text import one_line
from fecgbench.io.source import Channel
from fecgbench.monitor.blocks import BLOCK_S
from fecgbench.monitor.findings import NOTICE, Fetus, Findings, LostTime
from fecgbench.monitor.opening import Settings
from fecgbench.monitor.waves import Morphology

FORMAT_VERSION = 1
"""The version of all files in an output folder. Keys, columns and files may be added within a version."""
EVENT_PLACES = {"size_bpm": 1, "median_bpm": 1}
_MIN_BLOCKS_FOR_SPREAD = 4
# The trusted seconds that a figure needs. Short-term variation is defined on minutes, of which up to half may
# be lost; the others need some twenty intervals.
_NEEDS_S = {"rhythm": 10, "sdrr_ms": 10, "rmssd_ms": 10, "stv_ms": 30}
_STV_MINUTE_S = 60
_version = cache(version)


def summarise(findings: Findings, settings: Settings, notes: Sequence[str]) -> dict[str, Any]:
    leads = findings.leads
    summary = {
        "format_version": FORMAT_VERSION,
        "fecgbench_version": _version("fecgbench"),
        "notice": NOTICE,
        "file": one_line(leads.name),
        "fs": leads.fs,
        "duration_s": findings.duration_s,
        "unit": leads.channels[0].unit or None,
        "settings": {
            "method": one_line(settings.method.name),
            "channels": settings.channels,
            "fs": settings.fs,
            "params": dict(settings.method.params),
            "block_s": BLOCK_S,
        },
        "channels": [
            {**_channel(channel), **_usability(faults, findings.duration_s)}
            for channel, faults in zip(leads.channels, findings.channel_faults, strict=True)
        ],
        "channels_left_out": [
            {**_channel(channel), "reason": reason}
            for channel, reason in sorted(findings.left_out.items(), key=lambda item: item[0].index)
        ],
        "chest_lead": findings.chest and _channel(findings.chest),
        **_usability(findings.unusable, findings.duration_s),
        "maternal_beats": len(findings.maternal.samples),
        "maternal_rate_bpm": rate_summary(findings.maternal),
        "hearts_may_be_swapped": findings.hearts_unsure,
        "fetal_detected": findings.fetal_detected,
        "beats_given": findings.beats_given,
        "fetal_probability": findings.fetal_probability,
        "cannot_tell": findings.cannot_tell,
        "too_short_to_rule_out": findings.too_short_to_rule_out,
        **_fetus(findings.fetus, findings.duration_s),
        "twin": findings.twin and _fetus(findings.twin, findings.duration_s),
        "blocks": [
            {"start_s": start_s, "weights": weights.tolist(), "fetal_probability": probability}
            for (start_s, weights), probability in zip(
                findings.weights, findings.block_probabilities, strict=True
            )
        ],
        "warnings": list(dict.fromkeys(map(one_line, notes))),
    }
    return {key: _plain(value, rounded=key != "settings") for key, value in summary.items()}


def _fetus(fetus: Fetus, duration_s: float) -> dict[str, Any]:
    beats = fetus.beats
    trusted_s = float(np.nansum(beats.trusted_rr_ms)) / 1000
    too_short = [name for name, needs_s in _NEEDS_S.items() if trusted_s < needs_s]
    if duration_s < _STV_MINUTE_S and "stv_ms" not in too_short:
        too_short.append("stv_ms")
    usual = variability(fetus.rhythm.usual)
    return {
        "fetal_beats": len(beats.samples),
        "doubtful_fetal_beats": int((beats.confidence < MIN_CONFIDENCE).sum()),
        "trusted_share": trusted_s / duration_s,
        "fetal_rate_bpm": rate_summary(beats),
        "fetal_variability": variability(beats),
        "usual_variability": usual
        and {name: None if name in too_short else ms for name, ms in usual.items()},
        "too_short_for": too_short if len(beats.samples) else [],
        "too_short_for_baseline": len(beats.samples) > 0 and not fetus.ctg.has_baseline,
        **_morphology(fetus.morphology),
        "rhythm": _rhythm(fetus.rhythm) if len(beats.samples) else None,
        "ctg": _ctg(fetus.ctg) if fetus.ctg.has_baseline else None,
        "without_fetus": [{"start_s": s.start_s, "stop_s": s.stop_s} for s in fetus.not_found],
        "doubtful": [{"start_s": start, "stop_s": stop} for start, stop in fetus.doubtful_s],
        "unreadable": [{"start_s": start, "stop_s": stop} for start, stop in fetus.unreadable_s],
    }


def count_key(kind: str) -> str:
    """Return the key under which the summary counts a kind of event."""
    return "bigeminy_runs" if kind == "bigeminy" else f"{kind.replace(' ', '_')}s"


def _rhythm(rhythm: RhythmReading) -> dict[str, Any]:
    counts = Counter(event.kind for event in rhythm.events)
    return {
        "judged_beats": int((rhythm.marks != Mark.UNKNOWN).sum()),
        **{count_key(kind): counts[kind] for kind in KINDS},
        "events": [{**vars(event), "bpm": round(event.bpm, 1)} for event in rhythm.events],
    }


def _ctg(trace: Cardiotocogram) -> dict[str, Any]:
    kinds, stv_ms = Counter(trace.events.kind), trace.stv_by_minute_ms[np.isfinite(trace.stv_by_minute_ms)]
    baseline = trace.baseline[np.isfinite(trace.bpm) & np.isfinite(trace.baseline)]
    return {
        "baseline_bpm": np.median(baseline),
        "baseline_range_bpm": [baseline.min(), baseline.max()],
        "accelerations": kinds["acceleration"],
        "decelerations": kinds["deceleration"],
        "stv_without_decelerations_ms": stv_ms.mean() if len(stv_ms) else None,
        "stv_minutes": len(stv_ms),
        "events": trace.events.round(EVENT_PLACES).to_dict("records"),
        "stretches": trace.stretches.round(EVENT_PLACES).to_dict("records"),
    }


def _channel(channel: Channel) -> dict[str, Any]:
    return {"number": channel.index + 1, "name": channel.name}


def _usability(unusable: Sequence[LostTime], duration_s: float) -> dict[str, Any]:
    lost_s = sum(stretch.stop_s - stretch.start_s for stretch in unusable)
    return {"usable_share": 1 - lost_s / duration_s, "unusable": list(map(dataclasses.asdict, unusable))}


def _morphology(morphology: Morphology | None) -> dict[str, Any]:
    if morphology is None:
        return dict.fromkeys(("intervals", "interval_ranges", "interval_quartiles", "average_beat"))
    measures, (start_s, stop_s) = morphology.measures, morphology.span_s
    return {
        "intervals": {name: measure and measure.value for name, measure in measures.items()},
        "interval_ranges": {
            name: measure and [measure.low, measure.high] for name, measure in measures.items()
        },
        "interval_quartiles": {name: _quartiles(morphology.by_block[name]) for name in measures},
        "average_beat": {
            "start_s": start_s,
            "stop_s": stop_s,
            "beats": morphology.beats,
            "blocks": morphology.blocks,
        },
    }


def _quartiles(values: Sequence[float]) -> list[float] | None:
    """Return None for a wave that most blocks lack: what the others took for it is likely noise."""
    known = [value for value in values if math.isfinite(value)]
    if len(known) < max(_MIN_BLOCKS_FOR_SPREAD, len(values) / 2):
        return None
    return list(np.percentile(known, [25, 50, 75]))


def _plain(value: Any, rounded: bool) -> Any:
    """Convert to strict JSON: null for NaN, and the type's name for a parameter that has no JSON form."""
    if isinstance(value, dict):
        return {str(key): _plain(item, rounded) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, rounded) for item in value]
    if isinstance(value, float | np.floating):
        return (round(float(value), 6) if rounded else float(value)) if math.isfinite(value) else None
    if isinstance(value, np.generic):
        return value.item()
    return value if isinstance(value, str | int | None) else f"<{type(value).__name__}>"
