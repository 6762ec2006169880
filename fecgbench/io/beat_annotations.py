"""Beats from a WFDB annotation file."""

import re
from pathlib import Path

import numpy as np
import wfdb

from fecgbench.errors import InputError
from fecgbench.values import Indices

BEAT_SYMBOLS = frozenset("NLRBAaJSVrFejnE/fQ?")  # The other codes mark rhythms, waves, noise and notes.
END_MARK = b"\0\0"
# wfdb loops for ever on any other note that starts so at the head of a file.
_UNKNOWN_DEFINITION = re.compile(
    rb"\xfc## (?!time resolution: \d|annotation type definitions|end of definitions)"
)


def read_annotated_beats(path: Path) -> tuple[Indices, float | None]:
    """The beats' samples, and their rate if the file or the record's header beside it states one."""
    content = path.read_bytes()
    if len(content) % 2 or not content.endswith(END_MARK):
        raise InputError(f"{path} is not a whole WFDB annotation file: its end mark is missing.")
    if not path.suffix:
        raise InputError(f"{path} needs its annotator's name as a suffix, as in {path.name}.qrs.")
    if _UNKNOWN_DEFINITION.search(content):
        raise InputError(f"{path} has a note that starts with ## but defines nothing known. Remove the note.")
    try:
        marks = wfdb.rdann(str(path.absolute().with_suffix("")), path.suffix[1:])
    except (ValueError, IndexError, KeyError, TypeError, OverflowError) as error:
        raise InputError(f"{path} is not a WFDB annotation file that can be read.") from error
    if not all(isinstance(symbol, str) for symbol in marks.symbol) or (marks.sample < 0).any():
        raise InputError(f"{path} is not a WFDB annotation file: it holds codes or times that none has.")
    is_beat = np.array([symbol in BEAT_SYMBOLS for symbol in marks.symbol], dtype=bool)
    if len(is_beat) and not is_beat.any():
        symbols = " ".join(sorted(set(marks.symbol)))
        raise InputError(f"{path} has marks ({symbols}) but none for a beat; mark each beat N.")
    return np.sort(marks.sample[is_beat]).astype(np.int64), float(marks.fs) if marks.fs else None
