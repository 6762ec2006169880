"""Mend the faults of electrodes and recorders, in one lead at a time, before any method sees it.

Each fault is far beyond what a heart does, so a sound lead is left exactly as it is.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

from fecgbench.methods.separation import ArtefactWarning, warn_caller
from fecgbench.values import Floats, Indices

# How steep a lead usually is, which is the yardstick for its faults.

_FRAME_S = 0.04
_FRAMES = 40  # A window of 1.6 s holds a beat of nearly any heart.


class Steepness(NamedTuple):
    """Steps from one sample to the next, for each window."""

    top: Floats
    """The largest, which is that of a QRS complex."""
    floor: Floats
    """The largest in a quiet frame, which is that of the noise."""
    window: int
    """In samples. The last window also stands for what is left over."""


def steepness(lead: Floats, fs: float) -> Steepness:
    frame = round(_FRAME_S * fs)
    steps = np.diff(lead)
    frames = np.maximum.reduceat(np.abs(steps, out=steps), np.arange(0, len(steps), frame))
    whole = len(frames) // _FRAMES * _FRAMES
    ranked = np.sort(frames[:whole].reshape(-1, _FRAMES))
    ranked[-1, -1] = frames[whole - _FRAMES :].max()
    return Steepness(ranked[:, -1], ranked[:, _FRAMES // 4], frame * _FRAMES)


# A step in an amplifier's gain, which unlike noise or a change of rhythm scales beats and noise alike.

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


# Wild samples, wild runs and electrode pops: each begins with a jump far steeper than any QRS complex.

# Steps, in times the steepest of a usual QRS complex. Ectopic beats stay below 8.
_FLANK = 2.0  # Beside a wild step, such a one is still part of the jump.
_WILD = 20.0
_WILD_IF_GRADUAL = 100.0  # What rises through the recorder's filters may be the patient's own.
_WILD_AT_START = 250.0  # Those filters start from zero, and settle with a jump that does no harm.
_ABRUPT_S = 0.004
_NEIGHBOURS = 5  # Windows on each side.
_EDGE_S = 0.02  # Steep steps closer than this are one jump.
_LONGEST_RUN_S = 2.0
_DECAY_S = 2.0
_DECAY_TIMES_S = np.array([0.02, 0.05, 0.12, 0.3, 0.8])
_BACK = 0.1  # A lead has come back if it returns to within this share of the jump's height.


def mend_jumps(lead: Floats, fs: float, steep: Steepness) -> list[int]:
    """Bridge wild stretches and take out pops, in place. Returns the sample at which each began."""
    if steep.top.max() <= _WILD * steep.top.min():
        return []
    edges = _edges(lead, fs, steep)
    starts: list[int] = []
    mended_to = 0
    for index, (start, stop) in enumerate(edges):
        if stop <= mended_to:
            continue
        starts.append(int(start))
        mended_to = _way_back(lead, edges[index:], fs) or stop
        following = edges[edges[:, 0] >= mended_to, 0]
        if start == 0 or mended_to == len(lead) - 1:  # One side is unknown, so the other is held.
            lead[start : mended_to + 1] = lead[start or mended_to]
            continue
        if not _is_back(lead, start, stop, mended_to):
            _remove_pop(lead, start, stop, following[0] + 1 if len(following) else len(lead), fs)
        lead[start : mended_to + 1] = np.linspace(lead[start], lead[mended_to], mended_to + 1 - start)
    return starts


def _usual_top(top: Floats) -> Floats:
    """For each window, that of the steeper side, so that a lead which comes alive is not wild."""
    sides = np.sort(sliding_window_view(np.pad(top, _NEIGHBOURS, "reflect"), _NEIGHBOURS))[
        :, _NEIGHBOURS // 2
    ]
    overall = np.sort(top)[(len(top) - 1) // 2]
    return np.asarray(np.maximum(np.maximum(sides[: len(top)], sides[-len(top) :]), overall))


def _edges(lead: Floats, fs: float, steep: Steepness) -> Indices:
    """Jumps × 2: the last sample before each jump, and the first after it."""
    usual = _usual_top(steep.top)
    if (steep.top <= _WILD * usual).all():
        return np.zeros((0, 2), np.int64)
    steps = np.abs(np.diff(lead))
    limits = usual[np.minimum(np.arange(len(steps)) // steep.window, len(usual) - 1)]
    flanks = np.flatnonzero(steps > _FLANK * limits)
    groups = np.split(flanks, np.flatnonzero(np.diff(flanks) > _EDGE_S * fs) + 1)
    return np.array(
        [(at[0], at[-1] + 1) for at in groups if _is_wild(at / fs, steps[at], limits[at])], np.int64
    ).reshape(-1, 2)


def _is_wild(times_s: Floats, steps: Floats, usual: Floats) -> bool:
    least = np.where(times_s - times_s[0] < _ABRUPT_S, _WILD, _WILD_IF_GRADUAL)
    return bool((steps > np.where(times_s < _ABRUPT_S, _WILD_AT_START, least) * usual).any())


def _is_back(lead: Floats, start: int, stop: int, end: int) -> bool:
    return bool(abs(lead[end] - lead[start]) <= _BACK * np.ptp(lead[start : stop + 1]))


def _way_back(lead: Floats, edges: Indices, fs: float) -> int | None:
    """Where the lead jumps back to the level that it left at the first edge, if it soon does."""
    start, stop = edges[0]
    soon = edges[edges[:, 0] <= start + _LONGEST_RUN_S * fs, 1]
    return next((int(end) for end in soon if _is_back(lead, start, stop, end)), None)


def _remove_pop(lead: Floats, start: int, stop: int, next_jump: int, fs: float) -> None:
    """Subtract a step and its decay. What is left of a slow decay goes on as baseline wander."""
    tail = lead[stop : min(next_jump, stop + round(_DECAY_S * fs))]
    decays = np.exp(-np.arange(len(tail))[:, None] / (fs * _DECAY_TIMES_S))
    basis = np.column_stack([np.ones(len(tail)), decays])
    pop = basis @ np.linalg.lstsq(basis, tail - lead[start], rcond=1e-6)[0]
    tail -= pop
    lead[stop + len(tail) :] -= pop[-1]


# Hum at other frequencies than the mains', such as a railway's. Each method deals with the mains itself.

_ALONE = 8.0  # Times the power of any line nearby. A steady heart's lines each have the next beside them.
_RANGE_HZ = (8, 125)  # Above a flutter's rate, and up to where a fetal QRS complex ends.
_SEGMENT_S, _SEGMENT_EVERY_S = 4, 20  # A tone lasts, so a part of the lead shows it.
_OWN_HZ, _NEARBY_HZ = 0.8, 6.0  # The second reaches the next harmonic of any heart.
_LEAST_SHARE = 0.05  # A tone with a smaller share of the band's power does no harm.
_MAINS_HZ, _MAINS_REACH_HZ = np.array([50, 60]), 1.5
_FOLLOW_S = 0.5  # The Gaussian that follows a tone's size and phase. It allows a drift of 0.1 Hz.


def mend_tones(lead: Floats, fs: float) -> list[float]:
    """Subtract strong tones, in place. Returns their frequencies."""
    tones_hz = _tones_hz(lead, fs)
    for hertz in tones_hz:
        carrier = np.exp(2j * np.pi * hertz / fs * np.arange(len(lead)))
        for _ in range(2):  # The second round takes what a drift made the first one miss.
            beating = (lead - _smooth(lead, fs / hertz)) * carrier.conj()
            lead -= 2 * (_smooth(beating, _FOLLOW_S * fs) * carrier).real
    return tones_hz


def _smooth(values: Floats, deviation: float) -> Floats:
    """Three moving means, which come close to a Gaussian."""
    for _ in range(3):
        values = ndimage.uniform_filter1d(values, 2 * round(deviation) + 1)
    return values


def _tones_hz(lead: Floats, fs: float) -> list[float]:
    size = fft.prev_fast_len(round(_SEGMENT_S * fs), real=True)
    starts = np.linspace(0, len(lead) - size - 1, 2 + int(len(lead) / (_SEGMENT_EVERY_S * fs))).astype(int)
    steps = np.array([np.diff(lead[start : start + size + 1]) for start in starts])  # Free of the baseline.
    steps /= max(steps.max(), -steps.min()) or 1
    bins_hz = np.arange(1, min(_RANGE_HZ[1] / fs, 0.5) * size) * fs / size
    spectra = fft.rfft(steps.astype(np.float32) * _window(size))[:, 1 : len(bins_hz) + 1]
    power = (np.abs(spectra) ** 2).sum(axis=0) / np.sin(np.pi * bins_hz / fs) ** 2
    in_range = power * (bins_hz > _RANGE_HZ[0])
    tones_hz = []
    for line in np.flatnonzero(in_range > _LEAST_SHARE * in_range.sum()):
        distance_hz = np.abs(bins_hz - bins_hz[line])
        own = distance_hz < _OWN_HZ
        nearby = ~own & (distance_hz < _NEARBY_HZ) & (bins_hz > _RANGE_HZ[0] / 2)
        hertz = float(np.average(bins_hz[own], weights=power[own]))
        if power[line] >= max(power[own].max(), _ALONE * power[nearby].max()) and not _is_mains(hertz):
            tones_hz.append(hertz)
    return tones_hz


@cache
def _window(size: int) -> Floats:
    return np.hanning(size).astype(np.float32)


def _is_mains(hertz: float) -> bool:
    return bool((np.abs(hertz - np.outer([1, 2], _MAINS_HZ)) < _MAINS_REACH_HZ).any())


# Every kind of fault in turn, and a warning that says what was mended and where.


def mend(leads: Floats, fs: float, channels: Indices) -> None:
    """Mend leads without gaps, in place. `channels` are their places in the caller's array."""
    faults = defaultdict(list)
    for channel, lead in zip(channels, leads, strict=True):
        for what, samples in _mend_lead(lead, fs).items():
            faults[what, tuple(round(sample / fs, 1) for sample in samples)].append(int(channel))
    for (what, times_s), faulty in faults.items():
        warn_caller(ArtefactWarning(what, tuple(faulty), times_s))


def _mend_lead(lead: Floats, fs: float) -> dict[str, list[int]]:
    """The faults that it had, each with the samples at which it did."""
    faults = {}
    steep = steepness(lead, fs)
    if jumps := mend_jumps(lead, fs, steep):
        faults["wild samples or electrode pops"] = jumps
        steep = steepness(lead, fs)
    if steps := mend_gain(lead, fs, steep):
        faults["a step in gain"] = steps
    return faults | {f"a hum of {hertz:.1f} Hz": [] for hertz in mend_tones(lead, fs)}
