from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.bench.plan import Scoring
from fecgbench.bench.scoring import count_reference, failure, score_extraction
from fecgbench.values import Case, Extraction, Recording

EVEN = np.arange(200, 60_000, 400)
ODD = np.delete(EVEN - 120 * (np.arange(150) == 20), 100)
TWIN = np.arange(90, 60_000, 470)
CASE = Case("one", "one", Recording(np.zeros((1, 60_000)), 1000, ("a",)), fetal_beats=ODD)
SCORING = Scoring((50,), (), keep_beats=False)


def row(found, case=CASE):
    return score_extraction(case, (0,), found, 0, SCORING).rows[0]


def test_all_beats_are_scored_and_the_trusted_ones_apart():
    plain = row(Extraction(EVEN))
    careful = row(Extraction(EVEN, confidence=1.0 - np.isin(np.arange(150), [20, 100])))
    absent = row(Extraction(EVEN, fetal_detected=False))
    assert plain["f1"] == careful["f1"] == absent["f1"] < 100
    rows = plain, careful, absent
    assert [(one["invented"], one["pauses_kept"]) for one in rows] == [(2, 0)] * 3
    assert [(one["trusted_invented"], one["trusted_pauses_kept"]) for one in rows] == [(2, 0), (0, 1), (0, 0)]
    assert [one["own_verdict"] for one in rows] == [False, True, True]
    assert absent["rate_agreement"] == plain["rate_agreement"] > 0
    assert not row(Extraction(EVEN[:0], fetal_detected=False))["own_verdict"]


def test_beats_under_the_mothers_qrs_are_counted_where_hers_are_known():
    case = replace(CASE, maternal_beats=EVEN[:4])
    scores = row(Extraction(ODD[1:]), case)
    assert (scores["overlapped_beats"], scores["overlapped_found"]) == (4, 3)
    assert count_reference(case, 0)["overlapped_beats"] == 4
    assert "overlapped_beats" not in row(Extraction(ODD))


def test_twins_are_scored_in_either_order_and_a_false_twin_is_invented():
    twins = replace(CASE, twin_beats=TWIN)
    for first, second in ((ODD, TWIN), (TWIN, ODD)):
        scores = row(Extraction(first, twin_beats=second), twins)
        assert (scores["f1"], scores["twin_f1"], scores["invented"]) == (100, 100, 0)
    assert row(Extraction(ODD), twins)["twin_f1"] == 0
    assert row(Extraction(ODD, twin_beats=EVEN[:10] + 200))["invented"] == 10


def test_a_stretch_without_labels_is_no_pause():
    scores = row(Extraction(EVEN), replace(CASE, unlabelled_s=((40.0, 40.4),)))
    assert (scores["pauses"], scores["invented"]) == (0, 1)
    assert "event_4" not in scores


def test_a_failure_loses_every_event():
    (lost,) = failure("Crashed", count_reference(CASE, 0), SCORING).rows
    assert lost | {"fn": 149, "early_beats": 1, "early_kept": 0, "pauses": 1, "rate_agreement": 0} == lost


def test_without_a_fetus_every_beat_is_invented():
    assert row(Extraction(EVEN), replace(CASE, fetal_beats=EVEN[:0]))["invented"] == 150


def test_marks_place_the_false_and_the_missed_beats():
    (marks,) = score_extraction(CASE, (0,), Extraction(EVEN), 0, SCORING).marks
    assert marks["false_s"] == pytest.approx([8.2, 40.2])
    assert marks["missed_s"] == pytest.approx([8.08])
    assert len(marks["correct_s"]) == 148


@pytest.mark.filterwarnings("error::RuntimeWarning")
@given(st.lists(st.integers(0, 600), max_size=40), st.sets(st.integers(0, 600), max_size=40))
def test_any_labels_can_be_scored_in_any_order_and_with_repeats(labels, beats):
    case = replace(CASE, fetal_beats=100 * np.array(labels, int))
    scores = row(Extraction(100 * np.array(sorted(beats), int)), case)
    assert scores["invented"] == scores["fp"] == len(beats - set(labels))
    assert scores["early_kept"] <= scores["early_beats"] == count_reference(case, 0)["early_beats"]
