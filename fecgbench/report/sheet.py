"""A table of text, and its forms for the terminal, Markdown and LaTeX."""

import re
import string
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd

from fecgbench.files import write_text
from fecgbench.io.safe_text import one_line, write_csv
from fecgbench.report.entries import number

Cell = str | Callable[[Mapping[Any, Any]], str]
"""How a cell is made from a row of numbers: a template such as "{f1:.2f}", or a function of the row."""

_GAP = "  "
# What fits on a page of the article class in \scriptsize, with room for caption and notes.
_PAGE_CHARACTERS = 104
_PAGE_LINES = 46
_SAME_NUMBER = r"\addtocounter{table}{-1}"
_LATEX = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: "{" + char + "}" for char in "[]*"},  # After \\ these would be read as its options.
    **{char: char for char in "àáâäãåçèéêëìíîïñòóôöõøùúûüýßÀÁÂÄÅÇÈÉÑÓÖØÜ"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": "$<$", ">": "$>$",
    "|": "$|$", "±": r"$\pm$", "−": "$-$", "–": "--", "†": r"$^\dagger$", "‡": r"$^\ddagger$", "§": r"$^\S$",
}  # fmt: skip
# Inside a document both commands have become the same error, which tells the two uses apart.
_LATEX_OPENING = r"""% Compiles alone, or through \input in a document that loads graphicx.
\ifx\documentclass\usepackage \def\fecgbenchend{}\else
\documentclass{article}\usepackage{graphicx}\begin{document}\def\fecgbenchend{\end{document}}\fi"""


class Bold(str):
    """A cell that stands out where the format allows."""


@dataclass(frozen=True)
class Sheet:
    """A table whose cells are finished text, so that every format shows the same figures."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    """An empty row is a rule."""
    notes: Sequence[str] = ()
    stubs: int = 1
    """How many columns name the row. They repeat when the table is too wide for one block."""
    span: int = 1
    """Blocks hold a multiple of this many of the other columns."""

    @classmethod
    def from_frame(
        cls,
        title: str,
        frame: pd.DataFrame,
        columns: Mapping[str, Cell] | Sequence[tuple[str, Cell]],
        notes: Sequence[str] = (),
        *,
        stubs: int = 1,
        span: int = 1,
        rule_by: str | None = None,
    ) -> Self:
        """Make a sheet with a row for each row of the frame.

        Args:
            title: the caption.
            frame: the numbers and names.
            columns: each column's header and its cell; as pairs if headers repeat. A template names the
                frame's columns, as in "{low:.2f} to {high:.2f}". If one has no value, the cell is a dash.
            notes: lines under the table.
            stubs: how many columns name the row.
            span: how many columns belong together.
            rule_by: a column of the frame. A rule is drawn wherever its value changes.
        """
        pairs = list(columns.items() if isinstance(columns, Mapping) else columns)
        records = frame.to_dict("records")
        rows: list[list[str]] = []
        for last, row in zip([None, *records], records, strict=False):
            if rule_by and last and last[rule_by] != row[rule_by]:
                rows.append([])
            rows.append([cell(row) if callable(cell) else filled(cell, row) for _, cell in pairs])
        return cls(title, [header for header, _ in pairs], rows, notes, stubs, span)


Show = Callable[[Sheet], None]
"""Takes a sheet for the run to print. A report gets one by naming a parameter `show`."""


def show_nothing(sheet: Sheet) -> None:
    """The `show` of a report that is called outside a run."""


def filled(template: str, row: Mapping[Any, Any]) -> str:
    """Return the template with the row's values in it, or a dash if one of them is missing."""
    text = ""
    for literal, name, form, _ in string.Formatter().parse(template):
        value: Any = "" if name is None else row[name]
        if pd.isna(value):
            return "–"
        text += literal + (number(value, form) if form else str(value))
    return text


def write_sheet(sheet: Sheet, numbers: pd.DataFrame, stem: Path, markdown: Sequence[Sheet] = ()) -> None:
    """Write the sheet as LaTeX and Markdown, and its numbers as CSV. Other sheets may be its Markdown."""
    write_text(stem.with_name(f"{stem.name}.md"), "\n".join(map(as_markdown, markdown or [sheet])))
    write_text(stem.with_name(f"{stem.name}.tex"), as_latex(sheet))
    write_csv(numbers, stem.with_name(f"{stem.name}.csv"))


def as_text(sheet: Sheet, width: int) -> str:
    """Lay the sheet out for a terminal, in several blocks if it is wider than `width` characters."""
    lines = textwrap.wrap(one_line(sheet.title), width)
    for block in _blocks(sheet, width):
        widths = _widths(block)
        rule = "-" * (sum(widths) + len(_GAP) * (len(widths) - 1))
        lines.append("")
        for row in (block[0], [], *block[1:]):
            cells = [one_line(c).ljust(widths[i]) if i < sheet.stubs else one_line(c).rjust(widths[i])
                     for i, c in enumerate(row)]  # fmt: skip
            lines.append(_GAP.join(cells).rstrip() if row else rule)
    if sheet.notes:
        lines += ["", *(textwrap.fill(one_line(note), width) for note in sheet.notes)]
    return "\n".join(lines)


def as_markdown(sheet: Sheet) -> str:
    header, *rows = (f"| {' | '.join(map(_markdown, row))} |" for row in (sheet.header, *sheet.rows) if row)
    rule = "|" + ":--|" * sheet.stubs + "--:|" * (len(sheet.header) - sheet.stubs)
    table = "\n".join([header, rule, *rows])
    return "\n\n".join([_markdown(sheet.title), table, *map(_markdown, sheet.notes)]) + "\n"


def as_latex(sheet: Sheet) -> str:
    """Return LaTeX that compiles alone or as an input, with tables cut to fit the page."""
    pages: list[list[list[Sequence[str]]]] = [[]]
    for header, *rows in _blocks(sheet, _PAGE_CHARACTERS):
        for start in range(0, max(1, len(rows)), _PAGE_LINES - 1):
            part = [header, *rows[start : start + _PAGE_LINES - 1]]
            if sum(bool(row) for block in (*pages[-1], part) for row in block) > _PAGE_LINES:
                pages.append([])
            pages[-1].append(part)

    lines = [_LATEX_OPENING]
    for page in pages:
        caption = _latex(sheet.title) + ("" if page is pages[0] else " (Continued.)")
        lines.append(r"\begin{table}[!htp]\centering" + ("" if page is pages[0] else _SAME_NUMBER))
        lines.append(rf"\caption{{{caption}}}\scriptsize\renewcommand{{\arraystretch}}{{1.15}}\medskip")
        lines += [_tabular(block, sheet.stubs) for block in page]
        if page is pages[-1]:
            lines += [r"\raggedright", *(_latex(note) + r"\par" for note in sheet.notes)]
        lines.append(r"\end{table}")
    return "\n".join([*lines, r"\fecgbenchend", ""])


def _tabular(block: list[Sequence[str]], stubs: int) -> str:
    lines = [
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\setlength{\tabcolsep}{4pt}%",
        rf"\begin{{tabular}}{{{'l' * stubs}{'r' * (len(block[0]) - stubs)}}}",
    ]
    for row in ([], block[0], [], *block[1:], []):
        cells = (rf"\textbf{{{_latex(c)}}}" if isinstance(c, Bold) else _latex(c) for c in row)
        lines.append(" & ".join(cells) + r" \\" if row else r"\hline")
    return "\n".join([*lines, r"\end{tabular}}\par\medskip"])


def _blocks(sheet: Sheet, width: int) -> Iterator[list[Sequence[str]]]:
    """The header and rows, cut into the fewest blocks of about equal size that fit the width."""
    rows = [sheet.header, *sheet.rows]
    widths = [size + len(_GAP) for size in _widths(rows)]
    room = width + len(_GAP) - sum(widths[: sheet.stubs])
    units = max(1, (len(widths) - sheet.stubs) // sheet.span)
    for count in range(1, units + 1):
        step = sheet.span * -(-units // count)
        starts = range(sheet.stubs, max(len(widths), sheet.stubs + 1), step)
        if all(sum(widths[start : start + step]) <= room for start in starts):
            break
    for start in starts:
        yield [[*row[: sheet.stubs], *row[start : start + step]] for row in rows]


def _widths(rows: Sequence[Sequence[str]]) -> list[int]:
    return [max(len(one_line(cell)) for cell in column) for column in zip(*filter(None, rows), strict=True)]


def _markdown(text: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]<>|&$~#]", r"\\\g<0>", one_line(text))
    return f"**{escaped}**" if isinstance(text, Bold) else escaped


def _latex(text: str) -> str:
    """Escaped for pdflatex, which stops at a character that it has no glyph for."""
    return "".join(_LATEX.get(c, c if c.isascii() else f"(U+{ord(c):04X})") for c in one_line(text))
