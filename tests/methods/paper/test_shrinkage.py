import numpy as np
import pytest

from fecgbench.dsp.low_rank import truncate
from fecgbench.methods.paper.shrinkage import noise_level, shrink, shrinker


@pytest.mark.parametrize("aspect", [0.05, 0.5, 1.0])
def test_shrinker_inverts_the_bias_that_noise_adds_to_a_singular_value(aspect):
    true = np.linspace(aspect**0.25 + 1e-3, 30, 50)
    observed = np.sqrt((true + 1 / true) * (true + aspect / true))
    np.testing.assert_allclose(shrinker(observed, aspect), true, rtol=1e-8)


def test_shrinker_is_zero_inside_the_noise_and_jumps_at_its_edge():
    shrunk = shrinker(np.array([0, 0.3, 1.0, 1.499, 1.5]), aspect=0.25)
    np.testing.assert_allclose(shrunk, [0, 0, 0, 0, 0.25**0.25])


@pytest.mark.parametrize("shape", [(100, 800), (800, 100), (300, 300)])
def test_shrink_recovers_the_spikes_of_a_random_matrix(shape):
    random = np.random.default_rng(0)
    spikes = 3 * np.sqrt(max(shape)) * np.array([5.0, 2.0])
    left, right = (np.linalg.qr(random.normal(size=(side, 2)))[0] for side in shape)
    clean = left * spikes @ right.T
    noisy = clean + 3 * random.normal(size=shape)

    estimate = shrink(noisy, noise_sd=3.1)

    values = np.linalg.svd(estimate, compute_uv=False)
    np.testing.assert_allclose(values[:2], spikes, rtol=0.06)
    assert values[2] < 1e-8
    assert np.linalg.norm(estimate - clean) < np.linalg.norm(truncate(noisy, 2) - clean)


def test_shrink_leaves_nothing_of_pure_noise():
    assert not shrink(np.random.default_rng(0).normal(size=(60, 400)), noise_sd=1.1).any()


@pytest.mark.parametrize("shape", [(8, 30), (30, 8)])
@pytest.mark.parametrize("rank", [1, 3, 20])
def test_truncate_agrees_with_the_svd(shape, rank):
    matrix = np.random.default_rng(0).normal(size=shape)
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    np.testing.assert_allclose(
        truncate(matrix, rank), left[:, :rank] * values[:rank] @ right[:rank], atol=1e-9
    )


def test_noise_level_ignores_what_the_cycles_share():
    cycles = 50 * np.sin(np.arange(400)) + 2 * np.random.default_rng(0).normal(size=(200, 400))
    assert noise_level(cycles) == pytest.approx(2, rel=0.02)
