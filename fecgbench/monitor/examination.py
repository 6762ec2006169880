"""From a file to its findings."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from fecgbench.analysis.rhythm.heart_rate import BeatSeries, beat_series, rate_summary
from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.reading import open_source
from fecgbench.io.source import Channel, Source
from fecgbench.methods.registry import DEFAULT_METHOD
from fecgbench.methods.validation import MAX_FS, MIN_FS, MIN_SECONDS
from fecgbench.monitor.faults import WINDOW_S, Fault, Faults, find_faults, runs
from fecgbench.monitor.findings import Findings, Stretch
from fecgbench.monitor.following import Followed, follow
from fecgbench.monitor.leads import in_one_unit, requested_channels, surplus_channels, unsuitable_channels
from fecgbench.monitor.seams import WaveSpool
from fecgbench.values import Mask

MAX_HOURS = 48
# Among hours of blocks a few false verdicts are to be expected, but not so many, nor one after another.
_MIN_FETAL_SHARE = 0.1
_CONVINCING_BLOCKS = 3
_MATERNAL_BPM = (45, 150)  # From an athlete at rest to pushing in labour.


@dataclass(frozen=True)
class Settings:
    method: str = DEFAULT_METHOD
    channels: Sequence[str] | None = None
    """Numbers from 1, or names. None takes the abdominal ones."""
    fs: float | None = None


def examine(path: Path, settings: Settings, scratch: BinaryIO, progress: Callable[[float], None]) -> Findings:
    """The separated waves are kept in `scratch`, and can be read while it stays open."""
    leads, faults, left_out = _open_leads(path, settings)
    spool = WaveSpool(scratch, leads)
    followed = follow(leads, faults, settings.method, spool, progress)
    if not followed.results:
        cause = _commonest(faults.kinds)
        raise InputError(
            f"{leads.name} has no {MIN_SECONDS} s of usable signal in a row, because of {cause}."
        )
    _check_mother(followed.maternal)
    detected = fetus_in_recording(
        [r.fetal_detected for r in followed.results], followed.with_fetus, followed.usable
    )
    if not detected:
        followed = _without_fetus(followed)
        spool.discard_fetus()
    silent = _spans(followed.usable & ~followed.with_fetus, faults, leads)
    return Findings(
        leads=leads,
        separated=spool.as_source(),
        left_out=left_out,
        channel_faults=[_lost(kinds != Fault.NONE, kinds, faults, leads) for kinds in faults.kinds],
        fetal_detected=detected,
        fetal=followed.fetal,
        maternal=followed.maternal,
        morphologies=[result.morphology for result in followed.results if result.morphology],
        unusable=_lost(~followed.usable, faults.kinds, faults, leads),
        without_fetus=[Stretch(*span_s, "no fetus found") for _, span_s in silent],
        weights=[(result.block.start / leads.fs, result.weights) for result in followed.results],
    )


def fetus_in_recording(block_verdicts: Sequence[bool], with_fetus: Mask, usable: Mask) -> bool:
    longest = max((stop - start for start, stop in runs(np.array(block_verdicts))), default=0)
    return bool(longest >= _CONVINCING_BLOCKS or with_fetus.sum() >= max(_MIN_FETAL_SHARE * usable.sum(), 1))


def _check_mother(maternal: BeatSeries) -> None:
    """Her heart is the one thing that is known of the recording, so it shows a wrong channel or rate."""
    rate = rate_summary(maternal)
    if rate and _MATERNAL_BPM[0] <= rate["median"] <= _MATERNAL_BPM[1]:
        return
    finding = f"A maternal rate of {rate['median']:.0f} bpm is unusual" if rate else "No maternal ECG is seen"
    message = f"{finding}. Check the channels, and that they were sampled at {maternal.fs:g} Hz."
    warnings.warn(message, SignalWarning, stacklevel=2)


def _open_leads(path: Path, settings: Settings) -> tuple[Source, Faults, dict[Channel, str]]:
    whole = open_source(path)
    if settings.channels is None:
        left_out = unsuitable_channels(whole)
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
    return in_one_unit(kept), faults, left_out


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
        channel: _commonest(kinds)
        for channel, kinds, good in zip(source.channels, faults.kinds, faults.good, strict=True)
        if good.sum() * WINDOW_S < MIN_SECONDS
    }
    if len(dead) == len(source.channels):
        causes = ", ".join(f"{channel.name}: {cause}" for channel, cause in dead.items())
        raise InputError(f"{source.name} has no channel with {MIN_SECONDS} s of usable signal ({causes}).")
    for channel, cause in dead.items():
        message = f"Channel {channel.index + 1} ({channel.name}) is dead ({cause}) and is left out."
        warnings.warn(message, SignalWarning, stacklevel=2)
    return {channel: f"dead: {cause}" for channel, cause in dead.items()}


def _commonest(kinds: NDArray[np.int8]) -> str:
    counts = np.bincount(kinds.ravel(), minlength=len(Fault))
    counts[Fault.NONE] = 0
    return Fault(int(counts.argmax())).label if counts.any() else "no maternal beats"


def _lost(mask: Mask, kinds: NDArray[np.int8], faults: Faults, leads: Source) -> list[Stretch]:
    return [
        Stretch(*span_s, _commonest(kinds[..., windows])) for windows, span_s in _spans(mask, faults, leads)
    ]


def _spans(mask: Mask, faults: Faults, leads: Source) -> list[tuple[slice, tuple[float, float]]]:
    """Each run's windows, and its times in seconds."""

    def seconds(window: int) -> float:
        return min(window * faults.window, leads.length) / leads.fs

    return [(slice(start, stop), (seconds(start), seconds(stop))) for start, stop in runs(mask)]


def _without_fetus(followed: Followed) -> Followed:
    none = np.empty(0, np.int64)
    return replace(
        followed,
        results=[replace(result, morphology=None) for result in followed.results],
        fetal=beat_series(none, followed.fetal.fs, np.empty(0), none),
        with_fetus=np.zeros_like(followed.with_fetus),
    )
