import numpy as np
import pytest

from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError


def signals(name="s01", **settings):
    return Synthetic(seconds=5, **settings).load(name).recording.signals


def test_a_case_depends_on_its_name_and_seed_alone():
    assert np.array_equal(signals(), signals(records=1))
    assert not np.allclose(signals(), signals(seed=1))
    assert not np.allclose(signals(), signals("s02"))


@pytest.mark.parametrize("fs", [250, 1000, 2048])
def test_the_true_beats_are_the_peaks_of_the_true_waveforms_at_the_rates_asked_for(fs):
    case = Synthetic(seconds=20, fs=fs, fetal_bpm=150, maternal_bpm=70).load("s02")
    assert case.recording.signals.shape == (4, 20 * fs)
    for ecg, beats, bpm in (
        (case.fetal_ecg, case.fetal_beats, 150),
        (case.maternal_ecg, case.maternal_beats, 70),
    ):
        around = np.arange(-fs // 10, fs // 10)
        peaks = around[(ecg**2).sum(axis=0)[beats[1:-1, None] + around].argmax(axis=1)]
        intervals = np.diff(beats) / fs
        assert np.abs(peaks / fs).max() <= 0.004
        assert 60 / intervals.mean() == pytest.approx(bpm, rel=0.05)
        assert 0.01 < intervals.std() / intervals.mean() < 0.06


def test_the_leads_are_both_hearts_plus_noise_that_follows_the_snr():
    def noise(snr_db):
        case = Synthetic(seconds=5, snr_db=snr_db).load("s01")
        return case.recording.signals - case.maternal_ecg - case.fetal_ecg

    np.testing.assert_allclose(noise(0), 10 * noise(20), atol=1e-9)


def test_the_ratio_sets_the_fetal_height_and_zero_means_no_fetus():
    case = Synthetic(seconds=10, ratio=0.2).load("s03")
    fetal, maternal = (np.abs(ecg).max(axis=1).mean() for ecg in (case.fetal_ecg, case.maternal_ecg))
    assert fetal / maternal == pytest.approx(0.2, rel=0.25)
    alone = Synthetic(seconds=10, ratio=0).load("s03")
    assert not alone.fetal_ecg.any()
    assert not len(alone.fetal_beats)
    assert np.array_equal(alone.maternal_ecg, case.maternal_ecg)


@pytest.mark.parametrize(
    "setting", [{"seconds": 0}, {"fs": "fast"}, {"records": 2.5}, {"ratio": -1}, {"snr_db": None}]
)
def test_impossible_settings_are_named(setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        Synthetic(**setting)
