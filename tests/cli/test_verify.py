"""`fecgbench verify` in a small clone, with one experiment on simulated data."""

import json
import re
import shutil
from pathlib import Path

import pytest

from fecgbench.bench.digest import files_digest
from fecgbench.bench.engines.base import InlineEngine
from fecgbench.bench.output import rows_digest
from fecgbench.bench.verification import experiments, rows
from fecgbench.bench.verification.data import why_unusable
from fecgbench.bench.verification.result import Verification
from fecgbench.bench.verification.tables import _says_the_same
from fecgbench.cli.main import main
from fecgbench.datasets.store import database_files
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.report.style import without_figures

EXPERIMENT = """
dataset: {name: synthetic, seconds: 6, records: 1}
method: [ts_c, ts_pca]
channels: [1, 2]
grid: {dataset.snr_db: [15, 5]}
report: {function: fecgbench.report.summary.write_summary, writes: [overview]}
"""
# On "another processor" each gives a beat less. The last bits of the samples decide that too for `torn`.
METHODS = """
import os, zlib
import numpy as np

def steady(signals, fs):
    return np.arange(1 + int(os.environ.get("PROCESSOR", 0)), 12) * 430

def torn(signals, fs):
    return steady(signals, fs)[zlib.crc32(signals.tobytes()) % 2 * 3 :]
"""
SCORES = Path("results/small/scores.csv")
OVERVIEW = "results/small/snr_db=15/overview.md"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    root = tmp_path_factory.mktemp("clone")
    (root / "experiments").mkdir()
    (root / "experiments/small.yaml").write_text(EXPERIMENT, encoding="utf-8")
    run(root, "small")
    figure = re.search(r"\d+\.\d\d", (root / OVERVIEW).read_text(encoding="utf-8"))[0]
    (root / "README.md").write_text(f"F1 is {figure} ([table]({OVERVIEW})).", encoding="utf-8")
    return root


def run(root, name):
    settings = [f"experiment={root}/experiments/{name}.yaml", f"out={root}/results/{name}"]
    with without_figures():
        assert main(["run", *settings, "mlflow.enabled=false", "engine=debug"]) == 0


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
    last = printed.splitlines()[-1]
    assert "agrees. Ran 4 of 4 rows again, from 1 of 1 experiments" in last and "manual: 1." in last


def test_a_spoilt_row_fails_even_if_no_table_shows_it(verify):
    edit(SCORES, ",50,", ",50.0,")
    status, printed = verify("--no-rerun")
    assert status == 1 and "scores.csv is not the file that its run wrote" in printed


def test_rows_that_the_code_does_not_give_fail_whatever_their_digest(verify, monkeypatch):
    monkeypatch.setattr(rows, "_NUDGES", rows._NUDGES[::8])  # One of each size.
    before = rows_digest(SCORES)
    text = SCORES.read_text(encoding="utf-8")
    SCORES.write_text(re.sub(r"(,False,50),\d+,", r"\1,777,", text), encoding="utf-8")
    edit("results/small/config.yaml", before, rows_digest(SCORES))
    status, printed = verify()
    assert status == 1 and "not 777" in printed


@pytest.mark.parametrize(
    ("path", "pattern", "new", "message"),
    [
        ("README.md", r"\d+\.\d\d", "12.34", "README.md:1 quotes 12.34"),
        ("results/small/sweep.md", r"\d+\.\d", "12.3", "sweep.md is not the file that its run wrote"),
        ("results/small/sweep.md", r"\d+\.\d", "12.3", "but the rows give"),
        (OVERVIEW, r"\| +\d+\.\d\d(?![\s\S]*TS-c)", "| 12.34", "but the rows give"),
        ("results/small/metrics.json", r'(/f1/ts_c": )', r"\g<1>7", "metrics.json: snr_db=15/f1"),
        ("experiments/small.yaml", "seconds: 6", "seconds: 7", "seconds=6"),
        ("results/small/config.yaml", "detrend_ms: 101", "detrend_ms: 99", "99, and it is now 101"),
    ],
)
def test_a_wrong_figure_or_a_changed_setting_fails(verify, path, pattern, new, message):
    edit(path, pattern, new)
    status, printed = verify("--no-rerun")
    assert status == 1 and message in printed


@pytest.mark.parametrize(
    ("method", "cases", "status", "message"),
    [("torn", 1, 0, "as rounding"), ("steady", 1, 1, "DIFFERS"), ("torn", 12, 1, "of the 12 cases")],
)
def test_a_changed_row_is_rounding_only_if_a_trace_of_noise_changes_it_too(
    verify, monkeypatch, method, cases, status, message
):
    monkeypatch.setattr(rows, "_CASES", cases)
    Path("last_bits.py").write_text(METHODS, encoding="utf-8")
    monkeypatch.syspath_prepend(Path.cwd())
    Path("experiments/toy.yaml").write_text(
        f"dataset: {{name: synthetic, seconds: 6, records: {cases}}}\nchannels: [1, 2]\nreport: null\n"
        f"method: {{name: {method}, function: last_bits.{method}}}",
        encoding="utf-8",
    )
    run(Path.cwd(), "toy")
    monkeypatch.setenv("PROCESSOR", "1")
    found, printed = verify("toy")
    assert found == status and message in printed


@pytest.mark.parametrize(
    ("changes", "unchanged", "passes"),
    [
        ([85, 59], 0, True),
        ([23.9, 33.7, 83.1, -11.9, 9.7, -6.7, -2.2], 17, True),  # What another processor did to deflation.
        ([-70, -60, -45, -80], 26, False),
        ([0.1, -0.1] * 10, 20, False),
    ],
)
def test_rounding_moves_few_of_a_methods_cases_and_not_all_one_way(changes, unchanged, passes):
    result = Verification(f1_changes={"torn": changes + [0] * unchanged})
    rows.check_drift(result)
    assert (not result.differences) == passes


def test_absent_data_is_named_and_nothing_is_claimed(verify, monkeypatch, tmp_path):
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path))
    monkeypatch.setattr(Synthetic, "databases", ("nstdb",), raising=False)
    status, printed = verify()
    assert status == 0 and "nstdb is absent" in printed
    assert printed.splitlines()[-1].startswith("No method was run")


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_digest_of_any_version_tells_the_same_files_from_others(tmp_path, monkeypatch, version):
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path))
    (tmp_path / "bw.hea").write_bytes(b"bw 2 360\n")
    (tmp_path / "bw.dat").write_bytes(b"1\n2")
    (tmp_path / "results/data").mkdir(parents=True)
    digest = files_digest(database_files("nstdb"), version)
    (tmp_path / "results/data/nstdb.json").write_text(json.dumps(digest), encoding="utf-8")
    assert not why_unusable(tmp_path, "nstdb")
    (tmp_path / "bw.hea").write_bytes(b"bw 2 360\r\n")
    assert bool(why_unusable(tmp_path, "nstdb")) == (version == 1)
    (tmp_path / "bw.dat").write_bytes(b"1\r\n2")
    assert "differ" in why_unusable(tmp_path, "nstdb")


def test_set_a_has_one_digest_in_one_folder_or_two(tmp_path):
    for layout, folder in (("one", "set-a"), ("two", "set-a-ext")):
        for record in ("set-a/a02", f"{folder}/a01"):
            for suffix in (".hea", ".dat", ".fqrs"):
                (path := tmp_path / layout / (record + suffix)).parent.mkdir(parents=True, exist_ok=True)
                path.write_text(path.name, encoding="utf-8")
    one, two = (files_digest(database_files("cinc2013", tmp_path / layout)) for layout in ("one", "two"))
    assert one == two and one["files"] == 6


def test_a_clone_whose_code_is_not_the_installed_code_is_refused(verify, capsys):
    Path("fecgbench").mkdir()
    Path("fecgbench/__init__.py").touch()
    assert main(["verify"]) == 2 and "differs from the fecgbench that is running" in capsys.readouterr().err


def test_a_cell_must_equal_the_cell_of_that_row_and_column(verify):
    Path("results/notes").mkdir()
    Path("results/notes/other.md").write_text(
        "| Rank | M | F1 |\n|-|-|-|\n| 2 | A | 1.25 |\n| 1 | B | 2.5 |", encoding="utf-8"
    )
    page = "From [here](results/notes/other.md):\n\n| M | F1 |\n|-|-|\n| `a` | {} |"
    for figure, status in (("1.3", 0), ("2.5", 1)):
        Path("README.md").write_text(page.format(figure), encoding="utf-8")
        assert verify("--no-rerun")[0] == status


def test_outside_a_clone_it_checks_the_rows_that_a_wheel_holds(verify, tmp_path, monkeypatch):
    shipped = tmp_path / "package/_shipped"
    for name in ("experiments/small.yaml", "results/small/config.yaml", SCORES):
        (shipped / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(name, shipped / name)
    monkeypatch.setattr(experiments, "SHIPPED", shipped)
    monkeypatch.setattr(experiments, "_PACKAGE", shipped.parent)
    monkeypatch.chdir(tmp_path)
    shutil.copytree(shipped / "results/small", "results/paper")  # As after a run of a shipped experiment.
    status, printed = verify("small")
    assert status == 0 and "Ran 4 of 4 rows" in printed


def test_a_large_figure_may_differ_in_its_sixth_digit_and_a_count_may_not():
    assert _says_the_same("lms,10362.5,5203.06", "lms,10362.6,5203.08")
    assert not _says_the_same("lms,100000", "lms,100001") and not _says_the_same("97.5", "97.6")
