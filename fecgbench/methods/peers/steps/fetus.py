"""Fetal beats in a signal that the mother has been taken from, and which of several series is the fetus."""

import numpy as np
from scipy import ndimage

from fecgbench.dsp.runs import true_runs
from fecgbench.methods.peers.steps.measures import Slope, slope, trimmed_mean, with_envelope
from fecgbench.methods.peers.steps.threshold import Detector
from fecgbench.methods.peers.steps.tracker import track_outward
from fecgbench.values import Floats, Indices, Mask

_SLOPE_SIDE_MS, _SLOPE_GAP_MS = 5, 3
_ENVELOPE_HZ = (0.7, 8)
_DETECTOR = Detector(share=0.35, interval_s=0.45, qt_factor=0.8, follows_rate=False)
_FEWEST_BEATS = 4  # Which give one second difference of the intervals.
_NEAR_USUAL_S = 0.1
_ROUGHNESS_LIMITS_S = (0.4, 0.5, 0.6, 0.7)
_ENOUGH_INTERVALS = 6
_FETAL_INTERVALS_S = (0.35, 0.5)
_WITH_MOTHER_S = 0.1


def fetal_slope(lead: Floats, fs: int) -> Slope:
    return with_envelope(slope(lead, fs, _SLOPE_SIDE_MS, _SLOPE_GAP_MS), fs, _ENVELOPE_HZ)


def detect_fetus(lead: Floats, fs: int) -> Indices:
    """Beats by a threshold, and then again by tracking outward from their steadiest stretch."""
    steepness = fetal_slope(lead, fs)
    beats = _DETECTOR.beats(steepness)
    if len(beats) < _FEWEST_BEATS:
        return beats
    intervals_s = np.diff(beats) / fs
    usual_s = _commonest(intervals_s)
    first, last = steady_stretch(intervals_s, usual_s)
    return track_outward(steepness, beats[first : last + 1], usual_s * fs) if last > first else beats


def steady_stretch(intervals_s: Floats, usual_s: float) -> tuple[int, int]:
    """The first and the last beat of the longest smooth run of intervals near the usual one."""
    near = np.abs(intervals_s - usual_s) < _NEAR_USUAL_S
    changes_s = np.pad(np.abs(np.diff(intervals_s)), (1, 0), mode="edge")
    roughness_s = ndimage.convolve1d(changes_s, np.ones(5), mode="nearest")
    for limit_s in _ROUGHNESS_LIMITS_S:
        first, last = _longest_run(near & (roughness_s < limit_s))
        if last - first >= _ENOUGH_INTERVALS:
            break
    if first == last and near.any():
        return _longest_run(near & (roughness_s == roughness_s[near].min()))
    return first, last


def implausibility(beats: Indices, maternal_beats: Indices, fs: int) -> float:
    """Low for beats that are regular, at a fetal rate, and not the mother's."""
    if len(beats) < _FEWEST_BEATS:
        return np.inf
    intervals_s = np.diff(beats) / fs
    roughness = sum(trimmed_mean(np.abs(np.diff(intervals_s, order)), 0, 5) for order in (1, 2))
    median_s, (shortest_s, longest_s) = float(np.median(intervals_s)), _FETAL_INTERVALS_S
    unlikely_rate = 0.3 * max(0, shortest_s - median_s) + 0.05 * max(0, median_s - longest_s)
    reach = _WITH_MOTHER_S * fs
    first, last = np.searchsorted(beats, [maternal_beats - reach, maternal_beats + reach])
    shared = int(np.count_nonzero(last > first))
    apart = max(0, len(beats) - shared) + len(maternal_beats) - shared
    return float(roughness + unlikely_rate + 0.05 * shared / (0.05 * shared + apart))


def _commonest(intervals_s: Floats) -> float:
    """The centre of the fullest of ten bins over the central 90 %."""
    outer = len(intervals_s) // 20
    central = np.sort(intervals_s)[outer : len(intervals_s) - outer]
    if central[0] == central[-1]:
        return float(central[0])
    counts, edges = np.histogram(central, 10)
    return float(edges[counts.argmax() :][:2].mean())


def _longest_run(good: Mask) -> tuple[int, int]:
    return max(true_runs(good), key=lambda run: run[1] - run[0], default=(0, 0))
