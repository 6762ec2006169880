"""Her beats of every shape, and which heart is hers."""

import numpy as np
import pytest

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.simulation.dipole import FETUS, MOTHER, surface_ecg
from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.matched.mother import find_mother
from fecgbench.methods.matched.primitives import STEP, condition
from fecgbench.methods.separation import WhichHeartWarning

FS, LENGTH = 1000, 24_000


def beats_of(intervals_ms, seed=0):
    intervals = np.resize(intervals_ms, 120)
    beats = np.cumsum(intervals + np.random.default_rng(seed).integers(-6, 7, len(intervals)))
    return beats[beats < LENGTH - 300]


def heart(kind, beats, height, seed=0):
    return height * surface_ecg(kind, beats, 0.25, (4, LENGTH), FS, np.random.default_rng(seed))[:2]


def ventricular(beats):
    ms = np.arange(LENGTH) - beats[:, None]
    wave = np.exp(-0.5 * (ms / 28) ** 2) - 0.4 * np.exp(-0.5 * ((ms - 230) / 55) ** 2)
    return np.outer([-160, 110], wave.sum(axis=0))


def noise(size=1.5):
    return size * np.random.default_rng(1).normal(size=(2, LENGTH))


def f1(reference, detected):
    return score_beats(reference, detected, FS, 50).f1


FETAL = beats_of([425], seed=2)
ECTOPY = {  # Her intervals, and which of each round of them end in a ventricular beat.
    "single beats": ([800] * 5 + [500, 1100], [5]),
    "bigeminy": ([1100, 500], [1]),
    "couplets": ([800] * 4 + [480, 420, 1300], [4, 5]),
    "with no pause": ([950] * 4 + [480, 500], [4]),
}


@pytest.mark.parametrize("name", ECTOPY)
def test_her_ventricular_beats_are_hers_and_stay_out_of_the_fetal_waveform(name):
    intervals, odd = ECTOPY[name]
    beats = beats_of(intervals)
    is_odd = np.isin(np.arange(len(beats)) % len(intervals), odd)
    fetus = heart(FETUS, FETAL, 18)
    result = extract(heart(MOTHER, beats[~is_odd], 100) + ventricular(beats[is_odd]) + fetus + noise(), FS)
    assert f1(beats, result.maternal_beats) > 98
    assert f1(FETAL, result.fetal_beats) > 98
    assert np.abs(result.fetal_ecg).max() < 1.4 * np.abs(result.weights @ fetus).max()


@pytest.mark.parametrize(
    "intervals",
    [
        pytest.param([800] * 6 + [1600], id="pauses stay empty"),
        pytest.param([430] * 15 + [260], id="a very early beat at 140 bpm"),
    ],
)
def test_a_rhythm_of_usual_beats_is_found_as_it_is(intervals):
    beats = beats_of(intervals)
    leads = condition(heart(MOTHER, beats, 100) + heart(FETUS, FETAL, 25) + noise())
    assert f1(beats, np.rint(STEP * find_mother(leads)).astype(int)) == 100


def test_noise_has_no_mother():
    assert len(extract(noise()[0], FS).maternal_beats) == 0


def test_hearts_of_one_size_are_not_mixed():
    beats = beats_of([760])
    result = extract((heart(MOTHER, beats, 30) + heart(FETUS, FETAL, 32) + noise(3))[0], FS)
    assert min(f1(beats, result.maternal_beats), f1(FETAL, result.fetal_beats)) > 95


def test_a_lone_fast_heart_of_middling_width_is_doubted_until_a_chest_lead_settles_it():
    beats = beats_of([425])
    lead = noise(19)[0] + 70 * sum(np.exp(-0.5 * ((np.arange(LENGTH) - beat) / 5.5) ** 2) for beat in beats)
    with pytest.warns(WhichHeartWarning):
        assert not extract(lead, FS).fetal_detected
    hers = extract(lead, FS, chest=heart(MOTHER, beats, 1000) + noise())
    assert not hers.fetal_detected
    assert f1(beats, hers.maternal_beats) > 98
    fetal = extract(lead, FS, chest=heart(MOTHER, beats_of([760]), 1000) + noise())
    assert fetal.fetal_detected
    assert f1(beats, fetal.fetal_beats) > 98


def test_a_chest_lead_exchanges_the_hearts_of_a_method_that_takes_the_faster_for_the_fetus():
    maternal, fetal = beats_of([500]), beats_of([690], seed=3)
    leads = heart(MOTHER, maternal, 100) + heart(FETUS, fetal, 35) + noise()
    assert f1(fetal, extract(leads, FS, "ts_c").fetal_beats) < 50
    result = extract(leads, FS, "ts_c", chest=heart(MOTHER, maternal, 1000, seed=4)[0])
    assert f1(fetal, result.fetal_beats) > 85
    assert f1(maternal, result.maternal_beats) > 98


@pytest.mark.parametrize("share", [0, 0.5])
def test_a_loose_chest_lead_is_left_out(share):
    mother = heart(MOTHER, beats_of([760]), 100)
    leads = mother + heart(FETUS, FETAL, 20) + noise()
    with pytest.warns(SignalWarning, match="chest lead"):
        result = extract(leads, FS, chest=mother[0] * (np.arange(LENGTH) < share * LENGTH))
    np.testing.assert_array_equal(result.fetal_beats, extract(leads, FS).fetal_beats)


def test_a_chest_lead_of_another_length_is_refused():
    with pytest.raises(InputError, match="chest has 9000 samples and the signals 24000"):
        extract(noise(), FS, chest=noise()[0, :9000])
