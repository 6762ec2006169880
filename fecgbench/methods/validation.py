"""What `extract` accepts."""

import warnings
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError, SignalWarning
from fecgbench.values import Floats, Mask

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
        warnings.warn(f"Channel {index + 1} is {cause} and is left out.", SignalWarning, stacklevel=5)
    return live
