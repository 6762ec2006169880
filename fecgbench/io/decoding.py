"""Text files in whatever encoding and line ends they were saved with."""

import codecs
from pathlib import Path
from typing import TextIO

from fecgbench.errors import InputError, warn

_PROBE_BYTES = 1 << 16
_CODE_PAGE = "cp1252"  # Code pages agree on digits and separators, so only words can come out wrong.
# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROLS = frozenset(map(chr, range(32))) - frozenset("\t\n\v\f\r\x1a")
_MAX_CONTROL_SHARE = 0.01  # Exports leave a stray NUL or colour code; in binary data a tenth are controls.


def text_encoding(path: Path) -> str | None:
    """The file's encoding, or None if it is not text."""
    with path.open("rb") as file:
        head = file.read(_PROBE_BYTES)
    encoding = _likely_encoding(head)
    text = head.decode(encoding, errors="replace")
    text = text.rstrip("\0") or text  # A logger that loses power leaves the rest of its block zero.
    return encoding if sum(map(text.count, _CONTROLS)) <= _MAX_CONTROL_SHARE * len(text) else None


def open_text(path: Path) -> TextIO:
    """The file as a stream of text whose lines end in a line feed."""
    encoding = text_encoding(path)
    if encoding is None:
        raise InputError(f"{path.name} holds binary data, not text.")
    return path.open(encoding=encoding, errors="replace")


def read_text(path: Path) -> str:
    with open_text(path) as file:
        return file.read()


def read_settings_text(path: Path) -> str:
    """Read a file whose words matter, and warn if its code page had to be guessed."""
    text = read_text(path)
    if text_encoding(path) == _CODE_PAGE:
        lines = enumerate((line.partition("#")[0].strip() for line in text.split("\n")), 1)
        if unsure := [f"line {number} as {line[:60]!r}" for number, line in lines if not line.isascii()]:
            message = f"{path.name} is not UTF-8. Windows-1252 is assumed, which reads {unsure[0]}."
            warn(f"{message} If that is wrong, save it as UTF-8.")
    return text


def decode_label(raw: bytes) -> str:
    """A name or unit from a binary file that does not state its encoding."""
    return raw.decode(_byte_encoding(raw + b" "), errors="replace")


def _likely_encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Digits and Latin letters in UTF-16 have a zero in every other byte.
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        has_lines = "\n".encode(encoding) in head and b"\0\0" not in head
        if zeros.count(0) > (0.5 if has_lines else 0.8) * len(zeros):
            return encoding
    return _byte_encoding(head)


def _byte_encoding(head: bytes) -> str:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return _CODE_PAGE
    return "utf-8"
