import json

import numpy as np
import pytest

from fecgbench.cli.main import main
from fecgbench.io.wfdb_writing import write_annotations

BEATS = 100 + 215 * np.arange(20)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_annotations(tmp_path / "truth.fqrs", BEATS, 500)
    np.savetxt("late.txt", BEATS[:-2] + 10, fmt="%d")
    np.savetxt("late.csv", (BEATS[:-2] + 10) / 500, fmt="%.3f")
    (tmp_path / "none.txt").touch()


@pytest.mark.parametrize("detected", ["late.txt", "late.csv"])
def test_samples_and_seconds_score_alike_at_the_references_rate(detected, capsys):
    assert main(["score", "truth.fqrs", detected, "--window-ms", "10,20", "--json"]) == 0
    strict, loose = json.loads(capsys.readouterr().out)["scores"]
    assert (strict["f1"], strict["mae_ms"]) == (0, None)
    assert (loose["tp"], loose["fp"], loose["fn"], loose["bias_ms"]) == (18, 0, 2, 20)


def test_the_output_says_how_each_file_was_read(capsys):
    assert main(["score", "late.txt", "late.csv", "--fs", "500"]) == 0
    output = capsys.readouterr().out
    assert "read as samples at 500 Hz" in output
    assert "read as seconds" in output
    assert output.split()[-9:] == ["50", "18", "0", "0", "100.00", "100.00", "100.00", "0.00", "+0.00"]


def test_no_detections_score_zero(capsys):
    assert main(["score", "truth.fqrs", "none.txt", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["scores"][0]["fn"] == 20


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("late.txt late.csv", "--fs"),
        ("none.txt late.csv", "holds no beats"),
        ("truth.fqrs absent.txt", "does not exist"),
        ("truth.fqrs late.csv --detected-unit samples", "Check the unit"),
    ],
)
def test_mistakes_are_named(arguments, cause, capsys):
    assert main(["score", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err


def test_a_warning_is_one_plain_line(tmp_path, capsys):
    (tmp_path / "beats.csv").write_text("0\n0.4\n0.8\n1.2\n", encoding="utf-8")
    assert main(["score", str(tmp_path / "beats.csv"), str(tmp_path / "beats.csv")]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("warning: beats.csv: its first line, 0, is taken as a header")
