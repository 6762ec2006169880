"""Each baseline against what defines it."""

import numpy as np
import pytest
from scipy import signal

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods.paper import ekf, saver, templates
from fecgbench.methods.paper.adaptive import (
    AdaptiveParams,
    adaptive_pipeline,
    delay_line,
    lms_filter,
    random_reservoir,
    reservoir_states,
    rls_filter,
)
from fecgbench.methods.paper.ekf import Gaussians, Variances, fit_gaussians, track_ecg
from fecgbench.methods.paper.jade import jade_unmixing
from fecgbench.methods.paper.saver import diffusion_coordinate

TAPS = np.array([0.5, -0.3, 0.2, 0.1])
HEARTBEAT = Gaussians(
    amplitudes=np.array([0.15, -0.15, 1.0, -0.25, 0.3]),
    widths=np.array([0.2, 0.07, 0.08, 0.07, 0.35]),
    centres=np.array([-1.2, -0.22, 0.0, 0.22, 1.8]),
)


@pytest.fixture
def random():
    return np.random.default_rng(0)


def rms(values):
    return np.sqrt(np.mean(values**2))


@pytest.mark.parametrize(
    "adapt",
    [lambda x, y: lms_filter(x, y, 0.05), lambda x, y: rls_filter(x, y, 0.999, 2.0)],
    ids=["lms", "rls"],
)
def test_adaptive_filters_identify_a_known_filter(adapt, random):
    reference = random.normal(size=4000)
    clean = signal.lfilter(TAPS, 1, reference)
    predictions, weights = adapt(delay_line(reference, 4), clean + 0.01 * random.normal(size=4000))
    np.testing.assert_allclose(weights[::-1], TAPS, atol=0.01)
    assert rms((predictions - clean)[1000:]) < 0.01


def test_lms_does_not_diverge_when_the_step_is_too_long(random):
    reference = 30 * random.normal(size=500)
    weights = lms_filter(delay_line(reference, 4), signal.lfilter(TAPS, 1, reference), 0.1)[1]
    np.testing.assert_allclose(weights[::-1], TAPS, atol=1e-6)


def test_rls_predicts_by_the_weighted_least_squares_of_all_earlier_samples(random):
    inputs, target = random.normal(size=(203, 5)), random.normal(size=203)
    predictions = rls_filter(inputs, target, 0.98, 2.0)[0]
    for n in (1, 15, 16, 17, 100, 202):
        weighted = inputs[:n].T * 0.98 ** np.arange(n - 1, -1, -1)
        weights = np.linalg.solve(weighted @ inputs[:n] + 0.98**n / 2 * np.eye(5), weighted @ target[:n])
        assert predictions[n] == pytest.approx(inputs[n] @ weights)


def test_rls_recovers_after_a_long_silence(random):
    reference = np.concatenate([np.zeros(100_000), random.normal(size=20_000)])
    weights = rls_filter(delay_line(reference, 4), signal.lfilter(TAPS, 1, reference), 0.99, 2.0)[1]
    np.testing.assert_allclose(weights[::-1], TAPS, atol=1e-6)


def test_an_adaptive_canceller_needs_its_reference_on_time():
    beats = np.arange(300, 20_000, 800)
    mother = HEARTBEAT.at(2 * np.pi * (np.arange(20_000) - 300) / 800)

    def predict(reference, target):
        return rls_filter(delay_line(reference, 1), target, 0.999, 2.0)[0]

    on_time, late = (
        adaptive_pipeline(AdaptiveParams(reference_lag_ms=lag), predict).estimate_mother(mother, beats)
        for lag in (0, 20)
    )
    assert rms(on_time - mother) < 0.05 * rms(mother) < 0.1 * rms(late - mother)


def test_reservoir_has_its_spectral_radius_and_follows_its_equation(random):
    recurrent, input_weights = random_reservoir(90, 20, 0.4, 0)
    assert np.abs(np.linalg.eigvals(recurrent)).max() == pytest.approx(0.4, rel=1e-4)
    assert (recurrent != 0).sum(axis=0).mean() == pytest.approx(20, abs=1)
    drive, state = 3 * random.normal(size=50), np.zeros(90)
    for value, row in zip(drive, reservoir_states(drive, recurrent, input_weights, 0.4), strict=True):
        state = 0.6 * state + 0.4 * np.tanh(state @ recurrent + input_weights * value)
        np.testing.assert_allclose(row, [*state, value], atol=2e-4)


def test_echo_state_network_learns_a_nonlinear_map_that_a_linear_filter_cannot(random):
    drive = random.uniform(-1, 1, 4000)
    target = drive**3 + 0.5 * np.roll(drive, 1)
    states = reservoir_states(drive, *random_reservoir(90, 20, 0.4, 0), 0.4)
    nonlinear, linear = (
        rls_filter(x, target, 0.999, 100.0)[0] - target for x in (states, delay_line(drive, 20))
    )
    assert rms(nonlinear[2000:]) < 0.5 * rms(linear[2000:])


def test_gaussian_fit_reproduces_a_sum_of_gaussians():
    phases = np.linspace(-np.pi, np.pi, 250, endpoint=False)
    fitted = fit_gaussians(phases, HEARTBEAT.at(phases), 7)
    np.testing.assert_allclose(fitted.at(phases), HEARTBEAT.at(phases), atol=0.01)


def test_kalman_filter_tracks_its_own_model_through_noise(random):
    phases = np.cumsum(0.03 + 0.003 * np.sin(np.arange(5000) / 300))
    clean = HEARTBEAT.at(phases)
    variances = Variances(1e-4, 1e-6, 1e-8, 1e-6, observed_phase=1e-6, observed_amplitude=0.04)
    filtered = track_ecg(clean + 0.2 * random.normal(size=5000), phases, HEARTBEAT, variances)
    assert rms((filtered - clean)[500:]) < 0.02


def test_ekf_learns_the_model_from_the_lead(random):
    beats = np.arange(300, 20_000, 800)
    clean = HEARTBEAT.at(2 * np.pi * (np.arange(20_000) - 300) / 800)
    estimate = ekf.track_mother_ecg(clean + 0.1 * random.normal(size=20_000), beats, ekf.Params())
    assert rms(estimate - clean) < 0.03


def test_jade_unmixes_known_sources(random):
    time = np.arange(20_000)
    sources = np.array([random.laplace(size=20_000), random.uniform(-1, 1, 20_000), np.sin(time / 7)])
    mixing = random.normal(size=(4, 3))  # One channel more than there are sources.
    gains = np.abs(jade_unmixing(mixing @ sources + 5) @ mixing * sources.std(axis=1))
    np.testing.assert_allclose(gains[gains.argmax(axis=0)], np.eye(3), atol=0.05)


def test_jade_picks_the_fetal_component_blind_in_every_block(random):
    case = Synthetic(seconds=20, ratio=0.5).load("s01")
    hearts = np.array([case.maternal_ecg[0], case.fetal_ecg[0]])
    leads = np.array([[1, 0.3], [0.6, -1]]) @ hearts + 0.5 * random.normal(size=hearts.shape)
    result = extract(leads, 1000, "jade", {"block_s": 10})
    chosen, other = (score_beats(case.fetal_beats, b, 1000, 50).f1 for b in result.alternative_beats)
    assert score_beats(case.fetal_beats, result.fetal_beats, 1000, 50).f1 == chosen > 95
    assert other < 50
    second = extract(leads, 1000, "jade", {"block_s": 10, "component": 2})
    np.testing.assert_array_equal(second.fetal_beats, result.alternative_beats[1])


def test_ts_c_fits_a_gain_to_each_beat_and_nothing_else():
    cycles = np.outer([0.5, 1, 1, 1, 2], [0.0, 1, 3, 1])
    disturbed = cycles.copy()
    disturbed[2, 0] = 7
    np.testing.assert_allclose(templates.scaled_template(disturbed), cycles)


def test_ts_pca_keeps_two_shapes_and_learns_new_ones_within_its_history(random):
    early, late = (random.normal(size=(40, 2)) @ random.normal(size=(2, 100)) for _ in range(2))
    cycles = np.concatenate([early, late])
    errors = np.abs(templates.project_on_recent(cycles, templates.PcaParams()) - cycles).max(axis=1)
    assert errors[:40].max() < 1e-9 < errors[40:50].min()
    assert errors[60:].max() < 1e-9


def test_diffusion_coordinate_of_a_tone_runs_round_its_circle():
    coordinate = diffusion_coordinate(np.sin(2 * np.pi * np.arange(1011) / 25), 12, 32, 1.0)
    power = np.abs(np.fft.rfft(coordinate)) ** 2
    assert power[1000 // 25] > 0.9 * power.sum()


def test_saver_prefers_the_lead_with_less_noise(random):
    fetus = HEARTBEAT.at(2 * np.pi * np.arange(20_000) / 430)
    noise = random.normal(size=20_000)
    beats = np.arange(0, 20_000, 430)
    clear, noisy, drowned = (
        saver.periodicity(fetus + k * noise, beats, saver.Params()) for k in (0.05, 0.4, 20)
    )
    assert clear > noisy > drowned


def test_saver_gives_no_credit_for_the_rhythm_of_another_heart():
    mother = HEARTBEAT.at(2 * np.pi * np.arange(20_000) / 750)
    own, other = (saver.periodicity(mother, np.arange(0, 20_000, rr), saver.Params()) for rr in (750, 430))
    assert other < 0.2 < 0.6 < own
