import numpy as np
import pytest
import wfdb

from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_wfdb_reads_back_the_case_and_its_truth(tmp_path):
    assert main(["simulate", "--out", str(tmp_path), "--seconds", "8", "--ratio", "0.2"]) == 0
    case = Synthetic(seconds=8, ratio=0.2).load("s01")
    parts = {
        "s01": case.recording.signals,
        "truth/s01_fetal": case.fetal_ecg,
        "truth/s01_maternal": case.maternal_ecg,
    }
    for name, expected in parts.items():
        np.testing.assert_allclose(wfdb.rdrecord(str(tmp_path / name)).p_signal.T, expected, atol=0.01)
    for annotator, beats in (("fqrs", case.fetal_beats), ("mqrs", case.maternal_beats)):
        assert wfdb.rdann(str(tmp_path / "s01"), annotator).sample.tolist() == beats.tolist()


def test_earlier_output_is_replaced_only_on_request(tmp_path, capsys):
    command = ["simulate", "--out", str(tmp_path), "--seconds", "2", "--case", "all"]
    assert main(command) == 0
    before = contents(tmp_path)
    assert len(list(tmp_path.glob("*.hea"))) == len(Synthetic().names())
    assert main([*command, "--seed", "1"]) == 2
    assert "--overwrite" in capsys.readouterr().err
    assert contents(tmp_path) == before
    assert main([*command, "--seed", "1", "--overwrite"]) == 0
    assert contents(tmp_path).keys() == before.keys()
    assert contents(tmp_path) != before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--case", "s99"], "no case 's99'"),
        (["--noise", "muscle"], "--noise is a setting of --dataset semireal"),
        (["--ratio", "-1"], "ratio"),
        (["--dataset", "semireal", "--data-dir", "nowhere"], "data download ptbdb"),
    ],
)
def test_a_mistake_is_named_and_writes_nothing(tmp_path, capsys, arguments, cause):
    assert main(["simulate", "--out", str(tmp_path / "out"), *arguments]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_semireal_case_says_where_its_labels_come_from(tmp_path, data_dir):
    assert (
        main(["simulate", "--out", str(tmp_path), "--dataset", "semireal", "--data-dir", str(data_dir)]) == 0
    )
    (header,) = tmp_path.glob("*.hea")
    assert "Fetal beats: model-labelled" in header.read_text(encoding="utf-8")
    assert str(data_dir) not in header.read_text(encoding="utf-8")
