"""Whether a difference is real. Records of one subject are not independent, so the subject is the unit."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fecgbench.values import Floats

CONFIDENCE_PERCENT = 95
SIGNIFICANCE = (100 - CONFIDENCE_PERCENT) / 100
PERCENT = (0.0, 100.0)
"""The `limits` of a score such as F1."""
FEWEST_FOR_INTERVAL = 10
"""With fewer subjects, a 95 % interval of skewed scores covers the true mean only 77 to 91 % of the time."""
MOST_FOR_EXACT_TEST = 15
"""Up to this many subjects, every pattern of signs is tried. With more, as many are drawn at random."""
_DECIMALS = 9  # Values that are equal but for rounding must tie.


class Estimate(NamedTuple):
    """A mean over subjects, its interval, and the two-sided p-value for a true mean of 0."""

    mean: float
    low: float
    high: float
    p: float
    subjects: int


def mean_of_subjects(values: ArrayLike, limits: tuple[float, float] = (-math.inf, math.inf)) -> Estimate:
    """Estimate the mean of one value for each subject.

    Scores are skewed: most subjects lie near the top, and a few far below. Student's interval then covers
    too seldom, so his statistic is corrected for skewness (Hall 1992, J. R. Stat. Soc. B 54:221). The
    interval and the test come from that one statistic: the interval excludes 0 exactly when p < 0.05.

    Args:
        values: shape (n,), a score or a paired difference for each subject. NaN is left out.
        limits: the least and the most that the mean can be. The interval is cut to them.

    Returns:
        The estimate. With fewer than two subjects its interval and p are NaN.
    """
    means = np.asarray(values, dtype=float).round(_DECIMALS)
    means = means[~np.isnan(means)]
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


def subject_share(happened: ArrayLike) -> Estimate:
    """Estimate in how many percent of subjects something happens, with Clopper and Pearson's interval.

    `happened` holds a share from 0 to 1 for each subject. Unlike that of `mean_of_subjects`, this interval
    stays wide when the thing was never seen. It has no p.
    """
    shares = np.asarray(happened, dtype=float)
    count, seen = len(shares), float(shares.sum())
    if not count:
        return Estimate(math.nan, math.nan, math.nan, math.nan, 0)
    low = special.betaincinv(seen, count - seen + 1, SIGNIFICANCE / 2) if seen else 0
    high = special.betaincinv(seen + 1, count - seen, 1 - SIGNIFICANCE / 2) if seen < count else 1
    return Estimate(100 * seen / count, 100 * float(low), 100 * float(high), math.nan, count)


def sign_flip_p(differences: ArrayLike) -> tuple[Floats, Floats]:
    """Test paired differences by flipping their signs, each test alone and corrected for the family.

    If two methods are exchangeable, each subject's difference is as likely to have the other sign. The
    p-value is the share of the patterns of signs that give as large a t statistic as the one seen. The
    correction is the step-down max-T of Westfall and Young (1993). It flips a subject's sign in all tests
    at once, so tests that say much the same cost little more than one.

    Args:
        differences: shape (subjects, tests). NaN is a subject that a test lacks.

    Returns:
        The two-sided p-values, alone and corrected. They are NaN for a test with fewer than two subjects.
    """
    given = np.asarray(differences, dtype=float).round(_DECIMALS)
    alone, corrected = np.full((2, given.shape[1]), math.nan)
    testable = np.flatnonzero(np.isfinite(given).sum(axis=0) >= 2)
    if not len(testable):
        return alone, corrected
    known = np.where(np.isfinite(given), given, 0)[:, testable]
    # Flips leave the sum of squares as it is, so this ratio orders the patterns as Student's t does.
    norms = np.linalg.norm(known, axis=0)
    statistics = np.abs(_sign_patterns(len(known)) @ (known / np.where(norms > 0, norms, 1)))
    seen = statistics[0] - 10.0**-_DECIMALS
    alone[testable] = (statistics >= seen).mean(axis=0)
    rising = np.argsort(seen, kind="stable")
    largest = np.maximum.accumulate(statistics[:, rising], axis=1)  # Of each test and all weaker ones.
    steps = (largest >= seen[rising]).mean(axis=0)
    corrected[testable[rising[::-1]]] = np.maximum.accumulate(steps[::-1])
    return alone, corrected


@lru_cache(4)
def _sign_patterns(subjects: int) -> Floats:
    """Return patterns × subjects of ±1. The first pattern flips nothing.

    A pattern and its opposite give the same two-sided statistic, so an exact test needs only half of them.
    """
    if subjects <= MOST_FOR_EXACT_TEST:
        flipped = np.arange(2 ** (subjects - 1))[:, None] >> np.arange(subjects) & 1
    else:  # The seed is fixed, so that the same scores always give the same p.
        flipped = (np.random.default_rng(0).random((2 ** (MOST_FOR_EXACT_TEST - 1), subjects)) < 0.5) * 1
        flipped[0] = 0
    return 1.0 - 2 * flipped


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
