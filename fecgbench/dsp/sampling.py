"""Missing samples, runs of them, and changes of rate."""

from fractions import Fraction

import numpy as np
from scipy import signal

from fecgbench.values import Floats, Mask

# Missing samples and changes of rate.

WORKING_FS = 1000
"""Every method runs at the paper's rate, so a sample is a millisecond."""

_MAX_RATE_DENOMINATOR = 4096  # Exact for every usual rate; bounds the filter's length for the others.


def bridge_gaps(signals: Floats) -> Floats:
    """A copy with NaN replaced by straight lines. A channel without any sample becomes zero."""
    bridged = np.array(signals, dtype=float, order="C")
    for channel in np.atleast_2d(bridged):
        missing = np.isnan(channel)
        if missing.all():
            channel[:] = 0
        elif missing.any():
            channel[missing] = np.interp(np.flatnonzero(missing), np.flatnonzero(~missing), channel[~missing])
    return bridged


def rate_ratio(from_fs: float, to_fs: float) -> Fraction:
    """Return `to_fs` over `from_fs` as a fraction, for `resample`."""
    return Fraction(to_fs / from_fs).limit_denominator(_MAX_RATE_DENOMINATOR)


def resample(signals: Floats, ratio: Fraction) -> Floats:
    """Multiply the rate of the last axis by `ratio`, without delay or ringing at the ends."""
    if ratio == 1:
        return signals
    # The filter's phases differ slightly in gain, which would turn an offset into a tone.
    offset = signals.mean(axis=-1, keepdims=True)
    resampled: Floats = signal.resample_poly(
        signals - offset, ratio.numerator, ratio.denominator, axis=-1, padtype="edge"
    )
    return np.asarray(resampled + offset)


def resample_with_gaps(signals: Floats, ratio: Fraction) -> Floats:
    """Resample signals that hold NaN. The samples that fall into a gap are NaN too."""
    if ratio == 1:
        return signals
    resampled = resample(bridge_gaps(signals), ratio)
    sources = np.arange(resampled.shape[-1]) * ratio.denominator // ratio.numerator
    resampled[np.isnan(signals)[..., sources]] = np.nan
    return resampled


# Runs of true values in a mask.


def true_runs(mask: Mask) -> list[tuple[int, int]]:
    """Return each run of true values in a one-dimensional mask as (start, stop), with `stop` excluded."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
