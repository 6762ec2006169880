"""EDF, EDF+ and BDF.

edfio decodes the samples. It would load a BDF file whole and shorten a truncated one to fit, so the
layout is checked here, and it is handed the header with just the data records that are wanted.
"""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import edfio
import numpy as np

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.source import Channel, Source
from fecgbench.io.text.decoding import decode_label
from fecgbench.values import Floats, Indices

_BDF_MAGIC = b"\xffBIOSEMI"

# Places in the header, from the format's specification.
_BLOCK_BYTES = 256  # The fixed part, and each signal's share of the rest.
_HEADER_SIZE, _KIND, _RECORDS = slice(184, 192), slice(192, 197), slice(236, 244)
_DURATION, _SIGNALS = slice(244, 252), slice(252, 256)
_LABEL_BYTES, _COUNTS_OFFSET, _COUNT_BYTES = 16, 216, 8
_ANNOTATIONS = (b"EDF Annotations", b"BDF Annotations")
_ONSET = re.compile(rb"[+-]\d+(\.\d*)?(?=\x14)")


@dataclass(frozen=True)
class _Layout:
    path: Path
    header: bytes
    record_bytes: int
    clock_offset: int | None
    """Where in a data record its onset is written."""

    def decode(self, first: int, last: int) -> Sequence[edfio.EdfSignal | edfio.BdfSignal]:
        """The ordinary signals of these data records."""
        content = bytearray(self.header)
        content[_RECORDS] = f"{last - first:<8}".encode()
        with self.path.open("rb") as file:
            file.seek(len(self.header) + first * self.record_bytes)
            content += file.read((last - first) * self.record_bytes)
        if self.header.startswith(_BDF_MAGIC):
            return edfio.read_bdf(bytes(content), header_encoding="latin-1").signals
        return edfio.read_edf(bytes(content), header_encoding="latin-1").signals


def open_edf(path: Path) -> Source:
    layout = _read_layout(path)
    records = _count_records(layout)
    record_s = float(layout.header[_DURATION])
    if not 0 < record_s < np.inf:
        raise InputError(f"{path.name} holds no signals: its data records last {record_s:g} s.")
    channels = tuple(_channel(*numbered) for numbered in enumerate(layout.decode(0, 1)))
    step = max((channel.samples_per_frame for channel in channels), default=1)
    starts = _record_starts(layout, records, record_s)
    return Source(
        name=path.name,
        channels=channels,
        frames=int(np.ceil(starts[-1] - 0.5 / step)) + 1,
        frame_rate=1 / record_s,
        fetch=partial(_fetch, layout, channels, starts),
    )


def _read_layout(path: Path) -> _Layout:
    with path.open("rb") as file:
        header = file.read(_BLOCK_BYTES)
        count = int(header[_SIGNALS]) if len(header) == _BLOCK_BYTES else 1
        header += file.read(_BLOCK_BYTES * max(count, 0))
    if len(header) < _BLOCK_BYTES * (count + 1):
        raise InputError(f"{path.name} is truncated: it ends inside its header.")
    if count < 1 or int(header[_HEADER_SIZE]) != len(header):
        raise InputError(f"{path.name} has a damaged header: its size does not fit its {count} signals.")
    labels = np.frombuffer(header, f"S{_LABEL_BYTES}", count, _BLOCK_BYTES)
    counts = np.frombuffer(header, f"S{_COUNT_BYTES}", count, _BLOCK_BYTES + _COUNTS_OFFSET * count)
    sizes = [int(text) * (3 if header.startswith(_BDF_MAGIC) else 2) for text in counts]
    if min(sizes) < 1:
        raise InputError(f"{path.name} has a damaged header: a signal has no samples.")
    clocks = (sum(sizes[:index]) for index, label in enumerate(labels) if label.strip() in _ANNOTATIONS)
    return _Layout(path, header, sum(sizes), next(clocks, None))


def _count_records(layout: _Layout) -> int:
    name, promised = layout.path.name, int(layout.header[_RECORDS])
    held = (layout.path.stat().st_size - len(layout.header)) // layout.record_bytes
    if held < promised:
        raise InputError(
            f"{name} is truncated: its header promises {promised} data records; it holds {held}."
        )
    if held == 0:
        raise InputError(f"{name} holds a header but no samples.")
    if 0 < promised < held:
        message = f"{name} holds {held} data records; only the {promised} that its header states are read."
        warnings.warn(message, SignalWarning, stacklevel=2)
    return promised if promised > 0 else held  # A recorder that was cut off leaves -1.


def _channel(index: int, signal: edfio.EdfSignal | edfio.BdfSignal) -> Channel:
    name, unit = (decode_label(text.encode("latin-1")) for text in (signal.label, signal.physical_dimension))
    if signal.physical_min == signal.physical_max or signal.digital_min == signal.digital_max:
        unit = ""  # edfio gives such a channel's raw numbers.
    return Channel(index, name, unit, signal.samples_per_data_record)


def _record_starts(layout: _Layout, records: int, record_s: float) -> Floats:
    """When each data record starts, in frames. An interrupted recording (EDF+D) leaves gaps."""
    if not layout.header[_KIND].endswith(b"+D") or layout.clock_offset is None:
        return np.arange(records, dtype=float)
    onsets_s = np.empty(records)
    with layout.path.open("rb") as file:
        for record in range(records):
            file.seek(len(layout.header) + record * layout.record_bytes + layout.clock_offset)
            onset = _ONSET.match(file.read(32))
            if onset is None:
                raise InputError(f"{layout.path.name} is damaged: data record {record + 1} has no time.")
            onsets_s[record] = float(onset.group())
    starts: Floats = (onsets_s - onsets_s[0]) / record_s
    if (np.diff(starts) < 0.99).any():
        raise InputError(f"{layout.path.name} is damaged: its data records overlap in time.")
    return starts


def _fetch(
    layout: _Layout,
    channels: Sequence[Channel],
    starts: Floats,
    indices: Sequence[int],
    first: int,
    last: int,
) -> list[Floats]:
    begin, end = int(np.searchsorted(starts, first - 1, "right")), int(np.searchsorted(starts, last))
    signals = layout.decode(begin, end) if begin < end else ()
    fetched = []
    for index in indices:
        step = channels[index].samples_per_frame
        samples = np.full((last - first) * step, np.nan)
        if signals:
            offsets: Indices = np.rint((starts[begin:end] - first) * step).astype(np.int64)
            places = (offsets[:, None] + np.arange(step)).ravel()
            inside = (places >= 0) & (places < len(samples))
            samples[places[inside]] = signals[index].data[inside]
        fetched.append(samples)
    return list(fetched)
