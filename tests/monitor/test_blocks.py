from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.methods.faults import Fault, Faults
from fecgbench.monitor.blocks import Block, ScratchFolder, plan_blocks
from fecgbench.monitor.joining import BeatChain, WaveChain, fetal_probability, is_convincing, may_hold_fetus

FS = 500
WINDOW = 250
FIRST, SECOND = Block((0,), 0, 5000, 0, 7000), Block((0,), 5000, 10_000, 3000, 10_000)


@given(
    windows=st.integers(16, 900),
    outages=st.lists(st.tuples(st.integers(0, 2), st.integers(0, 900), st.integers(1, 300)), max_size=12),
)
def test_blocks_never_share_samples_and_cover_all_steady_signal(windows, outages):
    kinds = np.zeros((3, windows), np.int8)
    for row, start, size in outages:
        kinds[row, start : start + size] = Fault.FLAT_SIGNAL
    length = windows * WINDOW - 7
    blocks = plan_blocks(Faults(kinds, WINDOW), length)
    covered = np.zeros(windows * WINDOW, bool)
    for block in blocks:
        assert 0 <= block.read_start <= block.start < block.stop <= block.read_stop <= length
        assert 5 * FS <= block.read_stop - block.read_start <= 100 * FS
        covered[block.start : block.stop] = True
    assert all(before.stop <= after.start for before, after in pairwise(blocks))
    for row in kinds:
        for start in range(windows - 30):
            assert row[start : start + 30].any() or covered[(start + 15) * WINDOW]


def test_a_lost_channel_is_left_out_only_while_it_is_lost():
    kinds = np.zeros((2, 240), np.int8)
    kinds[1, 100:130] = Fault.ELECTRODE_LOSS
    blocks = plan_blocks(Faults(kinds, WINDOW), 240 * WINDOW)
    assert [(b.rows, b.start // WINDOW) for b in blocks] == [((0, 1), 0), ((0,), 100), ((0, 1), 130)]


@given(phase=st.integers(0, 200), shift=st.integers(-20, 20), period=st.integers(110, 600))
def test_a_seam_neither_loses_nor_doubles_a_beat(phase, shift, period):
    """The second block marks another wave of each complex, so a beat can fall on both sides, or neither."""
    beats = np.arange(5000 - 8 * period - 20 + phase, 9900, period)
    chain = BeatChain(FS)
    for block, marks in ((FIRST, beats), (SECOND, beats + shift)):
        seen = marks[(marks >= block.read_start) & (marks < block.read_stop)]
        chain.add(block, seen, np.ones(len(seen)))
    np.testing.assert_allclose(chain.finish()[0], beats, atol=abs(shift))
    np.testing.assert_allclose(np.diff(chain.finish()[0]), period, atol=2)


def test_waves_are_turned_the_same_way_up_and_fade_across_a_seam(tmp_path):
    truth, scratch, chain = 2 + np.sin(np.arange(10_000) / 50), ScratchFolder(tmp_path), WaveChain(FS)
    chain.add(FIRST, scratch.put_wave(truth[:7000], 0), 1)
    inverted = scratch.put_wave(-1.5 * truth[3000:], 3000)
    chain.add(SECOND, inverted, np.sign(chain.agreement(SECOND, inverted)))
    gain = chain.read(0, 10_000) / truth
    assert gain[[0, -1]] == pytest.approx([1, 1.5])
    assert np.abs(np.diff(gain)).max() < 0.01
    assert np.isnan(chain.read(10_000, 11_000)).all()
    pieces = [chain.read(start, start + 100) for start in range(0, 10_000, 100)]
    np.testing.assert_array_equal(np.concatenate(pieces), chain.read(0, 10_000))


@pytest.mark.parametrize(
    ("blocks", "found", "expected"),
    [(1, [0], True), (1, [], False), (5, [2], True), (240, [7, 90, 200], False), (240, [7, 8, 9], True)],
)
def test_stray_blocks_in_a_long_recording_do_not_make_a_fetus(blocks, found, expected):
    verdicts = np.isin(np.arange(blocks), found)
    assert is_convincing(verdicts.tolist(), len(found), blocks) is expected


@pytest.mark.parametrize(
    ("each", "expected", "may_hold"),
    [
        ([0.5], 0.5, True),
        ([np.nan] * 3, np.nan, False),
        ([0.01] * 99 + [0.99], 0.01, False),
        ([0.01] * 97 + [0.99, 0.95, 0.97], 0.95, True),
        (([0.01] * 4 + [0.5]) * 20, 0.5, True),
    ],
    ids=["one block", "none given", "a stray block", "three in a row", "a fifth are unsure"],
)
def test_a_recordings_probability_is_what_enough_blocks_reach(each, expected, may_hold):
    blocks = [
        SimpleNamespace(
            usable=np.ones(120, bool),
            is_short=False,
            fetal_probability=p,
            cannot_tell=p == 0.5,
            fetuses=["one"] * (p > 0.9),
        )
        for p in each
    ]
    assert fetal_probability(blocks) == pytest.approx(expected, nan_ok=True)
    assert may_hold_fetus(blocks) is may_hold


@pytest.mark.parametrize("first", [0, 15, 30])
def test_five_seconds_of_signal_are_analysed_without_the_gap_around_them(first):
    kinds = np.full((2, 40), Fault.MISSING_SAMPLES, np.int8)
    kinds[:, first : first + 10] = Fault.NONE
    (block,) = plan_blocks(Faults(kinds, WINDOW), 40 * WINDOW)
    assert (block.read_start, block.read_stop) == (first * WINDOW, (first + 10) * WINDOW)
