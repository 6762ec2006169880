"""Samples keep their place in time, however they were stamped and counted."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench import SignalWarning, read
from fecgbench.io.table.clocks import read_counter, read_timing

FS, ROWS = 250, 5000


def arrivals_s(burst, jitter_s=0.002, seed=0):
    """Each burst arrives a little after its last sample was taken, and is stamped row by row."""
    rows = np.arange(ROWS)
    delays_s = np.random.default_rng(seed).exponential(jitter_s, ROWS // burst + 1)
    times_s = (rows // burst + 1) * burst / FS + delays_s[rows // burst] + rows % burst * 2e-5
    return 1.7e9 + np.maximum.accumulate(times_s)


def without(*lost):
    return np.setdiff1d(np.arange(ROWS), np.concatenate([np.arange(*span) for span in lost]))


@given(
    st.sampled_from([1, 3, 10, 120]),
    st.sampled_from([3e-4, 2e-3]),
    st.sampled_from([3, 6]),
    st.integers(0, 99),
)
def test_late_stamps_give_the_rate_and_no_gaps(burst, jitter_s, digits, seed):
    timing = read_timing(arrivals_s(burst, jitter_s, seed).round(digits), "s")
    assert timing.positions is None
    assert timing.fs == pytest.approx(FS, rel=5e-4)


@given(st.sampled_from([1, 3, 10, 120]), st.integers(0, 99))
def test_pauses_among_late_stamps_keep_their_length(burst, seed):
    kept = without((1200, 1320), (3000, 3600))
    timing = read_timing(arrivals_s(burst, seed=seed)[kept], "s")
    assert timing.fs == pytest.approx(FS, rel=1e-3)
    assert np.abs(timing.positions - kept).max() / FS < 0.02


def test_a_computer_that_stalls_and_catches_up_loses_nothing():
    times_s = arrivals_s(3)
    times_s[2000:2150] = times_s[2150]
    timing = read_timing(times_s, "s")
    assert (timing.fs, timing.positions) == (FS, None)


@pytest.mark.parametrize("burst", [1, 3, 120])
@pytest.mark.parametrize("cycle", [16, 256])
def test_a_counter_places_each_loss_and_the_stamps_add_its_whole_cycles(burst, cycle):
    kept = without((1000, 1001), (2010, 2019), (3005, 3005 + 2 * cycle + 7))
    timing = read_timing(arrivals_s(burst, 3e-4)[kept], "s", read_counter(kept % cycle))
    assert (timing.fs, timing.positions.tolist()) == (FS, kept.tolist())


@pytest.mark.parametrize(
    "count", [lambda n: n % 16, lambda n: n % 200 + 1, lambda n: 2 * n % 256, lambda n: n // 2 % 100]
)
def test_a_counter_alone_shows_the_lost_rows(tmp_path, count):
    kept, signal = without((1000, 1006), (4000, 4012)), np.random.default_rng(0).normal(size=ROWS)
    np.save(tmp_path / "x.npy", np.column_stack([count(kept), signal[kept]]))
    with pytest.warns(SignalWarning, match="lacks 18 samples in 2 places"):
        lead = read(tmp_path / "x.npy", fs=FS).signals[-1]
    np.testing.assert_array_equal(lead, np.where(np.isin(np.arange(ROWS), kept), signal, np.nan))


def test_a_wave_is_no_counter():
    rows = np.arange(ROWS)
    assert read_counter(np.rint(100 * np.sin(rows / 90))) is read_counter(np.abs(rows % 200 - 100)) is None


def test_many_single_rows_lost_under_an_exact_clock():
    kept = np.flatnonzero(np.random.default_rng(0).random(ROWS) > 0.03)[:-5]
    timing = read_timing(kept / FS, "s")
    assert (timing.fs, timing.positions.tolist()) == (FS, (kept - kept[0]).tolist())


@pytest.mark.parametrize("stray", [5321, 532_100])
def test_one_garbled_time_changes_nothing(stray):
    times_ms = 50_000.0 + 4 * np.arange(ROWS)
    times_ms[800] = stray
    timing = read_timing(times_ms, "ms")
    assert (timing.fs, timing.positions) == (FS, None)


@pytest.mark.parametrize(("bits", "step"), [(16, 4), (32, 4000)])
def test_a_clock_that_overflows(bits, step):
    timing = read_timing((step * (np.arange(ROWS) - 700.0)) % 2**bits, "")
    assert (timing.fs, timing.positions) == (FS, None)
