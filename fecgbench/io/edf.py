"""EDF, EDF+ and BDF.

edfio decodes the samples. It would load a BDF file whole and shorten a truncated one to fit, so the
layout is checked here, and it is handed a tidied header with just the data records that are wanted.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import edfio
import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.decoding import decode_label
from fecgbench.io.source import Channel, Source, shortfall
from fecgbench.values import Floats, Indices

_BDF_MAGIC = b"\xffBIOSEMI"

# Places in the header, from the format's specification.
_BLOCK_BYTES = 256  # The fixed part, and each signal's share of the rest.
_HEADER_SIZE, _KIND, _RECORDS = slice(184, 192), slice(192, 197), slice(236, 244)
_DURATION, _SIGNALS = slice(244, 252), slice(252, 256)
_FIELD_BYTES = (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)  # Each field lists all signals before the next begins.
_LABEL, _UNIT, _PHYSICAL, _DIGITAL, _SAMPLES = 0, 2, slice(3, 5), slice(5, 7), 8
_ANNOTATIONS = (b"EDF Annotations", b"BDF Annotations")
_ONSET = re.compile(rb"[+-]\d+(\.\d*)?(?=\x14)")


@dataclass(frozen=True)
class _Layout:
    path: Path
    header: bytes
    data_offset: int
    record_bytes: int
    clock_offset: int | None
    """Where in a data record its onset is written."""

    def decode(self, first: int, last: int) -> Sequence[edfio.EdfSignal | edfio.BdfSignal]:
        """The ordinary signals of these data records."""
        content = bytearray(self.header)
        content[_RECORDS] = f"{last - first:<8}".encode()
        with self.path.open("rb") as file:
            file.seek(self.data_offset + first * self.record_bytes)
            content += file.read((last - first) * self.record_bytes)
        if self.header.startswith(_BDF_MAGIC):
            return edfio.read_bdf(bytes(content), header_encoding="latin-1").signals
        return edfio.read_edf(bytes(content), header_encoding="latin-1").signals


def open_edf(path: Path) -> Source:
    layout = _read_layout(path)
    records, lack = _count_records(layout)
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
        shortfall=lack,
    )


def _read_layout(path: Path) -> _Layout:
    with path.open("rb") as file:
        fixed = bytearray(file.read(_BLOCK_BYTES))
        count = int(_number(fixed[_SIGNALS]) or 0) if len(fixed) == _BLOCK_BYTES else 1
        rest = file.read(_BLOCK_BYTES * max(count, 0))
    if count < 1:
        raise InputError(f"{path.name} has a damaged header: it does not say how many signals it has.")
    if len(rest) < _BLOCK_BYTES * count:
        raise InputError(f"{path.name} is truncated: it ends inside its header.")
    is_bdf = fixed.startswith(_BDF_MAGIC)
    signals = _signal_fields(path.name, rest.replace(b"\0", b" "), count)
    sizes = [int(signal[_SAMPLES]) * (3 if is_bdf else 2) for signal in signals]
    labels = [signal[_LABEL].strip() for signal in signals]
    clocks = (sum(sizes[:index]) for index, label in enumerate(labels) if label in _ANNOTATIONS)
    offset = _data_offset(path, _number(fixed[_HEADER_SIZE]), _BLOCK_BYTES * (count + 1), sum(sizes))

    fixed = fixed.replace(b"\0", b" ")
    fixed[_HEADER_SIZE] = b"%-8d" % (_BLOCK_BYTES * (len(signals) + 1))
    fixed[_SIGNALS], fixed[_DURATION] = b"%-4d" % len(signals), fixed[_DURATION].replace(b",", b".")
    header = bytes(fixed) + b"".join(field for column in zip(*signals, strict=True) for field in column)
    return _Layout(path, header, offset, sum(sizes), next(clocks, None))


def _number(field: bytes | bytearray) -> float | None:
    try:
        value = float(field.replace(b"\0", b" ").replace(b",", b"."))
    except ValueError:
        return None
    return value if np.isfinite(value) else None


def _signal_fields(name: str, block: bytes, count: int) -> list[list[bytes]]:
    """Return the header fields of each signal that has samples, tidied as the specification wants them."""
    starts = np.cumsum([0, *_FIELD_BYTES[:-1]]) * count
    signals = []
    for index in range(count):
        own = [block[at + index * size :][:size] for at, size in zip(starts, _FIELD_BYTES, strict=True)]
        samples, digital = _number(own[_SAMPLES]), [_number(field) for field in own[_DIGITAL]]
        if samples is None or samples < 0 or samples % 1:
            raise InputError(f"{name} has a damaged header: signal {index + 1} has no count of samples.")
        own[_SAMPLES] = b"%-8d" % samples
        own[_PHYSICAL] = [field.replace(b",", b".") for field in own[_PHYSICAL]]
        own[_DIGITAL] = [b"%-8d" % round(limit or 0) for limit in digital]
        if None in (*digital, *map(_number, own[_PHYSICAL])):  # Its samples are then the converter's numbers.
            own[_PHYSICAL] = own[_DIGITAL] = [b"-32768  ", b"32767   "]
            own[_UNIT] = b" " * len(own[_UNIT])
        if samples:
            signals.append(own)
    if not signals:
        raise InputError(f"{name} holds a header but no samples.")
    return signals


def _data_offset(path: Path, stated: float | None, needed: int, record_bytes: int) -> int:
    """Where the header's own size is wrong, the one that leaves whole data records is taken."""
    if stated == needed:
        return needed
    for offset in (needed, int(stated or 0)):
        if offset >= needed and not (path.stat().st_size - offset) % record_bytes:
            warn(f"{path.name} misstates the size of its header; its samples are read from byte {offset}.")
            return offset
    raise InputError(f"{path.name} has a damaged header: its size does not fit its signals.")


def _count_records(layout: _Layout) -> tuple[int, str]:
    """Return the number of whole data records, and the message for a file that is cut short."""
    name, promised = layout.path.name, int(_number(layout.header[_RECORDS]) or 0)
    held = (layout.path.stat().st_size - layout.data_offset) // layout.record_bytes
    if held < 1:
        raise InputError(f"{name} is truncated: it holds a header but no whole data record.")
    if held < promised:
        return held, shortfall(name, promised, held, "data records")
    if 0 < promised < held:
        warn(f"{name} holds {held} data records; only the {promised} that its header states are read.")
    return promised if promised > 0 else held, ""  # A recorder that was cut off leaves -1.


def _channel(index: int, signal: edfio.EdfSignal | edfio.BdfSignal) -> Channel:
    name, unit = (decode_label(text.encode("latin-1")) for text in (signal.label, signal.physical_dimension))
    if signal.physical_min == signal.physical_max or signal.digital_min == signal.digital_max:
        unit = ""  # edfio gives such a channel's raw numbers.
    return Channel(index, name, unit, signal.samples_per_data_record)


def _record_starts(layout: _Layout, records: int, record_s: float) -> Floats:
    """Return when each data record starts, in frames. An interrupted recording (EDF+D) leaves gaps."""
    if not layout.header[_KIND].endswith(b"+D") or layout.clock_offset is None:
        return np.arange(records, dtype=float)
    onsets_s = np.empty(records)
    with layout.path.open("rb") as file:
        for record in range(records):
            file.seek(layout.data_offset + record * layout.record_bytes + layout.clock_offset)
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
