"""Whether a difference is real. Records of one subject are not independent, so the subject is the unit."""

import math

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.values import Floats

RESAMPLES = 10_000
CONFIDENCE_PERCENT = 95
_DECIMALS = 9  # Differences that are equal but for rounding must tie.


def subject_interval(values: ArrayLike, subjects: ArrayLike) -> tuple[float, float]:
    """A percentile bootstrap interval for the mean of `values`, drawing whole subjects. NaN is left out."""
    sums, counts = _subject_totals(values, subjects)
    if len(sums) < 2:
        return math.nan, math.nan
    rng = np.random.default_rng(0)  # The same table gives the same interval.
    draws = rng.integers(len(sums), size=(RESAMPLES, len(sums)), dtype=np.int32)
    means = sums[draws].sum(axis=1) / counts[draws].sum(axis=1)
    tail = (100 - CONFIDENCE_PERCENT) / 2
    low, high = np.percentile(means, [tail, 100 - tail])
    return float(low), float(high)


def wilcoxon_p(differences: ArrayLike, subjects: ArrayLike) -> float:
    """The two-sided signed-rank p-value of the subjects' mean differences. NaN and ties at 0 are left out."""
    from scipy import stats  # Slow to load, and a run of one method never needs it.

    sums, counts = _subject_totals(differences, subjects)
    if not len(sums):
        return math.nan
    means = (sums / counts).round(_DECIMALS)
    means = means[means != 0]
    return float(stats.wilcoxon(means).pvalue) if len(means) > 1 else 1.0


def holm(p_values: ArrayLike) -> Floats:
    """The p-values adjusted for the size of their family by Holm's step-down rule. NaN stays NaN."""
    adjusted = np.array(p_values, dtype=float)
    order = np.argsort(adjusted)[: np.count_nonzero(~np.isnan(adjusted))]
    adjusted[order] = np.maximum.accumulate(adjusted[order] * np.arange(len(order), 0, -1)).clip(max=1)
    return adjusted


def _subject_totals(values: ArrayLike, subjects: ArrayLike) -> tuple[Floats, Floats]:
    numbers = np.asarray(values, dtype=float)
    known = ~np.isnan(numbers)
    _, owners = np.unique(np.asarray(subjects, dtype=str)[known], return_inverse=True)
    return np.bincount(owners, numbers[known]).astype(float), np.bincount(owners).astype(float)
