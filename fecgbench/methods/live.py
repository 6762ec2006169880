"""Live extraction: `Stream` gives each beat once and soon, and the method `stream` replays a recording."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.faults import WINDOW_S, Fault, classify, measure_windows, runs
from fecgbench.methods.matched import api as matched
from fecgbench.methods.matched.api import REFRACTORY_S, Window
from fecgbench.methods.matched.api import Params as MatchedParams
from fecgbench.methods.preparation import MIN_SECONDS, checked_rate, prepare
from fecgbench.methods.separation import MAX_LEADS, Separation, Verdict
from fecgbench.values import Floats, Indices, Mask

# The latest samples of a stream, and which of its leads can be used now.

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


# `Stream`: each beat once, soon, and never taken back.

_WAIT_S = 0.4  # Physiology: a beat is final once the next is due.
_DRIFT_S = 0.1  # Structure: a beat may move this far from one window to the next, and still not be lost.
_THOROUGH_EVERY = 4  # Structure: windows. Seeking a heart or a new shape costs far more than following.
_SILENCE_S = 3.0  # Physiology: longer than a pause. With no trusted beat for this long, the fetus is lost.
_SHORT_MEMORY_S = 16  # Fitted on set A: enough of the past for a fetus that is clear and steady.
_TRUSTED, _GUESSED = 0.5, 0.45  # Structure: a beat is never taken back, so a guess stays below one half.
_PARAMS = MatchedParams(twins=False)


@dataclass(frozen=True, eq=False)
class Update:
    """The beats that have become final, counted from the stream's first sample."""

    fetal_beats: Indices
    """Sample indices. Each beat is reported once, and is never revised."""
    confidence: Floats
    """From 0 to 1, for each fetal beat."""
    maternal_beats: Indices
    """The mother's beats, likewise."""
    fetal_detected: bool
    """Whether a fetus is being followed now. If not, `fetal_beats` is only a best guess."""


class Stream:
    """Finds the beats in samples as they arrive. Research software, not a medical device.

    Once for each second of signal it analyses a window of the latest samples, starting from what it
    found in the last one. The beats therefore do not depend on how the samples were cut into pushes.

    Args:
        fs: the sampling rate in Hz.
        channels: the number of abdominal leads, from 1 to 8.

    Raises:
        InputError: the rate or the number of leads is not allowed.

    Examples:
        >>> import fecgbench
        >>> case = next(iter(fecgbench.cases("synthetic", seconds=10)))
        >>> signals, beats = case.recording.signals[:2], []
        >>> stream = fecgbench.Stream(case.recording.fs, channels=2)
        >>> for start in range(0, signals.shape[1], 250):
        ...     beats.extend(stream.push(signals[:, start : start + 250]).fetal_beats)
        >>> beats.extend(stream.close().fetal_beats)
        >>> abs(len(beats) - len(case.fetal_beats)) <= 1
        True
    """

    def __init__(self, fs: float, channels: int = 2) -> None:
        if channels not in range(1, MAX_LEADS + 1) or np.asarray(channels).dtype.kind not in "iu":
            raise InputError(f"channels is {channels!r}; it must be a whole number from 1 to {MAX_LEADS}.")
        self._fs: float = checked_rate(fs)
        self._channels: int = int(channels)
        self._recent = Recent(self._fs, self._channels)
        self._last: tuple[Window, int] | None = None
        self._fetal, self._maternal = _FinalBeats(self._fs), _FinalBeats(self._fs)
        self._windows = 0
        self._plain_until = 0.0
        self._is_following = self._is_closed = False

    def push(self, samples: ArrayLike) -> Update:
        """Take the next samples, and return the beats that have become final.

        Args:
            samples: channels × any number of samples, always in the same unit. NaN is a missing sample.

        Raises:
            InputError: the samples have the wrong shape or are no numbers, or the stream is closed.
        """
        if self._is_closed:
            raise InputError("The stream is closed. Make a new Stream for more samples.")
        for latest in self._recent.extend(self._checked(samples)):
            self._analyse(latest, _WAIT_S)
        return self._update()

    def close(self) -> Update:
        """End the stream, and return the beats that were still waiting for later samples."""
        if not self._is_closed:
            self._is_closed = True
            self._analyse(self._recent.flush(), 0.0)
        return self._update()

    def _checked(self, samples: ArrayLike) -> Floats:
        wanted = f"give {self._channels} channels × any number of samples"
        try:
            array: np.ma.MaskedArray[Any, Any] = np.ma.asanyarray(samples)
        except ValueError as error:
            raise InputError(f"The channels are not of equal length; {wanted}.") from error
        if array.dtype.kind not in "iuf":
            raise InputError(f"The samples hold {array.dtype.name} values; they must be real numbers.")
        if array.ndim < 2 and (self._channels == 1 or array.size in (0, self._channels)):
            array = array.reshape(self._channels, -1)
        if array.ndim != 2 or len(array) != self._channels:
            raise InputError(f"The samples have shape {array.shape}; {wanted}.")
        floats: Floats = np.ma.filled(array.astype(float), np.nan)
        if np.isinf(floats).any():
            raise InputError("The samples hold infinite values; mark a missing sample with NaN.")
        return floats

    def _analyse(self, latest: Latest | None, wait_s: float) -> None:
        if latest and latest.stop < self._plain_until:
            latest = latest.last(_SHORT_MEMORY_S)
        found = self._hearts(latest) if latest else None
        if latest is None or found is None:
            self._last, self._is_following = None, False
            return
        self._last = found, latest.start
        fetal, maternal = latest.samples_at(found.fetal_s), latest.samples_at(found.maternal_s)
        confidence = found.verdict.confidence * latest.is_usable(fetal)
        confidence *= 1 if found.verdict.fetal_detected else _GUESSED
        final = latest.stop - wait_s * self._fs
        self._fetal.enter(fetal, confidence, latest, final)
        self._maternal.enter(maternal, np.ones(len(maternal)), latest, final)
        lately = confidence[fetal > latest.stop - _SILENCE_S * self._fs]
        self._is_following = found.verdict.fetal_detected and bool((lately >= _TRUSTED).any())
        if self._is_following:
            self._plain_until = latest.stop + MEMORY_S * self._fs if found.is_plain else 0.0

    def _hearts(self, latest: Latest) -> Window | None:
        # Each warning would come again every second.
        with warnings.catch_warnings(action="ignore", category=SignalWarning):
            try:
                leads = prepare(latest.signals, self._fs).leads
            except InputError:  # Too few of its samples are left.
                return None
            self._windows += 1
            is_thorough, options = self._windows % _THOROUGH_EVERY == 0, []
            params = replace(_PARAMS, other_shapes=is_thorough)
            if self._last:
                before, start = self._last
                options.append(before.followed(leads, params, (latest.start - start) / self._fs))
            if not options or (is_thorough and not self._is_following):
                options.append(Window.searched(leads, _PARAMS))
        return max(options, key=lambda found: (found.verdict.fetal_detected, found.merit))

    def _update(self) -> Update:
        beats, confidence = self._fetal.hand_over()
        return Update(beats, confidence, self._maternal.hand_over()[0], self._is_following)


class _FinalBeats:
    """One heart's final beats, until they are handed over."""

    def __init__(self, fs: float) -> None:
        self._fs = fs
        self._open_from = -np.inf
        self._beats: list[int] = []
        self._confidence: list[float] = []

    def enter(self, beats: Indices, confidence: Floats, latest: Latest, final: float) -> None:
        is_new = (beats > self._open_from) & (beats <= final) & latest.is_usable(beats)
        self._beats += beats[is_new].tolist()
        self._confidence += confidence[is_new].tolist()
        after_last = beats[is_new][-1] + REFRACTORY_S * self._fs if is_new.any() else -1
        self._open_from = max(self._open_from, final - _DRIFT_S * self._fs, after_last)

    def hand_over(self) -> tuple[Indices, Floats]:
        given = np.array(self._beats, np.int64), np.array(self._confidence, float)
        self._beats, self._confidence = [], []
        return given


# The method `stream`: a recording replayed through `Stream`, to show what being live costs.

_LEAST_FOLLOWED = 0.5  # Structure: the recording has a fetus if one was followed for most of the beats.


@dataclass(frozen=True)
class Params:
    """It has none."""


def separate(signals: Floats, params: Params) -> Separation:
    """Replay the leads a second at a time. A stream gives no waveforms, so they are fitted afterwards."""
    stream = Stream(WORKING_FS, len(signals))
    seconds = np.split(signals, range(WORKING_FS, signals.shape[1], WORKING_FS), axis=1)
    updates = [*map(stream.push, seconds), stream.close()]
    fetal, confidence, maternal = (
        np.concatenate([getattr(update, name) for update in updates])
        for name in ("fetal_beats", "confidence", "maternal_beats")
    )
    followed = sum(len(update.fetal_beats) for update in updates if update.fetal_detected)
    waves = matched.fit_waveforms(signals, maternal, fetal)
    verdict = Verdict(confidence, followed > _LEAST_FOLLOWED * len(fetal))
    return Separation(fetal, maternal, waves.fetal_ecg, waves.maternal_ecg, waves.weights, verdict=verdict)
