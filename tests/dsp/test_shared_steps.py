from fractions import Fraction

import numpy as np
import pytest

from fecgbench.dsp.cycles import mean_cycle, shifted_products
from fecgbench.dsp.decimation import filter_every
from fecgbench.dsp.low_rank import leading_components
from fecgbench.dsp.sampling import resample_with_gaps, true_runs


def test_runs_reach_both_ends():
    assert true_runs(np.array([1, 1, 0, 1, 0, 0, 1], bool)) == [(0, 2), (3, 4), (6, 7)]
    assert true_runs(np.zeros(3, bool)) == true_runs(np.zeros(0, bool)) == []


@pytest.mark.parametrize("shape", [(6, 20), (20, 6)])
def test_leading_components_are_those_of_the_svd(shape):
    matrix = np.random.default_rng(0).normal(size=shape)
    _, values, shapes = np.linalg.svd(matrix)
    for limit in ({"rank": 2}, {"above": values[1:3].mean()}):
        found, found_shapes = leading_components(matrix, **limit)
        np.testing.assert_allclose(found, values[:2])
        np.testing.assert_allclose(np.abs(found_shapes @ shapes[:2].T), np.eye(2), atol=1e-9)
    assert len(leading_components(np.outer(matrix[:, 0], matrix[0]), 3)[0]) == 1
    assert leading_components(0 * matrix, 3)[1].shape == (0, shape[1])


def test_cycles_are_averaged_by_weight_and_matched_at_each_shift():
    rng = np.random.default_rng(0)
    cycles, weights, template = rng.normal(size=(2, 5, 9)), rng.random((5, 9)), rng.normal(size=(2, 4))
    np.testing.assert_allclose(mean_cycle(cycles, weights)[1], np.average(cycles[1], 0, weights))
    np.testing.assert_allclose(
        shifted_products(cycles, template)[1, 3], np.correlate(cycles[1, 3], template[1])
    )


@pytest.mark.parametrize(("beyond", "mode"), [("zero", "constant"), ("edge", "edge")])
@pytest.mark.parametrize(("length", "step"), [(50, 1), (50, 4), (52, 4), (3, 10)])
def test_filter_every_is_a_thinned_correlation(beyond, mode, length, step):
    rng = np.random.default_rng(0)
    signals, taps = rng.normal(size=(2, length)).astype(np.float32), rng.normal(size=9)
    expected = [np.correlate(np.pad(lead, 4, mode), taps)[::step] for lead in signals]
    np.testing.assert_allclose(filter_every(signals, taps, step, beyond), expected, atol=1e-5)


def test_a_gap_stays_in_place_at_another_rate():
    lead = np.ones(100)
    lead[40:50] = np.nan
    assert true_runs(np.isnan(resample_with_gaps(lead, Fraction(5, 2)))) == [(100, 125)]
