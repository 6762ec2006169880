import numpy as np
import pytest
from scipy.io import savemat

from fecgbench import InputError, Recording, SignalWarning
from fecgbench.datasets.folder import Folder
from fecgbench.io.wfdb_writing import write_annotations, write_signals

ROWS = np.arange(3000)
LEADS = np.random.default_rng(0).normal(size=(2, len(ROWS)))
BEATS = np.arange(100, 3000, 215)


def save(path, signals=LEADS):
    write_signals(path, Recording(signals, 500, tuple(f"ch{n + 1}" for n in range(len(signals)))))


def test_a_skipped_recording_is_told_the_endings_and_its_own(tmp_path):
    for name, ending in [("r01", ".fqrs"), ("r04", ".edf.qrs")]:
        save(tmp_path / name)
        write_annotations(tmp_path / f"{name}{ending}", BEATS, 500)
    advice = r"r04\. .*NAME\.fqrs.*NAME\.beats.*\.csv.*If r04\.edf\.qrs .* dataset\.labels=\.edf\.qrs"
    with pytest.warns(SignalWarning, match=advice):
        assert Folder(str(tmp_path)).names() == ["r01"]
    with pytest.warns(SignalWarning, match=r"sought in NAME\.edf\.qrs"):
        assert Folder(str(tmp_path), labels=".edf.qrs").names() == ["r04"]


def test_a_counter_reaches_no_method_and_the_leads_keep_their_numbers(tmp_path):
    save(tmp_path / "one", np.vstack([ROWS % 16, LEADS, ROWS % 64]))
    savemat(tmp_path / "one.beats.mat", {"fqrs": BEATS})
    assert Folder(str(tmp_path)).names() == ["one"]
    with pytest.warns(SignalWarning, match=r"ch1 \(a counter\)"):
        case = Folder(str(tmp_path)).load("one")
    np.testing.assert_allclose(case.recording.signals, [0 * ROWS, *LEADS], atol=1e-3)
    assert case.fetal_beats.tolist() == BEATS.tolist()


def test_one_beat_beyond_the_end_is_not_blamed_on_the_rate(tmp_path):
    save(tmp_path / "one")
    np.savetxt(tmp_path / "one.beats.txt", [*BEATS, 29_990], fmt="%d")
    with pytest.raises(InputError, match=r"sample 29990.*Correct that value"):
        Folder(str(tmp_path)).load("one")
