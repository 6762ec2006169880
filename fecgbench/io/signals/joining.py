"""One recording from a file for each lead."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from fecgbench.errors import InputError, warn
from fecgbench.io.source import RATE_TOLERANCE, Channel, Source
from fecgbench.values import Floats

_MOST_NAMED = 4


def join_sources(parts: Sequence[Source]) -> Source:
    """Put the files' channels side by side. They must start together, at one rate, and be equally long."""
    rates = {part.name: part.fs for part in parts if part.frame_rate}
    fs = max(rates.values(), default=None)
    if fs and not all(math.isclose(own, fs, rel_tol=RATE_TOLERANCE) for own in rates.values()):
        raise _mismatch("sampling rates", [f"{name} has {own:g} Hz" for name, own in rates.items()])
    if len({part.length for part in parts}) > 1:
        raise _mismatch("lengths", [f"{part.name} has {part.length} samples" for part in parts])
    starts = {part.name: part.start_s for part in parts if part.start_s is not None}
    if fs and starts and max(starts.values()) - min(starts.values()) > 1.5 / fs:
        raise _mismatch("first times", [f"{name} starts at {own:.15g} s" for name, own in starts.items()])
    if len(parts[0].channels) > 1 and len({tuple(c.name for c in part.channels) for part in parts}) == 1:
        warn("The files have the same channels. They are read as leads side by side, not one after another.")
    names = [part.name for part in parts]
    shown = names if len(names) <= _MOST_NAMED else [names[0], "...", names[-1]]
    places = [(part, row) for part in parts for row in range(len(part.channels))]
    doubtful = next((part for part in parts if part.is_uneven), parts[0])
    return replace(
        doubtful,
        name=" + ".join(shown),
        channels=_channels(places),
        frames=parts[0].length,
        frame_rate=fs,
        fetch=partial(_fetch, places),
    )


def _mismatch(what: str, findings: Sequence[str]) -> InputError:
    return InputError(
        f"The files cannot be joined as the leads of one recording, since their {what} differ: "
        f"{', '.join(findings)}."
    )


def _channels(places: Sequence[tuple[Source, int]]) -> tuple[Channel, ...]:
    """A channel is named after its file if it has no name, or one that another has too."""
    uses = Counter(part.channels[row].name for part, row in places)
    channels = []
    for index, (part, row) in enumerate(places):
        own, stem = part.channels[row], Path(part.name).stem
        after_file = stem if len(part.channels) == 1 else f"{stem} {own.name}"
        name = own.name if uses[own.name] == 1 and own.name != f"ch{row + 1}" else after_file
        channels.append(replace(own, index=index, name=name, samples_per_frame=1))
    return tuple(channels)


def _fetch(
    places: Sequence[tuple[Source, int]], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    wanted = [places[index] for index in indices]
    pieces = {part: part.read(first, last) for part in dict(wanted)}
    return [pieces[part][row] for part, row in wanted]
