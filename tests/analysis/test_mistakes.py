"""Planted mistakes get their cause, and faults are not found where there are none."""

import numpy as np
import pytest

from fecgbench.analysis.mistakes import EARLY, LATE, ON_MOTHER, OTHER, SILENT, WRONG_TRACK, explain_mistakes
from fecgbench.analysis.scores import match_beats


def heart(rr_s, seed):
    beats = np.cumsum(rr_s + np.random.default_rng(seed).normal(0, 0.01, 400))
    return beats[beats < 60]


FETUS, MOTHER = heart(0.43, 0), heart(0.77, 1)


def explained(detected, mother=MOTHER, fetus=FETUS):
    detected = np.sort(detected)
    found, correct = match_beats(fetus, detected, 0.05)
    beats = fetus[found], np.delete(fetus, found), detected[correct], np.delete(detected, correct)
    return explain_mistakes(*beats, mother, 0.05)


def test_single_mistakes_get_their_causes():
    distance = np.abs(FETUS[:, None] - MOTHER).min(axis=1)
    hidden, (late, early, skipped) = distance.argmin(), np.flatnonzero(distance > 0.25)[[2, 12, 22]]
    detected = FETUS.copy()
    detected[[late, early]] += [0.08, -0.08]
    found = explained(np.delete(detected, [hidden, skipped]))
    assert found.causes == {ON_MOTHER: 1, LATE: 2, EARLY: 2, OTHER: 1}
    assert (found.delay_ms, found.follows_mother) == (None, False)


@pytest.mark.parametrize(("instead", "cause"), [(np.arange(20, 35, 0.55), WRONG_TRACK), ([], SILENT)])
def test_a_lost_stretch_is_a_wrong_track_or_silence(instead, cause):
    causes = explained(np.r_[FETUS[(FETUS < 20) | (FETUS > 35)], instead]).causes
    assert causes[cause] >= 0.9 * causes.total() > 25


@pytest.mark.parametrize("delay_ms", [-90, 30, 70, 180])
def test_a_constant_delay_is_measured(delay_ms):
    found = explained(FETUS + delay_ms / 1000)
    assert (found.delay_ms, found.follows_mother) == (pytest.approx(delay_ms), False)


@pytest.mark.parametrize("after_s", [0, 0.25])
def test_a_method_follows_the_mothers_qrs_or_t_wave(after_s):
    assert explained(MOTHER + after_s).follows_mother
    assert not explained(MOTHER + after_s, mother=MOTHER[:0]).follows_mother


def test_a_method_that_passes_to_the_mother_halfway_follows_her():
    astray = np.arange(0, 15, 0.35)
    found = explained(np.r_[astray, FETUS[(FETUS > 15) & (FETUS < 25)], MOTHER[MOTHER > 25]])
    assert found.follows_mother
    assert found.causes[ON_MOTHER] >= 0.7 * (MOTHER > 25).sum()


def test_maternal_beats_that_are_the_fetuss_explain_nothing():
    found = explained(np.delete(FETUS, 40), mother=FETUS)
    assert (found.knows_mother, found.causes) == (False, {OTHER: 1})


def test_an_unrelated_rhythm_is_neither_delayed_nor_the_mothers():
    for seed in range(2, 200):
        found = explained(heart(np.random.default_rng(seed).uniform(0.3, 0.7), seed))
        assert (found.delay_ms, found.follows_mother) == (None, False)


@pytest.mark.parametrize("every", [2, 3])
def test_a_method_that_takes_only_some_of_her_beats_follows_the_mother(every):
    found = explained(MOTHER[::every])
    assert found.follows_mother and found.causes[ON_MOTHER] >= 0.6 * len(MOTHER[::every])
