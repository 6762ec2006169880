import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.dsp.cycles import cut, cut_whole, cycle_span, median_cycle, rebuild, stitch
from fecgbench.dsp.low_rank import truncate
from fecgbench.methods.paper.shrinkage import nonlocal_median


def test_a_cycle_takes_three_eighths_before_its_beat_and_five_after():
    assert cycle_span(np.arange(0, 8000, 800)) == (300, 501)


def test_cut_pads_with_zero():
    cycles = cut(np.arange(1.0, 7), np.array([0, 3, 5]), before=1, after=2)
    assert cycles.tolist() == [[0, 1, 2], [3, 4, 5], [5, 6, 0]]


@given(st.sets(st.integers(0, 299), min_size=1, max_size=30), st.integers(0, 60), st.integers(1, 60))
def test_stitch_undoes_cut_wherever_there_is_a_cycle(beats, before, after):
    beats, signal = np.array(sorted(beats)), np.random.default_rng(0).normal(size=300)
    covered = np.zeros(300, bool)
    for beat in beats:
        covered[max(0, beat - before) : beat + after] = True
    stitched = stitch(cut_whole(signal, beats, before, after), beats, before, 300)
    np.testing.assert_allclose(stitched, signal * covered, atol=1e-12)


def test_stitch_fades_from_one_cycle_to_the_next():
    stitched = stitch(np.array([np.zeros(100), np.ones(100)]), np.array([0, 80]), before=0, length=180)
    assert (stitched[79], stitched[100]) == (0, 1)
    assert 0 <= np.diff(stitched).min() <= np.diff(stitched).max() < 0.1


def test_cycles_cut_off_by_the_ends_are_rebuilt_too():
    beats = np.arange(10, 4020, 200)
    signal = np.cos(2 * np.pi * (np.arange(4020) - 10) / 200)
    np.testing.assert_allclose(rebuild(signal, beats, lambda cycles: truncate(cycles, 1)), signal, atol=0.05)


@pytest.mark.parametrize("count", [1, 2, 7, 8])
def test_median_cycle_is_the_median(count):
    cycles = np.random.default_rng(0).normal(size=(2, count, 9))
    np.testing.assert_allclose(median_cycle(cycles), np.median(cycles, axis=1))


@pytest.mark.parametrize("count", [1, 2, 5, 6, 40])
def test_nonlocal_median_is_the_median_of_the_nearest_cycles(count):
    cycles = np.random.default_rng(0).normal(size=(30, 17))
    nearest = np.linalg.norm(cycles[:, None] - cycles, axis=2).argsort(axis=1)[:, :count]
    np.testing.assert_allclose(nonlocal_median(cycles, cycles, count), np.median(cycles[nearest], axis=1))


def test_nonlocal_median_keeps_two_shapes_apart_in_a_long_record():
    clean = np.outer(np.arange(1000) % 3 == 0, np.ones(50))
    noisy = clean + 0.1 * np.random.default_rng(0).normal(size=clean.shape)
    assert np.std(nonlocal_median(noisy, noisy, 20) - clean) < 0.04
