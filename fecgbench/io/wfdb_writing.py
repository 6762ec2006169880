"""Writing signals and beats as WFDB."""

import re
import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError
from fecgbench.files import atomic_path, write_text
from fecgbench.io.beats.annotations import AUX, END_MARK, NORMAL, NOTE, SKIP, STEP_BITS
from fecgbench.io.objects import open_object
from fecgbench.io.safe_text import one_line
from fecgbench.io.source import Source
from fecgbench.values import Floats, Indices, Recording

_RECORD_NAME = re.compile(r"[A-Za-z0-9_-]+")
_NORMAL, _NOTE, _SKIP, _AUX = (code << STEP_BITS for code in (NORMAL, NOTE, SKIP, AUX))
_MAX_SHORT_STEP = 2**STEP_BITS - 1
_MAX_16_BIT_CREST = 16  # An artefact this far above the usual peak would leave the signal under 12 bits.


def write_signals(record: Path, signals: Recording | Source, comments: Sequence[str] = ()) -> None:
    """Write `record`.hea and `record`.dat, piece by piece. NaN becomes WFDB's missing sample.

    wfdb's own writer needs all samples in memory, and refuses a channel that is missing throughout.
    """
    if not _RECORD_NAME.fullmatch(record.name):
        raise InputError(f"{record.name!r} cannot name a WFDB record; use letters, digits, _ and -.")
    source = signals if isinstance(signals, Source) else open_object(signals)
    bits, gains = _resolution(source)
    firsts = _digitised(source.read(0, 1), gains, bits)[:, 0]
    sums = np.zeros(len(gains), np.int64)
    with atomic_path(record.with_suffix(".dat")) as scratch, scratch.open("wb") as file:
        for piece in source.pieces():
            digital = _digitised(piece, gains, bits)
            sums += digital.sum(axis=1)
            file.write(digital.T.astype(f"<i{bits // 8}").tobytes())
    lines = [f"{record.name} {len(gains)} {source.fs:.12g} {source.length}"]
    for channel, gain, first, total in zip(source.channels, gains, firsts, sums, strict=True):
        scale = f"{np.format_float_positional(gain, trim='-')}/{_unit(channel.unit)}"
        checksum = (total + 2**15) % 2**16 - 2**15
        lines.append(
            f"{record.name}.dat {bits} {scale} {bits} 0 {first} {checksum} 0 {one_line(channel.name)}"
        )
    lines += [f"# {one_line(comment)}" for comment in comments]
    write_text(record.with_suffix(".hea"), "\n".join(lines) + "\n")


def write_annotations(path: Path, beats: Indices, fs: float) -> None:
    """Write sorted beats, as normal ones, to a file such as `record.fqrs`.

    wfdb's own writer gives the same bytes, but is slow, and refuses most file names and an empty list.
    """
    steps = np.diff(beats, prepend=0).astype(np.int64)
    if ((steps < 0) | (steps >= 2**31)).any():
        raise ValueError("Beats must be sorted samples from 0.")
    # A beat is one word: its code and its step. A longer step goes before it, in two words behind a skip.
    is_long = steps > _MAX_SHORT_STEP
    words = np.column_stack(
        [np.full(len(steps), _SKIP), steps >> 16, steps & 0xFFFF, _NORMAL + np.where(is_long, 0, steps)]
    )
    used = is_long[:, None] | (np.arange(4) == 3)
    content = _rate_note(fs) + words[used].astype("<u2").tobytes() if len(steps) else b""
    with atomic_path(path) as scratch:
        scratch.write_bytes(content + END_MARK)


def _rate_note(fs: float) -> bytes:
    """A note at sample 0, then a skip of -1 and an empty mark, which end the file's definitions."""
    text = f"## time resolution: {float(fs)}".removesuffix(".0")
    opening = struct.pack("<2H", _NOTE, _AUX + len(text))
    return opening + text.encode() + bytes(len(text) % 2) + struct.pack("<4H", _SKIP, 0xFFFF, 0xFFFF, 1)


def _resolution(source: Source) -> tuple[int, Floats]:
    """Bits a sample, and for each channel a round gain that fits its largest value into them."""
    peaks = np.array([np.fmax.reduce(np.abs(piece), axis=1, initial=0) for piece in source.pieces()])
    usual = np.array([np.median(row[row > 0]) if row.any() else 1 for row in peaks.T])
    largest = np.maximum(peaks.max(axis=0), usual)
    bits = 32 if (largest > _MAX_16_BIT_CREST * usual).any() else 16
    return bits, np.array([float(f"{0.99 * 2 ** (bits - 1) / peak:.3g}") for peak in largest])


def _digitised(piece: Floats, gains: Floats, bits: int) -> Indices:
    return np.nan_to_num(np.rint(piece * gains[:, None]), nan=-(2 ** (bits - 1))).astype(np.int64)


def _unit(unit: str) -> str:
    """Return the unit in ASCII. An unknown one is written as NU, since WFDB would assume mV."""
    return re.sub(r"[^A-Za-z0-9/%]", "", re.sub("[µμ]", "u", unit)) or "NU"
