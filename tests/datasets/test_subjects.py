import runpy
from pathlib import Path

from fecgbench.datasets import subjects

TOOL = Path(__file__).parents[2] / "tools/group_subjects.py"


def test_the_tool_finds_the_groups_in_use(data_dir):
    tool = runpy.run_path(str(TOOL))
    assert tool["set_a_groups"](["a03", "a12", "a29", "a37", "a39"]) == ["a03 a12", "a37 a39"]
    assert tuple(tool["nifeadb_groups"]()) == subjects.NIFEADB_GROUPS


def test_a_woman_has_one_name_in_every_dataset():
    assert len(subjects.shared_subjects("cinc2013")) == 24
    assert subjects.shared_subjects("adfecgdb") < subjects.shared_subjects("transplant")
    assert not subjects.shared_subjects("nifeadb")
    assert subjects.nifeadb_subject("NR_13") == "ARR_02" != subjects.nifeadb_subject("NR_12")
