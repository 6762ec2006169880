"""A heart's rate over time, from the de-shape short-time Fourier transform (Lin, Su and Wu 2018)."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, signal

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats, Indices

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
