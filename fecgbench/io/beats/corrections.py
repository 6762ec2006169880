"""The file that a recording's page saves: corrected beats, and stretches that are unreadable or doubtful.

Version 1 has only the columns `sample` and `time_s`, and is read as any other table of beats.
"""

import csv
import math
import re
from dataclasses import dataclass

from fecgbench.errors import InputError
from fecgbench.io.beats.series import Stretches
from fecgbench.io.table.layout import Dialect

VERSION = 2
_COLUMNS = ("sample", "time_s", "kind", "start_s", "stop_s", "corrections_version")
_HEADER = re.compile(r"^(?!#).*corrections_version.*$", re.MULTILINE | re.IGNORECASE)


@dataclass(frozen=True)
class Corrections:
    beat_table: str
    """The beats alone, as text, with each still on its own line of the file."""
    unreadable_s: Stretches
    doubtful_s: Stretches


def split_corrections(name: str, text: str) -> Corrections | None:
    """Separate the stretches from the beats. Return None if the text is not such a file."""
    header = _HEADER.search(text)
    if header is None:
        return None
    delimiter = max(",;\t|", key=header[0].count)
    above = text.count("\n", 0, header.start())
    names, *rows = ([cell.strip() for cell in row] for row in _rows(text[header.start() :], delimiter))
    names = [cell.lower() for cell in names]
    if absent := [column for column in _COLUMNS if column not in names]:
        raise InputError(f"{name} is a file of corrected beats that lacks the column {absent[0]}.")
    lines = [*[""] * above, "sample\ttime_s"]
    stretches: dict[str, list[tuple[float, float]]] = {"unreadable": [], "doubtful": []}
    for number, row in enumerate(rows, above + 2):
        cells = dict.fromkeys(_COLUMNS, "") | dict(zip(names, row, strict=False))
        place, kind = f"{name}, line {number}", cells["kind"].lower()
        if _number(cells["corrections_version"]) > VERSION:
            raise InputError(f"{name} was saved by a later version of fecgbench. Upgrade to read it.")
        lines.append(f"{cells['sample']}\t{cells['time_s']}" if kind == "beat" else "")
        if kind in stretches:
            start_s, stop_s = _number(cells["start_s"]), _number(cells["stop_s"])
            if not 0 <= start_s < stop_s < math.inf:
                raise InputError(f"{place}: a stretch needs a start_s, and a stop_s that is later.")
            stretches[kind].append((start_s, stop_s))
        elif kind != "beat" and any(row) and not row[0].startswith("#"):
            raise InputError(f"{place}: its kind is {kind[:40]!r}; it must be beat, unreadable or doubtful.")
    return Corrections("\n".join(lines), *(tuple(sorted(found)) for found in stretches.values()))


def _rows(text: str, delimiter: str) -> list[list[str]]:
    return list(csv.reader(text.splitlines(), delimiter=delimiter, skipinitialspace=True))


def _number(cell: str) -> float:
    value = Dialect(";", "," if "," in cell else ".").number(cell)
    return math.nan if value is None else value
