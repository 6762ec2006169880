import pickle
from dataclasses import replace

import numpy as np
import pytest

from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError
from fecgbench.methods.learned import examples, unet
from fecgbench.values import Case, Recording

EASY = Synthetic(records=9, seconds=10, fs=500, ratio=0.4, snr_db=25)


@pytest.fixture(scope="module")
def torch():
    return pytest.importorskip("torch")


@pytest.fixture(scope="module")
def trained(torch):
    method = unet.UNet(steps=150)
    method.fit([EASY.load(name) for name in EASY.names()[1:]])
    return method


def test_without_torch_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(unet, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"fecgbench\[unet\]"):
        unet.UNet()


def test_a_peak_is_timed_between_the_outputs():
    times_ms, probabilities = unet.peaks_of(2 - (np.arange(100) * 8 - 403.0) ** 2 / 500)
    assert times_ms == pytest.approx([403])
    assert probabilities == pytest.approx([0.88], abs=0.01)


def test_the_target_stays_on_the_beats_however_an_example_is_varied():
    beats = np.arange(100, 4900, 215)
    pulses = np.convolve(np.bincount(beats, minlength=5000), np.hanning(15), "same")
    case = Case("a", "a", Recording(pulses[None], 500, ("1",)), beats, unlabelled_s=((0, 4.9),))
    (source,) = examples.training_cases([case])
    rng, known_shares = np.random.default_rng(0), []
    for _ in range(20):
        leads, target, known = examples.draw(source, 2, rng)
        assert np.corrcoef(np.abs(leads[0, ::2]), target)[0, 1] > 0.5
        known_shares.append(known.mean())
    assert min(known_shares) < 0.2 < 0.8 < max(known_shares)


def test_cases_without_labels_are_refused():
    with pytest.raises(InputError, match="labelled"):
        examples.training_cases([replace(EASY.load("s01"), fetal_beats=None)])


def test_learns_to_find_an_unseen_fetus_and_survives_pickling(trained):
    case = EASY.load("s01")
    found = pickle.loads(pickle.dumps(trained)).predict(case.recording.signals, 500)
    score = score_beats(case.fetal_beats, found.fetal_beats, 500, 50)
    assert score.f1 > 90
    assert score.mae_ms < 8
    assert found.fetal_detected


def test_finds_no_fetus_in_a_mother_alone(trained):
    case = EASY.load("s01")
    assert not trained.predict(case.recording.signals - case.fetal_ecg, 500).fetal_detected


def test_the_order_sign_and_unit_of_the_leads_do_not_matter(trained):
    signals = EASY.load("s01").recording.signals[:3]
    first, second = (trained.predict(leads, 500) for leads in (signals, -1e-6 * signals[::-1]))
    np.testing.assert_array_equal(first.fetal_beats, second.fetal_beats)


def test_a_seed_fixes_the_network_and_leaves_torch_as_it_was(torch):
    state, weights = torch.get_rng_state(), []
    for seed in (0, 0, 1):
        method = unet.UNet(steps=20, seed=seed)
        method.fit([EASY.load("s01")])
        weights.append(method.network.head.weight)
    assert torch.equal(weights[0], weights[1])
    assert not torch.equal(weights[0], weights[2])
    assert torch.equal(state, torch.get_rng_state())


@pytest.mark.parametrize("setting", [{"steps": 1.5}, {"seed": -1}, {"learning_rate": 0}])
def test_a_bad_setting_is_named(torch, setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        unet.UNet(**setting)


def test_predicting_before_fitting_is_refused(torch):
    with pytest.raises(InputError, match="fit"):
        unet.UNet().predict(np.arange(5000.0), 500)
