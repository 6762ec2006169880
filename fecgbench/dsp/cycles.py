"""Cutting a signal into cardiac cycles, and stitching cycles into a signal. Beats are sorted and distinct."""

import math
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats, Indices

_SHARE_BEFORE_BEAT = 3 / 8  # Room for the P wave; the rest holds the T wave.
_INTERVAL_QUANTILE = 0.95  # Long enough for nearly every cycle, yet not set by one missed beat.


def cycle_span(beats: Indices) -> tuple[int, int]:
    """The samples that a cycle takes before its beat, and from its beat on. Needs two beats."""
    width = round(float(np.quantile(np.diff(beats), _INTERVAL_QUANTILE)))
    return math.ceil(_SHARE_BEFORE_BEAT * width), math.ceil((1 - _SHARE_BEFORE_BEAT) * width) + 1


def cut(signals: Floats, beats: Indices, before: int, after: int) -> Floats:
    """`signals[..., beat - before : beat + after]` for each beat, as (…, beats, samples). Zero outside."""
    padded = np.zeros((*signals.shape[:-1], before + signals.shape[-1] + after), signals.dtype)
    padded[..., before : before + signals.shape[-1]] = signals
    return np.ascontiguousarray(sliding_window_view(padded, before + after, axis=-1)[..., beats, :])


def cut_whole(signal: Floats, beats: Indices, before: int, after: int) -> Floats:
    """As `cut`, for one lead, with the mean cycle standing in for what lies beyond the signal's ends."""
    cycles = cut(signal, beats, before, after)
    typical = cycles.mean(axis=0)
    for index in np.flatnonzero((beats < before) | (beats + after > len(signal))):
        samples = beats[index] + np.arange(-before, after)
        outside = (samples < 0) | (samples >= len(signal))
        cycles[index, outside] = typical[outside]
    return cycles


def median_cycle(cycles: Floats) -> Floats:
    """The median over the beats of (…, beats, samples). Sorting is several times faster than `np.median`."""
    count = cycles.shape[-2]
    ordered = np.sort(cycles, axis=-2)
    return np.asarray((ordered[..., (count - 1) // 2, :] + ordered[..., count // 2, :]) / 2)


def stitch(cycles: Floats, beats: Indices, before: int, length: int) -> Floats:
    """One lead from its beats × samples cycles: cross-faded where they overlap, zero where there is none."""
    return _cross_fade(np.ascontiguousarray(cycles), beats - before, length)


def rebuild(signal: Floats, beats: Indices, denoise: Callable[[Floats], Floats]) -> Floats:
    """The part of one lead that repeats with the beats: cut it, denoise the cycles, stitch them."""
    if len(beats) < 2:
        return np.zeros_like(signal)
    before, after = cycle_span(beats)
    return stitch(denoise(cut_whole(signal, beats, before, after)), beats, before, len(signal))


@kernel
def _cross_fade(cycles: Floats, starts: Indices, length: int) -> Floats:
    width = cycles.shape[1]
    stitched = np.zeros(length, cycles.dtype)
    for index, start in enumerate(starts):
        overlap = max(0, starts[index - 1] + width - start) if index else 0
        # A premature beat overlaps much of the cycle before it. Fading only in the middle of the
        # overlap, over at most a quarter of a cycle, keeps both QRS complexes whole.
        fade = min(overlap, width // 4)
        skip = (overlap - fade) // 2
        for k in range(max(skip, -start), min(skip + fade, length - start)):
            rise = (k - skip + 1) / (fade + 1)
            stitched[start + k] += rise * rise * (3 - 2 * rise) * (cycles[index, k] - stitched[start + k])
        first, last = max(skip + fade, -start), min(width, length - start)
        if first < last:
            stitched[start + first : start + last] = cycles[index, first:last]
    return stitched
