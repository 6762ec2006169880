"""Whether a difference is real. Records of one subject are not independent, so the subject is the unit."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fecgbench.values import Floats

CONFIDENCE_PERCENT = 95
SIGNIFICANCE = (100 - CONFIDENCE_PERCENT) / 100
PERCENT = (0.0, 100.0)
"""The `limits` of a score such as F1."""
_DECIMALS = 9  # Values that are equal but for rounding must tie.


class Estimate(NamedTuple):
    """A mean over subjects, its interval, and the two-sided p-value for a true mean of 0."""

    mean: float
    low: float
    high: float
    p: float
    subjects: int


def subject_mean(
    values: ArrayLike, subjects: ArrayLike, limits: tuple[float, float] = (-math.inf, math.inf)
) -> Estimate:
    """Average each subject's values, and estimate the mean of those averages.

    Scores are skewed: most subjects lie near the top, and a few far below. Student's interval then covers
    too seldom, so his statistic is corrected for skewness (Hall 1992, J. R. Stat. Soc. B 54:221). The
    interval and the test come from that one statistic: the interval excludes 0 exactly when p < 0.05.

    Args:
        values: shape (n,), a score or a paired difference for each record. NaN is left out.
        subjects: shape (n,), whose each value is.
        limits: the least and the most that the mean can be. The interval is cut to them.

    Returns:
        The estimate. With fewer than two subjects its interval and p are NaN.
    """
    means = _subject_means(values, subjects)
    count = len(means)
    mean = float(means.mean()) if count else math.nan
    if count < 2:
        return Estimate(mean, math.nan, math.nan, math.nan, count)
    if not np.ptp(means):
        return Estimate(mean, mean, mean, 0.0 if mean else 1.0, count)
    sd = float(means.std(ddof=1))
    error, skew = sd / math.sqrt(count), float(np.mean((means - mean) ** 3)) / sd**3 / math.sqrt(count)
    critical = float(special.stdtrit(count - 1, 1 - SIGNIFICANCE / 2))
    low, high = np.clip([mean - error * _skewed(t, skew) for t in (critical, -critical)], *limits).tolist()
    p = 2 * float(special.stdtr(count - 1, -abs(_unskewed(mean / error, skew))))
    return Estimate(mean, low, high, p, count)


def subject_share(happened: ArrayLike, subjects: ArrayLike) -> Estimate:
    """Estimate in how many percent of subjects something happens, with Clopper and Pearson's interval.

    Unlike that of `subject_mean`, this interval stays wide when the thing was never seen. It has no p.
    """
    shares = _subject_means(happened, subjects)
    count, seen = len(shares), float(shares.sum())
    if not count:
        return Estimate(math.nan, math.nan, math.nan, math.nan, 0)
    low = special.betaincinv(seen, count - seen + 1, SIGNIFICANCE / 2) if seen else 0
    high = special.betaincinv(seen + 1, count - seen, 1 - SIGNIFICANCE / 2) if seen < count else 1
    return Estimate(100 * seen / count, 100 * float(low), 100 * float(high), math.nan, count)


def sign_test_p(differences: ArrayLike) -> float:
    """Return the exact two-sided p-value that a difference is as often above 0 as below."""
    above, below = (int((sign * np.asarray(differences, dtype=float) > 0).sum()) for sign in (1, -1))
    return min(1.0, 2 * float(special.bdtr(min(above, below), above + below, 0.5)))


def holm(p_values: ArrayLike) -> Floats:
    """Adjust p-values for the size of their family by Holm's step-down rule. NaN stays NaN."""
    adjusted = np.array(p_values, dtype=float)
    order = np.argsort(adjusted)[: np.count_nonzero(~np.isnan(adjusted))]
    adjusted[order] = np.maximum.accumulate(adjusted[order] * np.arange(len(order), 0, -1)).clip(max=1)
    return adjusted


def _unskewed(t: float, skew: float) -> float:
    """Hall's transformation of Student's t. It rises with t. `skew` is the skewness of the mean."""
    return t + skew * t**2 / 3 + skew**2 * t**3 / 27 + skew / 6


def _skewed(t: float, skew: float) -> float:
    """The inverse of `_unskewed`, in a form that holds at a skewness of 0 too."""
    root = math.cbrt(1 + skew * (t - skew / 6))
    return 3 * (t - skew / 6) / (root**2 + root + 1)


def _subject_means(values: ArrayLike, subjects: ArrayLike) -> Floats:
    numbers = np.asarray(values, dtype=float)
    known = ~np.isnan(numbers)
    _, owners = np.unique(np.asarray(subjects, dtype=str)[known], return_inverse=True)
    means: Floats = (np.bincount(owners, numbers[known]) / np.bincount(owners)).round(_DECIMALS)
    return means
