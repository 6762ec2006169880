"""WFDB records, checked against their files and read piece by piece.

The samples are decoded here because the `wfdb` package reads them only through its own header parser.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.source import MAX_FILE_CHANNELS, Channel, Source, shortfall
from fecgbench.io.wfdb_header import NO_FILE, Header, SignalLine, read_header
from fecgbench.values import Floats, Indices

# For each format: the bits of a sample, and how many samples are packed into how many bytes.
_PACKING = {
    8: (8, 1, 1), 80: (8, 1, 1), 16: (16, 1, 2), 61: (16, 1, 2), 160: (16, 1, 2), 24: (24, 1, 3),
    32: (32, 1, 4), 212: (12, 2, 3), 310: (10, 3, 4), 311: (10, 3, 4),
}  # fmt: skip
_PLAIN_TYPES = {8: "i1", 16: "<i2", 61: ">i2", 32: "<i4"}
_FLAC_BITS = {508: 8, 516: 16, 524: 24}
_DIFFERENCES = 8  # This format stores each sample's change from the one before.
_BLOCK_PADDING = 1024  # Old writers filled a file up to a whole block.


@dataclass(frozen=True, eq=False)
class _SignalFile:
    """The signals that take turns in one file, by their place in the header."""

    signals: dict[int, SignalLine]

    @property
    def first(self) -> SignalLine:
        """The file, its format and its offset are the same for all."""
        return next(iter(self.signals.values()))

    @property
    def frame_size(self) -> int:
        return sum(signal.samples_per_frame for signal in self.signals.values())

    def frames_held(self, promised: int | None) -> int:
        file, code = self.first.file, self.first.format
        if code in _FLAC_BITS:
            import soundfile  # type: ignore[import-untyped]  # It comes with wfdb.

            return int(soundfile.info(file).frames - self.first.offset) // self.first.samples_per_frame
        _, samples, size = _PACKING[code]
        held_bytes = max(file.stat().st_size - self.first.offset, 0)
        held = held_bytes * samples // (size * self.frame_size)
        if held == 0:
            raise InputError(f"{file.name} is empty.")
        if promised and held_bytes > promised * self.frame_size * size / samples + _BLOCK_PADDING:
            warn(f"{file.name} holds {held} samples; only the {promised} that its header states are read.")
        return held

    def stored(self, start: int, stop: int) -> dict[int, Indices]:
        """Return each signal's stored numbers in these frames, or in as many as the file holds."""
        if self.first.format == _DIFFERENCES:
            steps = {place: signal.samples_per_frame for place, signal in self.signals.items()}
            return {p: sums[start * steps[p] : stop * steps[p]] for p, sums in self._summed.items()}
        return self._flac(start, stop) if self.first.format in _FLAC_BITS else self._packed(start, stop)

    @cached_property
    def _summed(self) -> dict[int, Indices]:
        changes = self._packed(0, self.frames_held(None))
        return {place: self.signals[place].first_value + np.cumsum(own) for place, own in changes.items()}

    def _packed(self, start: int, stop: int) -> dict[int, Indices]:
        _, samples, size = _PACKING[self.first.format]
        pack, skipped = divmod(start * self.frame_size, samples)
        with self.first.file.open("rb") as file:
            file.seek(self.first.offset + pack * size)
            content = file.read(-(-(skipped + (stop - start) * self.frame_size) // samples) * size)
        values = _unpacked(content + bytes(-len(content) % size), self.first.format)
        values = values[skipped : len(content) * samples // size]
        count = min(len(values) // self.frame_size, stop - start)
        frames = values[: count * self.frame_size].reshape(count, self.frame_size)
        ends = list(accumulate(signal.samples_per_frame for signal in self.signals.values()))
        return {p: own.ravel() for p, own in zip(self.signals, np.hsplit(frames, ends[:-1]), strict=True)}

    def _flac(self, start: int, stop: int) -> dict[int, Indices]:
        import soundfile

        first, last = (self.first.offset + frame * self.first.samples_per_frame for frame in (start, stop))
        values = soundfile.read(self.first.file, start=first, stop=last, dtype="int32", always_2d=True)[0]
        return dict(zip(self.signals, values.T >> (32 - _FLAC_BITS[self.first.format]), strict=True))


@dataclass(frozen=True)
class _Segment:
    files: list[_SignalFile]
    start: int
    """Its first frame in the record."""
    frames: int
    channels: dict[int, int]
    """The record's channel that each of its signals is."""


def open_wfdb(path: Path) -> Source:
    """Open a record by its header."""
    record = read_header(path)
    parts = [(read_header(file) if file else None, frames) for file, frames in record.segments]
    parts = parts or [(record, record.frames or 0)]
    # The first segment lists the channels. If it has no frames, the others hold some of them, by name.
    listed = next(header for header, _ in parts if header).signals
    by_name = bool(record.segments) and parts[0][1] == 0
    if not 0 < len(listed) <= MAX_FILE_CHANNELS:
        raise InputError(f"{path.name} has {len(listed)} signals; 1 to {MAX_FILE_CHANNELS} are allowed.")
    names = [signal.name for signal in listed]
    segments, lack = [], ""
    starts = list(accumulate((frames for _, frames in parts), initial=0))
    for (header, promised), start in zip(parts, starts, strict=False):
        if header and (promised or not record.segments):
            files = _signal_files(header)
            frames, own_lack = _frames(files, promised)
            own = enumerate(signal.name for signal in header.signals)
            channels = {p: names.index(n) if by_name else p for p, n in own if n in names or not by_name}
            segments.append(_Segment(files, start, frames, channels))
            lack = own_lack or lack
    total = starts[-1] if record.segments else segments[0].frames
    described = tuple(Channel(i, s.name, s.unit, s.samples_per_frame) for i, s in enumerate(listed))
    return Source(
        path.name, described, total, record.fs, partial(_fetch, described, segments), shortfall=lack
    )


def has_its_checksums(path: Path) -> bool:
    """Return whether a signal file's samples add up to the sums in the header of the same name."""
    header = read_header(path.with_suffix(".hea"))
    signals = {place: signal for place, signal in enumerate(header.signals) if signal.file.name == path.name}
    file = _SignalFile(signals)
    held = file.frames_held(None)
    sums = {place: int(own.sum()) for place, own in file.stored(0, header.frames or held).items()}
    wrong = (s.checksum is not None and (sums[place] - s.checksum) % 2**16 for place, s in signals.items())
    return held >= (header.frames or 0) and not any(wrong)


def _signal_files(header: Header) -> list[_SignalFile]:
    files: dict[Path, dict[int, SignalLine]] = {}
    for place, signal in enumerate(header.signals):
        if signal.file.name == NO_FILE or signal.format == 0:
            continue
        if not signal.file.is_file():
            raise InputError(f"{header.path.name} keeps its samples in {signal.file.name}, which is missing.")
        if signal.format not in _PACKING | _FLAC_BITS:
            raise InputError(f"{header.path.name} names the unknown sample format {signal.format}.")
        files.setdefault(signal.file, {})[place] = signal
    return [_SignalFile(signals) for signals in files.values()]


def _frames(files: Sequence[_SignalFile], promised: int) -> tuple[int, str]:
    """Return the number of frames to read, and the message for a file that is cut short."""
    held = {file: file.frames_held(promised) for file in files}
    if not held:
        return promised, ""
    shortest = min(held, key=held.__getitem__)
    if held[shortest] >= promised:
        return promised or held[shortest], ""
    whole = max(held[shortest] - max(signal.skew for signal in shortest.signals.values()), 0)
    return whole, shortfall(shortest.first.file.name, promised, whole, "samples")


def _fetch(
    channels: Sequence[Channel], segments: Sequence[_Segment], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    fetched = {i: np.full((last - first) * channels[i].samples_per_frame, np.nan) for i in indices}
    for segment in segments:
        begin, end = max(first - segment.start, 0), min(last - segment.start, segment.frames)
        for file in segment.files if begin < end else ():
            wanted = {p: s for p, s in file.signals.items() if segment.channels.get(p) in fetched}
            stored = file.stored(begin, end + max(s.skew for s in wanted.values())) if wanted else {}
            for place, signal in wanted.items():
                step = signal.samples_per_frame
                own = stored[place][signal.skew * step :][: (end - begin) * step]
                at = (segment.start + begin - first) * step
                fetched[segment.channels[place]][at : at + len(own)] = _physical(own, signal)
    return [fetched[index] for index in indices]


def _physical(stored: Indices, signal: SignalLine) -> Floats:
    """The lowest number that a format can store marks a missing sample."""
    values = (stored - signal.baseline) / signal.gain
    if signal.format != _DIFFERENCES:
        bits = _FLAC_BITS.get(signal.format) or _PACKING[signal.format][0]
        values[stored == -(2 ** (bits - 1))] = np.nan
    return values


def _unpacked(content: bytes, code: int) -> Indices:
    if code in _PLAIN_TYPES:
        return np.frombuffer(content, _PLAIN_TYPES[code])
    bits, _, size = _PACKING[code]
    # Each pack is one little-endian number, from which the samples' bits are taken.
    packs = np.frombuffer(content, np.uint8).reshape(-1, size) @ (1 << 8 * np.arange(size, dtype=np.int64))
    half = 1 << (bits - 1)
    if code in (80, 160):  # These are stored without a sign.
        return np.asarray(packs - half)
    parts = [packs]
    if code == 212:
        parts = [packs, (packs >> 4) & 0xF00 | packs >> 16]
    elif code == 310:
        parts = [packs >> 1, packs >> 17, (packs >> 11) & 0x1F | (packs >> 27) << 5]
    elif code == 311:
        parts = [packs, packs >> 10, packs >> 20]
    return np.asarray((np.column_stack(parts).ravel() + half) % (2 * half) - half)
