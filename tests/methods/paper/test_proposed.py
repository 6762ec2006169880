import numpy as np
import pytest
from scipy import ndimage

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.dsp.filters import high_pass
from fecgbench.errors import InputError
from fecgbench.methods.paper import proposed


def f1(reference, detected):
    return score_beats(reference, detected, 1000, 50).f1


def waveform_error(case, params):
    result = extract(case.recording.signals[:1], 1000, "proposed", params)
    truth, estimate = high_pass(np.array([result.weights @ case.fetal_ecg[:1], result.fetal_ecg]), 5)
    return np.std(estimate - truth) / np.std(truth)


@pytest.mark.parametrize("channels", [[0], [0, 3], [0, 1, 3], [0, 1, 2, 3]])
def test_finds_the_labelled_beats_of_a_real_record(data_dir, channels):
    case = Cinc2013(data_dir=str(data_dir)).load("a05")
    result = extract(case.recording.signals[channels], 1000, "proposed")
    score = score_beats(case.fetal_beats, result.fetal_beats, 1000, 50)
    assert score.fp <= 2
    assert score.fn <= 2
    assert score.mae_ms < 6


def test_the_order_and_sign_of_the_leads_do_not_matter_even_where_it_fails():
    leads = Synthetic(seconds=15, ratio=0.02).load("s01").recording.signals[:2]
    plain, turned = extract(leads, 1000, "proposed"), extract(-leads[::-1], 1000, "proposed")
    assert f1(plain.fetal_beats, turned.fetal_beats) == 100
    np.testing.assert_allclose(plain.weights, turned.weights[::-1])


def test_the_faster_heart_is_the_fetus_even_when_it_is_the_stronger():
    case = Synthetic(ratio=3, fetal_bpm=130, maternal_bpm=90, snr_db=25).load("s01")
    lead = case.recording.signals[0]
    assert f1(case.fetal_beats, extract(lead, 1000, "proposed", {"faster_is_fetal": False}).fetal_beats) < 50
    result = extract(lead, 1000, "proposed")
    assert f1(case.fetal_beats, result.fetal_beats) > 90
    assert f1(case.maternal_beats, result.maternal_beats) > 90


def test_the_fetus_is_the_faster_heart_even_when_the_first_beats_mix_both():
    case = Synthetic(seconds=12, fs=250, ratio=0.4, snr_db=25).load("s01")
    lead = case.recording.signals[0]
    mixed = extract(lead, 250, "proposed", {"faster_is_fetal": False}).maternal_beats
    assert len(mixed) > len(case.fetal_beats)
    result = extract(lead, 250, "proposed")
    assert score_beats(case.fetal_beats, result.fetal_beats, 250, 50).f1 > 95
    assert score_beats(case.maternal_beats, result.maternal_beats, 250, 50).f1 > 95


def test_the_second_pass_improves_the_waveform():
    case = Synthetic(ratio=0.35, snr_db=30).load("s01")
    assert waveform_error(case, {}) < waveform_error(case, {"second_pass": False}) < 0.7


def test_the_nonlocal_median_removes_noise_and_keeps_what_depends_on_the_interval():
    intervals = np.resize([400, 450], 80)
    beats = np.cumsum(intervals)
    spikes = np.bincount(beats, weights=intervals - 350, minlength=beats[-1] + 200)
    clean = ndimage.gaussian_filter1d(spikes, 10)
    noisy = clean + 0.1 * np.random.default_rng(0).normal(size=len(clean))
    errors = proposed.enhance(noisy, beats, neighbours=20) - clean
    # The first beat has no interval before it. A median of 21 leaves 0.027 of this noise.
    assert np.std(errors[beats[1] :]) < 0.035


def test_the_nonlocal_median_changes_the_waveform_and_not_the_beats():
    lead = Synthetic(seconds=10).load("s01").recording.signals[0]
    plain, enhanced = (extract(lead, 1000, "proposed", {"nonlocal_neighbours": n}) for n in (0, 10))
    np.testing.assert_array_equal(plain.fetal_beats, enhanced.fetal_beats)
    assert 0.8 < np.corrcoef(plain.fetal_ecg, enhanced.fetal_ecg)[0, 1] < 0.999


@pytest.mark.parametrize(
    "params", [{"fetal_bpm": [190, 60]}, {"maternal_bpm": [60]}, {"mains_hz": [600]}, {"baseline_ms": []}]
)
def test_impossible_parameters_are_named(params):
    with pytest.raises(InputError, match=next(iter(params))):
        extract(np.arange(5000), 1000, "proposed", params)


@pytest.mark.parametrize(
    "params",
    [
        {"mains_hz": []},
        {"fetal_bpm": [24, 360], "maternal_bpm": [24, 24.1]},
        {"rhythm_penalty": 0, "curve_penalty": 0},
    ],
)
def test_extreme_parameters_still_give_a_result(params):
    result = extract(np.random.default_rng(0).normal(size=5000), 1000, "proposed", params)
    assert len(result.fetal_beats) > 0
    assert np.isfinite(result.fetal_ecg).all()
