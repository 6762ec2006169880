import math

import numpy as np
import pytest
from scipy import stats

from fecgbench.analysis.statistics import PERCENT, holm, mean_of_subjects, sign_flip_p, subject_share
from fecgbench.datasets.subjects import set_a_subject

SET_A = np.array([set_a_subject(f"a{number:02d}") for number in range(1, 76) if number != 54])
GROUP = np.unique(SET_A, return_inverse=True)[1]


def skewed_scores(rng, mean):
    """F1 for set A's subjects: each has her own level, most near the top and a few far below."""
    levels = rng.beta(4 * mean / 100, 4 - 4 * mean / 100, GROUP.max() + 1).clip(1e-6, 1 - 1e-6)[GROUP]
    return np.bincount(GROUP, 100 * rng.beta(8 * levels, 8 - 8 * levels)) / np.bincount(GROUP)


@pytest.mark.parametrize(("ours", "theirs"), [(75, None), (90, None), (96, None), (96, 88), (90, 90)])
def test_intervals_cover_95_percent_and_agree_with_the_test(ours, theirs):
    rng, truth, covered = np.random.default_rng(0), ours - (theirs or 0), []
    for _ in range(1500):
        found = mean_of_subjects(skewed_scores(rng, ours) - (skewed_scores(rng, theirs) if theirs else 0))
        covered.append(found.low <= truth <= found.high)
        assert (found.low > 0 or found.high < 0) == (found.p < 0.05)
    assert 0.93 <= np.mean(covered) <= 0.97


def test_at_either_end_of_the_interval_p_is_5_percent():
    scores = skewed_scores(np.random.default_rng(0), 96)
    found = mean_of_subjects(scores)
    assert [mean_of_subjects(scores - end).p for end in (found.low, found.high)] == pytest.approx([0.05] * 2)
    assert found.mean - found.low > found.high - found.mean


def test_with_few_subjects_the_sign_flip_test_is_scipys_exact_one():
    differences = np.random.default_rng(0).normal(0.6, 1, (9, 4))
    exact = stats.permutation_test((differences,), np.mean, permutation_type="samples", axis=0)
    alone, corrected = sign_flip_p(differences)
    np.testing.assert_allclose(alone, exact.pvalue)
    assert (alone <= corrected).all() and (corrected <= holm(alone)).all()


def test_seven_subjects_can_tell_a_family_of_methods_from_the_best():
    losses = np.random.default_rng(0).uniform(1, 3, (7, 1)) * np.arange(1, 18)
    assert sign_flip_p(-losses)[1].tolist() == [2 / 2**7] * 17


def test_a_copy_of_a_test_gets_its_p_and_changes_no_other():
    differences = np.random.default_rng(0).normal(0.5, 1, (24, 5))
    corrected = sign_flip_p(differences)[1]
    assert sign_flip_p(differences[:, [0, 1, 2, 3, 4, 2]])[1].tolist() == [*corrected, corrected[2]]


def test_ties_and_single_subjects_show_no_difference():
    alone, corrected = sign_flip_p([[0, 1], [1e-12, math.nan], [0, math.nan]])
    np.testing.assert_equal([alone, corrected], [[1, math.nan]] * 2)


@pytest.mark.parametrize(("subjects", "worse", "trials"), [(7, 0, 4000), (7, 8, 4000), (10, 4, 2000)])
def test_the_family_wise_error_is_at_most_6_percent(subjects, worse, trials):
    """Seventeen methods with skewed scores are tested against another. All but `worse` are its equals."""
    rng, false_alarms = np.random.default_rng(0), 0
    for _ in range(trials):
        levels = rng.beta(3.6, 0.4, (subjects, 1)).clip(1e-3, 1 - 1e-3)
        f1 = 100 * rng.beta(8 * levels, 8 - 8 * levels, (subjects, 18))
        f1[:, 1 : 1 + worse] *= 0.7
        false_alarms += (sign_flip_p(f1[:, 1:] - f1[:, :1])[1][worse:] < 0.05).any()
    assert 0.02 <= false_alarms / trials <= 0.06, false_alarms / trials


def test_holm_on_a_worked_example():
    adjusted = holm([0.01, 0.04, math.nan, 0.03, 0.005, 0.9])
    np.testing.assert_allclose(adjusted, [0.04, 0.09, math.nan, 0.09, 0.025, 0.9])
    assert holm([0.6, 0.7]).tolist() == [1, 1]


def test_without_skewness_it_is_students_test_and_interval():
    found, student = mean_of_subjects(np.arange(1, 9)), stats.ttest_1samp(np.arange(1, 9), 0)
    assert found.p == pytest.approx(student.pvalue)
    assert (found.low, found.high) == pytest.approx(student.confidence_interval())


def test_the_interval_of_a_large_normal_sample_is_the_textbook_one():
    values = np.random.default_rng(1).normal(size=200)
    margin = 1.96 * values.std() / math.sqrt(200)
    expected = values.mean() - margin, values.mean() + margin
    assert mean_of_subjects(values)[1:3] == pytest.approx(expected, abs=0.05 * margin)


def test_too_little_data_claims_nothing():
    assert mean_of_subjects([0, 0, 0]).p == 1
    assert math.isnan(mean_of_subjects([math.nan]).p)
    assert np.isnan(mean_of_subjects([1, math.nan])[1:4]).all()
    assert mean_of_subjects([20, 99], PERCENT)[1:3] == PERCENT


@pytest.mark.parametrize("seen", [0, 3, 22])
def test_a_share_has_the_exact_binomial_interval(seen):
    exact = stats.binomtest(seen, 22).proportion_ci()
    found = subject_share(np.arange(22) < seen)
    assert found[:3] == pytest.approx((100 * seen / 22, 100 * exact.low, 100 * exact.high))
