"""Beats that were found or labelled elsewhere: WFDB annotations, text or CSV."""

from pathlib import Path

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.io.beats.series import UNITS, BeatSeries
from fecgbench.io.beats.text import parse_beats
from fecgbench.io.text.decoding import read_text, text_encoding
from fecgbench.values import Indices

MAX_BYTES = 20_000_000  # A day of beats with several columns each.
_OTHER_FILES = (".hea", ".edf", ".bdf", ".mat", ".npy", ".npz", ".xls", ".xlsx")


def read_beats(path: str | Path, fs: float, unit: str | None = None) -> Indices:
    """The file's beats as sorted samples at `fs`, which is also the rate of samples that state none.

    `unit` is samples, seconds or milliseconds. Without it, the unit must be plain from the file.
    """
    times_s = open_beats(Path(path), unit, fs).resolved(fs).seconds()
    return np.asarray(np.rint(times_s * fs), dtype=np.int64)


def open_beats(path: Path, unit: str | None = None, fs: float | None = None) -> BeatSeries:
    """The beats as the file holds them. `unit` applies to text; WFDB annotations always count samples."""
    if unit is not None and unit not in UNITS:
        raise InputError(f"The unit of beats is {unit!r}; it must be one of {', '.join(UNITS)}.")
    if not path.is_file():
        raise InputError(f"{path} is not a file." if path.exists() else f"{path} does not exist.")
    if path.suffix.lower() in _OTHER_FILES:
        raise InputError(f"{path.name} is not a file of beats. Give WFDB annotations, text or CSV.")
    if (size := path.stat().st_size) > MAX_BYTES:
        raise InputError(f"{path.name} has {size:,} bytes; a file of beats may have {MAX_BYTES:,}.")
    if text_encoding(path):
        return parse_beats(path.name, read_text(path), unit, fs)
    samples, own_fs = read_annotated_beats(path)
    return BeatSeries(path.name, samples.astype(float), "samples", own_fs)
