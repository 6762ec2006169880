"""Check the caller's samples, turn them into a built-in method's leads, and turn its result back."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib import import_module
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.repairs import mend
from fecgbench.methods.separation import MAX_LEADS, REDUCTION_MODULE, Separation, Verdict, warn_caller
from fecgbench.values import Extraction, Floats, Indices, Mask

MIN_FS = 100  # Below this a fetal QRS is a sample or two.
MAX_FS = 20_000
MIN_SECONDS = 5  # The longest analysis window, and a handful of maternal beats.
MAX_SECONDS = 3600  # Methods hold the whole input in memory; `fecgbench extract` works in blocks.
MAX_CHANNELS = 32
_LARGEST, _SMALLEST = 1e150, 1e-150  # Beyond these, a square is infinite or zero.


def checked_rate(fs: object) -> float:
    if isinstance(fs, np.ndarray) and fs.size == 1:  # As MATLAB files hold it.
        fs = fs.item()
    if not isinstance(fs, Real) or not MIN_FS <= float(fs) <= MAX_FS:
        raise InputError(f"The sampling rate fs is {fs!r}; it must be a number from {MIN_FS} to {MAX_FS} Hz.")
    return float(fs)


def checked_signals(signals: ArrayLike, fs: float) -> Floats:
    """The input as a channels × samples array of floats, with NaN for masked samples."""
    try:
        array: np.ma.MaskedArray[Any, Any] = np.ma.asanyarray(signals)
    except ValueError as error:
        raise InputError("The signals must be an array of channels of equal length.") from error
    if array.dtype.kind not in "iuf":
        raise InputError(f"The signals hold {array.dtype.name} values; they must be real numbers.")
    if array.size == 0:
        raise InputError(f"The signals are empty (shape {array.shape}); give channels × samples.")
    if array.ndim not in (1, 2):
        raise InputError(f"The signals have shape {array.shape}; give channels × samples, or one channel.")
    _check_shape(array.size // array.shape[-1], array.shape[-1], fs)
    floats: Floats = np.atleast_2d(np.asarray(np.ma.filled(array.astype(float, copy=False), np.nan)))
    if max(np.fmax.reduce(floats, axis=None), -np.fmin.reduce(floats, axis=None)) > _LARGEST:
        raise InputError(f"The signals are infinite, or beyond {_LARGEST:g}; mark a missing sample with NaN.")
    return floats


def _check_shape(channels: int, samples: int, fs: float) -> None:
    if channels > MAX_CHANNELS and channels > samples:
        raise InputError(
            f"The signals have shape ({channels}, {samples}), which looks transposed; "
            "give channels × samples, as in signals.T."
        )
    if channels > MAX_CHANNELS:
        raise InputError(f"The signals have {channels} channels; at most {MAX_CHANNELS} are allowed.")
    length = f"{samples} samples at {fs:g} Hz are {samples / fs:.4g} s"
    if samples < MIN_SECONDS * fs:
        raise InputError(f"The signals are too short: {length}; at least {MIN_SECONDS} s are needed.")
    if samples > MAX_SECONDS * fs:
        raise InputError(
            f"The signals are too long: {length}; at most {MAX_SECONDS} s are allowed in one call. "
            "The command `fecgbench extract` takes longer recordings."
        )


def live_channels(signals: Floats, fs: float) -> Mask:
    """Which channels vary and hold enough samples. Warns of the others."""
    enough = (~np.isnan(signals)).sum(axis=1) >= MIN_SECONDS * fs
    live: Mask = enough & (np.fmax.reduce(signals, axis=1) > np.fmin.reduce(signals, axis=1) + _SMALLEST)
    if not live.any():
        cause = "flat" if enough.any() else f"missing (NaN) for all but less than {MIN_SECONDS} s"
        raise InputError(f"Every channel is {cause}; at least one must carry a signal.")
    for index in np.flatnonzero(~live):
        cause = "flat" if enough[index] else "missing (NaN)"
        warn_caller(SignalWarning(f"Channel {index + 1} is {cause} and is left out."))
    return live


@dataclass(frozen=True, eq=False)
class Prepared:
    """Leads that are ready for a method, with all that is needed to undo the preparation."""

    leads: Floats
    """Leads × samples at the working rate, without gaps, and of a typical size of one."""
    mixing: Floats
    """Leads × the caller's channels: what each lead is made of, before it is divided by `scale`."""
    scale: float
    ratio: Fraction
    """The working rate divided by the caller's."""
    length: int
    """The number of the caller's samples."""

    def restore(self, found: Separation) -> Extraction:
        """Return what a method made of `leads`, at the caller's rate and in the caller's unit.

        If the method gave no verdict, every confidence is NaN.
        """
        count = len(found.fetal_beats)
        verdict = found.verdict or Verdict(np.full(count, np.nan), fetal_detected=count > 0)
        fetal_beats, kept = self.callers_beats(found.fetal_beats)
        twin_beats, twin_kept = self.callers_beats(found.twin_beats)
        return Extraction(
            fetal_beats=fetal_beats,
            maternal_beats=self.callers_beats(found.maternal_beats)[0],
            fetal_ecg=self.callers_wave(found.fetal_ecg),
            maternal_ecg=self.callers_wave(found.maternal_ecg),
            weights=found.weights @ self.mixing,
            confidence=verdict.confidence[kept],
            fetal_detected=verdict.fetal_detected,
            alternative_beats=tuple(self.callers_beats(beats)[0] for beats in found.alternative_beats),
            twin_beats=twin_beats,
            twin_confidence=found.twin_confidence[twin_kept],
            fetal_probability=verdict.fetal_probability,
            cannot_tell=verdict.cannot_tell,
            residual=self.callers_wave(found.residual),
        )

    def callers_beats(self, beats: Indices) -> tuple[Indices, Indices]:
        """Return the distinct beats at the caller's rate, and which of the given ones they are."""
        samples = np.rint(beats / float(self.ratio)).astype(np.int64).clip(0, self.length - 1)
        return np.unique(samples, return_index=True)

    def callers_wave(self, wave: Floats) -> Floats:
        """Return one lead at the caller's rate and in the caller's unit."""
        if len(wave) == 0:
            return wave
        return self.scale * resample(np.asarray(wave, dtype=float), 1 / self.ratio)[: self.length]


def run_method(separate: Callable[[Floats], Separation], signals: ArrayLike, fs: float) -> Extraction:
    """Run a built-in method on a caller's samples.

    Args:
        separate: the method, as a function of the prepared leads.
        signals: channels × samples, in any unit. NaN is a missing sample.
        fs: the sampling rate in Hz.

    Returns:
        What the method found, at the caller's rate and in the caller's unit.

    Raises:
        InputError: the signals or the rate cannot be used.
    """
    prepared = prepare(signals, fs)
    return prepared.restore(separate(prepared.leads))


def prepare(signals: ArrayLike, fs: float) -> Prepared:
    """Do as `working_leads`, and then combine more than `MAX_LEADS` leads into that many."""
    prepared = working_leads(signals, fs)
    if len(prepared.leads) <= MAX_LEADS:
        return prepared
    weights = import_module(REDUCTION_MODULE).reducing_weights(prepared.leads)
    return replace(prepared, leads=weights @ prepared.leads, mixing=weights @ prepared.mixing)


def working_leads(signals: ArrayLike, fs: float) -> Prepared:
    """Check the signals, leave out dead channels, bridge gaps, repair artefacts and resample to 1 kHz.

    Args:
        signals: channels × samples, in any unit. NaN is a missing sample.
        fs: the sampling rate in Hz.

    Raises:
        InputError: the signals or the rate cannot be used.
    """
    fs = checked_rate(fs)
    given = checked_signals(signals, fs)
    live = live_channels(given, fs)
    leads = bridge_gaps(given[live])
    mend(leads, fs, np.flatnonzero(live))
    leads -= leads.mean(axis=1, keepdims=True)
    scale = float(np.abs(leads).mean()) or 1.0  # Zero if wild samples were all that varied.
    ratio = rate_ratio(fs, WORKING_FS)
    return Prepared(resample(leads / scale, ratio), np.eye(len(given))[live], scale, ratio, given.shape[1])
