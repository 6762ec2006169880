"""The channels to analyse: the user's choice, or else the abdominal ones, in one unit."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.channels import FETAL_LEAD, MATERNAL_LEAD
from fecgbench.io.selection import left_out, left_out_by_label
from fecgbench.io.source import Channel, Fetch, Source
from fecgbench.io.units import microvolts_in
from fecgbench.methods.validation import MAX_CHANNELS
from fecgbench.values import Floats


def requested_channels(source: Source, request: Sequence[str]) -> list[Channel]:
    """The channels of these numbers, counted from 1, or names."""
    chosen = [_find(source, wanted.strip()) for wanted in request]
    if len(set(chosen)) < len(chosen):
        raise InputError(f"--channels names a channel twice: {', '.join(request)}.")
    if not 0 < len(chosen) <= MAX_CHANNELS:
        raise InputError(f"--channels names {len(chosen)} channels; 1 to {MAX_CHANNELS} are allowed.")
    return chosen


def unsuitable_channels(source: Source, fs: float | None = None) -> dict[Channel, str]:
    """The channels that are no abdominal leads, and why. `fs` is the rate that the user gives, if any."""
    reasons = left_out(source, fs)
    if len(reasons) < len(source.channels):
        return reasons
    # Some people call the abdominal leads after the heart that they are after.
    others = {channel: why for channel, why in reasons.items() if why not in (FETAL_LEAD, MATERNAL_LEAD)}
    if others == reasons:
        raise InputError(f"{source.name} has no ECG channel. Choose with --channels from {_listed(source)}.")
    message = "No channel is named like an abdominal lead; the other ECG leads are used instead."
    warnings.warn(message, SignalWarning, stacklevel=2)
    return others


def chest_channels(source: Source, used: Sequence[Channel]) -> list[Channel]:
    """The leads on the mother's chest, which show her heart alone. None of them is among those in use."""
    return [c for c, why in left_out_by_label(source).items() if why == MATERNAL_LEAD and c not in used]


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
