"""Which public records come from one woman. One name stands for her in every dataset that holds her.

The groups are model-labelled, by tools/group_subjects.py. They err towards merging.
"""

SET_A_GROUPS = (
    "a01 a06 a07 a10 a21",
    "a02 a09 a11 a16 a18",
    "a03 a12 a14",
    "a04 a05 a08 a15 a17 a22",
    "a13 a19 a20 a23 a24 a25",
    "a26 a47 a48",
    "a27 a32 a38 a43 a50 a59 a60 a63 a64 a68 a71 a75",
    "a28 a35 a36 a44 a72",
    "a30 a73",
    "a33 a49",
    "a37 a39",
    "a40 a42 a53 a61",
    "a41 a52 a58",
    "a45 a54 a55 a66",
    "a46 a70 a74",
    "a67 a69",
)
"""Records whose mothers have the same QRS complex. Each other record is a subject alone."""

SIMULATED_RECORDS = frozenset(" ".join(SET_A_GROUPS[:2]).split())
"""The ten records of set A that we infer to be simulated. They are neither women nor real noise.

The Challenge mixed simulated records in without naming them. In these ten, the labelled fetal rate swings
with a period of four beats about a multiple of 10 bpm. In a01, a06, a10 and a21 it steps to another such
multiple at the middle of the record. Their mothers have just two QRS shapes: the first two groups above.
"""

NIFEADB_GROUPS = ("ARR_02 NR_13", "NR_07 NR_14")
"""Records with the same samples."""

EXCERPTS = {
    "r01": ("a04", "a05", "a22"),
    "r04": ("a13", "a20", "a25"),
    "r07": ("a19", "a23", "a24"),
    "r08": ("a08", "a15", "a17"),
    "r10": ("a03", "a12", "a14"),
}
"""The records of set A that were cut from each record of adfecgdb."""


def set_a_subject(record: str) -> str:
    return f"set-a-{_first_of_group(record, SET_A_GROUPS)}"


def adfecgdb_subject(record: str) -> str:
    return set_a_subject(EXCERPTS[record][0]) if record in EXCERPTS else record


def nifeadb_subject(record: str) -> str:
    return _first_of_group(record, NIFEADB_GROUPS)


def _first_of_group(record: str, groups: tuple[str, ...]) -> str:
    return next((group.split()[0] for group in groups if record in group.split()), record)


SET_A_SUBJECTS = frozenset(set_a_subject(f"a{number:02d}") for number in range(1, 76))
SIMULATED_SUBJECTS = frozenset(map(set_a_subject, SIMULATED_RECORDS))
ADFECGDB_SUBJECTS = frozenset(map(adfecgdb_subject, EXCERPTS))
