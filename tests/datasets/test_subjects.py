import runpy
from pathlib import Path

import numpy as np
from scipy import signal

from fecgbench.datasets import subjects
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.facts import facts_of
from fecgbench.io.beats.annotations import read_annotated_beats

TOOL = Path(__file__).parents[2] / "tools/group_subjects.py"


def test_the_tool_finds_the_groups_in_use(data_dir):
    tool = runpy.run_path(str(TOOL))
    assert tool["set_a_groups"](["a03", "a12", "a29", "a37", "a39"]) == ["a03 a12", "a37 a39"]
    assert tuple(tool["nifeadb_groups"]()) == subjects.NIFEADB_GROUPS


def test_a_woman_has_one_name_in_every_dataset():
    assert len(facts_of("cinc2013").subjects) == 24
    assert facts_of("adfecgdb").subjects < facts_of("transplant").subjects
    assert not facts_of("nifeadb").subjects
    assert subjects.nifeadb_subject("NR_13") == "ARR_02" != subjects.nifeadb_subject("NR_12")


def test_the_simulated_records_are_those_whose_rate_swings_every_four_beats(data_dir):
    set_a, shares = Cinc2013(str(data_dir)), {}
    for name in set_a.names():
        beats = read_annotated_beats(data_dir / f"cinc2013/set-a/{name}.fqrs")[0]
        cycles_per_beat, power = signal.periodogram(np.diff(beats, 2))
        shares[name] = power[np.abs(cycles_per_beat - 0.25) < 0.03].sum() / power.sum()
    assert set(sorted(shares, key=shares.get)[-10:]) == subjects.SIMULATED_RECORDS
    simulated = facts_of("cinc2013").simulated_subjects
    marked = {name for name in shares if subjects.set_a_subject(name) in simulated}
    assert marked == subjects.SIMULATED_RECORDS
