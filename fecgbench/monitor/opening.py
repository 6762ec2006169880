"""From a file's channels to the leads that are analysed, with their faults."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.source import Channel, Source
from fecgbench.methods.artefacts.faults import WINDOW_S, Faults, commonest_fault, find_faults
from fecgbench.methods.validation import MAX_FS, MIN_FS, MIN_SECONDS
from fecgbench.monitor.leads import (
    chest_channels,
    in_one_unit,
    requested_channels,
    surplus_channels,
    unsuitable_channels,
)
from fecgbench.monitor.notes import warn
from fecgbench.monitor.settings import Settings

MAX_HOURS = 48


@dataclass(frozen=True, eq=False)
class Leads:
    source: Source
    faults: Faults
    left_out: dict[Channel, str]
    chest: Source | None


def choose_leads(whole: Source, settings: Settings) -> Leads:
    if settings.channels is None:
        left_out = unsuitable_channels(whole, settings.fs)
        chosen = [channel for channel in whole.channels if channel not in left_out]
    else:
        chosen = requested_channels(whole, settings.channels)
        left_out = {channel: "not asked for" for channel in whole.channels if channel not in chosen}
    source = whole.select(chosen).with_rate(settings.fs)
    _check_limits(source)
    faults = find_faults(source)
    left_out |= _dead_channels(source, faults)
    left_out |= surplus_channels([channel for channel in chosen if channel not in left_out])
    rows = [row for row, channel in enumerate(chosen) if channel not in left_out]
    kept = source.select([chosen[row] for row in rows])
    faults = replace(faults, kinds=faults.kinds[rows]) if kept.fs == source.fs else find_faults(kept)
    return Leads(in_one_unit(kept), faults, left_out, _chest_lead(whole, kept, chosen))


def _chest_lead(whole: Source, kept: Source, chosen: Sequence[Channel]) -> Source | None:
    """The first that is sampled like the leads, and is not dead."""
    for channel in chest_channels(whole, chosen):
        if channel.samples_per_frame == kept.samples_per_frame:
            chest = replace(whole, channels=(channel,), frame_rate=kept.frame_rate)
            if any(np.fmax.reduce(piece[0]) > np.fmin.reduce(piece[0]) for piece in chest.pieces()):
                return chest
    return None


def _check_limits(source: Source) -> None:
    if not MIN_FS <= source.fs <= MAX_FS:
        raise InputError(
            f"{source.name} has a sampling rate of {source.fs:g} Hz; {MIN_FS} to {MAX_FS} Hz are allowed. "
            "If that rate is wrong, give the right one with --fs."
        )
    seconds = source.length / source.fs
    if seconds < MIN_SECONDS:
        raise InputError(
            f"{source.name} is too short: {source.length} samples at {source.fs:g} Hz are {seconds:.3g} s, "
            f"and at least {MIN_SECONDS} s are needed."
        )
    if seconds > MAX_HOURS * 3600:
        raise InputError(
            f"{source.name} is too long: {seconds / 3600:.1f} h; at most {MAX_HOURS} h are allowed."
        )


def _dead_channels(source: Source, faults: Faults) -> dict[Channel, str]:
    dead = {
        channel: commonest_fault(kinds)
        for channel, kinds, good in zip(source.channels, faults.kinds, faults.good, strict=True)
        if good.sum() * WINDOW_S < MIN_SECONDS
    }
    if len(dead) == len(source.channels):
        causes = ", ".join(f"{channel.name}: {cause}" for channel, cause in dead.items())
        raise InputError(f"{source.name} has no channel with {MIN_SECONDS} s of usable signal ({causes}).")
    for channel, cause in dead.items():
        warn(f"Channel {channel.index + 1} ({channel.name}) is dead ({cause}) and is left out.")
    return {channel: f"dead: {cause}" for channel, cause in dead.items()}
