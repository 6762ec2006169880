"""The part of a recording that a method may see."""

from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.io.channels import abdominal
from fecgbench.io.reading import read
from fecgbench.values import Recording


def read_abdominal(path: Path, fs: float | None = None) -> Recording:
    """The file without its chest leads, and without its scalp lead, which would give the answer away."""
    whole = read(path, fs)
    rows = abdominal(whole.channel_names)
    if not rows:
        raise InputError(f"{path.name} has no abdominal lead among {', '.join(whole.channel_names)}.")
    names = tuple(whole.channel_names[row] for row in rows)
    units = tuple(whole.units[row] for row in rows) if whole.units else ()
    return Recording(whole.signals[rows], whole.fs, names, units)
