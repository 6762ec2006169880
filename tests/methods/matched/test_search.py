"""The parts of the beat search, each against a slower or closed form."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from fecgbench.methods.matched.mother import estimate_mother
from fecgbench.methods.matched.primitives import SEARCH_FS, condition, correlate, gather, peaks, scatter
from fecgbench.methods.matched.whitening import whiten

NOBODY = np.zeros(0)


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape).astype(np.float32)


def test_correlation_equals_scipys():
    leads, template = noise(3, 200), noise(3, 11, seed=1)
    expected = sum(signal.correlate(lead, taps, "same") for lead, taps in zip(leads, template, strict=True))
    np.testing.assert_allclose(correlate(leads, template, 5), expected, atol=1e-4)


def test_a_parabolas_peak_is_found_between_samples():
    positions, heights = peaks((7 - (np.arange(20) - 9.3) ** 2).astype(np.float32), 0.0, 2)
    assert (*positions, *heights) == pytest.approx((9.3, 7), abs=1e-4)


def test_a_piece_is_cut_at_a_fractional_position():
    tone = np.sin(np.arange(200, dtype=np.float32) / 3)[None]
    expected = np.sin((100.4 + np.arange(-5, 15)) / 3)
    np.testing.assert_allclose(gather(tone, np.array([100.4]), 5, 20)[0, 0], expected, atol=0.01)


@given(st.lists(st.integers(-4000, 14_000), min_size=1, max_size=6))
def test_scatter_is_the_transpose_of_gather_even_past_the_ends(hundredths):
    positions, leads = np.array(hundredths) / 100, noise(2, 100)
    pieces = noise(len(positions), 2, 15, seed=1)
    assert np.vdot(gather(leads, positions, 4, 15), pieces) == pytest.approx(
        np.vdot(leads, scatter(pieces, positions, 4, 100)), abs=1e-3
    )


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_conditioning_takes_out_mains_and_drift_and_keeps_the_qrs_band(mains_hz):
    time = np.arange(20_000) / 1000
    lead = sum(np.sin(2 * np.pi * hertz * time) for hertz in (0.3, 25, mains_hz)) + 0.05 * noise(len(time))
    spectrum = np.abs(np.fft.rfft(condition(lead[None])[0]))
    drift, qrs, mains = spectrum[[6, 20 * 25, 20 * mains_hz]]
    assert max(drift, mains) < 0.02 * qrs


def test_coloured_and_correlated_noise_comes_out_white():
    leads = signal.lfilter([1], [1, -1.2, 0.5], [[1, 0], [0.9, 0.4]] @ noise(2, 20_000)).astype(np.float32)
    white = whiten(leads, leads, NOBODY).leads
    lagged = np.vstack([white[:, 2:], white[:, 1:-1], white[:, :-2]])
    np.testing.assert_allclose(np.corrcoef(lagged), np.eye(6), atol=0.05)


def test_a_burst_of_noise_counts_for_less():
    leads = noise(1, 5000)
    leads[:, 2000:2500] *= 5
    precision = whiten(leads, leads, NOBODY).precision[0, 0]
    assert np.median(precision[:1500]) / np.median(precision[2100:2400]) == pytest.approx(22, rel=0.25)


def test_a_mother_whose_qrs_swells_with_breathing_is_cancelled_down_to_the_noise():
    beats = np.arange(100, 14_900, 187.3)
    offsets = (np.arange(15_000)[:, None] - beats) / 4
    mother = 40 * ((1 - offsets**2) * np.exp(-(offsets**2) / 2)) @ (1 + 0.3 * np.sin(beats / SEARCH_FS * 1.5))
    leads = (np.outer([1, -0.6], mother) + noise(2, 15_000)).astype(np.float32)
    assert np.std(leads - estimate_mother(leads, beats)) == pytest.approx(1, abs=0.05)
    assert np.std(leads - estimate_mother(leads, beats, varies=False)) > 1.3
