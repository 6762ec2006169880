"""A recording's summary in words, for the terminal and the page."""

from collections.abc import Mapping, Sequence
from typing import Any

_MOSTLY = 0.8  # Cardiotocography guidelines accept a fifth of signal loss.


def verdict(summary: Mapping[str, Any]) -> tuple[str, str, str]:
    """A grade (found, partial or absent), a headline, and what it rests on."""
    if not summary["fetal_detected"]:
        return (
            "absent",
            "No fetal heartbeat found",
            "No fetal rate or intervals are given. This says nothing about the fetus's health: its signal "
            "is often too faint to find on the abdomen.",
        )
    trusted, rate = summary["trusted_share"], summary["fetal_rate_bpm"]
    basis = (
        f"{summary['fetal_beats']:,} fetal beats, {summary['doubtful_fetal_beats']:,} of them doubtful. "
        f"The fetal rate can be trusted for {percent(trusted)} of the recording."
    )
    median = f", median {rate['median']:.0f} bpm" if rate else ""
    if trusted < _MOSTLY:
        return "partial", f"Fetal heartbeat found in part of the recording{median}", basis
    return "found", f"Fetal heartbeat found{median}", basis


def summary_lines(summary: Mapping[str, Any]) -> list[str]:
    _, headline, basis = verdict(summary)
    mother = summary["maternal_rate_bpm"]
    length = f"{duration(summary['duration_s'])} at {summary['fs']:g} Hz"
    lines = [
        f"{summary['file']}: {headline}.",
        basis,
        f"Mother: median {mother['median']:.0f} bpm." if mother else "No maternal heartbeat found.",
        f"{length}, {percent(summary['usable_share'])} usable.",
        "Channels used: " + ", ".join(map(_used_channel, summary["channels"])),
    ]
    if left_out := summary["channels_left_out"]:
        lines.append("Left out: " + ", ".join(f"{c['number']} {c['name']} ({c['reason']})" for c in left_out))
    if losses := lost_time(summary["unusable"]):
        lines.append(f"Unusable: {losses}")
    return lines


def _used_channel(channel: Mapping[str, Any]) -> str:
    share = f" ({percent(channel['usable_share'])} usable)" if channel["unusable"] else ""
    return f"{channel['number']} {channel['name']}{share}"


def lost_time(stretches: Sequence[Mapping[str, Any]]) -> str:
    seconds: dict[str, float] = {}
    for stretch in stretches:
        seconds[stretch["cause"]] = seconds.get(stretch["cause"], 0) + stretch["stop_s"] - stretch["start_s"]
    return ", ".join(f"{duration(total)} ({cause})" for cause, total in seconds.items())


def percent(share: float) -> str:
    """Never rounded up to all, nor down to nothing."""
    return f"{min(max(round(100 * share), share > 0), 100 - (share < 1)):.0f} %"


def duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.3g} s"
    minutes, rest = divmod(round(seconds), 60)
    if minutes < 120:
        return f"{minutes} min" + (f" {rest} s" if rest else "")
    return f"{minutes // 60} h" + (f" {minutes % 60} min" if minutes % 60 else "")


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"
