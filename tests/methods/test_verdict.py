import numpy as np
import pytest

from fecgbench import extract
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods.matched.api import assess
from fecgbench.methods.registry import METHOD_NAMES


def spikes():
    rng = np.random.default_rng(0)
    return rng.normal(size=(2, 20_000)) + np.convolve(rng.random(20_000) < 0.002, 9 * np.hanning(15), "same")


NO_FETUS = {
    "an adult": lambda: Synthetic(ratio=0, seconds=20).load("s01").recording.signals[:2],
    "a fast adult": lambda: (
        Synthetic(ratio=0, seconds=20, maternal_bpm=130, snr_db=40).load("s02").recording.signals[:2]
    ),
    "noise": lambda: np.random.default_rng(0).normal(size=(2, 20_000)),
    "spikes at random times": spikes,
}


@pytest.mark.parametrize("name", NO_FETUS)
def test_matched_reports_no_fetus_where_there_is_none(name):
    assert extract(NO_FETUS[name](), 1000).fetal_detected is False


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_no_method_reports_a_fetus_in_an_adult(method):
    assert extract(NO_FETUS["an adult"]()[:, :10_000], 1000, method).fetal_detected is False


@pytest.mark.parametrize("method", ["matched", "proposed"])
def test_confidence_falls_for_the_seconds_in_which_the_fetus_is_gone(method):
    case = Synthetic(ratio=0.25, snr_db=20).load("s01")
    leads = case.recording.signals[:2].copy()
    leads[:, 12_000:16_000] -= case.fetal_ecg[:2, 12_000:16_000]
    result = extract(leads, 1000, method)
    away_ms = np.abs(result.fetal_beats - 14_000)
    assert result.fetal_detected
    assert (result.confidence[away_ms < 1500] < 0.5).all()
    assert np.median(result.confidence[away_ms > 3000]) > 0.95


def test_wrong_beats_among_right_ones_get_no_confidence():
    case = Synthetic(ratio=0.25).load("s01")
    beats, wrong = case.fetal_beats.copy(), np.arange(20, 26)
    beats[wrong] += 150
    verdict = assess(case.recording.signals[:2], beats, case.maternal_beats)
    assert verdict.fetal_detected
    assert verdict.confidence[wrong].max() < 0.1
    assert np.median(np.delete(verdict.confidence, wrong)) > 0.95


def test_the_mothers_beats_are_no_fetus():
    case = Synthetic(ratio=0, snr_db=30).load("s01")
    verdict = assess(case.recording.signals[:2], case.maternal_beats + 5, case.maternal_beats)
    assert not verdict.fetal_detected
    assert not verdict.confidence.any()


def test_real_leads_in_which_the_fetus_is_not_found_are_reported_as_such(data_dir):
    leads = Cinc2013(data_dir=str(data_dir)).load("a18").recording.signals
    assert not extract(leads[2:], 1000).fetal_detected
