"""On files written in the database's layout. The real ones have not been tried."""

import numpy as np
import pytest

from fecgbench import InputError
from fecgbench.datasets.silesia import Silesia
from fecgbench.datasets.subjects import adfecgdb_subject

TENTHS = np.random.default_rng(0).integers(-3000, 3000, (3000, 8))
BEATS = np.arange(100, 3000, 200)


def save(root, name, as_text=False):
    part, number = name.split("_")
    stage = {"B1": "B1_Pregnancy", "B2": "B2_Labour"}[part]
    (folder := root / "silesia/Data Records" / f"{stage}_dataset/{stage}_{number}").mkdir(parents=True)
    signals = folder / f"{part}_abSignals_{number}.ecg"
    if as_text:
        lines = ("\t".join(f"{value / 10:.1f}".replace(".", ",") for value in row) for row in TENTHS)
        signals.with_suffix(".txt").write_text("\n".join(lines) + "\n", newline="\r\n", encoding="utf-8")
    else:
        TENTHS.astype(">i2").tofile(signals)
    labels = [f"{beat}\t{int(beat not in (500, 700))}" if part == "B1" else f"{2 * beat}" for beat in BEATS]
    (folder / f"{part}_Fetal_R_{number}.txt").write_text(
        "\n".join(labels) + "\n", newline="\r\n", encoding="utf-8"
    )
    return signals


@pytest.mark.parametrize("as_text", [False, True])
def test_both_parts_give_four_leads_and_beats_at_their_rate(tmp_path, as_text):
    for name in ("B2_03", "B1_10", "B2_02"):
        save(tmp_path, name, as_text)
    dataset = Silesia(data_dir=str(tmp_path))
    cases = [dataset.load(name) for name in dataset.names()]
    assert [case.subject for case in cases] == ["B1_10", adfecgdb_subject("r10"), "B2_03"]
    for case in cases:
        assert (case.recording.fs, case.recording.units, case.unlabelled_s) == (500, ("uV",) * 4, ())
        np.testing.assert_array_equal(case.recording.signals, TENTHS.T[:4] / 10)
        assert case.fetal_beats.tolist() == BEATS.tolist()
    assert Silesia(str(tmp_path / "silesia/Data Records"), part="B2").names() == ["B2_02", "B2_03"]


def test_beats_that_were_not_verified_can_be_left_unscored(tmp_path):
    save(tmp_path, "B1_01")
    case = Silesia(verified_only=True, data_dir=str(tmp_path)).load("B1_01")
    np.testing.assert_allclose(case.unlabelled_s, [(0.8, 1.6)])


@pytest.mark.parametrize(("kept_bytes", "cause"), [(16_001, "truncated"), (16_000, "signals end at 2.0 s")])
def test_a_file_cut_short_is_refused(tmp_path, kept_bytes, cause):
    signals = save(tmp_path, "B1_01")
    signals.write_bytes(signals.read_bytes()[:kept_bytes])
    with pytest.raises(InputError, match=cause):
        Silesia(data_dir=str(tmp_path)).load("B1_01")


def test_without_a_copy_it_says_where_to_get_one(tmp_path):
    with pytest.raises(InputError, match=r"figshare.*dataset\.path"):
        Silesia(data_dir=str(tmp_path)).names()
