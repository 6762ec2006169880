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


def sorted_median(values: Floats, axis: int = -1) -> Floats:
    """Return the median of values that hold no NaN. Sorting is several times faster than `np.median`."""
    count, ordered = values.shape[axis], np.sort(values, axis=axis)
    return np.asarray((ordered.take((count - 1) // 2, axis) + ordered.take(count // 2, axis)) / 2)


def median_cycle(cycles: Floats) -> Floats:
    """Return the median over the beats of (…, beats, samples)."""
    return sorted_median(cycles, axis=-2)


def mean_cycle(cycles: Floats, weights: Floats, prior_weight: float = 1e-9) -> Floats:
    """Return the weighted mean over the beats of (…, beats, samples).

    `weights` is beats × samples, or has the shape of `cycles`. Where they sum to little more than
    `prior_weight`, the mean shrinks towards zero.
    """
    return np.asarray(np.einsum("...bt,...bt->...t", cycles, weights) / (weights.sum(axis=-2) + prior_weight))


def shifted_products(cycles: Floats, template: Floats) -> Floats:
    """Slide a shorter template along each cycle, and return their dot product at each shift.

    From (…, beats, samples) and (…, width) to (…, beats, samples - width + 1).
    """
    width = template.shape[-1]
    shifts = cycles.shape[-1] - width + 1
    shifted = np.zeros((*template.shape[:-1], shifts, cycles.shape[-1]), template.dtype)
    for shift in range(shifts):
        shifted[..., shift, shift : shift + width] = template
    return np.asarray(cycles @ shifted.swapaxes(-1, -2))


def align_beats(leads: Floats, beats: Indices, half_width: int, reach: int) -> Indices:
    """Move each beat by at most `reach` samples, to where the leads best match their median complex.

    `leads` is channels × samples, and the complex spans `half_width` samples to each side of a beat.
    A noisy lead counts for less, whatever its unit. Beats that land on one sample become one.
    """
    around = cut(leads, beats, half_width + reach, half_width + reach)
    complexes = around[..., reach:-reach]
    templates = median_cycle(complexes)
    noise = np.abs(complexes - templates[:, None]).mean(axis=(1, 2)) + 1e-6 * np.abs(templates).max() + 1e-15
    matches = shifted_products(around, templates / noise[:, None] ** 2).sum(axis=0)
    return np.unique((beats + matches.argmax(axis=1) - reach).clip(0, leads.shape[1] - 1))


def stitch(cycles: Floats, beats: Indices, before: int, length: int) -> Floats:
    """One lead from its beats × samples cycles: cross-faded where they overlap, zero where there is none."""
    stitched = np.zeros(length, cycles.dtype)
    _cross_fade(np.require(cycles, requirements=["C", "W"]), beats - before, stitched)
    return stitched


def rebuild(signal: Floats, beats: Indices, denoise: Callable[[Floats], Floats]) -> Floats:
    """Return the part of one lead that repeats with the beats: cut it, denoise the cycles, stitch them.

    Parameters
    ----------
    signal : array, shape (samples,)
    beats : array of int
        Sample indices, sorted and distinct. With fewer than two, the result is zero.
    denoise : callable
        From an array of beats × samples to its estimate, of the same shape.

    Returns
    -------
    array, shape (samples,)
        In the unit and the precision of the denoised cycles.
    """
    if len(beats) < 2:
        return np.zeros_like(signal)
    before, after = cycle_span(beats)
    return stitch(denoise(cut_whole(signal, beats, before, after)), beats, before, len(signal))


def paste_median_cycle(signal: Floats, beats: Indices) -> Floats:
    """Return one lead's median cycle, repeated at every beat."""
    return rebuild(signal, beats, lambda cycles: np.broadcast_to(median_cycle(cycles), cycles.shape))


@kernel
def _cross_fade(cycles: Floats, starts: Indices, stitched: Floats) -> None:
    width, length = cycles.shape[1], len(stitched)
    for index in range(len(starts)):
        start = starts[index]
        overlap = max(0, starts[index - 1] + width - start) if index else 0
        # A premature beat overlaps much of the cycle before it. Fading only in the middle of the
        # overlap, over at most a quarter of a cycle, keeps both QRS complexes whole.
        fade = min(overlap, width // 4)
        skip = (overlap - fade) // 2
        for k in range(max(skip, -start), min(skip + fade, length - start)):
            rise = (k - skip + 1) / (fade + 1)
            stitched[start + k] += rise * rise * (3 - 2 * rise) * (cycles[index, k] - stitched[start + k])
        first = max(skip + fade, -start)
        rest, target = cycles[index, first:], stitched[start + first :]
        for k in range(min(len(rest), len(target))):
            target[k] = rest[k]
