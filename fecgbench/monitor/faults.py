"""Where each channel is unusable, and why, in windows of half a second."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.io.source import Source
from fecgbench.values import Floats, Mask

WINDOW_S = 0.5
_MAX_LOST_SHARE = 0.25  # An eighth of a second, missing or at a rail, can hide a whole fetal QRS.
_EDGE_SHARE = 0.04  # Beside a faulty window, this much of the same fault is where it begins or ends.
_BEAT_WINDOWS = 5  # So many windows hold a maternal beat, whatever her rate.
_OUT_OF_SCALE = 10  # Contractions and movement change a lead's level by less.
_ECG_CREST = 8  # The steepest slope over the median one is about 1.4 in hum, 5 in noise, and more in an ECG.
_VALUES_PER_READ = 1 << 20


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


def find_faults(source: Source) -> Faults:
    window = round(WINDOW_S * source.fs)
    size = window * max(_VALUES_PER_READ // (window * len(source.channels)), 1)
    pieces = (source.read(start, min(start + size, source.length)) for start in range(0, source.length, size))
    measures = np.concatenate([[_measure(row, window) for row in piece] for piece in pieces], axis=2)
    return Faults(np.array([_classify(*channel) for channel in measures], np.int8), window)


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The start and stop of each run of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _measure(samples: Floats, window: int) -> Floats:
    """For each window: the shares missing and at its extremes, its range, its median and steepest slope."""
    short = -len(samples) % window
    windows = np.pad(samples, (0, short), mode="symmetric").reshape(-1, window)
    top, bottom = np.fmax.reduce(windows, axis=1), np.fmin.reduce(windows, axis=1)
    stuck = (windows == top[:, None]) | (windows == bottom[:, None])
    # Slopes are taken over 8 ms, so that they show the QRS complex and not the converter's noise.
    bridged, lag = bridge_gaps(windows.ravel()).reshape(windows.shape), max(window // 62, 1)
    slopes = np.abs(bridged[:, lag:] - bridged[:, :-lag])
    shares = np.isnan(windows).mean(axis=1), stuck.mean(axis=1)
    return np.array([*shares, np.nan_to_num(top - bottom), np.median(slopes, axis=1), slopes.max(axis=1)])


def _classify(
    missing: Floats, stuck: Floats, span: Floats, slope: Floats, steepest: Floats
) -> NDArray[np.int8]:
    kinds = np.zeros(len(span), np.int8)
    varying = span > 0
    if varying.any():
        kinds[_lost_contact(slope, steepest, varying)] = Fault.ELECTRODE_LOSS
        # Between beats, a coarse converter also stays on its highest and lowest level.
        coarse = varying & (span < np.median(span[varying])) & (stuck > _MAX_LOST_SHARE)
        coarse &= _around(steepest) > _ECG_CREST / 2 * steepest
        kinds[_spread(stuck, (stuck > _MAX_LOST_SHARE) & ~coarse)] = Fault.CLIPPING
    beside_flat = ndimage.binary_dilation(~varying) & (stuck > _MAX_LOST_SHARE)
    kinds[~varying | beside_flat] = Fault.FLAT_SIGNAL
    kinds[_spread(missing, missing > _MAX_LOST_SHARE)] = Fault.MISSING_SAMPLES
    return kinds


def _spread(share: Floats, faulty: Mask) -> Mask:
    return np.asarray(ndimage.binary_dilation(faulty) & (share > _EDGE_SHARE))


def _around(values: Floats) -> Floats:
    return np.asarray(ndimage.maximum_filter1d(values, _BEAT_WINDOWS))


def _lost_contact(slope: Floats, steepest: Floats, varying: Mask) -> Mask:
    """A loose electrode gives hum or noise far above the lead's level, or almost nothing, and no QRS."""
    peak = _around(steepest)
    featureless = peak < _ECG_CREST * slope
    with_ecg = varying & ~featureless
    if with_ecg.sum() < 2 * _BEAT_WINDOWS:
        return np.zeros(len(slope), bool)  # No level to compare with; the verdict deals with noise.
    loud = slope > _OUT_OF_SCALE * max(np.median(slope[with_ecg]), np.median(peak[with_ecg]) / 100)
    quiet = peak < np.median(peak[with_ecg]) / _OUT_OF_SCALE
    # Looking around for a beat has cost a quiet stretch its ends.
    widened = ndimage.binary_dilation(quiet & featureless, iterations=_BEAT_WINDOWS // 2)
    return np.asarray((loud & featureless) | widened)
