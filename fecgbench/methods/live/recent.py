"""The latest samples of a stream, and which of its leads can be used now."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fecgbench.methods.artefacts.faults import WINDOW_S, Fault, classify, measure_windows, runs
from fecgbench.methods.validation import MIN_SECONDS
from fecgbench.values import Floats, Indices, Mask

MEMORY_S = 40  # Fitted on set A: long enough to learn a faint fetus's shape.
_STEP_S = 1  # Structure: the time from one analysis to the next. Half of it would double the CPU time.
_OUTAGE_S = 3  # Structure: a shorter fault is bridged.
_LATELY_S = 2  # Structure: the beats that are about to be final lie in here.
_RETURN_S = 20  # Structure: a lead that returns cuts the memory short, so it waits if another holds on.


@dataclass(frozen=True, eq=False)
class Latest:
    """The samples that one analysis is given."""

    signals: Floats
    """The leads in use, with NaN where one is faulty."""
    start: int
    fs: float
    usable: Mask
    """For each sample, whether some lead is sound there."""

    @property
    def stop(self) -> int:
        return self.start + len(self.usable)

    def last(self, seconds: float) -> "Latest":
        cut = max(len(self.usable) - round(seconds * self.fs), 0)
        return Latest(self.signals[:, cut:], self.start + cut, self.fs, self.usable[cut:])

    def samples_at(self, times_s: Floats) -> Indices:
        return np.asarray((self.start + np.rint(times_s * self.fs)).clip(self.start, self.stop - 1), np.int64)

    def is_usable(self, samples: Indices) -> Mask:
        return self.usable[samples - self.start]


class Recent:
    """Keeps the last `MEMORY_S` seconds of a stream, and knows where each lead is faulty."""

    def __init__(self, fs: float, channels: int) -> None:
        self._fs, self._window = fs, round(WINDOW_S * fs)
        self._incoming = np.empty((channels, _windows(_STEP_S) * self._window))
        self._filled = self._start = 0
        self._samples = np.empty((channels, 0))
        self._measures: list[Floats] = []

    def extend(self, samples: Floats) -> Iterator[Latest | None]:
        """Take in samples, and yield what there is to analyse each time that another second is complete."""
        while samples.size:
            count = min(samples.shape[1], self._incoming.shape[1] - self._filled)
            self._incoming[:, self._filled : self._filled + count] = samples[:, :count]
            self._filled, samples = self._filled + count, samples[:, count:]
            if self._filled == self._incoming.shape[1]:
                yield self.flush()

    def flush(self) -> Latest | None:
        """Take in the samples that have come. None if no lead has been sound for long enough."""
        if self._filled:
            piece, self._filled = self._incoming[:, : self._filled], 0
            if len(self._measures) == MEMORY_S // _STEP_S:
                step = self._incoming.shape[1]
                self._samples, self._measures = self._samples[:, step:], self._measures[1:]
                self._start += step
            self._samples = np.hstack([self._samples, piece])
            self._measures.append(measure_windows(piece, self._window))
        return self._latest() if self._measures else None

    def _latest(self) -> Latest | None:
        good = classify(np.concatenate(self._measures, axis=2)) == Fault.NONE
        ages = np.array([_windows_since_outage(lead) for lead in good])
        is_ready = ages >= _windows(MIN_SECONDS)
        if not is_ready.any():
            return None
        is_sound_lately = is_ready & good[:, -_windows(_LATELY_S) :].all(axis=1)
        ages = np.where(is_sound_lately if is_sound_lately.any() else is_ready, ages, 0)
        rows = ages >= min(_windows(_RETURN_S), ages.max())
        first = good.shape[1] - int(ages[rows].min())
        signals = self._samples[rows, first * self._window :]
        sound = np.repeat(good[rows, first:], self._window, axis=1)[:, : signals.shape[1]]
        signals[~sound] = np.nan
        return Latest(signals, self._start + first * self._window, self._fs, np.logical_or.reduce(sound))


def _windows(seconds: float) -> int:
    return round(seconds / WINDOW_S)


def _windows_since_outage(good: Mask) -> int:
    ends = [stop for start, stop in runs(~good) if stop - start >= _windows(_OUTAGE_S)]
    return len(good) - max(ends, default=0)
