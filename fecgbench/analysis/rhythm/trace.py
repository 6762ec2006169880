"""From a fetus's beats to its cardiotocogram: the rate trace, what `ctg` reads in it, and its variation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fecgbench.analysis.rhythm.ctg import ctg
from fecgbench.analysis.rhythm.events import RhythmReading
from fecgbench.analysis.rhythm.heart_rate import EPOCH_S, SERIES_HZ, BeatSeries, epoch_changes, rate_series
from fecgbench.values import Floats

_EPOCHS_PER_MINUTE = round(60 / EPOCH_S)
_MIN_SIGNAL_S = 30  # Dawes-Redman analysis passes over a minute of which more than half is lost.


@dataclass(frozen=True, eq=False)
class Cardiotocogram:
    """A fetal rate trace at `SERIES_HZ`, from the recording's first sample, with what was read in it."""

    bpm: Floats
    """NaN where a beat is doubtful or ectopic, and where there is none."""
    baseline: Floats
    """In bpm, for each sample. All NaN if the trace is too short."""
    events: pd.DataFrame
    """The accelerations and decelerations, as `ctg` gives them."""
    stv_by_minute_ms: Floats
    """Short-term variation in each whole minute. NaN if it touches a deceleration, or is mostly lost."""

    @property
    def has_baseline(self) -> bool:
        return bool(np.isfinite(self.baseline).any())


def cardiotocogram(rhythm: RhythmReading, duration_s: float) -> Cardiotocogram:
    """Read the trusted beats of a recording as a cardiotocogram, with the ectopic ones left out."""
    bpm = rate_series(rhythm.without_ectopics, np.arange(0, duration_s, 1 / SERIES_HZ))
    read = ctg(bpm, SERIES_HZ)
    stv_ms = _stv_by_minute(rhythm.usual, int(duration_s // 60))
    for event in read.events[read.events.kind == "deceleration"].to_dict("records"):
        stv_ms[int(event["start_s"] // 60) : int(np.ceil(event["stop_s"] / 60))] = np.nan
    return Cardiotocogram(bpm, read.baseline, read.events, stv_ms)


def _stv_by_minute(beats: BeatSeries, minutes: int) -> Floats:
    rr_ms, minute = np.nan_to_num(beats.trusted_rr_ms), (beats.times_s // 60).astype(int)
    signal_s = np.bincount(minute, rr_ms, minutes)[:minutes] / 1000
    epochs = minutes * _EPOCHS_PER_MINUTE
    changes = epoch_changes(beats, epochs)[:epochs].reshape(minutes, _EPOCHS_PER_MINUTE)
    # The first change of a minute is from the minute before, which may hold a deceleration.
    means = np.ma.masked_invalid(changes[:, 1:]).mean(axis=1).filled(np.nan)
    return np.where(signal_s >= _MIN_SIGNAL_S, means, np.nan)
