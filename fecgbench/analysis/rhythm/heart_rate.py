"""Heart rate and its variability, from beats that may be doubtful or interrupted."""

from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.runs import true_runs
from fecgbench.values import Floats, Indices, Mask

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
