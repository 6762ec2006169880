"""The beats that three authors' own MATLAB programs found on set A, when we ran them in GNU Octave.

The programs are not ours to ship, so `programs.csv` holds our measurements instead. Each line has a program,
the leads that it was given, a record, and then the first beat and the intervals between the beats, in samples
counted from 0. These methods therefore enter a run only on that dataset and on those leads.
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError
from fecgbench.values import Indices

DATASET = "cinc2013"
HOW_ALL_WERE_RUN = (
    "We ran each authors' program once, in GNU Octave 7.3, on set A with its gaps bridged, and stored its "
    "beats. We wrote stand-ins for the MATLAB functions that Octave lacks or defines otherwise."
)
"""A note for every table that shows one of the programs."""


@dataclass(frozen=True)
class Program:
    """One authors' program, and how we ran it."""

    leads: str
    """The leads that it was given, as in the `channels` column of a table of scores."""
    our_version: str | None
    """The built-in method that was written from the same publication, if there is one."""
    how_run: str
    """A sentence for the notes of a table."""


PROGRAMS = {
    "varanini_program": Program(
        "1+2+3+4",
        "varanini",
        "Varanini's program is the journal version from the 2013 Challenge's archive, unmodified.",
    ),
    "behar_program": Program(
        "1+2+3+4",
        None,
        "Behar's program is FUSE from the 2013 Challenge's archive, unmodified, with its defaults and "
        "cinc_match=0.",
    ),
    "su_program": Program(
        "2",
        "proposed",
        "Su et al.'s program is their published code (commit bdbc2f8), with quicker equivalents of three "
        "routines. As in their one-lead script, the faster heart is taken for the fetus.",
    ),
}


def stored_beats(name: str, record: str) -> Indices:
    """Return the fetal beats that a program found in a record of set A, in samples counted from 0.

    Args:
        name: a key of `PROGRAMS`.
        record: the record's name, such as a01.

    Raises:
        InputError: the program was not run on that record.
    """
    intervals = _stored_intervals().get((name, record))
    if intervals is None:
        raise InputError(f"{name} has no stored beats for {record}: the program was not run on that record.")
    return np.cumsum(np.array(intervals.split(), np.int64))


@cache
def _stored_intervals() -> dict[tuple[str, str], str]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        return {
            (row["program"], row["record"]): row["first_beat_then_intervals"] for row in csv.DictReader(file)
        }
