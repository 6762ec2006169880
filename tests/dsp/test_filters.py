import numpy as np
import pytest

from fecgbench.dsp.decimation import decimate, interpolate
from fecgbench.dsp.filters import median_baseline, remove_interference
from fecgbench.methods.paper.pipeline import combination_weights

TIME_S = np.arange(10_001) / 1000
MIDDLE = slice(3000, -3000)


@pytest.mark.parametrize(("hz", "gain"), [(10, 1), (30, 1), (50, 0), (60, 0), (100, 0.5), (200, 0)])
def test_interference_filter_has_the_stated_gain_and_no_delay(hz, gain):
    tone = np.sin(2 * np.pi * hz * TIME_S)
    np.testing.assert_allclose(remove_interference(tone)[MIDDLE], gain * tone[MIDDLE], atol=0.01)


def test_median_baseline_follows_wander_and_ignores_beats():
    wander = np.sin(2 * np.pi * 0.1 * TIME_S)
    beats = 20.0 * (np.arange(len(TIME_S)) % 800 < 30)
    np.testing.assert_allclose(median_baseline(wander + beats, (201, 601))[MIDDLE], wander[MIDDLE], atol=0.03)


@pytest.mark.parametrize("step", [1, 2, 4, 10])
def test_decimation_drops_what_would_alias_and_interpolation_restores_the_rest(step):
    slow, fast = np.sin(2 * np.pi * 20 * TIME_S), (step > 1) * np.sin(2 * np.pi * 430 * TIME_S)
    coarse = decimate(slow + fast, step)
    np.testing.assert_allclose(coarse[50:-50], slow[::step][50:-50], atol=0.01)
    np.testing.assert_allclose(interpolate(coarse, step, len(slow))[MIDDLE], slow[MIDDLE], atol=0.01)


def test_two_leads_get_the_papers_combinations():
    np.testing.assert_allclose(7 * combination_weights(2)[:, 1], range(-6, 8))


@pytest.mark.parametrize(("leads", "widest_gap_degrees"), [(1, 1), (2, 16), (3, 20), (4, 32), (8, 61)])
def test_combinations_are_distinct_unit_vectors_that_cover_the_sphere(leads, widest_gap_degrees):
    weights = combination_weights(leads)
    cosines = np.abs(weights @ weights.T)
    np.testing.assert_allclose(np.diag(cosines), 1)
    assert np.triu(cosines, 1).max() < 0.999
    directions = np.random.default_rng(0).normal(size=(leads, 2000))
    nearest = np.abs(weights @ directions).max(axis=0) / np.linalg.norm(directions, axis=0)
    assert nearest.min() > np.cos(np.radians(widest_gap_degrees))
