"""Agreement of the detected heart rate with the reference's, by the method of Bland and Altman.

Their limits assume independent pairs, but the epochs of one woman resemble one another. So the variance
is split into a part within women and a part between them (Bland and Altman 2007, J. Biopharm. Stat. 17:571,
for a quantity whose true value varies).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.analysis.rhythm import SERIES_HZ, BeatSeries, rate_series
from fecgbench.values import Floats

RATE_EPOCH_S = 2
_RATE_TOLERANCE = 0.1
LIMIT_SDS = 1.96
"""The limits of agreement hold 95 % of normally distributed differences."""


class Agreement(NamedTuple):
    """The mean difference over all pairs, the limits of agreement, and the two parts of their spread."""

    bias: float
    lower: float
    upper: float
    sd_within: float
    sd_between: float
    """NaN for a single subject, whose limits then hold for her alone."""


def paired_rates(reference: BeatSeries, detected: BeatSeries) -> tuple[Floats, Floats]:
    """Return both heart rates in bpm, for each epoch in which the reference has one.

    The detected rate is NaN in an epoch where the method gives none.
    """
    if not len(reference.samples):
        return np.zeros(0), np.zeros(0)
    epochs = int(reference.times_s[-1] // RATE_EPOCH_S) + 1
    true, found = (_epoch_rates(beats, epochs) for beats in (reference, detected))
    return true[np.isfinite(true)], found[np.isfinite(true)]


def _epoch_rates(beats: BeatSeries, epochs: int) -> Floats:
    """Return the mean of the 4 Hz rate in each epoch, or NaN if more than half of it is unknown."""
    times_s = (np.arange(epochs * RATE_EPOCH_S * SERIES_HZ) + 0.5) / SERIES_HZ
    rates = rate_series(beats, times_s).reshape(epochs, -1)
    known = np.isfinite(rates).sum(axis=1)
    return np.where(2 * known >= rates.shape[1], np.nansum(rates, axis=1) / np.maximum(known, 1), np.nan)


def rate_errors(true_bpm: Floats, found_bpm: Floats) -> dict[str, float]:
    """Return one case's columns, from `paired_rates`. They hold all that `limits_of_agreement` needs."""
    errors = (found_bpm - true_bpm)[np.isfinite(found_bpm)]
    agrees = np.abs(found_bpm - true_bpm) <= _RATE_TOLERANCE * true_bpm  # An epoch without a rate is a miss.
    return {
        "rate_agreement": 100 * float(agrees.mean()) if len(agrees) else math.nan,
        "reference_epochs": len(true_bpm),
        "rated_epochs": len(errors),
        "rate_bias_bpm": float(errors.mean()) if len(errors) else math.nan,
        "rate_rmse_bpm": math.sqrt(np.mean(errors**2)) if len(errors) else math.nan,
    }


def limits_of_agreement(
    subjects: ArrayLike, counts: ArrayLike, means: ArrayLike, rms: ArrayLike
) -> Agreement:
    """Return the bias and the limits of agreement of differences that come in groups, such as records.

    Args:
        subjects: whose each group is. A subject may have several groups.
        counts: the number of differences in each group. Empty groups are left out.
        means: the mean of each group's differences. For single differences, give them with counts of 1.
        rms: the root mean square of each group's differences.
    """
    size, mean, root = (np.asarray(values, dtype=float) for values in (counts, means, rms))
    kept = (size > 0) & np.isfinite(mean)
    if not kept.any():
        return Agreement(*[math.nan] * 5)
    _, owner = np.unique(np.asarray(subjects, dtype=str)[kept], return_inverse=True)
    pairs, sums, squares = (np.bincount(owner, (size * one)[kept]) for one in (1, mean, root**2))
    total, groups = float(pairs.sum()), len(pairs)
    bias = float(sums.sum()) / total
    if total == 1:
        return Agreement(bias, *[math.nan] * 4)
    # A one-way analysis of variance by subject. With one pair each, all of the variance lies between them.
    within = max(0.0, float((squares - sums**2 / pairs).sum())) / (total - groups) if total > groups else 0.0
    between = math.nan
    if groups > 1:
        mean_square = float(pairs @ (sums / pairs - bias) ** 2) / (groups - 1)
        pairs_per_subject = (total**2 - float(pairs @ pairs)) / ((groups - 1) * total)
        between = max(0.0, (mean_square - within) / pairs_per_subject)
    half = LIMIT_SDS * math.sqrt(np.nansum([within, between]))
    return Agreement(bias, bias - half, bias + half, math.sqrt(within), math.sqrt(between))
