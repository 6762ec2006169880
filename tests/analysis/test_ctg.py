import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fecgbench


def trace(minutes, level=140.0, events=(), fs=4, seed=0):
    """A rate with usual variability, and half a sine for each (start_s, length_s, height_bpm)."""
    times = np.arange(round(minutes * 60 * fs)) / fs
    rng = np.random.default_rng(seed)
    rate = level + sum(1.5 * np.sin(2 * np.pi * (times / period + rng.random())) for period in (7, 13, 29))
    for start, length, height in events:
        rate += height * np.sin(np.pi * np.clip((times - start) / length, 0, 1))
    return rate


@pytest.mark.parametrize("fs", [1, 2, 4, 10.0])
def test_known_events_come_back_with_their_times_and_sizes(fs):
    read = fecgbench.ctg(trace(20, events=[(200, 40, 25), (600, 80, -40)], fs=fs), fs=fs)
    assert list(read.events["kind"]) == ["acceleration", "deceleration"]
    np.testing.assert_allclose(read.events[["start_s", "stop_s"]], [[200, 240], [600, 680]], atol=6)
    np.testing.assert_allclose(read.events["size_bpm"], [25, 40], atol=3)
    np.testing.assert_allclose(read.baseline, 140, atol=1.5)


@pytest.mark.parametrize("event", [(300, 60, 9), (300, 60, -9), (300, 8, 40), (300, 8, -60)])
def test_what_is_too_small_or_too_brief_is_no_event(event):
    assert fecgbench.ctg(trace(15, events=[event])).events.empty


@pytest.mark.parametrize("level", [45, 80, 140, 190, 250])
def test_a_flat_trace_is_its_own_baseline(level):
    read = fecgbench.ctg(np.full(4800, level))
    assert read.events.empty
    np.testing.assert_allclose(read.baseline, level)


@pytest.mark.parametrize(
    "bpm", [[], np.full(4800, np.nan), np.zeros(4800), trace(1.5, events=[(20, 40, -40)])]
)
def test_too_little_signal_gives_no_baseline_and_no_event(bpm):
    read = fecgbench.ctg(bpm)
    assert len(read.baseline) == len(bpm) and np.isnan(read.baseline).all()
    assert list(read.events) == ["kind", "start_s", "stop_s", "size_bpm"] and read.events.empty


@given(
    st.lists(st.tuples(st.integers(0, 4800), st.integers(1, 800)), max_size=8), st.sampled_from([np.nan, 0])
)
def test_gaps_make_no_event(gaps, missing):
    bpm = trace(20)
    for start, length in gaps:
        bpm[start : start + length] = missing
    assert fecgbench.ctg(bpm).events.empty


def test_a_gap_between_two_brief_dips_is_no_deceleration():
    bpm = trace(20)
    bpm[2000:2400] = 90
    bpm[2020:2380] = np.nan
    assert fecgbench.ctg(bpm).events.empty


def test_a_short_gap_does_not_split_a_deceleration():
    bpm = trace(20, events=[(600, 90, -50)])
    bpm[2560:2600] = np.nan
    assert list(fecgbench.ctg(bpm).events["kind"]) == ["deceleration"]


def test_no_baseline_is_given_in_the_middle_of_a_long_gap():
    bpm = trace(40)
    bpm[2400:7200] = np.nan
    baseline = fecgbench.ctg(bpm).baseline
    assert np.isnan(baseline[4800]) and np.isfinite(baseline[:3000]).all()


def test_a_lasting_change_is_a_new_baseline_and_a_passing_one_an_event():
    lasting, passing = trace(45), trace(45)
    lasting[3600:7200] -= 40
    passing[3600:4800] -= 40
    read = fecgbench.ctg(lasting)
    assert read.events.empty
    np.testing.assert_allclose(read.baseline[[1800, 5400, 9000]], [140, 100, 140], atol=1.5)
    (event,) = fecgbench.ctg(passing).events.itertuples()
    assert event.kind == "deceleration" and event.stop_s - event.start_s == pytest.approx(300, abs=5)


def test_repeated_decelerations_do_not_pull_the_baseline_down():
    read = fecgbench.ctg(trace(30, events=[(start, 100, -50) for start in range(60, 1700, 160)]))
    assert list(read.events["kind"]) == ["deceleration"] * 11
    np.testing.assert_allclose(read.baseline, 140, atol=2)


@pytest.mark.parametrize(
    ("bpm", "fs", "cause"),
    [(np.ones((2, 900)), 4, "shape"), (["fast"], 4, "bpm"), (140, 4, "shape"), (np.ones(900), 0, "fs=0")],
)
def test_bad_input_is_named(bpm, fs, cause):
    with pytest.raises(fecgbench.InputError, match=cause):
        fecgbench.ctg(bpm, fs)


def test_the_input_is_left_as_it_was():
    bpm = trace(5)
    bpm[100:200] = 0
    before = bpm.copy()
    fecgbench.ctg(bpm)
    np.testing.assert_array_equal(bpm, before)
