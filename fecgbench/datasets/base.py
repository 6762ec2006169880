"""What the runner needs of a dataset, and the part of a recording that a method may see."""

from collections.abc import Container
from pathlib import Path
from typing import Protocol

from fecgbench.errors import InputError, warn
from fecgbench.io.leads import left_out, left_out_by_label
from fecgbench.io.reading import open_source, read_source
from fecgbench.io.source import NO_HEARTBEAT, Channel, Source
from fecgbench.values import Case, Recording


class Dataset(Protocol):
    """A small frozen dataclass, built from a file in conf/dataset/ and sent to workers.

    It needs only the two methods below. It may also have the attributes of `facts.Facts`, and these methods:

    - `files()` returns its files by name, as a dict of paths, if they belong to none of its `databases`.
    - `sources(name)` returns the recorded arrays that a simulated case is made from.
    """

    def names(self) -> list[str]:
        """Return the cases that are present, or raise an InputError that says how to get some."""
        ...

    def load(self, name: str) -> Case: ...


def read_abdominal(path: Path) -> Recording:
    """Read a database's record without its chest leads and its scalp lead, which would give the answer.

    The leads are recognised by their names. A truncated file is refused, so that no score depends on how a
    download went.
    """
    source = open_source(path, must_be_whole=True)
    return _without(source, left_out_by_label(source), None)


def read_own_leads(path: Path | Source, fs: float | None) -> Recording:
    """Read the abdominal leads of a user's file, which may also hold counters and other sensors.

    A channel whose label shows that it is no lead is dropped. If only its samples show that, it is set to
    zero where a lead follows it, so that the leads keep their numbers. A lead that holds only noise stays,
    because a method has to cope with bad leads.
    """
    source = path if isinstance(path, Source) else open_source(path)
    by_label, by_all = left_out_by_label(source), left_out(source, fs)
    sensors = {c: why for c, why in by_all.items() if c not in by_label and why != NO_HEARTBEAT}
    if sensors:
        listed = ", ".join(f"{channel.name} ({why})" for channel, why in sensors.items())
        warn(f"No method is given these of {source.name}: {listed}.")
    last = max((channel.index for channel in source.channels if channel not in by_all), default=0)
    others = {c for c in by_all if c in by_label or (c in sensors and c.index > last)}
    recording = _without(source, others, fs)
    recording.signals[[c in sensors for c in source.channels if c not in others]] = 0
    return recording


def _without(source: Source, others: Container[Channel], fs: float | None) -> Recording:
    """Read all channels but `others`, at the rate of the fastest one, which the beat labels count in."""
    rows = [channel.index for channel in source.channels if channel not in others]
    if not rows:
        names = ", ".join(channel.name for channel in source.channels)
        raise InputError(f"{source.name} has no abdominal lead among {names}.")
    whole = read_source(source.with_rate(fs))
    units = tuple(whole.units[row] for row in rows) if whole.units else ()
    return Recording(whole.signals[rows], whole.fs, tuple(whole.channel_names[row] for row in rows), units)
