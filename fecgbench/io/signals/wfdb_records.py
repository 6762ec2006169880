"""WFDB records, checked against their files and read piece by piece."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np
import wfdb
from wfdb.io._signal import _rd_segment

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.source import MAX_FILE_CHANNELS, Channel, Source, array_source, shortfall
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
    header: Any
    start: int
    """Its first frame in the record."""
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
    if isinstance(header, wfdb.MultiRecord):
        channels, segments, lack = _segmented(header_path, wfdb.rdheader(base, rd_segments=True))
    else:
        channels = _channels(header_path, header, signal_lines)
        lack = _fit_to_files(header_path, header)
        if header.sig_len is None or "8" in header.fmt:  # wfdb can read these only from end to end.
            names, units = zip(*((channel.name, channel.unit) for channel in channels), strict=True)
            signals = wfdb.rdrecord(base, sampto=header.sig_len).p_signal.T
            return replace(array_source(header_path.name, signals, fs, names, units), shortfall=lack)
        segments = [_Segment(header, 0, {index: index for index in range(header.n_sig)})]
    fetch = partial(_fetch, str(header_path.absolute().parent), channels, segments)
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
    for header, start in zip(record.segments, accumulate(record.seg_len, initial=0), strict=False):
        if header and header.sig_len:
            lack = _fit_to_files(path, header) or lack
            places = {
                index: index if record.layout == "fixed" else header.sig_name.index(name)
                for index, name in enumerate(layout.sig_name)
                if record.layout == "fixed" or name in header.sig_name
            }
            segments.append(_Segment(header, start, places))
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
    folder: str,
    channels: Sequence[Channel],
    segments: Sequence[_Segment],
    indices: Sequence[int],
    first: int,
    last: int,
) -> list[Floats]:
    fetched = {i: np.full((last - first) * channels[i].samples_per_frame, np.nan) for i in indices}
    for segment in segments:
        begin, end = max(first, segment.start), min(last, segment.start + segment.header.sig_len)
        held = [index for index in fetched if index in segment.places]
        if begin < end and held:
            places = [segment.places[index] for index in held]
            parts = _decoded(folder, segment.header, places, begin - segment.start, end - segment.start)
            for index, samples in zip(held, parts, strict=True):
                step = channels[index].samples_per_frame
                fetched[index][(begin - first) * step : (end - first) * step] = samples
    return [fetched[index] for index in indices]


def _decoded(folder: str, header: Any, places: list[int], first: int, last: int) -> list[Floats]:
    """The two steps of `wfdb.rdrecord` that follow its parsing of the header, which is the slow one."""
    fields = ("file_name", "fmt", "n_sig", "sig_len", "byte_offset", "samps_per_frame", "skew", "init_value")
    digital = _rd_segment(
        dir_name=folder, pn_dir=None, sampfrom=first, sampto=last, channels=places, ignore_skew=False,
        **{field: getattr(header, field) for field in fields},
    )  # fmt: skip
    scales = {field: [getattr(header, field)[p] for p in places] for field in ("fmt", "adc_gain", "baseline")}
    return list(wfdb.Record(n_sig=len(places), e_d_signal=digital, **scales).dac(expanded=True))
