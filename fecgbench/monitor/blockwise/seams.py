"""Joining what overlapping blocks found."""

from bisect import bisect_right

import numpy as np

from fecgbench.monitor.blockwise.plan import Block
from fecgbench.monitor.blockwise.scratch import StoredWave
from fecgbench.values import Floats, Indices

_SAME_BEAT_S = 0.05
_REFRACTORY_S = 0.15  # Two beats any closer, at 400 bpm, are one beat seen twice.
_SEAM_REACH_S = 1.5  # Holds a beat of the slowest heart, and stays clear of the blocks' ends.
_EASING_BEATS = 16
_FADE_S = 0.5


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


class WaveChain:
    """One wave, block after block. NaN where no block gave it."""

    def __init__(self, fs: float) -> None:
        self._fade = round(_FADE_S * fs)
        self._pieces: list[tuple[Block, StoredWave, float]] = []

    def agreement(self, block: Block, wave: StoredWave) -> float:
        """Negative if the block's wave is upside down beside that before it, and 0 if they share no time."""
        span = block.read_start, block.start
        return float(np.nansum(self.read(*span) * wave.read(*span)))

    def add(self, block: Block, wave: StoredWave, sign: float) -> None:
        self._pieces.append((block, wave, sign))

    def read(self, start: int, stop: int) -> Floats:
        """Each block fades in before its start, over the end of the block before it."""
        joined = np.full(stop - start, np.nan)
        first = bisect_right(self._pieces, start, key=lambda piece: piece[0].stop)
        for block, wave, sign in self._pieces[first:]:
            onset = max(block.start - self._fade, block.read_start)
            if onset >= stop:
                break
            low, high = max(onset, start), min(block.stop, stop)
            new, old = sign * wave.read(low, high), joined[low - start : high - start]
            shared = max(min(block.start, high) - low, 0)
            share = (np.arange(low, low + shared) - onset) / max(block.start - onset, 1)
            old[:shared] += np.nan_to_num(share * (new[:shared] - old[:shared]))
            old[shared:] = new[shared:]
        return joined
