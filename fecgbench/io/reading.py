"""`read` and `open_source`: one entry for every format, and for recordings in memory."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError, warn
from fecgbench.io.formats import Format, blaming, identify
from fecgbench.io.leads import choose_leads, in_one_unit
from fecgbench.io.objects import join_sources, open_object
from fecgbench.io.source import MAX_FILE_CHANNELS, Fetch, Source
from fecgbench.values import Floats, Recording

Readable: TypeAlias = str | PathLike[str] | Sequence[str | PathLike[str]] | Recording | Source | ArrayLike
"""A DataFrame and an `mne.io.Raw` are taken too."""

MAX_READ_VALUES = 250_000_000  # 2 GB of floats. `fecgbench extract` reads in pieces and is not bound by it.


def read(path: Readable, fs: float | None = None, *, abdominal: bool = False) -> Recording:
    """Read every signal channel of a recording in any of the formats in docs/formats.md.

    Args:
        path: a file, a list of files that each hold a lead, a pandas DataFrame or an `mne.io.Raw`.
            A WFDB record may be named with any of its suffixes, or none.
        fs: the sampling rate in Hz. It is needed if the file gives none, and overrules the file's.
        abdominal: read only the abdominal leads, in one unit, as `extract` and `Stream` need them.

    Returns:
        Channels × samples, each channel in its own unit, with NaN for a missing sample.
        Slower channels are resampled to the rate of the fastest.

    Raises:
        InputError: the file is missing, damaged, ambiguous or too large, or its rate is unknown.

    Examples:
        >>> from pathlib import Path
        >>> import fecgbench
        >>> _ = Path("leads.csv").write_text("time_s,Abd1 (uV),Abd2 (uV)\\n0,3,1\\n0.002,5,2\\n0.004,4,0\\n")
        >>> recording = fecgbench.read("leads.csv")
        >>> recording.fs, recording.channel_names, recording.signals.shape
        (500.0, ('Abd1', 'Abd2'), (2, 3))
    """
    source = open_source(path)
    if abdominal:
        source = in_one_unit(source.select(choose_leads(source, fs=fs).leads))
    return read_source(source.with_rate(fs))


def read_source(source: Source) -> Recording:
    """Read all samples of an opened recording into memory."""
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


def open_source(recording: Readable, must_be_whole: bool = False) -> Source:
    """Open a recording, to be read in pieces.

    Args:
        recording: anything that `read` takes, a Recording, or channels × samples.
        must_be_whole: refuse a file that is cut short. Otherwise its whole samples are read, with a warning.
    """
    if isinstance(recording, Source):
        return recording
    paths = _paths(recording)
    if len(paths) > 1 and len({file.resolve() for file in files_of(recording)}) < len(paths):
        raise InputError(f"A recording is named twice among {', '.join(path.name for path in paths)}.")
    parts = [_open_file(path, must_be_whole) for path in paths] or [open_object(recording)]
    source = parts[0] if len(parts) == 1 else join_sources(parts)
    if len(source.channels) > MAX_FILE_CHANNELS:
        raise InputError(
            f"{source.name} has {len(source.channels)} channels; at most {MAX_FILE_CHANNELS} are allowed."
        )
    return source.with_safe_labels()


def files_of(recording: Readable) -> list[Path]:
    """Return the files that are opened for a recording: the header for WFDB, and none for one in memory."""
    return [identify(path)[0] for path in _paths(recording)]


def _paths(recording: Readable) -> list[Path]:
    given = recording if isinstance(recording, list | tuple) else [recording]
    paths = [Path(one) for one in given if isinstance(one, str | PathLike)]
    return paths if len(paths) == len(given) else []


def _open_file(path: Path, must_be_whole: bool) -> Source:
    file, kind = identify(path)
    with blaming(file, kind):
        opener: Callable[[Path], Source] = getattr(import_module(f"fecgbench.io.{kind.module}"), kind.opener)
        source = opener(file)
    if not source.channels or not source.frames:
        raise InputError(f"{file.name} holds no samples.")
    if source.shortfall and must_be_whole:
        raise InputError(source.shortfall)
    if source.shortfall:
        warn(f"{source.shortfall} Those are read.")
    return replace(source.with_safe_labels(), fetch=partial(_fetch_blaming, file, kind, source.fetch))


def _fetch_blaming(
    file: Path, kind: Format, fetch: Fetch, indices: Sequence[int], first: int, last: int
) -> Sequence[Floats]:
    with blaming(file, kind):
        return fetch(indices, first, last)
