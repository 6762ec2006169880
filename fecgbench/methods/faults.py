"""Where each channel is unusable, and why, in windows of half a second."""

from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.methods.preparation import MIN_SECONDS
from fecgbench.values import Floats, Mask

if TYPE_CHECKING:  # An edit of the readers then leaves the cached results of `stream` valid.
    from fecgbench.io.source import Source

WINDOW_S = 0.5
_LONG_GAP_S = 0.1  # A longer gap can hide a whole fetal QRS with its surroundings.
_MAX_MISSING_SHARE = 0.8  # Short gaps that take more than this leave no waveform.
_MAX_STUCK_SHARE = 0.25  # Clipped R waves alone take less, and do no harm.
_EDGE_SHARE = 0.04  # This much of a long fault spoils the window in which it begins or ends.
_BEAT_REACH = 2  # A maternal beat lies within so many windows, whatever her rate.
_IDLE_LEVELS = 5.5  # A converter with nothing to convert flickers over a few levels.
_COARSE_LEVELS = 20  # With fewer, a window dwells on its highest and lowest level without being clipped.
_RESTING_SHARE = 0.25  # A lead that holds one value in a larger share of windows does so by its nature.
_RESTLESS_LEVELS = 2.5  # A lead whose usual slope spans fewer can rest on one by chance.
_SLOPE_S = 0.008  # Over this a slope shows the QRS complex more than the converter's noise.
_DROWNED, _FADED = 2, 0.1  # Times the usual QRS slope. Muscle noise and movement stay between the two.
_ECG_CREST = 8  # The steepest slope over the median one is about 1.4 in hum, 5 in noise, and more in an ECG.
_VALUES_PER_READ = 1 << 18  # Few enough to stay in the processor's cache.


class Fault(IntEnum):
    NONE = 0
    MISSING_SAMPLES = 1
    FLAT_SIGNAL = 2
    CLIPPING = 3
    ELECTRODE_LOSS = 4

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True, eq=False)
class Faults:
    kinds: NDArray[np.int8]
    """Channels × windows of Fault."""
    window: int
    """In samples. The last window may be shorter."""

    @property
    def good(self) -> Mask:
        return np.asarray(self.kinds == Fault.NONE)


def find_faults(source: "Source") -> Faults:
    window = round(WINDOW_S * source.fs)
    size = window * max(_VALUES_PER_READ // (window * len(source.channels)), 1)
    pieces = (source.read(start, min(start + size, source.length)) for start in range(0, source.length, size))
    measures = np.concatenate([measure_windows(piece, window) for piece in pieces], axis=2)
    return Faults(classify(measures), window)


def measure_windows(piece: Floats, window: int) -> Floats:
    """From channels × samples to channels × measures × windows, which can be joined along the last axis."""
    return np.array([_measure(row, window) for row in piece])


def classify(measures: Floats) -> NDArray[np.int8]:
    """Channels × windows of Fault. A channel's usual level is that of all the windows given."""
    return np.array([_classify(_Measures(*channel)) for channel in measures], np.int8)


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The start and stop of each run of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


class _Measures(NamedTuple):
    """What is measured in one channel. Each field has a value for each window."""

    gap_share: Floats
    """The share of samples that lie in long gaps."""
    held_share: Floats
    """The share that lie in equally long runs of one value."""
    extreme_share: Floats
    """The share that equal the window's highest or lowest."""
    top: Floats
    bottom: Floats
    smallest_step: Floats
    median_slope: Floats
    steepest_slope: Floats


def _measure(samples: Floats, window: int) -> _Measures:
    windows = np.pad(samples, (0, -len(samples) % window), mode="symmetric").reshape(-1, window)
    top, bottom = np.fmax.reduce(windows, axis=1), np.fmin.reduce(windows, axis=1)
    steps = np.abs(np.diff(windows))
    missing = np.isnan(windows)
    bridged = bridge_gaps(windows.ravel()).reshape(windows.shape) if missing.any() else windows
    lag = max(round(window * _SLOPE_S / WINDOW_S), 1)
    slopes = np.abs(bridged[:, lag:] - bridged[:, :-lag])
    slopes.sort()  # Several times faster than `np.median`.
    return _Measures(
        gap_share=np.where(missing.mean(axis=1) > _MAX_MISSING_SHARE, 1, _share_in_long_runs(missing)),
        held_share=_share_in_long_runs(steps == 0),
        extreme_share=((windows == top[:, None]) | (windows == bottom[:, None])).mean(axis=1),
        top=top,
        bottom=bottom,
        smallest_step=np.where(steps > 0, steps, np.inf).min(axis=1),
        median_slope=slopes[:, [(slopes.shape[1] - 1) // 2, slopes.shape[1] // 2]].mean(axis=1),
        steepest_slope=slopes[:, -1].copy(),
    )


def _share_in_long_runs(marked: Mask) -> Floats:
    width = round(marked.shape[1] * _LONG_GAP_S / WINDOW_S)
    if marked.sum(axis=1).max() < width // 2:  # A run may lie across two windows.
        return np.zeros(len(marked))
    long = ndimage.grey_opening(marked.ravel().view(np.uint8), size=width).reshape(marked.shape)
    return np.asarray(long.mean(axis=1))


def _classify(channel: _Measures) -> NDArray[np.int8]:
    """Return each window's fault. If it has two, the one that is tested later names it."""
    levels = np.nan_to_num(channel.top - channel.bottom) / channel.smallest_step.min()
    stuck = channel.extreme_share > _MAX_STUCK_SHARE
    idle = _without_beats(_around(levels) <= _IDLE_LEVELS)
    kinds = np.zeros(len(levels), np.int8)
    dropped = _filled_dropouts(channel)
    kinds[_lost_contact(channel, ~idle & ~dropped)] = Fault.ELECTRODE_LOSS
    kinds[dropped] = Fault.FLAT_SIGNAL
    kinds[_with_edges(stuck & (levels > _COARSE_LEVELS), channel.extreme_share)] = Fault.CLIPPING
    kinds[idle | _with_edges(levels == 0, channel.extreme_share)] = Fault.FLAT_SIGNAL
    if not idle.all():
        at_rail = (channel.top == np.fmax.reduce(channel.top)) | (
            channel.bottom == np.fmin.reduce(channel.bottom)
        )
        kinds[(kinds == Fault.FLAT_SIGNAL) & at_rail] = Fault.CLIPPING
    kinds[channel.gap_share > _EDGE_SHARE] = Fault.MISSING_SAMPLES
    return kinds


def _filled_dropouts(channel: _Measures) -> Mask:
    """Where a recorder wrote zeros, or its last value. A coarse or noiseless lead rests as long anyway."""
    is_held = channel.held_share > _EDGE_SHARE
    if not 0 < is_held.mean() < _RESTING_SHARE:
        return np.zeros(len(is_held), bool)
    return np.asarray(
        is_held & (np.median(channel.median_slope) > _RESTLESS_LEVELS * channel.smallest_step.min())
    )


def _with_edges(faulty: Mask, share: Floats) -> Mask:
    return np.asarray(faulty | (ndimage.binary_dilation(faulty) & (share > _EDGE_SHARE)))


def _around(values: Floats) -> Floats:
    """The largest value within reach of each window, which in an ECG is a maternal beat's."""
    return np.asarray(ndimage.maximum_filter1d(values, 2 * _BEAT_REACH + 1))


def _without_beats(nothing_around: Mask) -> Mask:
    """All the windows that `_around` looked at and found empty."""
    return np.asarray(ndimage.binary_dilation(nothing_around, iterations=_BEAT_REACH))


def _lost_contact(channel: _Measures, varying: Mask) -> Mask:
    """A loose electrode gives hum or noise that drowns the lead's QRS, or a whisper without one."""
    peak = _around(channel.steepest_slope)
    featureless = peak < _ECG_CREST * channel.median_slope
    # A wild sample or the edge of a dropout stands out too, but for less time at a stretch.
    with_ecg: Mask = ndimage.minimum_filter1d(varying & ~featureless, round(MIN_SECONDS / WINDOW_S))
    if not with_ecg.any():
        return np.zeros(len(peak), bool)  # No level to compare with; the verdict deals with noise.
    qrs_slope = np.median(peak[with_ecg])
    loud, quiet = channel.median_slope > _DROWNED * qrs_slope, peak < _FADED * qrs_slope
    return (loud & featureless) | _without_beats(quiet & featureless)


def commonest_fault(kinds: NDArray[np.int8]) -> str:
    counts = np.bincount(kinds.ravel(), minlength=len(Fault))
    counts[Fault.NONE] = 0
    return Fault(int(counts.argmax())).label if counts.any() else "no maternal beats"
