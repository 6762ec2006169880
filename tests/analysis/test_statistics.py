import math

import numpy as np
import pytest
from scipy import stats

from fecgbench.analysis.statistics import PERCENT, holm, sign_test_p, subject_mean, subject_share
from fecgbench.datasets.subjects import set_a_subject

SET_A = np.array([set_a_subject(f"a{number:02d}") for number in range(1, 76) if number != 54])
GROUP = np.unique(SET_A, return_inverse=True)[1]


def skewed_scores(rng, mean):
    """F1 for set A's records: each subject has her own level, most near the top and a few far below."""
    levels = rng.beta(4 * mean / 100, 4 - 4 * mean / 100, GROUP.max() + 1).clip(1e-6, 1 - 1e-6)[GROUP]
    return 100 * rng.beta(8 * levels, 8 - 8 * levels)


@pytest.mark.parametrize(("ours", "theirs"), [(75, None), (90, None), (96, None), (96, 88), (90, 90)])
def test_intervals_cover_95_percent_and_agree_with_the_test(ours, theirs):
    rng, truth, covered = np.random.default_rng(0), ours - (theirs or 0), []
    for _ in range(1500):
        found = subject_mean(skewed_scores(rng, ours) - (skewed_scores(rng, theirs) if theirs else 0), SET_A)
        covered.append(found.low <= truth <= found.high)
        assert (found.low > 0 or found.high < 0) == (found.p < 0.05)
    assert 0.93 <= np.mean(covered) <= 0.97


def test_at_either_end_of_the_interval_p_is_5_percent():
    scores = skewed_scores(np.random.default_rng(0), 96)
    found = subject_mean(scores, SET_A)
    assert [subject_mean(scores - end, SET_A).p for end in (found.low, found.high)] == pytest.approx(
        [0.05] * 2
    )
    assert found.mean - found.low > found.high - found.mean


def test_the_exact_sign_test():
    assert sign_test_p([1] * 8 + [0]) == pytest.approx(2 / 2**8)
    assert sign_test_p([0, 0]) == sign_test_p([1, -1]) == 1


def test_holm_on_a_worked_example():
    adjusted = holm([0.01, 0.04, math.nan, 0.03, 0.005, 0.9])
    np.testing.assert_allclose(adjusted, [0.04, 0.09, math.nan, 0.09, 0.025, 0.9])
    assert holm([0.6, 0.7]).tolist() == [1, 1]


def test_without_skewness_it_is_students_test_and_interval():
    found, student = subject_mean(np.arange(1, 9), list("abcdefgh")), stats.ttest_1samp(np.arange(1, 9), 0)
    assert found.p == pytest.approx(student.pvalue)
    assert (found.low, found.high) == pytest.approx(student.confidence_interval())


def test_more_records_of_the_same_subjects_add_no_certainty_and_no_weight():
    values, subjects = np.random.default_rng(0).normal(0.5, 1, 20), np.arange(20)
    for copies in (5, subjects + 1):
        repeated = subject_mean(np.repeat(values, copies), np.repeat(subjects, copies))
        assert repeated == pytest.approx(subject_mean(values, subjects))


def test_the_interval_of_a_large_normal_sample_is_the_textbook_one():
    values = np.random.default_rng(1).normal(size=200)
    margin = 1.96 * values.std() / math.sqrt(200)
    expected = values.mean() - margin, values.mean() + margin
    assert subject_mean(values, np.arange(200))[1:3] == pytest.approx(expected, abs=0.05 * margin)


def test_too_little_data_claims_nothing():
    assert subject_mean([0, 0, 0], list("abc")).p == 1
    assert math.isnan(subject_mean([math.nan], ["a"]).p)
    assert np.isnan(subject_mean([1, 2, math.nan], list("aab"))[1:4]).all()
    assert subject_mean([20, 99], list("ab"), PERCENT)[1:3] == PERCENT


@pytest.mark.parametrize("seen", [0, 3, 22])
def test_a_share_has_the_exact_binomial_interval(seen):
    exact = stats.binomtest(seen, 22).proportion_ci()
    found = subject_share(np.arange(22) < seen, np.arange(22))
    assert found[:3] == pytest.approx((100 * seen / 22, 100 * exact.low, 100 * exact.high))
