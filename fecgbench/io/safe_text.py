"""Users' text, made harmless for the place where it is written."""

import csv
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING

from fecgbench.files import write_text

if TYPE_CHECKING:
    import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@")
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu "
    "nu xi pi rho sigma tau phi chi psi omega"
)
_LATEX = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: "{" + char + "}" for char in "[]*"},  # After \\ these would be read as its options.
    **{char: char for char in "àáâäãåçèéêëìíîïñòóôöõøùúûüýßÀÁÂÄÅÇÈÉÑÓÖØÜ"},
    **{char: f"$\\{name}$" for char, name in zip("αβγδεζηθικλμνξπρστφχψω", _GREEK.split(), strict=True)},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": "$<$", ">": "$>$",
    "|": "$|$", "±": r"$\pm$", "−": "$-$", "–": "--", "†": r"$^\dagger$", "‡": r"$^\ddagger$", "§": r"$^\S$",
    "—": "---", "×": r"$\times$", "≤": r"$\leq$", "≥": r"$\geq$", "≈": r"$\approx$", "µ": r"$\mu$",
    "Δ": r"$\Delta$", "²": "$^2$", "’": "'", "‘": "`", "“": "``", "”": "''", "→": r"$\rightarrow$",
}  # fmt: skip


def one_line(text: str) -> str:
    """The text with single spaces for line breaks, terminal escapes and other control characters."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def latex_text(text: str) -> str:
    """The text escaped for pdflatex, which stops at a character that it has no glyph for."""
    line = unicodedata.normalize("NFC", one_line(text))
    return "".join(_LATEX.get(char, char if char.isascii() else f"(U+{ord(char):04X})") for char in line)


def csv_cell(text: str) -> str:
    """The text as a spreadsheet will show it, not compute it. Quoting is left to the CSV writer."""
    line = one_line(text)
    return f"'{line}" if line.startswith(_FORMULA_STARTS) else line


CSV_FLOAT_FORMAT = "%.6g"


def write_csv(table: "pd.DataFrame", path: Path, float_format: str = CSV_FLOAT_FORMAT) -> None:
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
