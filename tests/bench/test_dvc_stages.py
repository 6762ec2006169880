import runpy
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[2]
STAGES = yaml.safe_load((ROOT / "dvc.yaml").read_text())["stages"]


@pytest.fixture(scope="module")
def tool():
    return runpy.run_path(str(ROOT / "tools/dvc_stages.py"))


def test_dvc_yaml_is_true_to_the_code(tool):
    assert (ROOT / "dvc.yaml").read_text() == tool["pipeline_text"](), (
        "run `python tools/dvc_stages.py write`"
    )


@pytest.mark.parametrize(
    ("stage", "path", "depends"),
    [
        ("windows", "fecgbench/methods/paper/proposed.py", True),
        ("windows", "fecgbench/report/tables/published.csv", True),
        ("windows", "results/data/cinc2013.json", True),
        ("windows", "fecgbench/methods/paper/ekf.py", False),
        ("windows", "results/data/ptbdb.json", False),
        ("two_channels", "fecgbench/methods/paper/kernels/kalman.py", True),
        ("four_channels", "results/data/peers.json", True),
        ("four_channels", "fecgbench/report/tables/published.csv", True),
        ("two_channels", "results/data/peers.json", False),
        ("morphology", "results/data/ptbdb.json", True),
        ("figures", "fecgbench/methods/matched/method.py", True),
        ("delineation", "results/data/qtdb.json", True),
        ("delineation", "fecgbench/methods/matched/method.py", False),
    ],
)
def test_a_stage_depends_on_what_it_uses_and_no_more(stage, path, depends):
    assert any(Path(path).is_relative_to(dep) for dep in STAGES[stage]["deps"]) == depends
