"""Heart rate and its variability, from beats that may be doubtful or interrupted."""

from dataclasses import dataclass

import numpy as np

from fecgbench.values import Floats, Indices, Mask

SERIES_HZ = 4  # As cardiotocographs give it.
MIN_CONFIDENCE = 0.5  # Below this a beat is more likely wrong than right.
MAX_RR_MS = 3000  # 20 bpm. A longer interval is lost signal.
_EPOCH_S = 3.75  # Short-term variation is defined on sixteenths of a minute.
_MIN_INTERVALS = 3


@dataclass(frozen=True, eq=False)
class BeatSeries:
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
    """`breaks` are the sorted samples at which the record of beats is interrupted."""
    rr_ms = np.diff(samples, prepend=np.nan) * 1000 / fs
    interrupted = np.diff(np.searchsorted(breaks, samples), prepend=0) > 0
    return BeatSeries(samples, fs, confidence, np.where(interrupted | (rr_ms > MAX_RR_MS), np.nan, rr_ms))


def rate_series(beats: BeatSeries, times_s: Floats) -> Floats:
    """The rate in bpm of the trusted interval in which each time lies, or NaN. Nothing is smoothed."""
    rates = np.append(60_000 / beats.trusted_rr_ms, np.nan)
    return np.asarray(rates[np.searchsorted(beats.times_s, times_s, side="right")])


def doubtful_stretches(beats: BeatSeries) -> list[tuple[float, float]]:
    """From when to when, in seconds, intervals touch a doubtful beat."""
    doubtful = np.isfinite(beats.rr_ms) & np.isnan(beats.trusted_rr_ms)
    edges = np.flatnonzero(np.diff(doubtful, prepend=False, append=False)).reshape(-1, 2)
    return [(float(start), float(stop)) for start, stop in beats.times_s[edges - 1]]


def rate_summary(beats: BeatSeries) -> dict[str, float] | None:
    rr_ms = beats.trusted_rr_ms[np.isfinite(beats.trusted_rr_ms)]
    if len(rr_ms) < _MIN_INTERVALS:
        return None
    low, median, high = np.percentile(60_000 / rr_ms, [5, 50, 95])
    return {"mean": float(60_000 / rr_ms.mean()), "median": median, "p5": low, "p95": high}


def variability(beats: BeatSeries) -> dict[str, float] | None:
    """Over the trusted intervals. Ectopic beats are left in: they are what the heart did."""
    rr_ms = beats.trusted_rr_ms
    changes = np.diff(rr_ms)
    if np.isfinite(changes).sum() < _MIN_INTERVALS:
        return None
    return {
        "sdrr_ms": float(np.nanstd(rr_ms, ddof=1)),
        "rmssd_ms": float(np.sqrt(np.nanmean(changes**2))),
        "stv_ms": _short_term_variation(beats.times_s, rr_ms),
    }


def _short_term_variation(times_s: Floats, rr_ms: Floats) -> float:
    """The mean change, from each epoch to the next, of the mean interval."""
    known = np.isfinite(rr_ms)
    epochs = (times_s[known] // _EPOCH_S).astype(int)
    counts = np.bincount(epochs)
    means = np.bincount(epochs, rr_ms[known]) / np.maximum(counts, 1)
    changes = np.abs(np.diff(means))[(counts[1:] > 0) & (counts[:-1] > 0)]
    return float(changes.mean()) if len(changes) else np.nan
