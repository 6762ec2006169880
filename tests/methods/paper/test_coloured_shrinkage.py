import numpy as np
import pytest
from scipy import signal

from fecgbench import extract
from fecgbench.errors import InputError
from fecgbench.methods.paper.shrinkage import shrink
from fecgbench.methods.paper.templates import LOSSES, shrink_coloured, signal_rank

SHAPE = (80, 700)


def low_rank_and_noise(values, correlation, seed=0):
    """The noise has variance 1 / 700, so the singular values of white noise end at 1.34."""
    rng = np.random.default_rng(seed)
    left, right = (np.linalg.qr(rng.normal(size=(side, len(values)))).Q for side in SHAPE)
    noise = signal.lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], rng.normal(size=SHAPE))
    return (left * values) @ right.T, noise / np.sqrt(SHAPE[1])


@pytest.mark.parametrize("correlation", [0, 0.8])
def test_comes_within_three_percent_of_the_best_possible_shrinkage(correlation):
    ratios = []
    for seed in range(5):
        clean, noise = low_rank_and_noise([8, 5, 3], correlation, seed)
        left, _, right = np.linalg.svd(clean + noise, full_matrices=False)
        best = (left[:, :3] * np.diag(left.T @ clean @ right.T)[:3]) @ right[:3]
        found = shrink_coloured(clean + noise, "frobenius")
        ratios.append(((found - clean) ** 2).sum() / ((best - clean) ** 2).sum())
    assert np.mean(ratios) < 1.03


def test_the_operator_loss_gives_back_the_clean_singular_values():
    clean, noise = low_rank_and_noise([8, 5, 3], 0.8)
    values = np.linalg.svd(shrink_coloured(clean + noise, "operator"), compute_uv=False)
    np.testing.assert_allclose(values[:3], [8, 5, 3], atol=0.15)


def test_leaves_out_coloured_noise_that_shrinkage_for_white_noise_keeps():
    clean, noise = low_rank_and_noise([8, 5], 0.9)
    ours, white = shrink_coloured(clean + noise, "operator"), shrink(clean + noise, noise.std())
    assert np.linalg.norm(ours - clean) < 0.5 * np.linalg.norm(white - clean)


def test_finds_almost_no_rank_in_noise_alone():
    noises = (low_rank_and_noise([0], 0.8, seed)[1] for seed in range(10))
    assert np.mean([signal_rank(np.linalg.svd(noise, compute_uv=False)) for noise in noises]) <= 0.5


@pytest.mark.parametrize("loss", LOSSES)
def test_does_not_depend_on_the_unit_or_on_which_side_is_longer(loss):
    matrix = sum(low_rank_and_noise([8, 3], 0.5))
    np.testing.assert_allclose(
        shrink_coloured(1e6 * matrix.T, loss).T / 1e6, shrink_coloured(matrix, loss), atol=1e-9
    )
    assert not shrink_coloured(np.zeros(SHAPE), loss).any()


def test_an_unknown_loss_is_refused_with_those_allowed():
    with pytest.raises(InputError, match="operator, frobenius, nuclear"):
        extract(np.arange(5000.0), 1000, "eoptshrink", {"loss": "square"})
