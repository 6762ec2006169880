import runpy
import subprocess
from pathlib import Path

import pytest
import yaml

from fecgbench.bench.code_hash import import_closure

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def tool():
    return runpy.run_path(str(ROOT / "tools/dvc_stages.py"))


@pytest.fixture(scope="module")
def stages():
    return yaml.safe_load((ROOT / "dvc.yaml").read_text(encoding="utf-8"))["stages"]


def test_dvc_yaml_is_true_to_the_experiments(tool, tmp_path, monkeypatch):
    pytest.importorskip("torch", reason="without it, the data that unet learns from is not known")
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path))
    assert (ROOT / "dvc.yaml").read_text(encoding="utf-8") == tool["pipeline_text"](), (
        "run `python tools/dvc_stages.py write`"
    )


@pytest.mark.parametrize(
    ("stage", "path", "depends"),
    [
        ("windows", "fecgbench/report/published.csv", True),
        ("windows", "conf/protocol/paper.yaml", True),
        ("windows", "results/data/cinc2013.json", True),
        ("windows", "results/data/ptbdb.json", False),
        ("windows", "fecgbench/monitor/summary.py", False),
        ("held_out", "results/data/cinc2013.json", True),
        ("leaderboard", "results/held_out/scores.csv", True),
        ("leaderboard", "results/data/silesia_b2.json", False),
        ("scalp", "results/data/adfecgdb.json", True),
        ("morphology", "results/data/mitdb.json", False),
        ("morphology", "results/data/ptbdb.json", True),
        ("delineation", "results/data/qtdb.json", True),
    ],
)
def test_a_stage_depends_on_what_it_uses(stages, stage, path, depends):
    assert any(Path(path).is_relative_to(dep) for dep in stages[stage]["deps"]) == depends


def test_a_run_uses_no_package_that_the_stages_do_not_watch(tool):
    used = import_closure(["fecgbench.bench.run", "fecgbench.bench.settings.planning"])[0]
    packages = {path.parent for name, path in used.items() if name.count(".") == 1} - {ROOT / "fecgbench"}
    assert {path.relative_to(ROOT).as_posix() for path in packages} <= set(tool["CODE"])


def test_stages_whose_data_is_absent_are_left_out_and_named(tool, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path))
    for name in ("r01.edf", "r01.edf.qrs"):
        (tmp_path / name).touch()
    commands = []
    monkeypatch.setattr(
        subprocess, "run", lambda command, **_: commands.append(command) or subprocess.CompletedProcess([], 0)
    )
    assert tool["main"](["repro", "--dry"]) == tool["main"](["repro", "leaderboard"]) == 0
    assert [command[5:] for command in commands] == [["--dry", "data@adfecgdb", "adfecgdb", "scalp"]]
    assert "fecgbench data download cinc2013 silesia_b2" in capsys.readouterr().out


def test_dvc_ignores_the_results_that_git_does():
    """Or else every stage would be stale in a new clone."""
    git, dvc = (
        [line for line in (ROOT / name).read_text(encoding="utf-8").splitlines() if "/results/" in line]
        for name in (".gitignore", ".dvcignore")
    )
    assert git == dvc != []
