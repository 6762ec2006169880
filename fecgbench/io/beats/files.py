"""Beats that were found or labelled elsewhere: WFDB annotations, text, spreadsheets or arrays."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.io.beats.series import StoredBeats, check_unit
from fecgbench.io.beats.text import parse_beats
from fecgbench.io.beats.variables import array_beats, variable_beats
from fecgbench.io.decoding import read_text, text_encoding
from fecgbench.io.formats import MATLAB, NUMPY, SHEET, blaming
from fecgbench.io.variables import load_numpy
from fecgbench.values import Indices

MAX_BYTES = 20_000_000  # A day of beats with several columns each.
_RECORDINGS = (".hea", ".edf", ".bdf")


def read_beats(path: str | PathLike[str] | ArrayLike, fs: float, unit: str | None = None) -> Indices:
    """Return the beats of a file or array as sorted samples at `fs`, the rate of samples that state none.

    `unit` is samples, seconds or milliseconds. Without it, the unit must be plain from the file.
    """
    if isinstance(path, str | PathLike):
        beats = open_beats(Path(path), unit, fs)
    elif hasattr(path, "columns") and hasattr(path, "to_csv"):  # A DataFrame, such as `Analysis.beats`.
        beats = parse_beats("The table of beats", path.to_csv(index=False, lineterminator="\n"), unit, fs)
    else:
        beats = array_beats("The array of beats", path, unit)
    times_s = beats.resolved(fs).seconds()
    return np.asarray(np.rint(times_s * fs), dtype=np.int64)


def open_beats(path: Path, unit: str | None = None, fs: float | None = None) -> StoredBeats:
    """Return the beats as the file holds them. WFDB annotations count samples, whatever `unit` is."""
    check_unit(unit)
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
