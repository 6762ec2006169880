import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.analysis.rate_agreement import limits_of_agreement, paired_rates, rate_errors
from fecgbench.analysis.rhythm import beat_series


def agreement(groups):
    """From (subject, differences) for each record."""
    subjects, parts = zip(*((subject, np.array(values, float)) for subject, values in groups), strict=True)
    columns = ([len(one) for one in parts], [one.mean() for one in parts])
    return limits_of_agreement(subjects, *columns, [math.sqrt(np.mean(one**2)) for one in parts])


def test_equal_numbers_of_epochs_have_the_closed_form():
    # The women's means are -2, 1 and 4, so their variance is 9. Within each, four epochs lie 1 from the mean.
    found = agreement(
        [(name, mean + np.array([-1, 1, -1, 1])) for name, mean in zip("abc", (-2, 1, 4), strict=True)]
    )
    within = 4 / 3
    half = 1.96 * math.sqrt(9 + (1 - 1 / 4) * within)
    assert found == pytest.approx((1, 1 - half, 1 + half, math.sqrt(within), math.sqrt(9 - within / 4)))


def test_unequal_numbers_of_epochs_have_the_closed_form():
    # The mean squares are 100/3 between and 6/4 within, and the divisor is (6² - 2² - 4²) / 6.
    found = agreement([("a", [0, 2]), ("b", [5, 7, 5, 7])])
    half = 1.96 * math.sqrt((100 / 3 - 1.5) / (16 / 6) + 1.5)
    assert found[:3] == pytest.approx((13 / 3, 13 / 3 - half, 13 / 3 + half))


@given(st.lists(st.integers(-50, 50), min_size=2, max_size=12))
def test_one_pair_for_each_subject_gives_the_classic_limits(values):
    half = 1.96 * np.std(values, ddof=1)
    found = agreement([(number, [value]) for number, value in enumerate(values)])
    assert found[1:3] == pytest.approx((np.mean(values) - half, np.mean(values) + half), abs=1e-6)


@given(st.lists(st.integers(-50, 50), min_size=2, max_size=12))
def test_cutting_a_womans_epochs_into_records_changes_nothing(values):
    other = ("b", [1, 2, 4])
    whole, cut = agreement([("a", values), other]), agreement([("a", values[:1]), other, ("a", values[1:])])
    assert cut == pytest.approx(whole, abs=1e-5)


def test_too_little_gives_no_limits():
    assert np.isnan(limits_of_agreement(["a"], [0], [math.nan], [math.nan])).all()
    assert agreement([("a", [3])])[0] == 3 and np.isnan(agreement([("a", [3])])[1:]).all()
    assert math.isnan(agreement([("a", [1, 3])]).sd_between)


def test_a_method_that_runs_fast_has_that_bias_and_epochs_without_beats_are_not_rated():
    beats = np.arange(0, 20_000, 500), np.arange(0, 10_000, 400)
    reference, found = (beat_series(one, 1000, np.ones(len(one)), np.zeros(0, int)) for one in beats)
    assert rate_errors(*paired_rates(reference, found)) == pytest.approx(
        {
            "rate_agreement": 0,
            "reference_epochs": 10,
            "rated_epochs": 5,
            "rate_bias_bpm": 30,
            "rate_rmse_bpm": 30,
        }
    )
