"""`extract`: the steps that every method shares, from the caller's samples to the verdict."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.methods.registry import DEFAULT_METHOD, build_params, method_module
from fecgbench.methods.separation import Separation
from fecgbench.methods.validation import checked_rate, checked_signals, live_channels
from fecgbench.methods.verdict import assess
from fecgbench.values import Extraction, Floats, Indices


def extract(
    signals: ArrayLike, fs: float, method: str = DEFAULT_METHOD, params: Mapping[str, Any] | None = None
) -> Extraction:
    """Separate the fetal and the maternal ECG in abdominal leads.

    Args:
        signals: channels × samples, or one channel, in any unit. NaN is a missing sample.
        fs: the sampling rate in Hz.
        method: the name of a method.
        params: values for some of the method's parameters.

    Raises:
        InputError: the signals, the rate, the method or a parameter cannot be used.
    """
    settings = build_params(method, params or {})
    fs = checked_rate(fs)
    given = checked_signals(signals, fs)
    live = live_channels(given, fs)

    leads = bridge_gaps(given[live])
    leads -= leads.mean(axis=1, keepdims=True)
    scale = float(np.abs(leads).mean())
    ratio = rate_ratio(fs, WORKING_FS)
    found: Separation = method_module(method).separate(resample(leads / scale, ratio), settings)
    confidence, detected = assess(found.grounds, found.fetal_beats, found.maternal_beats)

    length = given.shape[1]
    fetal_beats, kept = _beats_at_callers_rate(found.fetal_beats, ratio, length)
    weights = np.zeros(len(given))
    weights[live] = found.weights
    return Extraction(
        fetal_beats=fetal_beats,
        maternal_beats=_beats_at_callers_rate(found.maternal_beats, ratio, length)[0],
        fetal_ecg=scale * _wave_at_callers_rate(found.fetal_ecg, ratio, length),
        maternal_ecg=scale * _wave_at_callers_rate(found.maternal_ecg, ratio, length),
        weights=weights,
        confidence=confidence[kept],
        fetal_detected=detected,
        alternative_beats=tuple(_beats_at_callers_rate(b, ratio, length)[0] for b in found.alternative_beats),
    )


def _beats_at_callers_rate(beats: Indices, ratio: Fraction, length: int) -> tuple[Indices, Indices]:
    """The distinct beats, and which of the given ones they are."""
    samples = np.rint(beats / float(ratio)).astype(np.int64).clip(0, length - 1)
    return np.unique(samples, return_index=True)


def _wave_at_callers_rate(wave: Floats, ratio: Fraction, length: int) -> Floats:
    return resample(np.asarray(wave, dtype=float), 1 / ratio)[:length]
