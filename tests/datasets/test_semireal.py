import shutil
from pathlib import Path

import numpy as np
import pytest
import wfdb
from scipy import signal
from wfdb import processing

from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.nifeadb import Nifeadb
from fecgbench.datasets.qtdb import marks_by_beat
from fecgbench.datasets.semireal import NOISES, SemiReal, pair_adults
from fecgbench.datasets.simulation import donors
from fecgbench.datasets.store import database_dir, whole_records
from fecgbench.errors import InputError, SignalWarning

pytestmark = pytest.mark.filterwarnings("ignore:The records on disk")


def first_case(data_dir, **settings):
    dataset = SemiReal(data_dir=str(data_dir), **settings)
    return dataset.load(dataset.names()[0])


def without_drift(leads):
    return signal.filtfilt(*signal.butter(2, 1, "high", fs=1000), leads)


def added_noise(case):
    return case.recording.signals - case.fetal_ecg - case.maternal_ecg


def test_a_full_ptb_makes_forty_cases_that_use_each_record_once():
    records = [Path(f"patient{index * 52 // 80}/s{index}") for index in range(80)]
    pairs = pair_adults(records)
    assert len(pairs) == 40
    assert sorted(path for pair in pairs for path in pair) == sorted(records)


@pytest.mark.parametrize("subjects", ["ab", "aaab", "abab", "abcdefg"])
def test_mother_and_fetus_are_never_one_subject(subjects):
    pairs = pair_adults([Path(subject, f"s{index}") for index, subject in enumerate(subjects)])
    assert len(pairs) == len(subjects)
    assert all(mother.parent != fetus.parent for mother, fetus in pairs)


@pytest.mark.parametrize(
    "settings",
    [{"ratio": 0}, {"ratio": "1/4"}, {"snr_db": np.nan}, {"seed": -1}, {"fetus": "sick"}, {"noise": "pink"}],
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        SemiReal(**settings)


def test_a_missing_database_says_how_to_get_it(tmp_path):
    with pytest.raises(InputError, match="data download ptbdb"):
        SemiReal(data_dir=str(tmp_path)).names()


def test_a_partial_copy_is_reported_and_patients_are_left_out(data_dir, tmp_path):
    ptb = database_dir("ptbdb", data_dir)
    subjects = sorted({Path(record).parent for record in donors.healthy_records(ptb)})[:3]
    for subject in subjects:
        shutil.copytree(ptb / subject, tmp_path / "ptbdb" / subject, copy_function=shutil.copyfile)
    for header in (tmp_path / "ptbdb" / subjects[2]).glob("*.hea"):
        header.write_text(
            header.read_text(encoding="utf-8").replace("Healthy control", "Myocardial infarction"),
            encoding="utf-8",
        )
    with pytest.warns(SignalWarning, match="2 of the paper's 40"):
        assert len(SemiReal(data_dir=str(tmp_path)).names()) == 2


@pytest.mark.parametrize("noise", NOISES)
def test_ratio_and_snr_are_as_asked(data_dir, noise):
    case = first_case(data_dir, ratio=1 / 6, snr_db=7, noise=noise)
    assert (case.recording.signals.shape, case.recording.fs) == ((2, 57_000), 1000)
    hearts = without_drift(case.fetal_ecg + case.maternal_ecg)
    assert 10 * np.log10(hearts.var(axis=1) / added_noise(case).var(axis=1)) == pytest.approx(7, abs=0.05)
    fetal, maternal = (
        np.median(np.abs(without_drift(ecg)).reshape(2, -1, 1500).max(axis=2), axis=1)
        for ecg in (case.fetal_ecg, case.maternal_ecg)
    )
    assert fetal / maternal == pytest.approx(1 / 6, rel=0.1)


def test_the_seed_alone_decides_the_noise(data_dir):
    noise, same, other = (added_noise(first_case(data_dir, **s)) for s in ({}, {"snr_db": 0}, {"seed": 1}))
    assert same == pytest.approx(10 * noise)
    assert abs(np.corrcoef(noise[0], other[0])[0, 1]) < 0.02


def test_the_mother_is_the_papers_projection(data_dir):
    ptb = database_dir("ptbdb", data_dir)
    path = ptb / donors.healthy_records(ptb)[0]
    x, y, z = wfdb.rdrecord(str(path), channel_names=["vx", "vy", "vz"], sampto=57_000).p_signal.T
    np.testing.assert_allclose(first_case(data_dir).maternal_ecg[0], (x + y) / 2 + z / 2**0.5, atol=1e-9)


def test_model_labelled_beats_agree_with_another_detector(data_dir):
    ptb = database_dir("ptbdb", data_dir)
    for record in donors.healthy_records(ptb)[::12]:
        lead = wfdb.rdrecord(str(ptb / record), channel_names=["v4"], sampto=114_000).p_signal[::4, 0]
        theirs = processing.xqrs_detect(lead, 250, verbose=False) * 2
        assert score_beats(theirs, donors.healthy_fetus(ptb / record).beats, 1000, 25).f1 > 99


def test_an_arrhythmic_fetus_has_its_labels_on_its_beats(data_dir):
    mit = database_dir("mitdb", data_dir)
    fetus = donors.arrhythmic_fetus(mit / "119")
    labels = wfdb.rdann(str(mit / "119"), "atr", sampto=114 * 360)
    assert len(fetus.beats) == sum(symbol in "NV" for symbol in labels.symbol)
    assert fetus.leads[0, fetus.beats].min() > 3 * fetus.leads[0].std()
    names = SemiReal(fetus="arrhythmic", data_dir=str(data_dir)).names()
    assert len(names) == min(40, len(whole_records("mitdb", mit)))


def test_nifeadb_has_abdominal_leads_and_no_labels(data_dir):
    dataset = Nifeadb(str(data_dir))
    case = dataset.load(dataset.names()[0])
    assert case.recording.channel_names[:2] == ("Abdomen_1", "Abdomen_2")
    assert len(case.recording.signals) == len(case.recording.channel_names) == len(case.recording.units)
    assert case.fetal_beats is None


def test_qtdb_marks_go_to_their_own_beat():
    marks = marks_by_beat(list("(p)(N)t)u)(V)(t"), np.arange(15.0))
    expected = {"p_onset": [0, np.nan], "qrs_onset": [3, 10], "t_peak": [6, 14], "t_end": [7, np.nan]}
    np.testing.assert_equal(
        {mark: marks[mark] for mark in expected}, {k: np.array(v) for k, v in expected.items()}
    )
