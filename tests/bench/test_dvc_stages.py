import runpy
from pathlib import Path

import pytest
import yaml

from fecgbench.bench.code_hash import import_closure

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def tool():
    return runpy.run_path(str(ROOT / "tools/dvc_stages.py"))


@pytest.fixture(scope="module")
def stages(tool):
    return yaml.safe_load(tool["pipeline_text"]())["stages"]


def test_dvc_yaml_is_true_to_the_experiments(tool):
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
        ("windows", "results/data/peers.json", False),
        ("windows", "fecgbench/monitor/summary.py", False),
        ("four_channels", "results/data/peers.json", True),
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


def test_a_digest_ignores_the_line_ends_of_headers_and_nothing_else(tool, tmp_path, monkeypatch):
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path))

    def digest(header, samples):
        (tmp_path / "bw.hea").write_bytes(header)
        (tmp_path / "bw.dat").write_bytes(samples)
        return tool["data_digest"]("nstdb")["sha256"]

    plain = digest(b"bw 2 360\n# noise\n", b"1\n2")
    assert digest(b"bw 2 360\r\n# noise\r\n", b"1\n2") == digest(b"bw 2 360\r# noise", b"1\n2") == plain
    assert digest(b"bw 2 250\n# noise\n", b"1\n2") != plain
    assert digest(b"bw 2 360\n# noise\n", b"1\r\n2") != plain


def test_dvc_ignores_the_results_that_git_does():
    """Or else every stage would be stale in a new clone."""
    git, dvc = (
        [line for line in (ROOT / name).read_text(encoding="utf-8").splitlines() if "/results/" in line]
        for name in (".gitignore", ".dvcignore")
    )
    assert git == dvc != []
