"""A canceller's own scores, for residuals whose parts are known."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fecgbench import Extraction
from fecgbench.analysis.cancellation import score_cancellation
from fecgbench.analysis.scores import under_maternal_qrs
from fecgbench.datasets.synthetic import Synthetic


@cache
def parts():
    case = Synthetic(seconds=30, fs=500, ratio=0.3).load("s01")
    fetus, mother = case.fetal_ecg[0], case.maternal_ecg[0]
    return case, fetus, mother, case.recording.signals[0] - fetus - mother


def scores(residual, case=None):
    found = score_cancellation(case or parts()[0], (0,), Extraction(np.zeros(0), residual=residual))
    names = ("mother_left_{}_db", "fetus_lost_{}_percent")
    return [found[name.format(place)] for name in names for place in ("overlapped", "clear") if found]


@pytest.mark.parametrize(
    ("gains", "expected"),
    [
        ((1, 1, 1), [0, 0, 0, 0]),
        ((1, 0, 1), [-100, -100, 0, 0]),
        ((0.75, 0.1, 0.5), [-20, -20, 25, 25]),
        ((0, 0, 0), [-100, -100, 100, 100]),
    ],
)
def test_the_scores_are_the_gains_of_the_fetus_and_the_mother_whatever_that_of_the_noise(gains, expected):
    assert scores(np.dot(gains, parts()[1:])) == pytest.approx(expected, abs=1e-3)


def test_blanking_her_complexes_loses_the_fetus_only_under_them():
    case, fetus, _, noise = parts()
    blanked = under_maternal_qrs(np.arange(len(fetus)), case.maternal_beats, 500)
    *_, under, elsewhere = scores(np.where(blanked, 0, fetus + noise))
    assert under > 80
    assert abs(elsewhere) < 5


def test_only_what_is_known_is_scored():
    case, fetus, *_ = parts()
    expected = pytest.approx([np.nan, np.nan, 50, 50], nan_ok=True)
    assert scores(fetus / 2, replace(case, maternal_ecg=None)) == expected
    assert scores(np.zeros(0)) == scores(fetus, replace(case, fetal_ecg=None)) == []
