"""What a series of beats says: heart rate, its variability, early beats, pauses and their patterns."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fecgbench.dsp.sampling import true_runs
from fecgbench.values import Floats, Indices, Mask

# Heart rate and its variability, from beats that may be doubtful or interrupted.

SERIES_HZ = 4  # As cardiotocographs give it.
MIN_CONFIDENCE = 0.5  # Below this a beat is more likely wrong than right.
MAX_RR_MS = 3000  # 20 bpm. A longer interval is lost signal.
EPOCH_S = 3.75  # Short-term variation is defined on sixteenths of a minute.
_MIN_INTERVALS = 3


@dataclass(frozen=True, eq=False)
class BeatSeries:
    """One heart's beats, in order, with the confidence in each and the intervals between them."""

    samples: Indices
    fs: float
    confidence: Floats
    rr_ms: Floats
    """The interval before each beat. NaN for the first, and across a break."""

    @property
    def times_s(self) -> Floats:
        return self.samples / self.fs

    @property
    def trusted_rr_ms(self) -> Floats:
        """NaN also where the beat at either end is doubtful."""
        sure: Mask = self.confidence >= MIN_CONFIDENCE
        return np.where(sure & np.roll(sure, 1), self.rr_ms, np.nan)


def beat_series(samples: Indices, fs: float, confidence: Floats, breaks: Indices) -> BeatSeries:
    """Return the beats with their intervals. None spans one of `breaks`, which are sorted samples."""
    rr_ms = np.diff(samples, prepend=np.nan) * 1000 / fs
    interrupted = np.diff(np.searchsorted(breaks, samples), prepend=0) > 0
    return BeatSeries(samples, fs, confidence, np.where(interrupted | (rr_ms > MAX_RR_MS), np.nan, rr_ms))


def rate_series(beats: BeatSeries, times_s: Floats) -> Floats:
    """Return the rate in bpm of the trusted interval that holds each time, or NaN. Nothing is smoothed."""
    rates = np.append(60_000 / beats.trusted_rr_ms, np.nan)
    return np.asarray(rates[np.searchsorted(beats.times_s, times_s, side="right")])


def doubtful_stretches(beats: BeatSeries) -> list[tuple[float, float]]:
    """Return the start and stop, in seconds, of each run of intervals that touch a doubtful beat."""
    doubtful = np.isfinite(beats.rr_ms) & np.isnan(beats.trusted_rr_ms)
    times_s = beats.times_s
    return [(float(times_s[start - 1]), float(times_s[stop - 1])) for start, stop in true_runs(doubtful)]


def rate_summary(beats: BeatSeries) -> dict[str, float] | None:
    """Return the mean, median and outer percentiles of the trusted rate in bpm, or None if too few beats."""
    rr_ms = beats.trusted_rr_ms[np.isfinite(beats.trusted_rr_ms)]
    if len(rr_ms) < _MIN_INTERVALS:
        return None
    low, median, high = np.percentile(60_000 / rr_ms, [5, 50, 95])
    return {"mean": float(60_000 / rr_ms.mean()), "median": median, "p5": low, "p95": high}


def variability(beats: BeatSeries) -> dict[str, float] | None:
    """Return the variability of the trusted intervals, ectopic ones included, or None if too few."""
    rr_ms = beats.trusted_rr_ms
    changes = np.diff(rr_ms)
    if np.isfinite(changes).sum() < _MIN_INTERVALS:
        return None
    between_epochs = epoch_changes(beats)
    return {
        "sdrr_ms": float(np.nanstd(rr_ms, ddof=1)),
        "rmssd_ms": float(np.sqrt(np.nanmean(changes**2))),
        "stv_ms": float(np.nanmean(between_epochs)) if np.isfinite(between_epochs).any() else np.nan,
    }


def epoch_changes(beats: BeatSeries, min_epochs: int = 0) -> Floats:
    """Return how far each epoch's mean trusted interval is from the one before, in ms, or NaN.

    Short-term variation is the mean of these.
    """
    rr_ms = beats.trusted_rr_ms
    known = np.isfinite(rr_ms)
    epochs = (beats.times_s[known] // EPOCH_S).astype(int)
    counts = np.bincount(epochs, minlength=min_epochs)
    means = np.bincount(epochs, rr_ms[known], min_epochs) / np.where(counts > 0, counts, np.nan)
    return np.abs(np.diff(means, prepend=np.nan))


# Whether each beat comes on time, early, or after a pause. Only timing is judged.

Marks = NDArray[np.int8]

_NEIGHBOURS = 8  # To either side. They outvote three irregular intervals, and still follow a deceleration.
_MIN_NEIGHBOURS = 3
STEADY = 0.1  # A sinus rhythm changes by less from one beat to the next.
_EARLY = 0.85  # Well past that, and past what a mark on another point of the QRS complex can do.
_PAUSE = 1.5  # Half way to a dropped beat.


class Mark(IntEnum):
    UNKNOWN = 0
    """The beat or the one before it is doubtful, or too few around it are known."""
    USUAL = 1
    EARLY = 2
    AFTER_PAUSE = 3

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


def mark_beats(beats: BeatSeries) -> Marks:
    """Return a Mark for each beat. The wait that follows an early beat belongs to it, and is no pause."""
    rr_ms = beats.trusted_rr_ms
    shortest, longest = _expected_ms(rr_ms)
    previous = _shifted(rr_ms, 1)
    short = rr_ms < _EARLY * shortest
    # A quick acceleration also leaves its surroundings behind, but it gets there by small steps.
    early = _from_first(short, short & ~(rr_ms > (1 - STEADY) * previous))
    pause = (rr_ms > _PAUSE * longest) & ~np.roll(early, 1)
    marks = np.select(
        [np.isnan(rr_ms + shortest), early, pause], [Mark.UNKNOWN, Mark.EARLY, Mark.AFTER_PAUSE], Mark.USUAL
    )
    return marks.astype(np.int8)


def in_step(beats: BeatSeries) -> Mask:
    """Return whether the interval before each beat is trusted, and close to those around it."""
    rr_ms = beats.trusted_rr_ms
    shortest, longest = _expected_ms(rr_ms)
    return np.asarray((rr_ms >= (1 - STEADY) * shortest) & (rr_ms <= (1 + STEADY) * longest))


def _expected_ms(rr_ms: Floats) -> tuple[Floats, Floats]:
    """Return the usual interval before each beat and after it, the shorter first."""
    if not len(rr_ms):
        return rr_ms, rr_ms
    previous, following = _shifted(rr_ms, 1), _shifted(rr_ms, -1)
    steady = (np.abs(previous / rr_ms - 1) < STEADY) | (np.abs(following / rr_ms - 1) < STEADY)
    # In bigeminy no interval is the usual one, but a short and a long one make about two.
    evened = np.where(steady, rr_ms, (rr_ms + following) / 2)
    medians = _medians(sliding_window_view(np.pad(evened, _NEIGHBOURS, constant_values=np.nan), _NEIGHBOURS))
    before, after = medians[: len(rr_ms)], medians[_NEIGHBOURS + 1 :]
    return np.fmin(before, after), np.fmax(before, after)


def _medians(windows: Floats) -> Floats:
    """Return the median of each row's known values. Many times faster than `np.nanmedian`."""
    ordered, known, rows = np.sort(windows), np.isfinite(windows).sum(axis=1), np.arange(len(windows))
    middle = (ordered[rows, (known - 1) // 2] + ordered[rows, known // 2]) / 2
    return np.where(known >= _MIN_NEIGHBOURS, middle, np.nan)


def _shifted(values: Floats, by: int) -> Floats:
    return np.pad(values, 1, constant_values=np.nan)[1 - by : len(values) + 1 - by]


def _from_first(mask: Mask, starts: Mask) -> Mask:
    """Return each run of the mask, from the first of `starts` that it holds."""
    places = np.arange(1, len(mask) + 1)
    return np.asarray(np.maximum.accumulate(places * starts) > np.maximum.accumulate(places * ~mask))


# The patterns in a series of beats. Without P waves their mechanism cannot be told, so none is named.

EARLY_BEAT, PAUSE, BIGEMINY, FAST_RUN, SLOW_RUN = KINDS = (
    "early beat", "pause", "bigeminy", "fast run", "slow run",
)  # fmt: skip
SLOW_BPM, FAST_BPM = 100, 200  # Outside these, the Fetal ECG Arrhythmia Database calls a rate an arrhythmia.
_RUN_BEATS = 5  # More than a few ectopic beats in a row, or a few dropped ones.
_NEAR_LIMIT = 0.95  # A run lasts while the rate stays so near, or a hovering rate would count as many.
_BIGEMINY_PAIRS = 3  # As in Holter analysis.


@dataclass(frozen=True)
class Event:
    kind: str
    start_s: float
    stop_s: float
    """From the beat before it to its last beat."""
    beats: int

    @property
    def bpm(self) -> float:
        return 60 * self.beats / (self.stop_s - self.start_s)


@dataclass(frozen=True, eq=False)
class RhythmReading:
    """What the timing of one heart's beats shows."""

    marks: Marks
    events: list[Event]
    """In the order of their starts. The early beats of a bigeminy are listed too."""
    usual: BeatSeries
    """With only the intervals from one usual beat to the next, outside fast and slow runs."""
    without_ectopics: BeatSeries
    """Without pauses, sudden jumps, and the intervals to and from an early beat. Fast and slow runs stay."""


def find_rhythm(beats: BeatSeries) -> RhythmReading:
    """Find early beats, pauses, bigeminy and runs. Only trusted intervals count, so doubt makes no event."""
    marks, bpm = mark_beats(beats), 60_000 / beats.trusted_rr_ms
    fast, slow = _runs(bpm / FAST_BPM), _runs(SLOW_BPM / bpm)
    in_run = np.zeros(len(marks), bool)
    for first, last in (*fast, *slow):
        in_run[first : last + 1] = True
    paused = marks == Mark.AFTER_PAUSE
    marks[in_run & (marks != Mark.UNKNOWN)] = Mark.USUAL  # They keep the run's time, and are counted as it.
    spans: dict[str, list[tuple[int, int]]] = {
        EARLY_BEAT: [(beat, beat) for beat in np.flatnonzero(marks == Mark.EARLY).tolist()],
        PAUSE: [(beat, beat) for beat in np.flatnonzero(marks == Mark.AFTER_PAUSE).tolist()],
        BIGEMINY: _bigeminy(marks),
        FAST_RUN: fast,
        SLOW_RUN: slow,
    }
    times_s = beats.times_s
    events = [
        Event(kind, float(times_s[first - 1]), float(times_s[last]), last - first + 1)
        for kind in KINDS
        for first, last in spans[kind]
    ]
    after_early = np.roll(marks, 1) == Mark.EARLY
    usual = in_step(beats) & ~in_run & ~after_early
    # A beat that is a little early is no event, but would leave a spike. A deceleration comes by small steps.
    jumps = ~in_step(beats) & (np.abs(beats.rr_ms / np.roll(beats.rr_ms, 1) - 1) > STEADY)
    on_time = (marks == Mark.USUAL) & ~after_early & ~paused & ~jumps
    return RhythmReading(
        marks=marks,
        events=sorted(events, key=lambda event: (event.start_s, -event.beats)),
        usual=replace(beats, rr_ms=np.where(usual, beats.rr_ms, np.nan)),
        without_ectopics=replace(beats, rr_ms=np.where(on_time, beats.rr_ms, np.nan)),
    )


def _spans(mask: Mask) -> list[tuple[int, int]]:
    """Return the first and last place of each run of true values."""
    return [(start, stop - 1) for start, stop in true_runs(mask)]


def _runs(excess: Floats) -> list[tuple[int, int]]:
    """Where the rate is past a limit: `excess` is over 1."""
    return [
        (first, last)
        for first, last in _spans(excess > _NEAR_LIMIT)
        if any(b - a + 1 >= _RUN_BEATS for a, b in _spans(excess[first : last + 1] > 1))
    ]


def _bigeminy(marks: Marks) -> list[tuple[int, int]]:
    early = marks == Mark.EARLY
    between = np.zeros_like(early)
    between[1:-1] = early[:-2] & (marks[1:-1] == Mark.USUAL) & early[2:]
    return [(a, b) for a, b in _spans(early | between) if between[a:b].sum() >= _BIGEMINY_PAIRS - 1]
