"""Beats from a WFDB annotation file."""

import re
from pathlib import Path

import numpy as np
import wfdb

from fecgbench.errors import InputError
from fecgbench.values import Indices

BEAT_SYMBOLS = frozenset("NLRBAaJSVrFejnE/fQ?")  # The other codes mark rhythms, waves, noise and notes.
END_MARK = b"\0\0"
_DEFINITION_NOTE = re.compile(rb"(.)\xfc(?=## )", re.DOTALL)  # Its length, the code of a note, its text.
_OWN_CODES = b"## annotation type definitions## end of definitions"
_RATE = re.compile(rb"(## time resolution: \d[^#]*)?")


def read_annotated_beats(path: Path) -> tuple[Indices, float | None]:
    """The beats' samples, and their rate if the file or the record's header beside it states one."""
    samples, symbols, fs = read_marks(path)
    is_beat = np.array([symbol in BEAT_SYMBOLS for symbol in symbols], dtype=bool)
    if len(is_beat) and not is_beat.any():
        found = " ".join(sorted(set(symbols)))
        raise InputError(f"{path} has marks ({found}) but none for a beat; mark each beat N.")
    return np.sort(samples[is_beat]), fs


def read_marks(path: Path) -> tuple[Indices, list[str], float | None]:
    """Every mark's sample and symbol, in the file's order, and their rate if it is stated."""
    content = path.read_bytes()
    if len(content) % 2 or not content.endswith(END_MARK):
        raise InputError(f"{path} is not a whole WFDB annotation file: its end mark is missing.")
    if not path.suffix:
        raise InputError(f"{path} needs its annotator's name as a suffix, as in {path.name}.qrs.")
    if not _has_plain_definitions(content):
        raise InputError(f"{path} has an unknown or repeated note that starts with ##. Remove the note.")
    try:
        marks = wfdb.rdann(str(path.absolute().with_suffix("")), path.suffix[1:])
    except (ValueError, IndexError, KeyError, TypeError, OverflowError) as error:
        raise InputError(f"{path} is not a WFDB annotation file that can be read.") from error
    if not all(isinstance(symbol, str) for symbol in marks.symbol) or (marks.sample < 0).any():
        raise InputError(f"{path} is not a WFDB annotation file: it holds codes or times that none has.")
    return marks.sample.astype(np.int64), list(marks.symbol), float(marks.fs) if marks.fs else None


def _has_plain_definitions(content: bytes) -> bool:
    """wfdb loops for ever on any ## note but one rate and the brackets around a file's own codes."""
    notes = (content[note.end() : note.end() + note[1][0]] for note in _DEFINITION_NOTE.finditer(content))
    return bool(_RATE.fullmatch(b"".join(notes).replace(_OWN_CODES, b"")))
