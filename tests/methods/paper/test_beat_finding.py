import numpy as np
import pytest
from scipy import ndimage

from fecgbench.methods.paper.beats import (
    HOP,
    agreement,
    align_complexes,
    bsqi,
    deshape,
    energy_beats,
    fuse_beats,
    rate_grid,
    ridge,
    track_beats,
)


def pulses(beats, length, width, noise=0.0):
    spikes = ndimage.gaussian_filter1d(np.bincount(beats, minlength=length).astype(float), width)
    return spikes / spikes.max() + noise * np.random.default_rng(0).normal(size=length)


def test_deshape_follows_a_changing_rate_and_not_its_equally_strong_harmonics():
    true_hz = np.linspace(1.0, 1.5, 4000)
    beats = np.flatnonzero(np.diff(np.floor(np.cumsum(true_hz) / 100)))
    rates_hz = rate_grid(0.5, 3.2)
    found_hz = rates_hz[ridge(deshape(pulses(beats, 4000, 1, noise=0.05), 5, rates_hz), penalty=1)]
    np.testing.assert_allclose(found_hz[15:-15], true_hz[::HOP][15:-15], atol=0.05)


def test_ridge_makes_a_detour_only_when_it_is_worth_the_penalty():
    strengths = np.full((9, 10), 1e-3)
    strengths[:, 2], strengths[4, 5] = 1, 20
    assert ridge(strengths, penalty=1).tolist() == [2] * 9
    assert ridge(strengths, penalty=0.1).tolist() == [2, 2, 2, 2, 5, 2, 2, 2, 2]


@pytest.mark.parametrize("sign", [1, -1])
def test_tracker_bridges_a_missing_beat_and_passes_over_a_taller_spike(sign):
    beats = np.arange(20, 1000, 50)
    lead = np.zeros(1000)
    lead[beats], lead[beats[5]], lead[beats[10] + 24] = 5, 0, 8
    found, polarity = track_beats(sign * lead, np.full(1000, 50), penalty=50)
    assert (found.tolist(), polarity) == (beats.tolist(), sign)


def test_vote_keeps_what_most_of_the_steadiest_series_mark():
    beats = np.arange(500, 20_000, 800)
    erratic = np.sort(np.random.default_rng(0).choice(20_000, 25, replace=False))
    series = [erratic, np.delete(beats, 4) - 5, beats, erratic, np.insert(beats, 9, beats[8] + 400) + 5]
    np.testing.assert_allclose(fuse_beats(series, voters=3), beats, atol=5)


def test_vote_without_a_majority_falls_back_on_the_steadiest_series():
    beats = np.arange(500, 20_000, 800)
    wobble = np.arange(len(beats)) % 2
    assert fuse_beats([beats + 200 + wobble, beats, beats + 400 + wobble], 3).tolist() == beats.tolist()


def test_alignment_undoes_jitter_despite_a_large_noisy_lead():
    random = np.random.default_rng(1)
    beats = np.arange(500, 20_000, 800)
    leads = np.array([pulses(beats, 20_500, 8), 100 * random.normal(size=20_500)])
    jitter = random.integers(-12, 13, len(beats))
    assert np.std(align_complexes(leads, beats + jitter) - beats) < 0.15 * np.std(jitter)


def test_bsqi_is_one_for_clear_beats_and_low_for_noise():
    beats = np.arange(200, 30_000, 430)
    clear = pulses(beats, 30_100, 5, noise=0.02)
    np.testing.assert_allclose(energy_beats(clear), beats, atol=12)
    assert bsqi(clear, beats) == 1
    assert bsqi(pulses(beats, 30_100, 5, noise=100), beats) < 0.4


def test_agreement_is_the_f1_score_within_50_ms():
    assert agreement(np.array([100, 500, 900]), np.array([150, 551])) == 2 / 5
