"""The waveform fit, on hearts built from Gaussian waves."""

import numpy as np
import pytest
import wfdb
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from fecgbench.dsp.filters import band_pass, high_pass, subtract_hum
from fecgbench.methods.matched.waveform import beat_grid, fit_waveforms, subtract_wander

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

LENGTH = 60_000
# Each wave is (centre in ms, width in ms, height).
MOTHER = [(-170, 25, 0.5), (0, 11, 4), (28, 9, -1), (260, 45, 1.1)]
FETUS = [(-85, 11, 0.1), (0, 5, 1), (13, 5, -0.35), (150, 22, 0.25)]
ECTOPIC = [(0, 14, -1.4), (140, 30, 0.5)]
MATERNAL_LEADS, FETAL_LEADS = np.array([1.0, 0.7]), np.array([0.6, -0.8])


def rhythm(bpm, seed, length=LENGTH):
    """Beat times, which fall between samples."""
    times = np.cumsum(60_000 / bpm * (1 + 0.02 * np.random.default_rng(seed).normal(size=length // 200)))
    return times[times < length - 1]


def heart(times, waves, length=LENGTH):
    """`waves` describes every beat, or is a function of the beat's number."""
    ecg = np.zeros(length)
    for number, time in enumerate(times):
        near = np.arange(max(0, int(time) - 400), min(length, int(time) + 500))
        for centre, width, height in waves(number) if callable(waves) else waves:
            ecg[near] += height * np.exp(-0.5 * ((near - time - centre) / width) ** 2)
    return ecg


def marks(times):
    return np.round(times).astype(np.int64)


def abdomen(fetus, noise=0.05):
    """Two leads, the mother in them, and her beats."""
    length = len(fetus)
    times = rhythm(75, 1, length)
    mother = heart(times, MOTHER, length) * (1 + 0.1 * np.sin(np.arange(length) / 600))
    leads = np.outer(MATERNAL_LEADS, mother) + np.outer(FETAL_LEADS, fetus)
    leads += 3 * np.sin(np.arange(length) / [[900], [1300]])
    return leads + noise * np.random.default_rng(0).normal(size=leads.shape), mother, marks(times)


def ser_db(truth, estimate, span=slice(1000, -1000)):
    truth, error = high_pass(np.array([truth, truth - estimate]), 1.0)[:, span]
    return 10 * np.log10((truth @ truth) / (error @ error))


def recovered(fetus, times, noise=0.05, added=0):
    """The fitted fetal waveform on the true one's scale."""
    leads, _, maternal_beats = abdomen(fetus, noise)
    fit = fit_waveforms(leads + added, maternal_beats, marks(times))
    return fit.fetal_ecg / (fit.weights @ FETAL_LEADS)


def mean_beat(ecg, times):
    """From 200 ms before the beat, above the level ahead of the P wave."""
    beat = np.mean([ecg[mark - 200 : mark + 280] for mark in marks(times)[2:-2]], axis=0)
    return beat - beat[65:80].mean()


TIMES = rhythm(140, 2)
STEADY = heart(TIMES, FETUS)


@pytest.mark.parametrize("bpm", [50, 76, 140, 250])
def test_both_hearts_are_recovered_at_any_fetal_rate(bpm):
    times = rhythm(bpm, 2)
    fetus = heart(times, [(centre * min(1, 170 / bpm), width, height) for centre, width, height in FETUS])
    leads, mother, maternal_beats = abdomen(fetus)
    fit = fit_waveforms(leads[:1], maternal_beats, marks(times))
    assert fit.weights == [1]
    assert ser_db(FETAL_LEADS[0] * fetus, fit.fetal_ecg) > 16
    assert ser_db(mother, fit.maternal_ecg) > 25


def test_less_noise_gives_a_better_waveform():
    scores = [ser_db(STEADY, recovered(STEADY, TIMES, noise)) for noise in (0.4, 0.1, 0.01)]
    assert scores[0] > 12
    assert np.all(np.diff(scores) > 4)


def test_a_late_t_wave_and_a_raised_st_segment_come_through():
    fetus = heart(TIMES, [*FETUS[:3], (80, 35, 0.1), (190, 22, 0.25)])
    true, found = (mean_beat(ecg, TIMES) for ecg in (fetus, recovered(fetus, TIMES)))
    assert abs(np.argmax(found[300:]) - np.argmax(true[300:])) <= 2
    assert found[260:300].mean() == pytest.approx(true[260:300].mean(), abs=0.01)


@pytest.mark.parametrize(
    "waves",
    [
        lambda n: [(c, w, h * (1 + 0.3 * np.sin(n))) for c, w, h in FETUS],
        lambda n: [(c, w, h * np.tanh((n - 60) / 20)) for c, w, h in FETUS],
        lambda n: [*FETUS[:3], (130 + 0.4 * n, 22, 0.25)],
        lambda n: [*FETUS[:3], (150, 22, 0.25 + 0.15 * (-1) ** n)],
    ],
    ids=["breathing", "polarity", "lengthening QT", "T alternans"],
)
def test_change_between_beats_is_kept(waves):
    fetus = heart(TIMES, waves)
    assert ser_db(fetus, recovered(fetus, TIMES)) > 19


@pytest.mark.parametrize(
    "ectopic", [[51], range(5, 135, 12), range(1, 135, 2)], ids=["one", "some", "bigeminy"]
)
def test_ectopic_beats_get_their_own_shape(ectopic):
    times = TIMES.copy()
    times[ectopic] -= 100
    fetus = heart(times, lambda n: ECTOPIC if n in ectopic else FETUS)
    estimate = recovered(fetus, times)
    assert ser_db(fetus, estimate, (marks(times)[ectopic, None] + np.arange(-50, 200)).ravel()) > 13
    assert ser_db(fetus, estimate) > 17


def test_a_false_beat_is_not_drawn():
    times = np.delete(TIMES, 70)
    estimate = recovered(heart(times, FETUS), TIMES)
    assert np.ptp(estimate[marks(TIMES)[70] + np.arange(-30, 30)]) < 0.2


@pytest.mark.parametrize("hertz", [50, 50.05, 60])
def test_mains_hum_stays_out(hertz):
    hum = np.outer([2, 1], np.sin(2 * np.pi * hertz * np.arange(LENGTH) / 1000))
    assert ser_db(STEADY, recovered(STEADY, TIMES, added=hum)) > 22


def test_a_burst_of_noise_stays_out():
    burst = np.zeros((2, LENGTH))
    burst[:, 30_000:33_000] = band_pass(np.random.default_rng(3).normal(size=(2, 3000)), 5, 100) * 3
    assert ser_db(STEADY, recovered(STEADY, TIMES, added=burst)) > 18


def test_missed_maternal_beats_stay_out():
    leads, _, maternal_beats = abdomen(STEADY)
    fit = fit_waveforms(leads[:1], np.delete(maternal_beats, [10, 31, 55]), marks(TIMES))
    assert ser_db(FETAL_LEADS[0] * STEADY, fit.fetal_ecg) > 15


def test_weights_in_white_noise_are_the_fetal_direction_with_the_qrs_up():
    leads = np.outer(FETAL_LEADS, STEADY) + 0.2 * np.random.default_rng(0).normal(size=(2, LENGTH))
    for sign in (1, -1):
        fit = fit_waveforms(sign * leads, marks([]), marks(TIMES))
        assert fit.weights == pytest.approx(sign * FETAL_LEADS, abs=0.03)
        assert not fit.maternal_ecg.any()


def test_weights_find_a_fetus_whose_complex_changes_sign():
    fetus = STEADY * np.sign(np.arange(LENGTH) - LENGTH / 2)
    leads = np.outer(FETAL_LEADS, fetus) + 0.2 * np.random.default_rng(0).normal(size=(2, LENGTH))
    assert abs(fit_waveforms(leads, marks([]), marks(TIMES)).weights @ FETAL_LEADS) > 0.99


def test_duplicated_dead_and_noisy_channels_are_harmless():
    leads, _, maternal_beats = abdomen(STEADY)
    noisy = 30 * np.random.default_rng(4).normal(size=LENGTH)
    fit = fit_waveforms(np.vstack([leads, leads[0], 0 * noisy, noisy]), maternal_beats, marks(TIMES))
    truth = fit.weights[:3] @ FETAL_LEADS[[0, 1, 0]] * STEADY
    assert ser_db(truth, fit.fetal_ecg) > ser_db(STEADY, recovered(STEADY, TIMES)) - 1
    assert fit.weights[0] == pytest.approx(fit.weights[2])
    assert np.abs(fit.weights[3:]).max() < 0.01


def test_a_long_recording_has_no_seams():
    times = rhythm(140, 2, 180_000)
    fetus = heart(times, FETUS, 180_000)
    estimate = recovered(fetus, times)
    assert min(ser_db(fetus, estimate, slice(t, t + 1000)) for t in range(1000, 179_000, 1000)) > 18


@given(
    channels=st.integers(1, 8),
    length=st.integers(1000, 9000),
    flat_share=st.sampled_from([0, 0.7, 1]),
    beats=st.tuples(*[st.lists(st.integers(-100, 9000), max_size=40)] * 2),
)
def test_any_beats_give_finite_bounded_waveforms(channels, length, flat_share, beats):
    leads = np.random.default_rng(length).normal(size=(channels, length))
    leads[:, : int(flat_share * length)] = 0
    given_leads = leads.copy()
    fit = fit_waveforms(leads, *(marks(sorted(series)) for series in beats))
    assert np.linalg.norm(fit.weights) == pytest.approx(1)
    assert fit.fetal_ecg.shape == fit.maternal_ecg.shape == (length,)
    assert np.abs([fit.fetal_ecg, fit.maternal_ecg]).max() < 10
    assert np.array_equal(leads, given_leads)


def test_neighbouring_beats_share_each_sample_once():
    beats = np.array([300, 700, 950, 1350, 1750])
    grid = beat_grid(beats, 2.0)
    covered = np.zeros(2100, np.float32)
    grid.add(covered, np.ones((1, len(grid.basis)), np.float32))
    assert covered[beats[0] : beats[-1]] == pytest.approx(1, abs=1e-5)
    assert grid.basis.T @ grid.basis == pytest.approx(np.eye(grid.basis.shape[1]), abs=1e-4)


@pytest.mark.parametrize(
    ("subtract", "hertz", "gain"),
    [(subtract_wander, 0.05, 0), (subtract_wander, 2, 1), (subtract_hum, 60, 0), (subtract_hum, 55, 1)],
)
def test_background_terms_take_only_their_own_frequencies(subtract, hertz, gain):
    tone = np.sin(2 * np.pi * hertz * np.arange(20_000) / 1000).astype(np.float32)
    left = tone.copy()
    subtract(left)
    assert left[3000:-3000] == pytest.approx(gain * tone[3000:-3000], abs=0.01)


def test_a_real_fetal_complex_is_explained(data_dir):
    path = str(data_dir / "cinc2013/set-a/a04")
    leads, beats = wfdb.rdrecord(path).p_signal.T, wfdb.rdann(path, "fqrs").sample
    energy = np.sum(band_pass(leads, 5, 20) ** 2, axis=0)
    maternal_beats = signal.find_peaks(energy, height=0.3 * np.quantile(energy, 0.995), distance=450)[0]
    fit = fit_waveforms(leads, maternal_beats, beats)
    complexes = (beats[2:-2, None] + np.arange(-25, 25)).ravel()
    observed, fitted = band_pass(np.array([fit.weights @ leads - fit.maternal_ecg, fit.fetal_ecg]), 5, 100)
    assert np.corrcoef(observed[complexes], fitted[complexes])[0, 1] > 0.95
