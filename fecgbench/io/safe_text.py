"""Users' text, made harmless for the place where it is written."""

import csv
from pathlib import Path
from typing import TYPE_CHECKING

from fecgbench.files import write_text

if TYPE_CHECKING:
    import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@")


def one_line(text: str) -> str:
    """The text with single spaces for line breaks, terminal escapes and other control characters."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def csv_cell(text: str) -> str:
    """The text as a spreadsheet will show it, not compute it. Quoting is left to the CSV writer."""
    line = one_line(text)
    return f"'{line}" if line.startswith(_FORMULA_STARTS) else line


def write_csv(table: "pd.DataFrame", path: Path, float_format: str = "%.6g") -> None:
    """Write a table atomically, with its text made safe for a spreadsheet.

    Six digits by default, so that a rebuilt table differs only where a result does.
    """
    safe = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        safe[name] = table[name].map(lambda cell: csv_cell(cell) if isinstance(cell, str) else cell)
    safe = safe.rename(columns=lambda name: csv_cell(str(name)))
    text = safe.to_csv(index=False, float_format=float_format, lineterminator="\n")
    if ";" in text:  # In many countries a spreadsheet splits there, unless the cell is quoted.
        text = safe.to_csv(
            index=False, float_format=float_format, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC
        )
    write_text(path, text)
