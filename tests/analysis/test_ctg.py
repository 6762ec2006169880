import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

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


def stepped(*parts, seed=0, ramp_s=20, sd_bpm=3):
    """A rate that holds each (minutes, bpm), and varies from beat to beat and from minute to minute."""
    levels = np.concatenate([np.full(round(240 * minutes), float(bpm)) for minutes, bpm in parts])
    rng = np.random.default_rng(seed)
    scales = [ndimage.gaussian_filter1d(rng.standard_normal(len(levels)), 4 * s) for s in (0.3, 2, 8, 45)]
    noise = np.dot([0.4, 0.65, 0.5, 0.4], scales / np.std(scales, axis=1, keepdims=True))
    return ndimage.uniform_filter1d(levels, 4 * ramp_s) + sd_bpm * noise


def step_case(step, minutes, after_minutes):
    rng = np.random.default_rng([step + 100, minutes, after_minutes])
    level, before = rng.uniform(125, 150), rng.uniform(10, 14)
    parts = (before, level), (minutes, level + step), (after_minutes, level)
    bpm = stepped(*parts, seed=rng, ramp_s=rng.choice([1, 20, 60]), sd_bpm=rng.uniform(2, 4.5))
    return fecgbench.ctg(bpm), level, 60 * before, 60 * (before + minutes)


STEPS = [-70, -45, -20, 20, 45, 70]


@pytest.mark.parametrize("after_minutes", [0, 11])
@pytest.mark.parametrize("minutes", [3, 6, 9])
@pytest.mark.parametrize("step", STEPS)
def test_a_step_of_under_ten_minutes_is_an_event_even_at_the_end(step, minutes, after_minutes):
    read, level, start_s, stop_s = step_case(step, minutes, after_minutes)
    (event,) = read.events.itertuples()
    assert event.kind == ("acceleration" if step > 0 else "deceleration")
    assert (event.start_s, event.stop_s) == pytest.approx((start_s, stop_s), abs=45)
    assert abs(step) <= event.size_bpm < abs(step) + 15
    np.testing.assert_allclose(read.baseline, level, atol=6)
    assert read.stretches.empty


@pytest.mark.parametrize(("minutes", "after_minutes"), [(12, 0), (12, 5), (12, 11), (25, 4)])
@pytest.mark.parametrize("step", STEPS)
def test_a_step_of_twelve_minutes_is_a_baseline_and_its_edges_are_no_events(step, minutes, after_minutes):
    read, level, start_s, stop_s = step_case(step, minutes, after_minutes)
    assert read.events.empty
    inside = read.baseline[round(4 * start_s) + 240 : round(4 * stop_s) - 240]
    np.testing.assert_allclose(inside, level + step, atol=6)
    np.testing.assert_allclose(read.baseline[[0, -1]], [level, level + step * (not after_minutes)], atol=6)
    if abs(step) > 20:
        (stretch,) = read.stretches.itertuples()
        assert stretch.kind == ("fast" if step > 0 else "slow")
        assert (stretch.start_s, stretch.stop_s) == pytest.approx((start_s, stop_s), abs=30)
        assert stretch.median_bpm == pytest.approx(level + step, abs=3)


@pytest.mark.parametrize(("step", "ramp_s"), [(-20, 120), (20, 120), (-60, 90)])
def test_the_slope_of_a_step_that_is_under_way_is_not_taken_for_the_baseline(step, ramp_s):
    read = fecgbench.ctg(stepped((11, 140), (9, 140 + step), ramp_s=ramp_s, sd_bpm=1.5))
    assert read.events.stop_s.tolist() == [1200]
    np.testing.assert_allclose(read.baseline, 140, atol=4)


@pytest.mark.parametrize("seed", range(6))
def test_a_trace_that_only_varies_and_drifts_has_no_event_and_no_stretch(seed):
    read = fecgbench.ctg(stepped((60, 0), seed=seed, sd_bpm=4) + np.linspace(120, 150, 14_400))
    assert read.events.empty and read.stretches.empty


@pytest.mark.parametrize(
    ("parts", "events", "stretches"),
    [
        ([(3, 140), (12, 70)], [], ["slow"]),
        ([(15, 70), (4, 140)], [], ["slow"]),
        ([(13, 140), (12, 70), (7, 140), (4, 115)], ["deceleration"], ["slow"]),
        ([(11, 140), (9, 110), (1.5, 140)], ["deceleration"], []),
        ([(1.5, 140), (9, 110), (11, 140)], ["deceleration"], []),
        ([(11, 180)], [], ["fast"]),
        ([(9, 70)], [], []),
        ([(4, 140), (8, 70)], ["deceleration"], []),
        ([(5, 80), (15, 140), (5, 80)], ["deceleration"] * 2, []),
        ([(15, 175), (6, 120)], ["deceleration"], ["fast"]),
        ([(12, 140), (7, 90), (3, 140), (7, 90), (12, 140)], ["deceleration"] * 2, []),
        ([(12, 140), *[(1.75, 95), (0.75, 140)] * 6, (12, 140)], ["deceleration"] * 6, []),
    ],
)
def test_the_ends_of_a_trace_and_repeated_events_are_told_from_long_stretches(parts, events, stretches):
    read = fecgbench.ctg(stepped(*parts, ramp_s=10))
    assert (read.events.kind.tolist(), read.stretches.kind.tolist()) == (events, stretches)


def test_a_stretch_outlasts_short_gaps_but_is_not_made_of_a_long_one():
    patchy = stepped((12, 140), (12, 70), (12, 140))
    lost = patchy.copy()
    patchy[np.arange(len(patchy)) % 400 < 80] = np.nan
    lost[14 * 240 : 22 * 240] = np.nan
    assert fecgbench.ctg(patchy).stretches.kind.tolist() == ["slow"]
    read = fecgbench.ctg(lost)
    assert read.stretches.empty and read.events.kind.tolist() == ["deceleration"] * 2


def dip(fs):
    bpm = trace(20, events=[(900, 60, -50)], fs=fs)
    return pd.Series(bpm, pd.to_timedelta(np.arange(len(bpm)) / fs, unit="s"))


def in_unit(series, name, per_second):
    return series.set_axis(pd.Index(series.index.total_seconds() * per_second, name=name))


def with_hole(series):
    return series.drop(series.index[len(series) // 4 : len(series) // 2])


@pytest.mark.parametrize(
    "given",
    [
        dip(1),
        dip(0.2),
        dip(1).to_frame(),
        dip(1).astype("Float64").mask(lambda bpm: bpm > 143.5),
        dip(1).set_axis(pd.Timestamp("2024-03-05 10:00", tz="UTC") + dip(1).index),
        dip(4).set_axis(dip(4).index.floor("s")),
        dip(2).sample(frac=1, random_state=0),
        dip(50).iloc[np.cumsum(np.resize([18, 22, 25], 2760))],
        in_unit(dip(1), "time_s", 1),
        in_unit(dip(1), None, 1),
        in_unit(dip(2), "Time (ms)", 1000),
        in_unit(dip(2), "minutes", 1 / 60),
        with_hole(dip(1)),
        with_hole(dip(4).reset_index(drop=True)),
    ],
)
def test_the_index_of_a_series_gives_the_times(given):
    read = fecgbench.ctg(given)
    np.testing.assert_allclose(read.events[["start_s", "stop_s"]], [[900, 960]], atol=8)
    np.testing.assert_allclose(read.baseline, np.full(len(given), 140), atol=2.5)


def test_fs_overrules_an_index_with_a_warning():
    with pytest.warns(fecgbench.SignalWarning, match="every 1 s, but fs=2 overrules"):
        assert fecgbench.ctg(dip(1), fs=2).events.start_s[0] == pytest.approx(450, abs=5)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (in_unit(dip(4), "time", 1000), "unit is not plain"),
        (dip(1).set_axis(dip(1).index.astype(str)), "unit is not plain"),
        (dip(1 / 60), "every 60 s"),
        (dip(1).rename({pd.Timedelta(0): pd.NaT}), "lacks the time"),
        (dip(1).rename({pd.Timedelta(0): pd.Timedelta(days=-400)}), "spans 400 days"),
        (4 * dip(4), "outside 30 to 320 bpm"),
        (dip(4) / 60, "outside 30 to 320 bpm"),
        (60_000 / dip(4), "outside 30 to 320 bpm"),
    ],
)
def test_an_index_or_a_unit_that_cannot_be_right_is_refused(given, cause):
    with pytest.raises(fecgbench.InputError, match=cause):
        fecgbench.ctg(given)


def test_a_code_for_missing_samples_is_no_wrong_unit():
    bpm = dip(4).to_numpy(copy=True)
    bpm[:3000] = 999
    with pytest.warns(fecgbench.SignalWarning, match="taken as missing"):
        assert fecgbench.ctg(bpm).events.kind.tolist() == ["deceleration"]


def test_a_high_rate_gives_what_4_hz_gives():
    bpm = dip(4).to_numpy()
    slow, fast = fecgbench.ctg(bpm), fecgbench.ctg(np.repeat(bpm, 250), fs=1000)
    pd.testing.assert_frame_equal(fast.events, slow.events)
    np.testing.assert_allclose(fast.baseline, np.repeat(slow.baseline, 250))
