"""Robust averages, slopes and their envelopes."""

import math
from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.filters import band_pass
from fecgbench.values import Floats

_CLEARLY_LARGER = 1.1


@dataclass(frozen=True, eq=False)
class Slope:
    """What the beat detectors read of one signal."""

    values: Floats
    envelope: Floats
    fs: float


def trimmed_mean(values: Floats, lowest_percent: float, highest_percent: float) -> float:
    count = len(values)
    first, last = int(count * lowest_percent / 100), count - int(count * highest_percent / 100)
    return float(np.sort(values)[first:last].mean())


def typical_peak(values: Floats, window: float, lowest_percent: float, highest_percent: float) -> float:
    """The trimmed mean of the maxima of consecutive whole windows, of `window` samples."""
    width = min(max(1, int(window)), len(values))
    maxima = values[: len(values) // width * width].reshape(-1, width).max(axis=1)
    return trimmed_mean(maxima, lowest_percent, highest_percent)


def slope(lead: Floats, fs: float, side_ms: float, gap_ms: float) -> Floats:
    """The sum over a stretch after each sample less that over one before it, in units of the lead's SD."""
    side, gap = math.ceil(side_ms * fs / 1000), int(gap_ms * fs / 1000) | 1
    totals = np.pad(lead, (side + gap // 2 + 1, side + gap // 2), mode="edge").cumsum()
    sums = totals[side:] - totals[:-side]
    return np.asarray((sums[side + gap :] - sums[: -side - gap]) / (lead.std() or 1))


def with_envelope(values: Floats, fs: float, band_hz: tuple[float, float]) -> Slope:
    return Slope(values, band_pass(np.abs(values), *band_hz, fs, order=1), fs)


def polarity(values: Floats, in_doubt: int = -1) -> int:
    """1 if the steepest slopes clearly rise, -1 if they clearly fall."""
    low, high = np.abs(np.percentile(values, [1, 99]))
    if max(low, high) <= _CLEARLY_LARGER * min(low, high):
        return in_doubt
    return 1 if high > low else -1
