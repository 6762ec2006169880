"""Beats from a WFDB annotation file.

It is decoded here because the `wfdb` package loops for ever on some notes.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.wfdb_header import read_header
from fecgbench.values import Indices

BEAT_SYMBOLS = frozenset("NLRBAaJSVrFejnE/fQ?")  # The other codes mark rhythms, waves, noise and notes.
END_MARK = b"\0\0"
NORMAL, NOTE, SKIP, AUX = 1, 22, 59, 63
STEP_BITS = 10
"""A mark is a 16-bit word: its code, and below that the number of samples since the mark before."""

_SYMBOLS = {code: s for code, s in enumerate(' NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r') if s != " "}
_MAX_CODE = 49
_MAX_INVALID, _MAX_INVALID_SHARE = 5, 0.05  # In random bytes 15% of the codes are above the highest.
_RATE_NOTE = re.compile(r"## time resolution: (\d+\.?\d*(?:e[-+]?\d+)?)")
_OWN_CODE_NOTE = re.compile(r"(\d+) (\S+)")


def read_annotated_beats(path: Path) -> tuple[Indices, float | None]:
    """Return the beats' samples, and their rate if the file or the record's header beside it states one."""
    samples, symbols, fs = read_marks(path)
    is_beat = np.array([symbol in BEAT_SYMBOLS for symbol in symbols], dtype=bool)
    if len(is_beat) and not is_beat.any():
        found = " ".join(sorted(set(symbols)))
        raise InputError(f"{path} has marks ({found}) but none for a beat; mark each beat N.")
    if unnamed := [symbol for symbol in symbols if re.fullmatch(r"\[\d+\]", symbol)]:
        codes = " ".join(sorted(set(unnamed)))
        warn(f"{path.name} has {len(unnamed)} marks with undefined codes, {codes}, which are left out.")
    return np.sort(samples[is_beat]), fs


def read_marks(path: Path) -> tuple[Indices, list[str], float | None]:
    """Return every mark's sample and symbol in the file's order, and their rate if it is stated.

    A code that neither the format nor the file defines gets a symbol such as `[45]`.
    """
    content = path.read_bytes()
    if len(content) % 2 or not content.endswith(END_MARK):
        raise InputError(f"{path} is not a whole WFDB annotation file: its end mark is missing.")
    marks, symbols, rates = [], dict(_SYMBOLS), set()
    for sample, code, text in _marks(path, content):
        if code == NOTE and sample == 0:  # Such notes describe the file.
            rates |= set(map(float, _RATE_NOTE.findall(text)))
            if own := _OWN_CODE_NOTE.match(text):
                symbols.setdefault(int(own[1]), own[2])
        elif code:
            marks.append((sample, code))
    samples, codes = np.array(marks, np.int64).reshape(-1, 2).T
    if (samples < 0).any() or (codes > _MAX_CODE).sum() > max(_MAX_INVALID, _MAX_INVALID_SHARE * len(codes)):
        raise InputError(f"{path} is not a WFDB annotation file: it holds codes or times that none has.")
    if len(rates) > 1:
        raise InputError(f"{path} has notes that state different rates. Remove the wrong note.")
    fs = rates.pop() if rates else None
    if not fs and path.with_suffix(".hea").is_file():
        with suppress(InputError):  # The rate is then asked for, if it is needed.
            fs = read_header(path.with_suffix(".hea")).fs
    return samples.copy(), [symbols.get(code) or f"[{code}]" for code in codes.tolist()], fs or None


def _marks(path: Path, content: bytes) -> Iterator[tuple[int, int, str]]:
    """Yield each mark's sample, code and text. The words above SKIP add details to the mark before them."""
    words = np.frombuffer(content, "<u2").tolist()
    place, sample, mark = 0, 0, (0, 0, "")
    while place < len(words) and words[place]:
        code, step = divmod(words[place], 1 << STEP_BITS)
        place += 1
        if code == SKIP:  # A long step follows in two words, the high one first.
            high, low = content[2 * place : 2 * place + 2], content[2 * place + 2 : 2 * place + 4]
            sample += int.from_bytes(low + high, "little", signed=True)
            place += 2
        elif code == AUX:
            length = step % 256
            mark = (*mark[:2], content[2 * place : 2 * place + length].decode("latin-1"))
            place += (length + 1) // 2
        elif code < SKIP:
            yield mark
            sample += step
            mark = (sample, code, "")
    if place >= len(words) or any(words[place:]):
        raise InputError(f"{path} is not a WFDB annotation file that can be read: its end mark is misplaced.")
    yield mark
