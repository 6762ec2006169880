"""The fitted judgement of a track, and the script that fits it."""

import importlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import signal
from scipy.special import expit

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods.matched import coefficients
from fecgbench.methods.matched.hearts import verdict_at
from fecgbench.methods.matched.qrs import spectral_look

LENGTH = 30_000


def train(beats, wave, length=LENGTH):
    return np.convolve(np.bincount(beats[beats < length].astype(int), minlength=length), wave, "same")


def wandering(interval_ms, seed):
    return np.random.default_rng(seed).normal(interval_ms, 4, 200).cumsum()


IMPOSTORS = {
    "flutter": signal.sawtooth(2 * np.pi * 4.63 * np.arange(LENGTH) / 1000, 0.2),
    "loose P waves": train(wandering(520, 0), signal.windows.gaussian(161, 18)),
    "ripple": np.maximum(np.sin(2 * np.pi * 7.3 * np.arange(LENGTH) / 1000), 0) ** 2,
}


@pytest.fixture
def fit_verdict(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "tools")
    return importlib.import_module("fit_verdict")


@pytest.mark.parametrize("name", IMPOSTORS)
def test_an_impostor_is_no_fetus_and_hides_none(name):
    case = Synthetic(ratio=0.15, snr_db=25).load("s01")
    leads = case.recording.signals[:2] + np.outer([0.15, -0.1], IMPOSTORS[name]) * case.maternal_ecg.max()
    assert not extract(leads - case.fetal_ecg[:2], 1000).fetal_detected
    result = extract(leads, 1000)
    assert result.fetal_detected
    assert score_beats(case.fetal_beats, result.fetal_beats, 1000, 50).f1 > 97


@pytest.mark.filterwarnings("ignore::fecgbench.methods.separation.WhichHeartWarning")
@pytest.mark.parametrize(("bpm", "cannot_tell"), [(75, False), (140, True)])
def test_a_lone_adult_is_no_fetus_and_at_a_fetal_rate_it_cannot_tell(bpm, cannot_tell):
    lead = Synthetic(ratio=0, seconds=20, maternal_bpm=bpm).load("s01").recording.signals[0]
    result = extract(lead, 1000)
    assert (result.fetal_detected, result.cannot_tell) == (False, cannot_tell)


@pytest.mark.parametrize(
    ("probability", "expected"), [(0.1, (False, False)), (0.5, (False, True)), (0.9, (True, False))]
)
def test_the_probability_gives_the_verdict_and_scales_the_confidence(probability, expected):
    verdict = verdict_at(probability, np.array([1, 0.5]))
    assert (verdict.fetal_detected, verdict.cannot_tell) == expected
    np.testing.assert_allclose(verdict.confidence, [probability, probability / 2])


def test_a_recorders_filter_leaves_the_difference_of_two_tilts():
    beats = np.arange(100, 2000, 150.0)
    hearts = [train(beats, np.diff(signal.windows.gaussian(21, sd)), 2100)[None] for sd in (1, 2)]
    filtered = [signal.sosfiltfilt(signal.butter(2, 25, fs=250, output="sos"), each) for each in hearts]
    narrow, wide = (spectral_look(each.astype(np.float32), beats)[0] for each in hearts)
    narrow_filtered, wide_filtered = (spectral_look(each.astype(np.float32), beats)[0] for each in filtered)
    assert narrow - wide > 2
    assert narrow_filtered < narrow - 2
    assert narrow_filtered - wide_filtered == pytest.approx(narrow - wide, abs=0.7)


def test_the_coefficients_have_the_scripts_traits_and_knots(fit_verdict):
    knots = {trait: list(fit_verdict.knots_of(trait)) for trait in fit_verdict.SHAPES}
    assert {trait: list(curve) for trait, curve in coefficients.CURVES.items()} == knots


def test_the_fit_recovers_known_log_odds(fit_verdict, monkeypatch):
    monkeypatch.setattr(fit_verdict, "SHAPES", {"rising": "0 + 1 + 2", "peaked": "0 + 1 - 2"})
    rng = np.random.default_rng(0)
    tracks = pd.DataFrame(rng.uniform(0, 2, (20_000, 2)), columns=["rising", "peaked"])
    log_odds = 2 * tracks["rising"] - 3 * (tracks["peaked"] - 1).abs()
    _, curves = fit_verdict.fit(tracks.assign(is_right=rng.random(len(tracks)) < expit(log_odds)))
    np.testing.assert_allclose([np.diff(curve) for curve in curves.values()], [[2, 2], [3, -3]], atol=0.3)
