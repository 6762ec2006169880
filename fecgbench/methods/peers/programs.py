"""Three authors' own MATLAB programs, which we ran on set A in GNU Octave.

The programs are not ours to ship. Their beats are our measurements, and lie beside their entries in
conf/method. This module holds what a table says about them.
"""

from dataclasses import dataclass

HOW_ALL_WERE_RUN = (
    "We ran each authors' program once, in GNU Octave 7.3, on set A with its gaps bridged, and stored its "
    "beats. We wrote stand-ins for the MATLAB functions that Octave lacks or defines otherwise."
)
"""A note for every table that shows one of the programs."""


@dataclass(frozen=True)
class Program:
    """One authors' program, and how we ran it."""

    label: str
    """Its name in tables and figures."""
    our_version: str | None
    """The built-in method that was written from the same publication, if there is one."""
    how_run: str
    """A sentence for the notes of a table."""


PROGRAMS = {
    "varanini_program": Program(
        "Varanini, authors' program",
        "varanini",
        "Varanini's program is the journal version from the 2013 Challenge's archive, unmodified.",
    ),
    "behar_program": Program(
        "Behar, authors' program",
        None,
        "Behar's program is FUSE from the 2013 Challenge's archive, unmodified, with its defaults and "
        "cinc_match=0.",
    ),
    "su_program": Program(
        "Su et al., authors' program",
        "proposed",
        "Su et al.'s program is their published code (commit bdbc2f8), with quicker equivalents of three "
        "routines. As in their one-lead script, the faster heart is taken for the fetus.",
    ),
}
