import math

import numpy as np
import pytest

from fecgbench.analysis.scores.statistics import holm, subject_interval, wilcoxon_p


def test_holm_on_a_worked_example():
    adjusted = holm([0.01, 0.04, math.nan, 0.03, 0.005, 0.9])
    np.testing.assert_allclose(adjusted, [0.04, 0.09, math.nan, 0.09, 0.025, 0.9])
    assert holm([0.6, 0.7]).tolist() == [1, 1]


def test_the_exact_p_value_when_every_subject_improves():
    assert wilcoxon_p(np.arange(1, 9), list("abcdefgh")) == pytest.approx(2 / 2**8)


def test_more_records_of_the_same_subjects_add_no_certainty():
    values, subjects = np.random.default_rng(0).normal(0.5, 1, 20), np.arange(20)
    repeated = np.repeat(values, 5), np.repeat(subjects, 5)
    assert wilcoxon_p(*repeated) == pytest.approx(wilcoxon_p(values, subjects))
    assert subject_interval(*repeated) == pytest.approx(subject_interval(values, subjects))


def test_the_interval_of_a_large_normal_sample_is_the_textbook_one():
    values = np.random.default_rng(1).normal(size=200)
    margin = 1.96 * values.std() / math.sqrt(200)
    expected = values.mean() - margin, values.mean() + margin
    assert subject_interval(values, np.arange(200)) == pytest.approx(expected, abs=0.05 * margin)


def test_too_little_data_claims_nothing():
    assert wilcoxon_p([0, 0, 0], list("abc")) == 1
    assert math.isnan(wilcoxon_p([math.nan], ["a"]))
    assert np.isnan(subject_interval([1, 2, math.nan], list("aab"))).all()
