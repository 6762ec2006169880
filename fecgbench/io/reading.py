"""`read`: one entry for every format."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from os import PathLike
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.formats import Format, blaming, identify
from fecgbench.io.source import MAX_FILE_CHANNELS, Fetch, Source
from fecgbench.values import Floats, Recording

MAX_READ_VALUES = 250_000_000  # 2 GB of floats. `fecgbench extract` reads in pieces and is not bound by it.


def read(path: str | PathLike[str], fs: float | None = None) -> Recording:
    """Read every signal channel of a recording in any of the formats in docs/formats.md.

    Each channel keeps its own unit. Slower channels are resampled to the rate of the fastest.

    Args:
        path: the file. A WFDB record may be named with any of its suffixes, or none.
        fs: the sampling rate in Hz. It is needed if the file gives none, and overrules the file's.

    Raises:
        InputError: the file is missing, damaged, ambiguous or too large, or its rate is unknown.
    """
    return read_source(open_source(Path(path)).with_rate(fs))


def read_source(source: Source) -> Recording:
    rate, values = source.fs, source.length * len(source.channels)
    if values > MAX_READ_VALUES:
        raise InputError(
            f"{source.name} holds {values:,} samples; at most {MAX_READ_VALUES:,} are read at once."
        )
    signals, start = np.empty((len(source.channels), source.length)), 0
    for piece in source.pieces():
        signals[:, start : start + piece.shape[1]] = piece
        start += piece.shape[1]
    units = tuple(channel.unit for channel in source.channels)
    return Recording(signals, rate, tuple(c.name for c in source.channels), units if any(units) else ())


def open_source(path: Path, must_be_whole: bool = False) -> Source:
    """Open a recording to be read in pieces. Of one that is cut short, what is whole is read."""
    file, kind = identify(path)
    with blaming(file, kind):
        opener: Callable[[Path], Source] = getattr(import_module(f"fecgbench.io.{kind.module}"), kind.opener)
        source = opener(file)
    if not source.channels or not source.frames:
        raise InputError(f"{file.name} holds no samples.")
    if len(source.channels) > MAX_FILE_CHANNELS:
        raise InputError(
            f"{file.name} has {len(source.channels)} channels; at most {MAX_FILE_CHANNELS} are allowed."
        )
    if source.shortfall and must_be_whole:
        raise InputError(source.shortfall)
    if source.shortfall:
        warnings.warn(f"{source.shortfall} Those are read.", SignalWarning, stacklevel=2)
    return replace(source.with_safe_labels(), fetch=partial(_fetch_blaming, file, kind, source.fetch))


def _fetch_blaming(
    file: Path, kind: Format, fetch: Fetch, indices: Sequence[int], first: int, last: int
) -> Sequence[Floats]:
    with blaming(file, kind):
        return fetch(indices, first, last)
