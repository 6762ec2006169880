"""PhysioNet's export to MATLAB: converter units in `val`, and all else in a .info file beside it."""

import re
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.decoding import read_text
from fecgbench.io.source import Source, array_source
from fecgbench.io.table.layout import stated_rate
from fecgbench.io.variables import Variables
from fecgbench.io.wfdb_header import DEFAULT_GAIN

_ROW = re.compile(
    r"\s*\d+\s+(?P<name>.*?)\s+(?P<gain>-?\d[\d.e+-]*)\s+(?P<base>-?\d+)(\s+(?P<unit>\D.*?))?\s*"
)
_MISSING = -32768


def from_matlab(path: Path, variables: Variables) -> Source | None:
    if list(variables) != ["val"]:
        return None
    info = next(
        (file for end in (".info", ".INFO", ".info.txt") if (file := path.with_suffix(end)).is_file()), None
    )
    if info is None:
        warn(
            f"{path.name} looks like PhysioNet's export, but {path.stem}.info is not beside it. "
            "Without its names, a scalp or chest lead cannot be told from the abdominal ones."
        )
        return None
    lines, digital = read_text(info).split("\n"), np.atleast_2d(variables["val"])
    rows = list(filter(None, map(_ROW.fullmatch, lines)))
    digital = digital if len(digital) == len(rows) else digital.T
    if len(digital) != len(rows):
        raise InputError(
            f"{info.name} describes {len(rows)} signals, but {path.name} holds {min(digital.shape)}."
        )
    bases, gains = np.array([[float(row["base"]), float(row["gain"]) or DEFAULT_GAIN] for row in rows]).T
    signals = np.where(digital == _MISSING, np.nan, (digital - bases[:, None]) / gains[:, None])
    names, units = [row["name"] for row in rows], [row["unit"] or "" for row in rows]
    return array_source(path.name, signals, stated_rate(lines), names, units)
