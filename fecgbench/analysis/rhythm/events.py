"""The patterns in a series of beats. Without P waves their mechanism cannot be told, so none is named."""

from dataclasses import dataclass, replace

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import BeatSeries
from fecgbench.analysis.rhythm.marks import STEADY, Mark, Marks, in_step, mark_beats
from fecgbench.dsp.runs import true_runs
from fecgbench.values import Floats, Mask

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
