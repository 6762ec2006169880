"""Joining what overlapping blocks found."""

from collections.abc import Sequence
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from fecgbench.io.source import Channel, Source
from fecgbench.monitor.blocks import Block
from fecgbench.values import Floats, Indices

_SAME_BEAT_S = 0.05
_REFRACTORY_S = 0.15  # Two beats any closer, at 400 bpm, are one beat seen twice.
_SEAM_REACH_S = 1.5  # Holds a beat of the slowest heart, and stays clear of the blocks' ends.
_EASING_BEATS = 16
_FADE_S = 0.5
_WAVES = ("fetal", "maternal")


class BeatChain:
    """One heart's beats, block after block."""

    def __init__(self, fs: float) -> None:
        self._fs = fs
        self._samples: list[Indices] = [np.empty(0, np.int64)]
        self._confidence: list[Floats] = [np.empty(0)]
        self._stop = -1

    def add(self, block: Block, beats: Indices, confidence: Floats) -> None:
        """`beats` count from the recording's start, and reach into the block's overlap."""
        adjoins = block.start == self._stop
        end, start = self._handover(beats, block.start) if adjoins else (self._stop, block.start)
        self._trim(end)
        last = next((part[-1] for part in reversed(self._samples) if len(part)), -np.inf)
        kept = (beats >= start) & (beats > last + _REFRACTORY_S * self._fs)
        # Two blocks may mark different points of the QRS. A sudden change would pass for variability.
        easing = np.clip(1 - np.arange(kept.sum()) / _EASING_BEATS, 0, 1) * (end - start if adjoins else 0)
        self._samples.append(beats[kept] + np.rint(easing).astype(np.int64))
        self._confidence.append(confidence[kept])
        self._stop = block.stop

    def finish(self) -> tuple[Indices, Floats]:
        self._trim(self._stop)
        return np.concatenate(self._samples), np.concatenate(self._confidence)

    def _handover(self, beats: Indices, seam: int) -> tuple[int, int]:
        """Where the old beats end and the new start: at the beat nearest the seam that both blocks saw."""
        old = self._samples[-1]
        old = old[np.abs(old - seam) < _SEAM_REACH_S * self._fs]
        pairs = np.argwhere(np.abs(old[:, None] - beats) <= _SAME_BEAT_S * self._fs)
        if not len(pairs):
            return seam, seam
        ours, theirs = pairs[np.abs(old[pairs[:, 0]] - seam).argmin()]
        return int(old[ours]), int(beats[theirs])

    def _trim(self, end: int) -> None:
        kept = self._samples[-1] < end
        self._samples[-1], self._confidence[-1] = self._samples[-1][kept], self._confidence[-1][kept]


class WaveSpool:
    """The fetal and maternal waves, kept in a file because a day of them does not fit in memory."""

    _FRAME_BYTES = 4 * len(_WAVES)

    def __init__(self, file: BinaryIO, source: Source) -> None:
        self._file, self._source = file, source
        self._written = 0
        self._stop = -1
        self._has_fetus = True

    def matching_sign(self, block: Block, waves: Floats) -> float:
        """1, or -1 if the block's waves are upside down beside those before. The fetus decides, if seen."""
        start, stop = block.read_start, min(block.start, block.read_stop)
        products = np.nansum(self.read(start, stop) * waves[:, : stop - start], axis=1)
        return -1.0 if (products[0] or products[1]) < 0 else 1.0

    def add(self, block: Block, waves: Floats) -> None:
        """`waves` cover the block with its overlap. They fade in where the block before ran over the seam."""
        fade = round(_FADE_S * self._source.fs)
        start = max(block.start - fade, block.read_start) if block.start == self._stop else block.start
        new = waves[:, start - block.read_start : block.stop - block.read_start].copy()
        old, head = self.read(start, block.start), new[:, : block.start - start]
        blend = old + np.linspace(0, 1, head.shape[1]) * (head - old)
        head[:] = np.where(np.isnan(blend), old, blend)
        self._write(start, new)
        self._stop = block.stop

    def read(self, start: int, stop: int) -> Floats:
        self._file.seek(start * self._FRAME_BYTES)
        stored = np.frombuffer(self._file.read((stop - start) * self._FRAME_BYTES), np.float32)
        waves = np.full((stop - start, len(_WAVES)), np.nan)
        waves.ravel()[: len(stored)] = stored
        if not self._has_fetus:
            waves[:, 0] = np.nan
        return waves.T

    def discard_fetus(self) -> None:
        self._has_fetus = False

    def as_source(self) -> Source:
        def fetch(indices: Sequence[int], first: int, last: int) -> list[Floats]:
            return list(self.read(first, last)[list(indices)])

        unit = self._source.channels[0].unit
        channels = tuple(Channel(index, name, unit) for index, name in enumerate(_WAVES))
        source = self._source
        return replace(source, channels=channels, frames=source.length, frame_rate=source.fs, fetch=fetch)

    def _write(self, start: int, waves: Floats) -> None:
        self._file.seek(min(start, self._written) * self._FRAME_BYTES)
        for skipped in range(self._written, start, 1 << 20):
            self._file.write(np.full(min(start - skipped, 1 << 20) * len(_WAVES), np.nan, np.float32).data)
        self._file.write(waves.T.astype(np.float32).tobytes())
        self._written = start + waves.shape[1]
