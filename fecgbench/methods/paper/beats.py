"""The paper's tools for finding beats: the de-shape transform, beat tracking, bSQI and fusion."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage, signal

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import align_beats, cut, sorted_median
from fecgbench.dsp.decimation import filter_every
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.values import Floats, Indices

# Beats that follow a known rate curve, by dynamic programming (Ellis 2007).


def track_beats(lead: Floats, periods: Floats, penalty: float) -> tuple[Indices, int]:
    """Find the beats that best combine tall samples with the expected intervals.

    Parameters
    ----------
    lead : array, shape (samples,)
    periods : array, shape (samples,)
        The expected interval at each sample, in samples.
    penalty : float
        The beats maximise the sum of their samples, less this times log²(interval / period) for each.

    Returns
    -------
    beats : array of int
        The sample indices, for the polarity that gives the taller beats.
    polarity : int
        1 if they point up, and -1 if down.
    """
    lead, periods = lead.astype(float), np.ascontiguousarray(periods, dtype=float)
    logs, log_periods = np.log(np.arange(int(2 * periods.max()) + 2) + 1e-9), np.log(periods)
    scores = np.full((2, len(lead) + len(logs)), -np.inf)  # A row for each polarity.
    scores[:, : int(periods[0]) + 1] = 0  # The first beat falls within the first period.
    _score_paths(lead, periods, log_periods, logs, float(penalty), scores[0], scores[1])

    def best_path(scores: Floats) -> Indices:
        tail = max(0, len(lead) - int(periods[-1]) - 1)
        beats = np.empty(len(lead), np.int64)
        beats[0] = tail + scores[tail : len(lead)].argmax()
        return beats[_trace_back(scores, periods, log_periods, logs, float(penalty), beats) - 1 :: -1]

    upward, downward = best_path(scores[0]), best_path(scores[1])
    return (upward, 1) if sorted_median(lead[upward]) >= -sorted_median(lead[downward]) else (downward, -1)


def nearest_peaks(lead: Floats, beats: Indices, reach: int) -> Indices:
    """Each beat moved to the largest sample within `reach`."""
    moved = beats + cut(lead, beats, reach, reach + 1).argmax(axis=1) - reach
    return np.unique(moved.clip(0, len(lead) - 1))


@kernel
def _score_paths(
    lead: Floats, periods: Floats, log_periods: Floats, logs: Floats, penalty: float, up: Floats, down: Floats
) -> None:
    """Fill in the score of the best path that ends at each sample, for upward and for downward beats."""
    # Each sample offers its score to those that may follow it. Unlike a search backward, this vectorises.
    for sample in range(len(lead)):
        up[sample] += lead[sample]
        down[sample] -= lead[sample]
        up_score, down_score, log_period = up[sample], down[sample], log_periods[sample]
        first, last = int(periods[sample] / 2), int(2 * periods[sample])
        later_up, later_down, log_intervals = up[sample + first :], down[sample + first :], logs[first:]
        for k in range(last - first):
            cost = penalty * (log_intervals[k] - log_period) * (log_intervals[k] - log_period)
            later_up[k] = up_score - cost if up_score - cost > later_up[k] else later_up[k]
            later_down[k] = down_score - cost if down_score - cost > later_down[k] else later_down[k]


@kernel
def _trace_back(
    scores: Floats, periods: Floats, log_periods: Floats, logs: Floats, penalty: float, beats: Indices
) -> int:
    """From the last beat in `beats[0]`, fill in those before it, latest first. Return how many there are."""
    for count in range(1, len(beats)):
        beat, previous = beats[count - 1], -1
        best = 0.0 if beat <= int(periods[0]) else -np.inf
        for sample in range(max(0, beat - len(logs) + 1), beat):
            period = periods[sample]
            if scores[sample] > best and int(period / 2) <= beat - sample < int(2 * period):
                log_ratio = logs[beat - sample] - log_periods[sample]
                offer = scores[sample] - penalty * log_ratio * log_ratio
                if offer > best:
                    best, previous = offer, sample
        if previous < 0:
            return count
        beats[count] = previous
    return len(beats)


# bSQI: a lead is good where two detectors of different kinds agree. All at the working rate.

_QRS_BAND_HZ = (20, 60)  # Above most of the mother's leftovers and of movement.
_STEP_MS = 4
_FILTER_MS = 120
_QRS_MS = 28
_REFRACTORY_MS = 250
_PEAK_QUANTILE = 0.98  # A fetal QRS reaches this quantile of the energy in its stretch.
_THRESHOLD = 0.3  # A peak counts if it reaches this share of that quantile.
_STRETCH_MS = 15_000
_AGREEMENT_MS = 50


def bsqi(lead: Floats, beats: Indices) -> float:
    """Return how well the beats agree with those of an energy detector, from 0 to 1."""
    return agreement(beats, energy_beats(lead))


def agreement(beats: Indices, others: Indices) -> float:
    """The F1 score, from 0 to 1, between two sorted series whose own beats lie well apart."""
    first, last = np.searchsorted(beats, [others - _AGREEMENT_MS, others + _AGREEMENT_MS + 1])
    return 2 * int((last > first).sum()) / max(1, len(beats) + len(others))


def energy_beats(lead: Floats) -> Indices:
    """Fetal beats by a threshold on the energy of the slope, after Pan and Tompkins. Knows no rhythm."""
    energy = ndimage.uniform_filter1d(filter_every(lead, _slope_taps(), _STEP_MS) ** 2, _QRS_MS // _STEP_MS)
    stretches = np.array_split(energy, max(1, round(len(lead) / _STRETCH_MS)))
    for stretch in stretches:
        rank = int(_PEAK_QUANTILE * len(stretch))
        stretch[stretch < _THRESHOLD * np.partition(stretch, rank)[rank]] = 0
    peaks: Indices = signal.find_peaks(energy, distance=_REFRACTORY_MS // _STEP_MS)[0]
    return peaks * _STEP_MS


@cache
def _slope_taps() -> Floats:
    return np.asarray(
        np.gradient(signal.firwin(_FILTER_MS + 1, _QRS_BAND_HZ, pass_zero=False, fs=WORKING_FS))
    )


# A heart's rate over time, from the de-shape short-time Fourier transform (Lin, Su and Wu 2018).

DESHAPE_FS = 100
HOP = 20
"""Samples between frames; frame k is centred on sample k × HOP."""

_FFT_SIZE = 512  # Holds 5 s. The flat-top window's lobe is ten bins wide, so they interpolate well.
_RATE_STEP_HZ = 0.02
_CEPSTRUM_POWER = 0.3
_FLOOR = 3e-4  # As a share of the map's mean. It bounds the cost of a frame in which the rhythm is lost.
_LONGEST_MOVE = 6  # Bins a frame: 36 bpm a second.
_TINY = 1e-30


def rate_grid(low_hz: float, high_hz: float) -> Floats:
    return np.arange(round(low_hz / _RATE_STEP_HZ), round(high_hz / _RATE_STEP_HZ) + 1) * _RATE_STEP_HZ


def deshape(lead: Floats, window_s: float, rates_hz: Floats) -> Floats:
    """Compute how strongly each heart rate is present over time, without its harmonics.

    The spectrum peaks at multiples of the heart rate, the cepstrum at its fractions, and both at the rate.
    So the result is the spectrum at each rate times the cepstrum at its period.

    Parameters
    ----------
    lead : array, shape (samples,)
        At `DESHAPE_FS`.
    window_s : float
        The length of a frame, at most 5 s.
    rates_hz : array, shape (rates,)

    Returns
    -------
    array, shape (frames, rates)
    """
    width = round(window_s * DESHAPE_FS)
    frames = sliding_window_view(np.pad(lead.astype(np.float32), width // 2), width)[: len(lead) : HOP]
    tapered = np.zeros((len(frames), _FFT_SIZE), np.float32)
    np.multiply(frames - frames.mean(axis=1, keepdims=True), _window(width), out=tapered[:, :width])
    spectrum = np.abs(fft.rfft(tapered))
    compressed = np.exp(_CEPSTRUM_POWER * np.log(spectrum + _TINY))
    to_rates, to_periods = _bases(tuple(rates_hz.tolist()))
    return np.asarray((spectrum[:, : len(to_rates)] @ to_rates) * np.maximum(compressed @ to_periods, 0))


def ridge(strengths: Floats, penalty: float) -> Indices:
    """The column in each frame of the strongest path, which pays `penalty` × (columns moved)² a frame."""
    costs = -np.log(strengths / (strengths.mean() + _TINY) + _FLOOR)
    reach = _LONGEST_MOVE
    totals = np.full((len(costs), costs.shape[1] + 2 * reach), np.inf)  # No path enters the margins.
    totals[:, reach:-reach] = costs
    moves, path = float(penalty) * np.arange(-reach, reach + 1) ** 2, np.empty(len(costs), np.int64)
    _cheapest_path(totals, moves, path)
    return path


@cache
def _window(width: int) -> Floats:
    return np.asarray(signal.get_window("flattop", width), dtype=np.float32)


@cache
def _bases(rates_hz: tuple[float, ...]) -> tuple[Floats, Floats]:
    """Matrices that interpolate a spectrum at these rates, and invert an even one at their periods."""
    bins_hz = fft.rfftfreq(_FFT_SIZE, 1 / DESHAPE_FS)
    low_bins_hz = bins_hz[bins_hz < max(rates_hz) + bins_hz[1]]
    to_rates = np.maximum(1 - np.abs(np.subtract.outer(low_bins_hz, rates_hz)) / bins_hz[1], 0)
    to_periods = np.cos(2 * np.pi * np.divide.outer(bins_hz, rates_hz)) / _FFT_SIZE
    to_periods[1:-1] *= 2
    return to_rates.astype(np.float32), to_periods.astype(np.float32)


@kernel
def _cheapest_path(totals: Floats, moves: Floats, path: Indices) -> None:
    """Add to each cost in `totals` that of the cheapest way there, and then trace the path back."""
    frames, columns = len(totals), totals.shape[1] - 2 * _LONGEST_MOVE
    for frame in range(1, frames):
        previous, row = totals[frame - 1], totals[frame, _LONGEST_MOVE:]
        for column in range(columns):
            best = np.inf
            for move in range(2 * _LONGEST_MOVE + 1):
                total = previous[column + move] + moves[move]
                best = total if total < best else best
            row[column] += best

    best = np.inf
    for column in range(columns):
        if column == 0 or totals[-1, column + _LONGEST_MOVE] < best:
            best, path[-1] = totals[-1, column + _LONGEST_MOVE], column
    for frame in range(frames - 2, -1, -1):
        best, path[frame] = np.inf, path[frame + 1]
        for move in range(2 * _LONGEST_MOVE + 1):
            total = totals[frame, path[frame + 1] + move] + moves[move]
            if total < best:
                best, path[frame] = total, path[frame + 1] + move - _LONGEST_MOVE


# One series of maternal beats from those of many combinations, at the working rate.

_SAME_BEAT_MS = 30
_LEAST_SHARE_KEPT = 0.9  # Below this the voters disagree about which wave, or which heart, they mark.
_QRS_HALF_WIDTH_MS = 50
_ALIGNMENT_REACH_MS = 48  # From an R peak to its Q or S peak, where a voter may have put its mark.


def fuse_beats(series: Sequence[Indices], voters: int) -> Indices:
    """The beats that a majority of the steadiest series mark; failing that, the steadiest series."""
    steadiest = sorted(series, key=_variability)[:voters]
    marks = np.sort(np.concatenate(steadiest))
    starts = np.flatnonzero(np.diff(marks, prepend=-np.inf) > _SAME_BEAT_MS)
    votes = np.diff(starts, append=len(marks))
    fused = marks[(starts + votes // 2)[2 * votes > len(steadiest)]]
    return fused if len(fused) >= _LEAST_SHARE_KEPT * len(steadiest[0]) else steadiest[0]


def align_complexes(leads: Floats, beats: Indices) -> Indices:
    """Move each maternal beat to where all leads together best match their median QRS complex."""
    return align_beats(leads, beats, _QRS_HALF_WIDTH_MS, _ALIGNMENT_REACH_MS)


def _variability(beats: Indices) -> float:
    """RMSSD as a share of the mean interval. In milliseconds it would favour the faster heart, the fetus."""
    if len(beats) < 3:
        return np.inf
    return float(np.sqrt(np.mean(np.diff(beats, 2) ** 2)) / np.diff(beats).mean())
