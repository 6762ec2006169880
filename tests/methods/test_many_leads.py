import numpy as np
import pytest

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.simulation.dipole import FETUS, MOTHER, beat_samples, surface_ecg
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods.preparation import prepare
from fecgbench.methods.separation import MAX_LEADS

FS, SHAPE = 250.0, (32, 5000)


def recording(fetal_leads):
    """A fetus in some leads, and loud noise in many others, which fills the largest components."""
    rng = np.random.default_rng(0)
    maternal, fetal = (beat_samples(bpm, 0.25, SHAPE[1], FS, rng) for bpm in (80, 140))
    mother = 100 * surface_ecg(MOTHER, maternal, 0.25, SHAPE, FS, rng)
    fetus = 10 * surface_ecg(FETUS, fetal, 0.25, SHAPE, FS, rng) * np.isin(range(32), fetal_leads)[:, None]
    noise = rng.normal(size=SHAPE) * np.where(np.arange(32) % 2, 2, 15)[:, None]
    return mother + fetus + noise, fetus, fetal


def test_a_fetus_in_three_of_32_leads_is_kept_and_its_weights_are_those_of_the_given_leads():
    leads, fetus, beats = recording([5, 17, 29])
    assert len(prepare(leads, FS).leads) <= MAX_LEADS
    result = extract(leads, FS)
    assert result.fetal_detected
    assert score_beats(beats, result.fetal_beats, FS, 50).f1 > 97
    truth = result.weights @ fetus
    assert (result.fetal_ecg - truth).std() < 0.4 * truth.std()


def test_combining_many_leads_makes_no_fetus_of_noise():
    assert not extract(recording([])[0], FS).fetal_detected


@pytest.mark.parametrize("copies", [2, 8])
@pytest.mark.parametrize("difference", [0, 1e-4, 0.1])
def test_nearly_equal_leads_do_no_harm(copies, difference):
    case = Synthetic(seconds=15, fs=FS).load("s02")
    leads = np.tile(case.recording.signals[:2], (copies, 1))
    result = extract(leads + difference * np.random.default_rng(0).normal(size=leads.shape), FS)
    assert result.fetal_detected
    assert score_beats(case.fetal_beats, result.fetal_beats, FS, 50).f1 > 97
