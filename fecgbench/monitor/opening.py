"""From an opened recording and the user's settings to the leads that can be analysed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError, warn
from fecgbench.io.beats.reference import read_fitting_beats
from fecgbench.io.beats.series import Stretches
from fecgbench.io.leads import choose_leads, in_one_unit
from fecgbench.io.rate_check import doubt_about_rate
from fecgbench.io.source import Channel, Source, check_rate
from fecgbench.methods.faults import WINDOW_S, Faults, commonest_fault, find_faults
from fecgbench.methods.preparation import MAX_CHANNELS, MAX_FS, MIN_FS, MIN_SECONDS
from fecgbench.monitor.method import Method
from fecgbench.values import Floats, Indices, Mask

MAX_HOURS = 48


@dataclass(frozen=True, eq=False)
class Settings:
    """What the user chooses of an analysis. The fields are the arguments of `analyse`."""

    method: Method
    channels: Sequence[str] | None = None
    fs: float | None = None
    beats: str | PathLike[str] | ArrayLike | None = None

    def __post_init__(self) -> None:
        check_rate(self.fs)

    @property
    def beat_files(self) -> list[Path]:
        return [Path(self.beats)] if isinstance(self.beats, str | PathLike) else []


@dataclass(frozen=True, eq=False)
class GivenBeats:
    """The user's own fetal beats, and the stretches for which the user does not vouch."""

    samples: Indices
    """Sorted. None lies in an unreadable stretch."""
    confidence: Floats
    """0 in a doubtful stretch, and otherwise 1."""
    unreadable_s: Stretches
    doubtful_s: Stretches

    def touches_a_stretch(self, starts: Indices, stops: Indices, fs: float) -> Mask:
        """Return for each span of samples whether some of it is unreadable or doubtful."""
        return _touches(joined_stretches(self.unreadable_s + self.doubtful_s), starts, stops, fs)


@dataclass(frozen=True, eq=False)
class UsableLeads:
    """The part of a recording that is analysed, and what is known of it beforehand."""

    source: Source
    """The leads that the method is given, in one unit."""
    faults: Faults
    left_out: dict[Channel, str]
    """Every other channel of the recording, with the reason."""
    chest: Source | None
    """A lead on the mother's chest, if there is one."""
    given: GivenBeats | None
    """None if the fetal beats are to be found."""


def usable_leads(whole: Source, settings: Settings) -> UsableLeads:
    """Choose a recording's leads, find their faults, and drop those that are dead or too many.

    Raises:
        InputError: no lead is usable, or the rate, the length or the number of leads is out of range,
            or the given beats do not fit.
    """
    choice = choose_leads(whole, settings.channels, settings.fs)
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
    beats = None if settings.beats is None else _given_beats(settings.beats, kept)
    return UsableLeads(in_one_unit(kept), faults, left_out, _chest_lead(whole, kept, choice.chest), beats)


def _given_beats(beats: str | PathLike[str] | ArrayLike, leads: Source) -> GivenBeats:
    fs, end_s = leads.fs, leads.length / leads.fs
    marked = read_fitting_beats(beats, fs, leads.length, start_s=leads.start_s)
    unreadable_s, doubtful_s = (
        joined_stretches((start_s, min(stop_s, end_s)) for start_s, stop_s in stretches)
        for stretches in (marked.unreadable_s, marked.doubtful_s)
    )
    samples = marked.samples[~_touches(unreadable_s, marked.samples, marked.samples, fs)]
    if not len(samples):
        raise InputError("Every one of the given beats lies in a stretch that is marked as unreadable.")
    return GivenBeats(samples, 1.0 - _touches(doubtful_s, samples, samples, fs), unreadable_s, doubtful_s)


def joined_stretches(stretches: Iterable[tuple[float, float]]) -> Stretches:
    """Return the stretches in order, with those that touch made one."""
    joined: list[tuple[float, float]] = []
    for start_s, stop_s in sorted(stretches):
        if joined and start_s <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], stop_s)
        else:
            joined.append((start_s, stop_s))
    return tuple(joined)


def _touches(joined_s: Stretches, starts: Indices, stops: Indices, fs: float) -> Mask:
    """Return which spans of samples reach into a stretch. One that ends on a stretch's edge does not."""
    firsts, lasts = np.rint(np.reshape(joined_s, (-1, 2)).T * fs)
    firsts[firsts == 0] = -1  # No stretch can start before a beat on the first sample.
    return np.asarray(np.searchsorted(firsts, stops) > np.searchsorted(lasts, starts, side="right"))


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
