"""`fecgbench compare` finds what was changed between two runs, and on which record it shows."""

import re
import sys
from pathlib import Path

import pandas as pd
import pytest

from fecgbench.cli.main import main

pytestmark = pytest.mark.usefixtures("unrendered")


def run(lab, out, *settings):
    assert main(lab.arguments("~mlflow", "engine=debug", "dataset.count=4", f"out={out}", *settings)) == 0


def compared(capsys, *arguments):
    """Return what is printed, with single spaces."""
    capsys.readouterr()
    assert main(["compare", *arguments]) == 0
    return " ".join(capsys.readouterr().out.split())


def test_a_planted_edit_is_found_on_its_record(lab, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")  # A narrow terminal gets the table in several parts.
    source = (
        "import numpy as np\n\ndef find(x, fs):\n    beats = np.flatnonzero(x[0] > 0.5)\n    return beats\n"
    )
    lab.write("mine.py", source)
    run(lab, "before", "method=[finder,mine.py:find]", "channels=3")
    lab.edit("mine.py", "return beats", "return beats[::2] if x[0, 0] == -21 else beats")
    del sys.modules["mine"]  # engine=debug has loaded it into this process.
    run(lab, "after", "method=[finder,mine.py:find]", "channels=3")

    text = compared(capsys, "before", "after")
    assert re.search(r"file mine.py of find \w{10} \w{10}", text) and "of finder" not in text
    assert "No score changed for finder." in text
    # Half of one record's beats are lost: its F1 is 2/3, and there are four records.
    assert "F1 (%) 100.00 91.67 −8.33 0.00, 0.00, −33.33, 0.00 0/3/1" in text
    assert "Se (%) 100.00 87.50 −12.50" in text
    assert "0 of 4 records gained and 1 lost" in text and "t2 lost 100.00 66.67 −33.33 A and B" in text
    assert "t2 gained 66.67 100.00 +33.33 A and B" in compared(capsys, "after", "before")
    assert "are the same. No score changed for finder and find." in compared(capsys, "after", "after")
    assert "t2 lost" in compared(capsys, "after", "after", "--pair", "finder", "find")

    with Path("before/scores.csv").open("a", encoding="utf-8") as scores:
        scores.write("\n")
    assert "scores.csv of A has been changed" in compared(capsys, "before", "after")
    Path("before/environment.json").unlink()
    assert "not known whether code or versions differ" in compared(capsys, "before", "after")


def test_settings_are_named_and_only_shared_cases_are_paired(lab, capsys):
    run(lab, "a", "channels=[1,2]", "window_ms=[25,50]")
    run(
        lab,
        "b",
        "channels=[1,3]",
        "window_ms=[25,50]",
        "method.late_ms=30",
        "records=3",
        "manuscript.labels.finder=Ours",
    )
    text = compared(capsys, "a", "b")
    assert "finder.late_ms 0 30" in text and "records null 3" in text
    assert "different leads" in text and "Left out: 1 case that only A has." in text
    assert "finder in A and Ours in B (window_ms=25): in F1 (%), 0 of 3 records gained and 3 lost" in text
    assert "(window_ms=50): in MAE (ms), 0 of 3 records gained and 3 lost" in text

    assert text.count("MAE is the mean absolute error") == 1

    scores = pd.read_csv("b/scores.csv")
    scores.assign(ser_db=9.0).to_csv("waves.csv", index=False)
    assert "Only A has values of SER. No score changed for finder in A and Ours in B." in compared(
        capsys, "waves.csv", "b"
    )
    scores.assign(f1=None).to_csv("unlabelled.csv", index=False)
    scores.assign(record="other" + scores["record"]).to_csv("others.csv", index=False)
    Path("empty.csv").touch()
    for arguments, said in (
        (["a", "others.csv"], "no scored record in common"),
        (["unlabelled.csv"] * 2, "no scored record in common"),
        (["a", "empty.csv"], "cannot be read"),
        (["a", "nowhere"], "not a run's folder"),
        (["a", "b", "--pair", "finder", "x"], "B has finder"),
        (["a", "b", "--measure", "x"], "They have f1, "),
    ):
        assert main(["compare", *arguments]) == 2
        assert said in capsys.readouterr().err
