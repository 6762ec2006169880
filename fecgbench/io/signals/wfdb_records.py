"""WFDB records, checked against their files and read piece by piece."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np
import wfdb

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.source import MAX_FILE_CHANNELS, Channel, Source, shortfall
from fecgbench.io.text.decoding import read_text
from fecgbench.values import Floats

_MAX_HEADER_BYTES = 1 << 20
_BYTES_PER_SAMPLE = {
    "8": 1, "80": 1, "16": 2, "61": 2, "160": 2, "24": 3, "32": 4, "212": 3 / 2, "310": 4 / 3, "311": 4 / 3,
}  # fmt: skip
_COMPRESSED = ("508", "516", "524")
_BLOCK_PADDING = 1024  # Old writers filled a file up to a whole block.
# wfdb reads as far as a line makes sense to it, and takes defaults for the rest: 250 Hz, for one.
_RECORD_LINE = re.compile(r"[^\s/]+(/\d+)?\s+\d+(\s+(?P<fs>\d+\.?\d*)(/\S+)?(\s+\d+(\s.*)?)?)?")
_SIGNAL_LINE = re.compile(r"\S+\s+\d+\S*(\s+[-+.\deE]+(\(-?\d+\))?(/(?P<unit>\S+))?(\s.*)?)?")
_FIELDS_BEFORE_NAME = 8


@dataclass(frozen=True)
class _Segment:
    base: str
    """Its header's path, without the suffix."""
    start: int
    """Its first frame in the record."""
    frames: int
    places: dict[int, int]
    """Among its own signals, of each channel of the record that it holds."""


def open_wfdb(header_path: Path) -> Source:
    record_line, *signal_lines = _header_lines(header_path)
    stated = _RECORD_LINE.fullmatch(record_line)
    if stated is None:
        raise InputError(f"{header_path.name} is not a WFDB header: it starts with {record_line[:60]!r}.")
    base = str(header_path.absolute().with_suffix(""))
    header = wfdb.rdheader(base)
    fs = float(stated["fs"] or 0) or None
    if not 0 < header.n_sig <= MAX_FILE_CHANNELS:
        raise InputError(
            f"{header_path.name} has {header.n_sig} signals; 1 to {MAX_FILE_CHANNELS} are allowed."
        )
    if header.sig_len == 0:
        raise InputError(
            f"{header_path.name} states a length of 0 samples. Correct it, or end its first line before it."
        )
    if isinstance(header, wfdb.MultiRecord):
        channels, segments, lack = _segmented(header_path, wfdb.rdheader(base, rd_segments=True))
    else:
        channels = _channels(header_path, header, signal_lines)
        lack = _fit_to_files(header_path, header)
        if header.sig_len is None or "8" in header.fmt:  # wfdb can read these only from end to end.
            held = wfdb.rdrecord(base, sampto=header.sig_len, smooth_frames=False)
            fetch_held = partial(_fetch_held, channels, held.e_p_signal)
            return Source(header_path.name, channels, held.sig_len, fs, fetch_held, shortfall=lack)
        segments = [_Segment(base, 0, header.sig_len, {index: index for index in range(header.n_sig)})]
    fetch = partial(_fetch, channels, segments)
    return Source(header_path.name, channels, header.sig_len, fs, fetch, shortfall=lack)


def _header_lines(path: Path) -> list[str]:
    if path.stat().st_size > _MAX_HEADER_BYTES:
        raise InputError(f"{path.name} is too large for a WFDB header: over {_MAX_HEADER_BYTES} bytes.")
    lines = [line for line in map(str.strip, read_text(path).split("\n")) if line and line[0] != "#"]
    if not lines:
        raise InputError(f"{path.name} is empty.")
    return lines


def _channels(path: Path, header: Any, lines: list[str]) -> tuple[Channel, ...]:
    """Names and units come from our own decoding, since wfdb's would turn µV into V."""
    if len(lines) != header.n_sig:
        raise InputError(f"{path.name} promises {header.n_sig} signals but describes {len(lines)}.")
    channels = []
    for index, line in enumerate(lines):
        stated = _SIGNAL_LINE.fullmatch(line)
        if stated is None:
            raise InputError(f"{path.name} has a damaged signal line: {line[:60]!r}.")
        name = " ".join(line.split()[_FIELDS_BEFORE_NAME:]) or header.sig_name[index] or ""
        unit = stated["unit"] or header.units[index]
        channels.append(Channel(index, name, unit, header.samps_per_frame[index] or 1))
    return tuple(channels)


def _segmented(path: Path, record: Any) -> tuple[tuple[Channel, ...], list[_Segment], str]:
    """The first segment lists the channels. In a variable layout the others hold some of them, by name."""
    layout = next(header for header in record.segments if header)
    segments, lack = [], ""
    starts = accumulate(record.seg_len, initial=0)
    for header, name, start in zip(record.segments, record.seg_name, starts, strict=False):
        if header and header.sig_len:
            lack = _fit_to_files(path, header) or lack
            places = {
                index: index if record.layout == "fixed" else header.sig_name.index(signal)
                for index, signal in enumerate(layout.sig_name)
                if record.layout == "fixed" or signal in header.sig_name
            }
            segments.append(_Segment(str(path.absolute().parent / name), start, header.sig_len, places))
    layout_path = path.with_name(f"{layout.record_name}.hea")
    return _channels(layout_path, layout, _header_lines(layout_path)[1:]), segments, lack


def _fit_to_files(path: Path, header: Any) -> str:
    """Shortens the header's length to what its files hold, and says so if it had to."""
    promised, lack = header.sig_len, ""
    samples: Counter[str] = Counter()
    for name, count in zip(header.file_name, header.samps_per_frame, strict=True):
        samples[name] += count or 1
    for name, per_frame in samples.items():
        first = header.file_name.index(name)
        encoding, file = header.fmt[first], path.parent / name
        if not file.is_file():
            raise InputError(f"{path.name} keeps its samples in {name}, which is missing.")
        if encoding in _COMPRESSED:
            continue
        if encoding not in _BYTES_PER_SAMPLE:
            raise InputError(f"{path.name} names the unknown sample format {encoding}.")
        held_bytes = max(file.stat().st_size - (header.byte_offset[first] or 0), 0)
        held = _frames_held(name, held_bytes, per_frame * _BYTES_PER_SAMPLE[encoding], promised)
        if promised and held < header.sig_len:
            # A skewed signal's samples lie so many frames later in the file.
            held = max(held - max(skew or 0 for skew in header.skew), 0)
            header.sig_len, lack = held, shortfall(name, promised, held, "samples")
    return lack


def _frames_held(name: str, held_bytes: int, frame_bytes: float, promised: int | None) -> int:
    held = int(held_bytes / frame_bytes + 1e-6)
    if held == 0:
        raise InputError(f"{name} is empty.")
    if promised and held_bytes > promised * frame_bytes + _BLOCK_PADDING:
        message = f"{name} holds {held} samples; only the {promised} that its header states are read."
        warnings.warn(message, SignalWarning, stacklevel=2)
    return held


def _fetch(
    channels: Sequence[Channel],
    segments: Sequence[_Segment],
    indices: Sequence[int],
    first: int,
    last: int,
) -> list[Floats]:
    fetched = {i: np.full((last - first) * channels[i].samples_per_frame, np.nan) for i in indices}
    for segment in segments:
        begin, end = max(first, segment.start), min(last, segment.start + segment.frames)
        held = [index for index in fetched if index in segment.places]
        if begin < end and held:
            places = [segment.places[index] for index in held]
            part = wfdb.rdrecord(
                segment.base, begin - segment.start, end - segment.start, places, smooth_frames=False
            )
            for index, samples in zip(held, part.e_p_signal, strict=True):
                step = channels[index].samples_per_frame
                fetched[index][(begin - first) * step : (end - first) * step] = samples
    return [fetched[index] for index in indices]


def _fetch_held(
    channels: Sequence[Channel], signals: Sequence[Floats], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    steps = [channel.samples_per_frame for channel in channels]
    return [signals[index][first * steps[index] : last * steps[index]] for index in indices]
