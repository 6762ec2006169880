from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.analysis.rhythm import Mark, beat_series, find_rhythm, variability

STEADY = [428, 432] * 10


def rhythm(rr_ms, doubtful=()):
    samples = np.cumsum([0, *rr_ms]).astype(int)
    confidence = np.ones(len(samples))
    confidence[list(doubtful)] = 0.2
    return find_rhythm(beat_series(samples, 1000, confidence, np.empty(0, int)))


def counted(found):
    return dict(Counter(event.kind for event in found.events))


@pytest.mark.parametrize(
    ("odd", "expected"),
    [
        ([300, 560], {"early beat": 1}),
        ([300], {"early beat": 1}),
        ([200, 660], {"early beat": 1}),
        ([210, 220], {"early beat": 2}),
        ([780], {"pause": 1}),
        ([860, 860], {"pause": 2}),
        ([300, 560] * 2, {"early beat": 2}),
        ([300, 560] * 30, {"early beat": 30, "bigeminy": 1}),
        ([280, 440] * 30, {"early beat": 30, "bigeminy": 1}),
        ([300, 560, 430] * 20, {"early beat": 20}),
        ([300, 430, 430] * 20, {"early beat": 20}),
        ([860, 428, 432] * 20, {"pause": 20}),
        ([250] * 5, {"fast run": 1}),
        ([250] * 32, {"fast run": 1}),
        ([*[290] * 6, 305] * 5, {"fast run": 1}),
        ([860] * 30, {"slow run": 1}),
    ],
)
def test_each_pattern_is_named_and_kept_out_of_the_usual_beats(odd, expected):
    found = rhythm([*STEADY, *odd, *STEADY])
    assert counted(found) == expected
    assert variability(found.usual)["rmssd_ms"] == pytest.approx(4, abs=0.2)


def test_an_event_runs_from_the_beat_before_it_to_its_last():
    found = rhythm([*STEADY, 300, 560, *STEADY, *[250] * 8, *STEADY])
    early, run = found.events
    assert (early.start_s, early.stop_s, run.beats, run.bpm) == pytest.approx((8.6, 8.9, 8, 240))
    assert found.marks[[0, 20, 21, 22]].tolist() == [Mark.UNKNOWN, Mark.USUAL, Mark.EARLY, Mark.USUAL]


@pytest.mark.parametrize("odd", [[300, 560], [860]])
@pytest.mark.parametrize("beat", [20, 21])
def test_a_doubtful_beat_makes_no_event(odd, beat):
    found = rhythm([*STEADY, *odd, *STEADY], doubtful=[beat])
    assert found.events == []
    assert found.marks[21] == Mark.UNKNOWN


@given(seed=st.integers(0, 999), change_ms=st.integers(-100, 140), width=st.integers(4, 40))
def test_accelerations_and_decelerations_are_no_events(seed, change_ms, width):
    beat = np.arange(200)
    noise = np.random.default_rng(seed).normal(0, 4, 200)
    assert rhythm(430 + change_ms * np.exp(-(((beat - 100) / width) ** 2)) + noise).events == []


@given(st.lists(st.integers(150, 4000), max_size=40))
def test_any_series_gets_a_mark_for_each_beat(rr_ms):
    found = rhythm(rr_ms)
    assert len(found.marks) == len(rr_ms) + 1
    assert all(0 <= event.start_s < event.stop_s for event in found.events)


def test_no_beats_make_no_events():
    none = np.empty(0, int)
    assert find_rhythm(beat_series(none, 500, np.empty(0), none)).events == []
