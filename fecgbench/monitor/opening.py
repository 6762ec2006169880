"""From an opened recording and the user's settings to the leads that can be analysed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError, warn
from fecgbench.io.beats.files import read_beats
from fecgbench.io.leads import choose_leads, in_one_unit
from fecgbench.io.rate_check import doubt_about_rate
from fecgbench.io.source import Channel, Source, check_rate
from fecgbench.methods.faults import WINDOW_S, Faults, commonest_fault, find_faults
from fecgbench.methods.preparation import MAX_CHANNELS, MAX_FS, MIN_FS, MIN_SECONDS
from fecgbench.monitor.messages import clock
from fecgbench.monitor.method import Method
from fecgbench.values import Indices

MAX_HOURS = 48
_MIN_RR_S = 0.05  # About the length of a fetal QRS complex. Two closer marks are on the same beat.
_TIME_ROUNDING_S = 0.005  # A spreadsheet may save times with two decimals.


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
class UsableLeads:
    """The part of a recording that is analysed, and what is known of it beforehand."""

    source: Source
    """The leads that the method is given, in one unit."""
    faults: Faults
    left_out: dict[Channel, str]
    """Every other channel of the recording, with the reason."""
    chest: Source | None
    """A lead on the mother's chest, if there is one."""
    fetal_beats: Indices | None
    """The user's own, as sorted samples, or None if they are to be found."""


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
    beats = None if settings.beats is None else _given_beats(settings, kept)
    return UsableLeads(in_one_unit(kept), faults, left_out, _chest_lead(whole, kept, choice.chest), beats)


def _given_beats(settings: Settings, leads: Source) -> Indices:
    """Return the user's beats as samples, once they are known to fit the recording."""
    assert settings.beats is not None
    name = next((file.name for file in settings.beat_files), "The list of beats")
    beats, fs = _read_samples(settings.beats, name, leads.fs), leads.fs
    if not len(beats):
        raise InputError(f"{name} holds no beats. Without --beats (beats= in Python) they are searched for.")
    if late := np.count_nonzero(beats >= leads.length):
        raise InputError(
            f"{name} does not fit {leads.name}: {late:,} of its {len(beats):,} beats lie beyond the end. "
            f"The last is sample {beats[-1]} ({clock(beats[-1] / fs, 1)}), and the recording's last is "
            f"{leads.length - 1} ({clock(leads.length / fs, 1)}). Samples count from 0, at {fs:g} Hz."
        )
    if len(close := np.flatnonzero(np.diff(beats) < _MIN_RR_S * fs)):
        first, second = beats[close[0] :][:2]
        raise InputError(
            f"{name} marks a beat twice: samples {first} and {second} ({clock(first / fs, 1)}) are under "
            f"{1000 * _MIN_RR_S:g} ms apart at {fs:g} Hz. Remove one, or check the unit and the rate."
        )
    return beats


def _read_samples(given: str | PathLike[str] | ArrayLike, name: str, fs: float) -> Indices:
    """Read beats. If a table has both samples and times, the samples count, and the times must agree."""
    try:
        by_sample, by_time = (read_beats(given, fs, unit) for unit in ("samples", "seconds"))
    except InputError:
        return read_beats(given, fs)
    if len(by_sample) != len(by_time) or np.allclose(by_sample, by_time / fs, atol=1):  # Not two columns.
        return read_beats(given, fs)
    for beat in np.flatnonzero(np.abs(by_sample - by_time) > 1 + _TIME_ROUNDING_S * fs):
        raise InputError(
            f"{name} does not fit a sampling rate of {fs:g} Hz: it has sample {by_sample[beat]} at "
            f"{by_time[beat] / fs:.3f} s. Check the rate, or keep only the column that is right."
        )
    return by_sample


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
