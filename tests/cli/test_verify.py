"""`fecgbench verify` in a small clone, with one experiment on simulated data."""

import re
import shutil
from pathlib import Path

import pytest

from fecgbench.bench.engines.base import InlineEngine
from fecgbench.bench.output import rows_digest
from fecgbench.bench.verification import experiments
from fecgbench.bench.verification.rows import most_changed_rows
from fecgbench.cli.main import main

EXPERIMENT = """
dataset: {name: synthetic, seconds: 6, records: 2}
method: [ts_c, ts_pca]
channels: [1, 2]
window_ms: [1, 50]
report: {function: fecgbench.report.summary.write_summary, writes: [overview]}
"""
SCORES = Path("results/small/scores.csv")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    root = tmp_path_factory.mktemp("clone")
    (root / "experiments").mkdir()
    (root / "experiments/small.yaml").write_text(EXPERIMENT, encoding="utf-8")
    (root / "dvc.yaml").write_text("stages: {small: {deps: []}}", encoding="utf-8")
    settings = [f"experiment={root}/experiments/small.yaml", f"out={root}/results/small"]
    assert main(["run", *settings, "mlflow.enabled=false", "engine=debug"]) == 0
    figure = re.search(r"\d+\.\d\d", (root / "results/small/overview.md").read_text(encoding="utf-8"))[0]
    (root / "README.md").write_text(f"F1 is {figure} ([table](results/small/overview.md)).", encoding="utf-8")
    return root


@pytest.fixture
def verify(original, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(original, tmp_path / "clone"))
    monkeypatch.setattr(experiments, "open_engine", lambda settings: InlineEngine())
    return lambda *options: (main(["verify", *options]), capsys.readouterr().out)


def edit(path, pattern, new):
    text, count = re.subn(pattern, new, Path(path).read_text(encoding="utf-8"), count=1)
    assert count
    Path(path).write_text(text, encoding="utf-8")


def test_true_results_pass(verify):
    status, printed = verify()
    assert status == 0
    assert "Ran 8 rows again. Checked" in printed and "1 figure" in printed


def test_a_spoilt_row_fails_even_in_a_column_that_no_table_shows(verify):
    edit(SCORES, r"False\n", "True\n")
    status, printed = verify("--no-rerun")
    assert status == 1 and "scores.csv is not the file that its run wrote" in printed


def test_rows_that_the_code_does_not_give_fail_whatever_their_digest(verify):
    before = rows_digest(SCORES)
    text = SCORES.read_text(encoding="utf-8")
    SCORES.write_text(re.sub(r"(,False,(?:1|50)),\d+,", r"\1,777,", text), encoding="utf-8")
    edit("results/small/config.yaml", before, rows_digest(SCORES))
    status, printed = verify()
    assert status == 1 and "not 777" in printed


@pytest.mark.parametrize(
    ("path", "pattern", "new", "message"),
    [
        ("README.md", r"\d+\.\d\d", "12.34", "README.md:1 quotes 12.34"),
        ("results/small/overview.md", r"\| +\d+\.\d\d(?![\s\S]*TS-c)", "| 12.34", "but the rows give"),
        ("results/small/metrics.json", r'("f1[^"]*": )', r"\g<1>7", "metrics.json: f1"),
        ("experiments/small.yaml", "seconds: 6", "seconds: 7", "seconds=6"),
    ],
)
def test_a_wrong_figure_or_a_changed_setting_fails(verify, path, pattern, new, message):
    edit(path, pattern, new)
    status, printed = verify()
    assert status == 1 and message in printed


def test_absent_data_is_named_and_skipped(verify, monkeypatch, tmp_path):
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path))
    edit("dvc.yaml", r"\[\]", "[results/data/nstdb.json]")
    status, printed = verify()
    assert status == 0 and "nstdb is absent" in printed and "Ran 0 rows" in printed


def test_a_cell_must_equal_the_cell_of_that_row_and_column(verify):
    Path("results/small/other.md").write_text(
        "| M | F1 |\n|-|-|\n| A | 1.25 |\n| B | 2.5 |", encoding="utf-8"
    )
    page = "From [here](results/small/other.md):\n\n| M | F1 |\n|-|-|\n| `a` | {} |"
    for figure, status in (("1.3", 0), ("2.5", 1)):
        Path("README.md").write_text(page.format(figure), encoding="utf-8")
        assert verify("--no-rerun")[0] == status


def test_rounding_may_change_about_one_row_in_600():
    assert [most_changed_rows(rows) for rows in (0, 60, 600, 6000)] == [0, 2, 5, 21]


def test_outside_a_clone_it_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["verify"]) == 2 and "in a clone" in capsys.readouterr().err
