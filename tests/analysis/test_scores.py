import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from fecgbench.analysis.scores import match_beats, score_beats
from fecgbench.errors import InputError


def test_counts_and_errors_of_a_worked_example():
    score = score_beats([100, 300, 500, 700], [105, 285, 400, 725, 900], fs=500, window_ms=50)
    assert (score.tp, score.fp, score.fn) == (3, 2, 1)
    assert (score.f1, score.sensitivity, score.ppv) == pytest.approx((600 / 9, 75, 60))
    assert (score.mae_ms, score.bias_ms) == pytest.approx((30, 10))


def test_two_detections_of_one_beat_count_once_and_the_nearer_is_kept():
    score = score_beats([1000], [960, 1002], fs=1000, window_ms=50)
    assert (score.tp, score.fp, score.mae_ms) == (1, 1, 2)


def test_the_nearest_pair_is_given_up_when_that_matches_more_beats():
    assert score_beats([100, 160], [55, 115], fs=1000, window_ms=50).tp == 2


def test_the_edge_of_the_window_is_inside():
    assert score_beats([0.35 * 1000], [0.4 * 1000], fs=1000, window_ms=50).tp == 1
    assert score_beats([350], [401], fs=1000, window_ms=50).tp == 0


@pytest.mark.parametrize(("reference", "detected"), [([], []), ([5], []), ([], [5])])
def test_no_match_scores_zero_with_no_timing_error(reference, detected):
    score = score_beats(reference, detected, fs=1000, window_ms=50)
    assert (score.f1, score.fn, score.fp) == (0, len(reference), len(detected))
    assert math.isnan(score.mae_ms)


@pytest.mark.parametrize("window_ms", [0, -5, math.nan, math.inf])
def test_an_impossible_window_is_refused(window_ms):
    with pytest.raises(InputError, match="window"):
        score_beats([1], [1], 1000, window_ms)


@given(*[st.lists(st.integers(0, 150), min_size=1, max_size=14)] * 2, st.integers(0, 40))
def test_matching_is_as_good_as_the_hungarian_algorithm(reference, detected, window):
    distance = np.abs(np.subtract.outer(reference, detected))
    best = distance[linear_sum_assignment(np.where(distance <= window, distance, 10**6))]
    best = best[best <= window]
    rows, columns = match_beats(reference, detected, window)
    assert len(set(rows)) == len(set(columns)) == len(rows) == len(best)
    assert distance[rows, columns].sum() == best.sum()
