import numpy as np
import pytest
import wfdb

from fecgbench.datasets.facts import facts_of
from fecgbench.datasets.silesia_b2 import SilesiaB2
from fecgbench.errors import InputError


def test_each_whole_record_is_a_woman_of_her_own(tmp_path):
    dataset, folder = SilesiaB2(str(tmp_path)), tmp_path / "silesia_b2"
    with pytest.raises(InputError, match="data download silesia_b2"):
        dataset.names()
    folder.mkdir()
    tenths, beats = np.random.default_rng(0).integers(-900, 900, (5000, 4)), np.arange(100, 5000, 220)
    leads = [f"Abdomen_{number}" for number in range(1, 5)]
    for name in ("b2_r02", "b2_r03", "b2_r05"):
        scale = {"fmt": ["16"] * 4, "adc_gain": [10] * 4, "baseline": [0] * 4}
        wfdb.wrsamp(name, 500, ["uV"] * 4, leads, d_signal=tenths, write_dir=str(folder), **scale)
        wfdb.wrann(name, "fqrs", beats, ["N"] * len(beats), fs=500, write_dir=str(folder))
    (folder / "b2_r05.fqrs").unlink()

    assert dataset.names() == ["b2_r02", "b2_r03"]
    case = dataset.load("b2_r03")
    assert (case.subject, case.recording.fs) == ("b2_r03", 500) and not facts_of("silesia_b2").subjects
    np.testing.assert_allclose(case.recording.signals, tenths.T / 10)
    np.testing.assert_array_equal(case.fetal_beats, beats)
    with pytest.raises(InputError, match="It has: b2_r02, b2_r03"):
        dataset.load("b2_r05")
