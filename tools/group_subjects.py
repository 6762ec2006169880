"""Find the public records that come from one woman, for fecgbench/datasets/subjects.py.

python tools/group_subjects.py      prints the groups, and fails if they are not those in use
"""

import sys
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import wfdb
from scipy.sparse.csgraph import connected_components

from fecgbench.datasets import subjects
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.simulation.removal import remove_fetus
from fecgbench.datasets.store import database_dir
from fecgbench.dsp.cycles import cut, median_cycle
from fecgbench.dsp.filters import band_pass, remove_interference
from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.errors import InputError
from fecgbench.values import Floats

# Excerpts of one adfecgdb recording all link at 0.99. Lower, and by chains of links, so as to err
# towards merging: a woman counted twice makes intervals too narrow, and two counted once only wider.
SAME_WOMAN = 0.98
_REACH_MS = 60  # Of the complex to each side, and of the search for the best alignment.
_BAND_HZ = (3.0, 40.0)


def set_a_groups(names: Sequence[str]) -> list[str]:
    """Records are linked if their mothers' complexes correlate over all four leads at once."""
    complexes = np.array([_maternal_complex(name) for name in names])
    shifted = [_unit(complexes[:, :, at : at + 2 * _REACH_MS]) for at in range(2 * _REACH_MS + 1)]
    correlations = np.max([shifted[_REACH_MS] @ other.T for other in shifted], axis=0)
    _, labels = connected_components(correlations >= SAME_WOMAN, directed=False)
    return _shared(names, labels)


def nifeadb_groups() -> list[str]:
    """Records are copies if their headers give the same length and the same checksum for every lead."""
    paths = sorted(database_dir("nifeadb").glob("*R_??.hea"))
    headers = [wfdb.rdheader(str(path.with_suffix(""))) for path in paths]
    return _shared([path.stem for path in paths], [(one.sig_len, *one.checksum) for one in headers])


def _maternal_complex(name: str) -> Floats:
    case = Cinc2013().load(name)
    assert case.fetal_beats is not None
    parted = remove_fetus(case.recording.signals, case.fetal_beats)
    leads = band_pass(remove_interference(bridge_gaps(parted.background)), *_BAND_HZ)
    return median_cycle(cut(leads, parted.maternal_beats, 2 * _REACH_MS, 2 * _REACH_MS))


def _unit(complexes: Floats) -> Floats:
    flat = (complexes - complexes.mean(axis=2, keepdims=True)).reshape(len(complexes), -1)
    return np.asarray(flat / np.linalg.norm(flat, axis=1, keepdims=True))


def _shared(names: Sequence[str], keys: Sequence[object]) -> list[str]:
    groups = defaultdict(list)
    for name, key in zip(names, keys, strict=True):
        groups[key].append(name)
    return [" ".join(group) for group in groups.values() if len(group) > 1]


if __name__ == "__main__":
    try:
        found = {"SET_A_GROUPS": set_a_groups(Cinc2013().names()), "NIFEADB_GROUPS": nifeadb_groups()}
    except InputError as error:
        sys.exit(str(error))
    for table, groups in found.items():
        print(table, *groups, sep="\n  ")
    if stale := [table for table, groups in found.items() if tuple(groups) != getattr(subjects, table)]:
        sys.exit(f"fecgbench/datasets/subjects.py differs in {' and '.join(stale)}.")
