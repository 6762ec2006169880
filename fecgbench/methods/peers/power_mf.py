"""Power-MF: Varanini's cancellation, a choice by spectrum, and a matched filter (Jaeger et al. 2024)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import signal

from fecgbench.dsp.cycles import cut, median_cycle
from fecgbench.methods.peers.steps import CancellationParams, Components, fetal_slope, residual_components
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices

_SEGMENT_S = 8.18  # Fifteen beats at 110 bpm.
_FETAL_HZ = (1.8, 3.0)
_OUTER_BEATS = 2  # At each end; they may be cut off, and stay out of the template.


@dataclass(frozen=True)
class Params(CancellationParams):
    shortest_interval_ms: float = 340.0
    """Its authors tuned this on set A. It caps the rate at 176 bpm."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(shortest_interval_ms=(100, 1000))


def separate(signals: Floats, params: Params) -> Separation:
    return detect(residual_components(signals, params), params)


def detect(rest: Components, params: Params) -> Separation:
    """Pick the component with the most power at a fetal rate, and find its beats by a matched filter."""
    envelopes = [fetal_slope(component, rest.fs).envelope for component in rest.signals]
    best = int(np.argmax([fetal_power(envelope, rest.fs) for envelope in envelopes]))
    distance = params.shortest_interval_ms * rest.fs / 1000
    provisional = _peaks(envelopes[best], distance)
    return rest.result(best, matched_beats(rest.signals[best], provisional, distance), params.median_beat)


def fetal_power(envelope: Floats, fs: int) -> float:
    """The height of the spectrum's highest peak at a fetal rate; 0 if it has none."""
    width = min(2 ** math.ceil(math.log2(_SEGMENT_S * fs)), len(envelope) // 2)
    window = signal.windows.gaussian(width, (width - 1) / 5)
    hertz, power = signal.welch(envelope - envelope.mean(), fs, window, detrend=False)
    peaks = signal.find_peaks(power)[0]
    return float(power[peaks[(hertz[peaks] > _FETAL_HZ[0]) & (hertz[peaks] < _FETAL_HZ[1])]].max(initial=0))


def matched_beats(lead: Floats, provisional: Indices, distance: float) -> Indices:
    """The peaks of the lead's correlation with its median beat."""
    inner = provisional[_OUTER_BEATS:-_OUTER_BEATS]
    if len(inner) == 0:
        return provisional
    half = int(np.median(np.diff(provisional)) / 2)
    template = median_cycle(cut(lead, inner, half, half + 1))
    return _peaks(signal.oaconvolve(lead, template[::-1], "same"), distance)


def _peaks(values: Floats, distance: float) -> Indices:
    return np.asarray(signal.find_peaks(values, distance=distance)[0], dtype=np.int64)
