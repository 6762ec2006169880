"""The steps of Varanini's method, each on a signal whose answer is known."""

import numpy as np
import pytest

from fecgbench.methods.peers import detection as measures
from fecgbench.methods.peers import steps as cleaning
from fecgbench.methods.peers import steps as fetus
from fecgbench.methods.peers.detection import IntervalPredictor
from fecgbench.methods.peers.steps import cancel_mother, detect_mother, fast_ica

FS = 1000
TIMES = np.arange(30 * FS)
MOTHER = np.arange(400, 29_500, 810)
FETUS = np.arange(250, 29_800, 433)


def pulses(beats, width, heights=1.0):
    spikes = np.zeros(len(TIMES))
    spikes[beats] = heights
    return np.convolve(spikes, np.exp(-0.5 * (np.arange(-150, 151) / width) ** 2), "same")


def noise(sd, seed=0):
    return sd * np.random.default_rng(seed).normal(size=len(TIMES))


def test_a_trimmed_mean_rounds_its_counts_down():
    assert measures.trimmed_mean(np.array([100.0, *range(18), -100]), 9, 5) == 8.5
    assert measures.trimmed_mean(np.array([1.0, 2, 9]), 30, 30) == 4


def test_the_typical_peak_takes_whole_windows_or_else_the_maximum():
    values = np.array([1.0, 3, 5, 2, 99])
    assert measures.typical_peak(values, 2, 0, 0) == 4
    assert measures.typical_peak(values, 10, 0, 0) == 99


def test_the_slope_is_a_centred_difference_of_sums():
    lead = noise(1)[:50]
    expected = [lead[k + 2 : k + 7].sum() - lead[k - 6 : k - 1].sum() for k in range(6, 44)]
    np.testing.assert_allclose(measures.slope(lead, FS, 5, 3)[6:44] * lead.std(), expected)


def test_an_impulse_goes_and_the_beats_stay():
    lead = pulses(MOTHER, 10) + noise(0.01)
    spoiled = lead.copy()
    spoiled[5000:5003] += 20
    assert np.abs(cleaning.remove_impulses(spoiled) - lead).max() < 0.06


@pytest.mark.parametrize("hertz", [49.7, 60.2])
def test_mains_and_its_harmonics_go_at_their_own_frequency(hertz):
    hum = sum(np.sin(2 * np.pi * k * hertz * TIMES / FS) / k for k in (1, 2, 3))
    assert cleaning.remove_mains(hum + noise(0.01))[3000:-3000].std() < 0.1 * hum.std()


def test_a_lead_without_mains_is_not_notched():
    lead = pulses(np.array([9000]), 2)
    assert cleaning.remove_mains(lead) is lead


def test_a_baseline_that_lurches_is_followed_by_the_median():
    beats = pulses(MOTHER, 10)
    lurch = 500 * np.sin(2 * np.pi * TIMES / 500) * (TIMES // 1500 == 1)
    level = cleaning.remove_baseline(beats + lurch, 5)
    np.testing.assert_allclose(level[5000:], beats[5000:], atol=0.03)


@pytest.mark.parametrize("seed", range(12))
def test_ica_recovers_two_hearts_from_any_start(seed):
    sources = np.array([np.gradient(pulses(MOTHER, 10)), np.gradient(pulses(FETUS, 5))])
    leads = np.array([[1, 0.3], [0.7, -0.6]]) @ sources
    components = fast_ica(leads, seed) @ leads
    assert np.abs(np.corrcoef(components, sources)[:2, 2:]).max(axis=0).min() > 0.99


def test_ica_makes_no_component_of_a_repeated_lead():
    assert fast_ica(np.array([noise(1), 3 * noise(1), noise(1, seed=1)]), 0).shape == (2, 3)


def test_the_mother_is_found_in_her_component_past_tall_t_waves():
    hers = pulses(MOTHER, 10) + 0.6 * pulses(MOTHER + 250, 35) + noise(0.01)
    found = detect_mother(np.array([pulses(FETUS, 5) + noise(0.05), noise(1), hers]), FS)
    np.testing.assert_allclose(found, MOTHER, atol=15)


def test_rank_three_follows_a_changing_mother_where_one_template_cannot():
    rng = np.random.default_rng(0)
    hers = sum(
        pulses(MOTHER + lag, 10, rng.normal(mean, 0.3, len(MOTHER))) for lag, mean in ((0, 1), (25, -1))
    )
    fetal = 0.1 * pulses(FETUS, 4)
    errors = [(cancel_mother(hers + fetal, MOTHER, FS, rank) - fetal).std() for rank in (1, 3)]
    assert errors[1] < 0.5 * fetal.std() < fetal.std() < errors[0]


def test_the_steady_stretch_is_the_longest_clear_of_missed_beats():
    intervals_s = np.full(40, 0.43)
    intervals_s[[8, 30]] = 0.86
    first, last = fetus.steady_stretch(intervals_s, 0.43)
    assert 9 <= first <= 12
    assert 27 <= last <= 30


def test_tracking_recovers_faint_beats_and_passes_over_taller_artefacts():
    heights = np.where(np.isin(np.arange(len(FETUS)), [3, 4, 50, 51]), 0.25, 1)
    lead = pulses(FETUS, 5, heights) + pulses(FETUS[[10, 60]] + 220, 5, 2.0) + noise(0.01)
    np.testing.assert_allclose(fetus.detect_fetus(lead, FS), FETUS, atol=8)


def test_the_predictor_learns_a_swing_that_the_running_mean_lags():
    intervals = 430 + 10 * np.sin(np.arange(200) / 3)
    predictor = IntervalPredictor(430, 430)
    predicted = np.array([predictor.after(interval) for interval in intervals])
    assert (predicted[:-1] - intervals[1:])[100:].std() < 0.7 * intervals.std()


def test_regular_beats_at_a_fetal_rate_are_the_most_plausible():
    ragged = np.sort(FETUS + np.random.default_rng(0).integers(-30, 30, len(FETUS)))
    doubled = np.arange(400, 29_500, 405)
    costs = [fetus.implausibility(beats, MOTHER, FS) for beats in (FETUS, doubled, ragged, MOTHER, FETUS[:2])]
    assert costs == sorted(set(costs))
