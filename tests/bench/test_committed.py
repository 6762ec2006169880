"""A method that is run alone is ranked among an experiment's committed rows."""

import pytest

from fecgbench.bench import committed
from fecgbench.cli.main import main
from fecgbench.report.style import without_figures

BOARD = "parts: {single: {}}\nreport: {function: fecgbench.report.leaderboard.write, version: 1}\n"


@pytest.fixture
def run(lab, monkeypatch, capsys):
    """Commits the rows of `finder`, and returns a function that runs `chooser` and gives what it printed."""
    monkeypatch.setattr(committed, "RESULTS", lab.folder / "results")
    monkeypatch.setenv("COLUMNS", "500")
    lab.write("experiments/single.yaml", "dataset: spikes\nmethod: finder\nchannels: 2\n")
    lab.write("experiments/board.yaml", BOARD)

    def run(*overrides):
        settings = ["experiment=board", "engine=debug", "~mlflow", *overrides]
        with without_figures():
            assert main(["run", "--config-dir", str(lab.conf), *settings]) == 0
        return "".join(capsys.readouterr())

    run()
    return lambda *overrides: run("method=chooser", *overrides)


def test_only_the_new_method_is_run_and_it_is_told_its_place(lab, run):
    stored = (lab.folder / "results/board/scores.csv").read_bytes()
    printed = run("out=mine")
    assert "chooser is number 2 of 2 by F1 on two leads." in printed and "NOT COMPARABLE" not in printed
    assert "finder" not in (lab.folder / "mine/scores.csv").read_text(encoding="utf-8")
    assert (lab.folder / "results/board/scores.csv").read_bytes() == stored


def test_other_settings_or_data_are_named(lab, run):
    assert "stored rows in records. They are cut to the cases of this run." in run("records=1")
    assert "stored rows in window_ms. None shares a case with it." in run("window_ms=20")
    assert "stored rows in dataset.height." in run("dataset.height=2")
    config = lab.folder / "results/board/config.yaml"
    text = config.read_text(encoding="utf-8").replace("data_digest: ", "data_digest: x")
    config.write_text(text.replace("  version: 1", "  version: 0"), encoding="utf-8")
    assert "in the version of the protocol, the samples or labels of spikes." in run()


def test_without_stored_rows_a_run_stands_alone_and_says_so(lab, run):
    (lab.folder / "results/board/scores.csv").unlink()
    assert "this run stands alone" in run()
