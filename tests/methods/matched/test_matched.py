import numpy as np
import pytest

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.semireal import SemiReal
from fecgbench.datasets.simulation import donors
from fecgbench.datasets.simulation.dipole import FETUS, surface_ecg
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.io.reading import read

RHYTHMS_MS = {
    "bigeminy": [280, 580] * 40,
    "an early beat now and then": [430] * 6 + ([270, 590] + [430] * 7) * 8,
    "fibrillation": np.random.default_rng(0).integers(260, 620, 80),
    "block, slower than the mother": [1090, 1100, 1110] * 10,
    "a run of tachycardia": [430] * 25 + [240] * 40 + [430] * 25,
    "a dropped beat now and then": ([430] * 9 + [860]) * 7,
    "a pause": [430] * 30 + [3000] + [430] * 35,
}


def f1(reference, detected, fs=1000):
    return score_beats(reference, detected, fs, 50).f1


def mother_alone():
    return Synthetic(ratio=0, snr_db=20, maternal_bpm=78).load("s01").recording.signals[:2]


def fetus(beats, seed=0):
    return 25 * surface_ecg(FETUS, beats, 0.25, (4, 30_000), 1000, np.random.default_rng(seed))[:2]


def test_is_the_default_method():
    leads = Synthetic(seconds=10).load("s03").recording.signals[:2]
    np.testing.assert_array_equal(extract(leads, 1000).fetal_ecg, extract(leads, 1000, "matched").fetal_ecg)


@pytest.mark.parametrize("rhythm", RHYTHMS_MS)
def test_a_sick_heart_is_not_smoothed_into_a_regular_one(rhythm):
    beats = np.cumsum(RHYTHMS_MS[rhythm])
    beats = beats[beats < 29_800]
    result = extract(mother_alone() + fetus(beats), 1000)
    assert result.fetal_detected
    score = score_beats(beats, result.fetal_beats, 1000, 50)
    assert score.fp <= 1
    assert score.fn <= 3  # An odd beat under the mother's QRS complex can be lost.


@pytest.mark.parametrize("bpm", [55, 90, 200, 250])
def test_any_fetal_rate_is_told_from_the_mothers(bpm):
    case = Synthetic(ratio=0.25, snr_db=20, fetal_bpm=bpm, maternal_bpm=75).load("s02")
    result = extract(case.recording.signals[:2], 1000)
    assert f1(case.fetal_beats, result.fetal_beats) > 98
    assert f1(case.maternal_beats, result.maternal_beats) > 98


def test_a_fetus_that_turns_over_is_followed():
    beats = np.arange(300, 29_800, 427)
    leads = mother_alone() + fetus(beats[:35]) - fetus(beats[35:], seed=1)
    assert f1(beats, extract(leads, 1000).fetal_beats) > 98


def test_the_fetus_may_be_the_larger_heart():
    case = Synthetic(ratio=2, fetal_bpm=140, maternal_bpm=80, snr_db=25).load("s01")
    assert f1(case.fetal_beats, extract(case.recording.signals[:2], 1000).fetal_beats) > 98


def test_eight_noisy_leads_find_what_one_cannot():
    case = Synthetic(ratio=0.2).load("s01")
    clean = np.tile(case.maternal_ecg + case.fetal_ecg, (2, 1))
    leads = clean + 30 * np.random.default_rng(0).normal(size=clean.shape)
    assert f1(case.fetal_beats, extract(leads[0], 1000).fetal_beats) < 90
    assert f1(case.fetal_beats, extract(leads, 1000).fetal_beats) > 97


@pytest.mark.parametrize(("record", "channels"), [("a05", [0]), ("a06", [0, 3]), ("a59", [0, 1, 2, 3])])
def test_finds_the_labelled_beats_of_real_records(data_dir, record, channels):
    case = Cinc2013(data_dir=str(data_dir)).load(record)
    result = extract(case.recording.signals[channels], 1000)
    assert result.fetal_detected
    assert f1(case.fetal_beats, result.fetal_beats) > 97


@pytest.mark.filterwarnings("ignore:The records on disk")
@pytest.mark.parametrize("record", ["119", "208", "233"])
def test_ventricular_beats_that_cardiologists_labelled_are_found(data_dir, record):
    dataset = SemiReal(fetus="arrhythmic", data_dir=str(data_dir))
    case = dataset.load(next(name for name in dataset.names() if name.endswith(f"-{record}")))
    assert f1(case.fetal_beats, extract(case.recording.signals, 1000).fetal_beats) > 97


@pytest.mark.parametrize("record", ["200", "207", "233"])
def test_a_mother_with_ectopic_beats_neither_hides_a_fetus_nor_passes_for_one(data_dir, record):
    adult = read(data_dir / "mitdb" / record)
    mother = adult.signals[:, : round(50 * adult.fs)]
    child = donors.arrhythmic_fetus(data_dir / "mitdb" / "101")
    times_ms = np.arange(mother.shape[1]) * 1000 / adult.fs
    fetal = 0.2 * np.array([np.interp(times_ms, np.arange(len(lead)), lead) for lead in child.leads])
    beats = np.rint(child.beats[child.beats < 50_000] * adult.fs / 1000)
    assert f1(beats, extract(mother + fetal, adult.fs).fetal_beats, adult.fs) > 97
    assert not extract(mother, adult.fs).fetal_detected
