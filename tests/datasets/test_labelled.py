"""The datasets that are read from disk."""

import numpy as np
import pytest

from fecgbench.datasets.adfecgdb import Adfecgdb
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.folder import Folder
from fecgbench.datasets.store import data_root, database_dir, whole_records
from fecgbench.datasets.subjects import EXCERPTS, adfecgdb_subject
from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.wfdb_writing import write_annotations, write_signals
from fecgbench.values import Recording

SIGNALS = np.random.default_rng(0).normal(size=(3, 3000))
NAMES = ("Abdomen_1", "Direct_1", "Abdomen_2")
BEATS = np.arange(100, 3000, 215)


def save_csv(path):
    path.parent.mkdir(exist_ok=True)
    np.savetxt(path, SIGNALS.T, delimiter=",", header=",".join(NAMES), comments="")


def test_a_missing_database_says_how_to_get_it(tmp_path):
    with pytest.raises(InputError, match="fecgbench data download cinc2013"):
        Cinc2013(str(tmp_path)).names()


def test_the_setting_comes_before_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path / "environment"))
    assert (data_root(), data_root(tmp_path)) == (tmp_path / "environment", tmp_path)


@pytest.mark.parametrize(
    "place",
    [
        "cinc2013",
        "noninvasive-fetal-ecg-the-physionet-computing-in-cardiology-challenge-2013-1.0.0",
        "challenge-2013/1.0.0",
        "physionet.org/files/challenge-2013/1.0.0",
        ".",
    ],
)
def test_a_copy_is_found_where_unzip_or_wget_left_it(tmp_path, place):
    (tmp_path / place / "set-a").mkdir(parents=True)
    for file in ("a01.hea", "a01.dat", "a01.fqrs", "a02.hea"):
        (tmp_path / place / "set-a" / file).touch()
    assert database_dir("cinc2013", tmp_path) == tmp_path / place
    assert Cinc2013(str(tmp_path)).names() == ["a01"]


def test_set_a_unpacked_from_its_two_archives_is_one_set(tmp_path):
    for record in ("set-a/a01", "set-a/a26", "set-a-ext/a26", "set-a-ext/a27"):
        (tmp_path / record).parent.mkdir(exist_ok=True)
        for suffix in (".hea", ".dat", ".fqrs"):
            (tmp_path / record).with_suffix(suffix).touch()
    assert whole_records("cinc2013", tmp_path) == ["set-a/a01", "set-a/a26", "set-a-ext/a27"]
    assert Cinc2013(str(tmp_path)).names() == ["a01", "a26", "a27"]


def test_set_a(data_dir):
    dataset = Cinc2013(str(data_dir))
    case = dataset.load("a01")
    assert len(dataset.names()) == 75
    assert (case.recording.signals.shape, case.recording.fs, len(case.fetal_beats)) == ((4, 60000), 1000, 145)


def test_set_a_records_are_excerpts_of_the_subjects_they_are_grouped_under(data_dir):
    def intervals(case):
        return " " + " ".join(map(str, np.diff(case.fetal_beats)[5:15])) + " "

    for name, records in EXCERPTS.items():
        whole = Adfecgdb(str(data_dir)).load(name)
        for excerpt in map(Cinc2013(str(data_dir)).load, records):
            assert excerpt.subject == adfecgdb_subject(name)
            assert intervals(excerpt) in " ".join(map(str, np.diff(whole.fetal_beats)))


def test_adfecgdb_withholds_the_scalp_lead_and_declares_its_label_gaps(data_dir):
    case = Adfecgdb(str(data_dir)).load("r10")
    assert case.recording.channel_names == ("Abdomen_1", "Abdomen_2", "Abdomen_3", "Abdomen_4")
    ((start_s, end_s),) = case.unlabelled_s
    times_s = case.fetal_beats / case.recording.fs
    gaps = np.flatnonzero(np.diff(times_s) > 1)
    assert start_s <= times_s[gaps[0]] < times_s[gaps[-1] + 1] <= end_s


def test_a_folder_of_mixed_formats_with_subjects(tmp_path):
    write_signals(tmp_path / "one", Recording(SIGNALS, 500, NAMES))
    write_annotations(tmp_path / "one.fqrs", BEATS, 500)
    save_csv(tmp_path / "ann/visit.2.csv")
    np.savetxt(tmp_path / "ann/visit.2.beats.txt", BEATS / 500)
    save_csv(tmp_path / "unlabelled.csv")
    dataset = Folder(str(tmp_path), fs=500)
    with pytest.warns(SignalWarning, match="unlabelled"):
        cases = [dataset.load(name) for name in dataset.names()]
    assert [(case.name, case.subject) for case in cases] == [("ann/visit.2", "ann"), ("one", "one")]
    for case in cases:
        assert case.fetal_beats.tolist() == BEATS.tolist()
        np.testing.assert_allclose(case.recording.signals, SIGNALS[[0, 2]], atol=1e-3)


def test_labels_under_another_name_must_be_asked_for(tmp_path):
    save_csv(tmp_path / "one.csv")
    write_annotations(tmp_path / "one.qrs", BEATS, 500)
    with pytest.raises(InputError, match=r"dataset\.labels"):
        Folder(str(tmp_path), fs=500).names()
    assert len(Folder(str(tmp_path), labels="qrs", fs=500).load("one").fetal_beats) == len(BEATS)


def test_labels_beyond_the_recording_are_refused(tmp_path):
    save_csv(tmp_path / "one.csv")
    np.savetxt(tmp_path / "one.beats.csv", 2 * BEATS, fmt="%d", header="sample", comments="")
    with pytest.raises(InputError, match=r"lie beyond the end.*last is 2999 \(6\.0 s\)"):
        Folder(str(tmp_path), fs=500).load("one")
