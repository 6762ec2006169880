"""Beats that were found or labelled elsewhere: WFDB annotations, text, spreadsheets or arrays."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.io.beats.series import StoredBeats, check_unit
from fecgbench.io.beats.text import parse_beats
from fecgbench.io.beats.variables import array_beats, variable_beats
from fecgbench.io.decoding import read_text, text_encoding
from fecgbench.io.formats import MATLAB, NUMPY, SHEET, blaming
from fecgbench.io.objects import as_data_frame
from fecgbench.io.variables import load_numpy
from fecgbench.values import Indices

MAX_BYTES = 20_000_000  # A day of beats with several columns each.
_RECORDINGS = (".hea", ".edf", ".bdf")


Beats: TypeAlias = str | PathLike[str] | ArrayLike
"""A file, an array, or a table or column of pandas, Polars or Arrow."""


def read_beats(path: Beats, fs: float, unit: str | None = None) -> Indices:
    """Return the beats of a file, table or array as sorted samples at `fs`.

    `fs` is also the rate of samples that state none. `unit` is samples, seconds or milliseconds. Without it,
    the unit must be plain from the file.
    """
    times_s = open_beats(path, unit, fs).resolved(fs).seconds()
    return np.asarray(np.rint(times_s * fs), dtype=np.int64)


def open_beats(given: Beats, unit: str | None = None, fs: float | None = None, name: str = "") -> StoredBeats:
    """Return the beats as they are stored. `name` stands in messages for beats that are in no file."""
    check_unit(unit)
    if isinstance(given, str | PathLike):
        return _open_file(Path(given), unit, fs)
    if is_bare_array(given):
        return array_beats(name or "The list of beats", given, unit)
    text = as_data_frame(given).to_csv(index=False, sep="\t", lineterminator="\n")
    return parse_beats(name or "The table of beats", text, unit, fs)


def is_bare_array(given: Beats) -> bool:
    """Return whether the beats are numbers without a name, which might have given their unit."""
    label = getattr(given, "name", None)
    is_named_column = hasattr(given, "to_frame") and isinstance(label, str) and bool(label)
    return not (isinstance(given, str | PathLike) or hasattr(given, "columns") or is_named_column)


def _open_file(path: Path, unit: str | None, fs: float | None) -> StoredBeats:
    """WFDB annotations count samples, whatever `unit` is."""
    if not path.is_file():
        raise InputError(f"{path} is not a file." if path.exists() else f"{path} does not exist.")
    suffix = path.suffix.lower()
    if suffix in _RECORDINGS:
        raise InputError(
            f"{path.name} is not a file of beats. Give WFDB annotations, text, a spreadsheet, .mat or .npy."
        )
    if (size := path.stat().st_size) > MAX_BYTES:
        raise InputError(f"{path.name} has {size:,} bytes; a file of beats may have {MAX_BYTES:,}.")
    if text_encoding(path):
        return parse_beats(path.name, read_text(path), unit, fs)
    if suffix in SHEET.suffixes:
        from fecgbench.io.table.sheets import sheet_text

        with blaming(path, SHEET):
            text, stated_fs = sheet_text(path)
        series = parse_beats(path.name, text, unit, stated_fs or fs)
        return replace(series, fs=series.fs or stated_fs)
    if suffix in MATLAB.suffixes + NUMPY.suffixes:
        from fecgbench.io.matlab import load_matlab

        kind, load = (MATLAB, load_matlab) if suffix in MATLAB.suffixes else (NUMPY, load_numpy)
        with blaming(path, kind):
            return variable_beats(path.name, load(path), unit, fs)
    samples, own_fs = read_annotated_beats(path)
    return StoredBeats(path.name, samples.astype(float), "samples", own_fs)
