"""A step in an amplifier's gain, which unlike noise or a change of rhythm scales beats and noise alike."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from fecgbench.methods.artefacts.steepness import Steepness, steepness
from fecgbench.values import Floats

_LEAST_STEP = np.log(2.5)
_SIDE = 5  # Windows that each gain must last, which is longer than most bursts of noise.
_ALIKE = 0.35  # The beats and the noise must show the same step, within this share of its logarithm.
_PEAKY = np.log(4)  # Top over floor. Noise alone stays below this, and says nothing of the gain.
_STEADY = np.log(1.5)  # Beats keep their size to within this, and spikes of noise do not.
_MEASURED_OVER = 10  # Windows on each side.


def mend_gain(lead: Floats, fs: float, steep: Steepness) -> list[int]:
    """Bring the lead to the gain that it has for longest, in place. Returns the sample of each step."""
    if len(steep.floor) < 2 * _SIDE or not (np.abs(_change(steep.floor)) > _LEAST_STEP).any():
        return []
    beats = steepness(_without_mains(lead, fs), fs)
    windows = _step_windows(beats, steep.floor)
    if not windows:
        return []
    bounds = [0, *windows, len(steep.top)]
    gains, samples = [1.0], []
    for first, window, last in sliding_window_view(bounds, 3):
        sides = (
            slice(max(first, window - _MEASURED_OVER), window),
            slice(window, min(last, window + _MEASURED_OVER)),
        )
        gains.append(gains[-1] * float(np.median(beats.top[sides[1]]) / np.median(beats.top[sides[0]])))
        samples.append(_step_sample(lead, window * steep.window, steep.window))
    lengths = np.diff([0, *samples, len(lead) - 1])
    steps = np.diff(lead) / np.repeat(np.divide(gains, gains[lengths.argmax()]), lengths)
    steps[samples] = 0  # The lead's offset was scaled too.
    lead[1:] = lead[0] + np.cumsum(steps)
    return samples


def _without_mains(lead: Floats, fs: float) -> Floats:
    for hertz in (50, 60):
        lead = ndimage.uniform_filter1d(lead, round(fs / hertz))
    return lead


def _sides(values: Floats) -> tuple[Floats, Floats]:
    """For each border between windows that has room, the sorted logarithms before it and after it."""
    runs = np.sort(sliding_window_view(np.log(values + np.finfo(float).tiny), _SIDE))
    return runs[:-_SIDE], runs[_SIDE:]


def _change(values: Floats) -> Floats:
    before, after = _sides(values)
    return np.asarray(after - before)[:, _SIDE // 2]


def _step_windows(beats: Steepness, noise: Floats) -> list[int]:
    """The first window at each new gain."""
    in_beats, in_noise = _change(beats.top), _change(noise)
    size = np.minimum(np.abs(in_beats), np.abs(in_noise))
    is_step = (size > _LEAST_STEP) & (np.abs(in_beats - in_noise) < _ALIKE * size)
    for crest in _sides(beats.top / (beats.floor + np.finfo(float).tiny + 1e-9 * beats.top)):
        is_step &= crest[:, _SIDE // 2] > _PEAKY
    for tops in _sides(beats.top):
        is_step &= tops[:, -2] - tops[:, 1] < _STEADY
    before, after = _sides(noise)
    is_step &= (after[:, 0] > before[:, -1]) | (before[:, 0] > after[:, -1])
    contrast = np.abs((after - before).sum(axis=1))
    windows: list[int] = []
    for index in sorted(np.flatnonzero(is_step), key=lambda index: -contrast[index]):
        if all(abs(index + _SIDE - other) >= _SIDE for other in windows):
            windows.append(int(index) + _SIDE)
    return sorted(windows)


def _step_sample(lead: Floats, near: int, reach: int) -> int:
    """The change point of the steps' logarithms, in which a QRS complex counts for little."""
    steps = np.abs(np.diff(lead[near - reach : near + reach + 1]))
    sizes = np.log(steps + 0.1 * min(steps[:reach].mean(), steps[reach:].mean()) + np.finfo(float).tiny)
    drift = np.cumsum(sizes - sizes.mean())[:-1]
    before = np.arange(1, len(sizes))
    return near - reach + int(np.argmax(drift**2 / (before * before[::-1] + reach**2 / 100)))
