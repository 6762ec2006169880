"""summary.json."""

import dataclasses
import math
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import numpy as np

from fecgbench.analysis.intervals import intervals
from fecgbench.analysis.rhythm.heart_rate import MIN_CONFIDENCE, doubtful_stretches, rate_summary, variability
from fecgbench.io.safe_text import one_line
from fecgbench.io.source import Channel
from fecgbench.methods.registry import default_params
from fecgbench.monitor.blocks import BLOCK_S
from fecgbench.monitor.examination import Settings
from fecgbench.monitor.findings import NOTICE, Findings, Stretch

FORMAT_VERSION = 1
"""Of all the files in an output folder."""
_MIN_BLOCKS_FOR_SPREAD = 4


def summarise(findings: Findings, settings: Settings, notes: Sequence[str]) -> dict[str, Any]:
    fetal, leads = findings.fetal, findings.leads
    summary = {
        "format_version": FORMAT_VERSION,
        "fecgbench_version": version("fecgbench"),
        "notice": NOTICE,
        "file": one_line(leads.name),
        "fs": leads.fs,
        "duration_s": findings.duration_s,
        "unit": leads.channels[0].unit or None,
        "settings": {
            **dataclasses.asdict(settings),
            "params": default_params(settings.method),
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
        "fetal_detected": findings.fetal_detected,
        "fetal_beats": len(fetal.samples),
        "doubtful_fetal_beats": int((fetal.confidence < MIN_CONFIDENCE).sum()),
        "maternal_beats": len(findings.maternal.samples),
        "fetal_rate_bpm": rate_summary(fetal),
        "maternal_rate_bpm": rate_summary(findings.maternal),
        "fetal_variability": variability(fetal),
        **_morphology(findings),
        **_usability(findings.unusable, findings.duration_s),
        "trusted_share": float(np.nansum(fetal.trusted_rr_ms)) / 1000 / findings.duration_s,
        "without_fetus": [{"start_s": s.start_s, "stop_s": s.stop_s} for s in findings.without_fetus],
        "doubtful": [{"start_s": start, "stop_s": stop} for start, stop in doubtful_stretches(fetal)],
        "blocks": [
            {"start_s": start_s, "weights": weights.tolist()} for start_s, weights in findings.weights
        ],
        "warnings": [one_line(note) for note in notes],
    }
    return {key: _plain(value) for key, value in summary.items()}


def _channel(channel: Channel) -> dict[str, Any]:
    return {"number": channel.index + 1, "name": channel.name}


def _usability(unusable: Sequence[Stretch], duration_s: float) -> dict[str, Any]:
    lost_s = sum(stretch.stop_s - stretch.start_s for stretch in unusable)
    return {"usable_share": 1 - lost_s / duration_s, "unusable": list(map(dataclasses.asdict, unusable))}


def _morphology(findings: Findings) -> dict[str, Any]:
    clearest = findings.clearest
    if clearest is None:
        return dict.fromkeys(("intervals", "interval_quartiles", "average_beat"))
    measured = {name: float(values[0]) for name, values in intervals(clearest.waves).items()}
    by_block = [intervals(morphology.waves) for morphology in findings.morphologies]
    start_s, stop_s = clearest.span_s
    return {
        "intervals": measured,
        "interval_quartiles": {name: _quartiles([block[name][0] for block in by_block]) for name in measured},
        "average_beat": {"start_s": start_s, "stop_s": stop_s, "beats": clearest.average.count},
    }


def _quartiles(values: Sequence[float]) -> list[float] | None:
    """None for a wave that most blocks lack: what the others took for it is likely noise."""
    known = [value for value in values if math.isfinite(value)]
    if len(known) < max(_MIN_BLOCKS_FOR_SPREAD, len(values) / 2):
        return None
    return list(np.percentile(known, [25, 50, 75]))


def _plain(value: Any) -> Any:
    """As strict JSON holds it: null for NaN, and no digits that mean nothing."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float | np.floating):
        return round(float(value), 6) if math.isfinite(value) else None
    return value
