"""The channels to analyse: the user's choice, or else the abdominal ones, in one unit."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.channels import FETAL_LEAD, MATERNAL_LEAD, chest, reasons_to_leave_out
from fecgbench.io.source import Channel, Fetch, Source
from fecgbench.io.units import microvolts_in
from fecgbench.methods.validation import MAX_CHANNELS, MIN_FS
from fecgbench.values import Floats

_OTHER_UNITS = ("bpm", "mmhg", "%", "g", "degc", "°c", "boolean")


def requested_channels(source: Source, request: Sequence[str]) -> list[Channel]:
    """The channels of these numbers, counted from 1, or names."""
    chosen = [_find(source, wanted.strip()) for wanted in request]
    if len(set(chosen)) < len(chosen):
        raise InputError(f"--channels names a channel twice: {', '.join(request)}.")
    if not 0 < len(chosen) <= MAX_CHANNELS:
        raise InputError(f"--channels names {len(chosen)} channels; 1 to {MAX_CHANNELS} are allowed.")
    return chosen


def unsuitable_channels(source: Source) -> dict[Channel, str]:
    """The channels that do not look like abdominal leads, and why."""
    by_name = reasons_to_leave_out([channel.name for channel in source.channels])
    reasons = {c: why or _not_an_ecg(source, c) for c, why in zip(source.channels, by_name, strict=True)}
    if all(reasons.values()):
        # Some people call the abdominal leads after the heart that they are after.
        hearts = [channel for channel, why in reasons.items() if why in (FETAL_LEAD, MATERNAL_LEAD)]
        if not hearts:
            raise InputError(
                f"{source.name} has no ECG channel. Choose with --channels from {_listed(source)}."
            )
        message = "No channel is named like an abdominal lead; the other ECG leads are used instead."
        warnings.warn(message, SignalWarning, stacklevel=2)
        reasons |= dict.fromkeys(hearts, "")
    return {channel: why for channel, why in reasons.items() if why}


def chest_channels(source: Source, used: Sequence[Channel]) -> list[Channel]:
    """The leads on the mother's chest, which show her heart alone. None of them is among those in use."""
    named = (source.channels[index] for index in chest([channel.name for channel in source.channels]))
    return [channel for channel in named if channel not in used and not _not_an_ecg(source, channel)]


def surplus_channels(channels: Sequence[Channel]) -> dict[Channel, str]:
    """Of more channels than a method takes, an even spread is kept."""
    kept = np.rint(np.linspace(0, len(channels) - 1, MAX_CHANNELS))
    why = f"more than {MAX_CHANNELS} channels"
    return {channel: why for place, channel in enumerate(channels) if place not in kept}


def in_one_unit(source: Source) -> Source:
    """Voltages in differing units become microvolts, so that a sum of channels has a unit."""
    factors = {channel.index: microvolts_in(channel.unit) for channel in source.channels}
    if len({channel.unit for channel in source.channels}) == 1:
        return source
    unit = "uV" if all(factors.values()) else ""
    channels = tuple(replace(channel, unit=unit) for channel in source.channels)
    return replace(source, channels=channels, fetch=partial(_scaled, source.fetch, factors))


def _scaled(
    fetch: Fetch, factors: dict[int, float | None], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    fetched = fetch(indices, first, last)
    return [samples * (factors[index] or 1) for index, samples in zip(indices, fetched, strict=True)]


def _not_an_ecg(source: Source, channel: Channel) -> str:
    if channel.unit.lower() in _OTHER_UNITS:
        return f"measured in {channel.unit}"
    is_slower = channel.samples_per_frame < source.samples_per_frame
    if is_slower and source.frame_rate and source.frame_rate * channel.samples_per_frame < MIN_FS:
        return f"sampled below {MIN_FS} Hz"
    return ""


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
