"""From an opened recording to the leads that can be analysed, with their faults."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io import leads as lead_rules
from fecgbench.io.rate_check import doubt_about_rate
from fecgbench.io.source import Channel, Source
from fecgbench.methods.artefacts.faults import WINDOW_S, Faults, commonest_fault, find_faults
from fecgbench.methods.validation import MAX_CHANNELS, MAX_FS, MIN_FS, MIN_SECONDS
from fecgbench.monitor.settings import Settings

MAX_HOURS = 48


@dataclass(frozen=True, eq=False)
class UsableLeads:
    source: Source
    """The leads that the method is given, in one unit."""
    faults: Faults
    left_out: dict[Channel, str]
    """Every other channel of the recording, with the reason."""
    chest: Source | None
    """A lead on the mother's chest, if there is one."""


def usable_leads(whole: Source, settings: Settings) -> UsableLeads:
    """Choose a recording's leads, find their faults, and drop those that are dead or too many.

    Raises:
        InputError: no lead is usable, or the rate, the length or the number of leads is out of range.
    """
    choice = lead_rules.choose_leads(whole, settings.channels, settings.fs)
    if settings.channels is not None and not 0 < len(choice.leads) <= MAX_CHANNELS:
        raise InputError(f"--channels names {len(choice.leads)} channels; 1 to {MAX_CHANNELS} are allowed.")
    source = whole.select(choice.leads).with_rate(settings.fs)
    _check_limits(source)
    faults = find_faults(source)
    left_out = choice.left_out | _dead_channels(source, faults)
    left_out |= surplus_channels([channel for channel in choice.leads if channel not in left_out])
    rows = [row for row, channel in enumerate(choice.leads) if channel not in left_out]
    kept = source.select([choice.leads[row] for row in rows])
    faults = replace(faults, kinds=faults.kinds[rows]) if kept.fs == source.fs else find_faults(kept)
    if doubt := doubt_about_rate(kept):
        warn(doubt)
    return UsableLeads(lead_rules.in_one_unit(kept), faults, left_out, _chest_lead(whole, kept, choice.chest))


Leads, choose_leads = UsableLeads, usable_leads


def surplus_channels(channels: Sequence[Channel]) -> dict[Channel, str]:
    """Return the channels beyond what a method takes, so that an even spread is kept."""
    kept = np.rint(np.linspace(0, len(channels) - 1, MAX_CHANNELS))
    why = f"more than {MAX_CHANNELS} channels"
    return {channel: why for place, channel in enumerate(channels) if place not in kept}


def _chest_lead(whole: Source, kept: Source, candidates: Sequence[Channel]) -> Source | None:
    """Return the first that is sampled like the leads, and is not dead."""
    for channel in candidates:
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
