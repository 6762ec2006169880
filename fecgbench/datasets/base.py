"""What the runner needs of a dataset, and the part of a recording that a method may see."""

from collections.abc import Container
from pathlib import Path
from typing import Protocol

from fecgbench.errors import InputError, warn
from fecgbench.io.leads import left_out, left_out_by_label
from fecgbench.io.reading import open_source, read_source
from fecgbench.io.source import NO_HEARTBEAT, Channel, Source
from fecgbench.values import Case, Recording

# What the runner needs of a dataset.


class Dataset(Protocol):
    """A small frozen dataclass, built from a file in conf/dataset/ and sent to workers."""

    def names(self) -> list[str]:
        """The cases that are present. Raises InputError, saying how to get them, if there is none."""
        ...

    def load(self, name: str) -> Case: ...


# The part of a recording that a method may see.


def read_abdominal(path: Path) -> Recording:
    """A database's record without its chest leads, and without its scalp lead, which would give the answer.

    Its leads are known by their names, and a file that is cut short is refused: scores must not depend on
    how a download went.
    """
    source = open_source(path, must_be_whole=True)
    return _without(source, left_out_by_label(source), None)


def read_own_leads(path: Path, fs: float | None) -> Recording:
    """The same of a user's file, in which a counter or another sensor is also known by its samples.

    A run numbers the leads as their labels alone would, so such a channel is made flat where a lead follows
    it. One that is merely noise stays: that is a bad lead, which a method has to cope with.
    """
    source = open_source(path)
    by_label, by_all = left_out_by_label(source), left_out(source, fs)
    sensors = {c: why for c, why in by_all.items() if c not in by_label and why != NO_HEARTBEAT}
    if sensors:
        listed = ", ".join(f"{channel.name} ({why})" for channel, why in sensors.items())
        warn(f"No method is given these of {path.name}: {listed}.")
    last = max((channel.index for channel in source.channels if channel not in by_all), default=0)
    others = {c for c in by_all if c in by_label or (c in sensors and c.index > last)}
    recording = _without(source, others, fs)
    recording.signals[[c in sensors for c in source.channels if c not in others]] = 0
    return recording


def _without(source: Source, others: Container[Channel], fs: float | None) -> Recording:
    """At the rate of the file's fastest channel, which is the one that its labels count in."""
    rows = [channel.index for channel in source.channels if channel not in others]
    if not rows:
        names = ", ".join(channel.name for channel in source.channels)
        raise InputError(f"{source.name} has no abdominal lead among {names}.")
    whole = read_source(source.with_rate(fs))
    units = tuple(whole.units[row] for row in rows) if whole.units else ()
    return Recording(whole.signals[rows], whole.fs, tuple(whole.channel_names[row] for row in rows), units)
