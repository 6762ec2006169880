"""The examples, run as their comments say, and beat files in their other forms."""

import runpy
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from fecgbench.bench.table import read_table
from fecgbench.cli.main import main

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(example, *settings):
    quiet = ["engine=debug", "mlflow.enabled=false", "report=null", "out=out"]
    assert main(["run", "--config-dir", str(EXAMPLES / example), *settings, *quiet]) == 0
    table = read_table("out/scores.csv")
    assert set(table.error) == {""}
    return table


def test_own_method_runs_beside_a_baseline(lab):
    table = run("own_method", "method=[template,proposed]", "records=1", "channels=[2,3]")
    assert table.method.tolist() == ["template", "proposed"]
    assert (table.f1 > 80).all()


def test_the_notebook_runs_and_learning_helps(lab):
    notebook = nbformat.read(EXAMPLES / "own_method.ipynb", as_version=4)
    NotebookClient(notebook, timeout=900, startup_timeout=300).execute()
    (scores,) = lab.folder.glob("outputs/*/scores.csv")
    table = read_table(scores)
    f1 = table.groupby("method").f1.mean()
    assert set(table.error) == {""}
    assert f1["matched"] > f1["LearnedPace"] > f1["blanking"] > 20


def test_own_recordings_are_a_dataset(lab):
    runpy.run_path(str(EXAMPLES / "own_recordings/make_recordings.py"))
    table = run("own_recordings", "dataset=our_lab", "method=proposed", "channels=all")
    assert (set(table.dataset), table.subject.tolist()) == ({"our_lab"}, ["ann", "ann", "bea"])
    assert (table.f1 > 90).all()


def test_beat_files_score_as_the_method_that_made_them(lab):
    assert main(["simulate", "--out", "records"]) == 0
    runpy.run_path(str(EXAMPLES / "beat_files/write_beats.py"))
    table = run("beat_files", "method=[elsewhere,ts_pca]", "channels=all", "records=1")
    from_files, built_in = table.itertuples()
    assert from_files.tp == built_in.tp > 50


def test_a_readers_warning_reaches_the_summary(lab):
    lab.edit(
        "toy_data.py", "        beats = np.arange", "        warnings.warn('odd')\n        beats = np.arange"
    )
    lab.edit("toy_data.py", "import numpy", "import warnings\nimport numpy")
    assert lab.inline().warnings == {"odd": 2}
