"""Which of a recording's channels are its abdominal leads. `choose_leads` decides that, in three steps.

The user's choice comes first. Without one, a channel must look like an abdominal lead by its labels,
and then show an ECG in its samples (`contents`).
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from fecgbench.errors import InputError, warn
from fecgbench.io.source import (
    FETAL_LEAD,
    MATERNAL_LEAD,
    MIN_ECG_HZ,
    Channel,
    Fetch,
    Source,
    microvolts_in,
    plain_words,
)
from fecgbench.values import Floats

_ABDOMINAL = re.compile(r"\b(abd|aecg|belly|bauch)")
_STANDARD_LEAD = re.compile(r"(e[ck]g ?\d*|(e[ck]g|lead)? ?(i{1,3}|mlii|av[rlf]|v[1-6]))", re.IGNORECASE)
_OTHERS = {
    MATERNAL_LEAD: r"\b(thor|tho\b|chest|mecg|maternal|mother)",
    FETAL_LEAD: r"\b(direct|scalp|fse|d?fecg|f(o?etal|etus))",
    "annotation": r"\b(annot|digital ?(in|out|$)|marker|event|trig|status|label"
    r"|comment|notes?\b|remark|[fm]?qrs\b|beats?\b)",
    "not an ECG": r"\b(resp|breath|toco|pleth|ppg|acc|gyro|magnet|temp|battery|eeg|eog|pcg|audio|pressure"
    r"|(uc|[fm]?hr|spo|id|eda|gsr)\b)",
}
_OTHER_UNITS = ("bpm", "mmhg", "%", "g", "m/s2", "m/s^2", "deg/s", "degc", "°c", "boolean", "ohm", "kohm")
_MAX_JUDGED_HZ = 100_000


@dataclass(frozen=True)
class LeadChoice:
    leads: list[Channel]
    left_out: dict[Channel, str]
    """Every other channel, with the reason."""
    chest: list[Channel]
    """The other channels that lie on the mother's chest, and so show her heart alone."""


def choose_leads(source: Source, request: Sequence[str] | None = None, fs: float | None = None) -> LeadChoice:
    """Choose the channels in which to search for the fetus.

    Args:
        source: the opened recording.
        request: the user's choice, as numbers from 1 or names. None takes the abdominal leads.
        fs: the sampling rate in Hz that the user gives, if any.

    Raises:
        InputError: the request does not fit the channels, or no channel holds an ECG.
    """
    if request is None:
        reasons = _left_out_with_fallback(source, fs)
        leads = [channel for channel in source.channels if channel not in reasons]
    else:
        leads = [_find(source, wanted.strip()) for wanted in request]
        if len(set(leads)) < len(leads):
            raise InputError(f"--channels names a channel twice: {', '.join(request)}.")
        reasons = {channel: "not asked for" for channel in source.channels if channel not in leads}
    chest = [c for c, why in left_out_by_label(source).items() if why == MATERNAL_LEAD and c not in leads]
    return LeadChoice(leads, reasons, chest)


def left_out_by_label(source: Source, channels: Sequence[Channel] | None = None) -> dict[Channel, str]:
    """Return the channels that are no abdominal leads by their names, units, rates or format, and why."""
    channels = source.channels if channels is None else channels
    reasons = {channel: channel.not_a_lead for channel in channels}
    open_ones = [channel for channel in channels if not channel.not_a_lead]
    names = [c.name if c.telling_name is None else c.telling_name for c in open_ones]
    for channel, why in zip(open_ones, _reasons_by_name(names), strict=True):
        reasons[channel] = _other_sensor(source, channel) or why
    return {channel: why for channel, why in reasons.items() if why}


def left_out(source: Source, fs: float | None = None) -> dict[Channel, str]:
    """Return the channels that are no abdominal leads by their labels or their samples, and why.

    The samples never rule out every channel. `fs` is the rate that the user gives, if any.
    """
    reasons = left_out_by_label(source)
    chosen = [channel for channel in source.channels if channel not in reasons]
    # These would be taken if none were named abdominal, and the one so named may be a breathing belt.
    never = left_out_by_label(source, list(reasons))
    spare = [channel for channel in reasons if channel not in never]
    if not chosen or len(chosen + spare) == 1:
        return reasons
    judged = source.select(chosen + spare)
    fs = fs or (judged.frame_rate and judged.fs)
    if not fs or not MIN_ECG_HZ <= fs <= _MAX_JUDGED_HZ:
        return reasons
    from fecgbench.io.contents import without_ecg  # Loads scipy.signal, which labels alone do not need.

    empty = without_ecg(judged, fs)
    kept = [c for c in chosen if c not in empty] or [c for c in spare if c not in empty] or chosen
    return {c: empty.get(c) or reasons[c] for c in source.channels if c not in kept}


def in_one_unit(source: Source) -> Source:
    """Convert voltages in differing units to microvolts, so that a sum of channels has a unit."""
    factors = {channel.index: microvolts_in(channel.unit) for channel in source.channels}
    if len({channel.unit for channel in source.channels}) == 1:
        return source
    unit = "uV" if all(factors.values()) else ""
    channels = tuple(replace(channel, unit=unit) for channel in source.channels)
    return replace(source, channels=channels, fetch=partial(_scaled, source.fetch, factors))


def _left_out_with_fallback(source: Source, fs: float | None) -> dict[Channel, str]:
    reasons = left_out(source, fs)
    if len(reasons) < len(source.channels):
        return reasons
    # Some people call the abdominal leads after the heart that they are after.
    others = {channel: why for channel, why in reasons.items() if why not in (FETAL_LEAD, MATERNAL_LEAD)}
    if others == reasons:
        raise InputError(f"{source.name} has no ECG channel. Choose with --channels from {_listed(source)}.")
    warn("No channel is named like an abdominal lead; the other ECG leads are used instead.")
    return others


def _reasons_by_name(names: Sequence[str]) -> list[str]:
    """Return for each name why it is not that of an abdominal lead, or "" if it is."""
    words = [plain_words(name) for name in names]
    found = [[why for why, text in _OTHERS.items() if re.search(text, name)] for name in words]
    reasons = [whys[-1] if whys else "" for whys in found]
    # `Maternal abdomen` is an abdominal lead, but `Abdominal resp` is a belt.
    abdominal = [
        bool(_ABDOMINAL.search(name)) and why in ("", MATERNAL_LEAD, FETAL_LEAD)
        for name, why in zip(words, reasons, strict=True)
    ]
    if not any(abdominal):
        return reasons
    # Beside leads that are named abdominal, a plain `ECG` or `II` is the mother's.
    others = [
        MATERNAL_LEAD if _STANDARD_LEAD.fullmatch(name.replace("_", " ")) else "not named abdominal"
        for name in names
    ]
    return [
        "" if named else why or other for named, why, other in zip(abdominal, reasons, others, strict=True)
    ]


def _other_sensor(source: Source, channel: Channel) -> str:
    if channel.unit.lower() in _OTHER_UNITS:
        return f"measured in {channel.unit}"
    is_slower = channel.samples_per_frame < source.samples_per_frame
    if is_slower and source.frame_rate and source.frame_rate * channel.samples_per_frame < MIN_ECG_HZ:
        return f"sampled below {MIN_ECG_HZ} Hz"
    return ""


def _scaled(
    fetch: Fetch, factors: dict[int, float | None], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    fetched = fetch(indices, first, last)
    return [samples * (factors[index] or 1) for index, samples in zip(indices, fetched, strict=True)]


def _find(source: Source, wanted: str) -> Channel:
    if wanted.isdecimal() and 1 <= int(wanted) <= len(source.channels):
        return source.channels[int(wanted) - 1]
    named = [channel for channel in source.channels if channel.name == wanted] or [
        channel for channel in source.channels if channel.name.casefold() == wanted.casefold()
    ]
    if len(named) != 1:
        problem = "several channels" if named else "no channel"
        raise InputError(f"{source.name} has {problem} {wanted!r}. Choose from {_listed(source)}.")
    return named[0]


def _listed(source: Source) -> str:
    return ", ".join(f"{channel.index + 1} ({channel.name})" for channel in source.channels)
