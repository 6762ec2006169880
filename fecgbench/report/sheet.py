"""A table of text, and its forms for the terminal, Markdown and LaTeX."""

import re
import string
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import pandas as pd

from fecgbench.files import write_text
from fecgbench.io.safe_text import latex_text, one_line, write_csv
from fecgbench.report.entries import number
from fecgbench.report.layout import current_layout

Cell = str | Callable[[Mapping[Any, Any]], str]
"""How a cell is made from a row of numbers: a template such as "{f1:.2f}", or a function of the row."""

_GAP = "  "
# What fits on a page of the article class in type of 8 points, with room for caption and notes.
_PAGE_CHARACTERS = 104
_PAGE_LINES = 40
_COLUMN_CHARACTERS = 60  # What fits in one column of two, shrunk by a tenth at most. More spans both.
_HEADER_CHARACTERS = 12  # In a wide table, a longer header takes several lines.
_SAME_NUMBER = r"\addtocounter{table}{-1}"
# Inside a document both commands have become the same error, which tells the two uses apart.
_LATEX_OPENING = r"""% Compiles alone, or through \input in a document that loads graphicx and booktabs.
\ifx\documentclass\usepackage \def\fecgbenchend{}\else
\documentclass{article}\usepackage{graphicx,booktabs}\begin{document}\def\fecgbenchend{\end{document}}\fi
\providecommand{\toprule}{\hline}\providecommand{\midrule}{\hline}\providecommand{\bottomrule}{\hline}"""


class Bold(str):
    """A cell that stands out where the format allows."""


class BoldNote(str):
    """A note that says what bold means, and is left out wherever no cell is shown in bold."""


class ColumnNote(str):
    """A note that explains some columns, and is left out when none of them is shown."""

    headers: tuple[str, ...]

    def __new__(cls, text: str, *headers: str) -> Self:
        note = super().__new__(cls, text)
        note.headers = headers
        return note


class _Stacked(str):
    """A header with line breaks that LaTeX keeps."""


@dataclass(frozen=True)
class Sheet:
    """A table whose cells are finished text, so that every format shows the same figures."""

    title: str
    """The caption: whole sentences, in the field's words."""
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    """An empty row is a rule."""
    notes: Sequence[str] = ()
    stubs: int = 1
    """How many columns name the row. They repeat when the table is too wide for one block."""
    span: int = 1
    """Blocks hold a multiple of this many of the other columns."""

    def __post_init__(self) -> None:
        if not any(isinstance(cell, Bold) for row in self.rows for cell in row):
            object.__setattr__(self, "notes", [note for note in self.notes if not isinstance(note, BoldNote)])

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

    def with_columns(self, names: Sequence[str]) -> Self:
        """Return the sheet with its stubs and the named columns, in the order given.

        A name is a header, with or without its unit, in any case and without spaces: F1 names "F1 (%)".
        A name that matches no header gives a warning.
        """
        others = range(self.stubs, len(self.header))
        places: list[int] = []
        stubs = {_plain(header) for header in self.header[: self.stubs]}
        for name in (name for name in names if _plain(name) not in stubs):
            found = [place for place in others if _plain(name) == _plain(self.header[place])]
            found = found or [
                place for place in others if _plain(name) == column_name(self.header[place]).lower()
            ]
            if not found:
                known = ", ".join(dict.fromkeys(column_name(self.header[place]) for place in others))
                warnings.warn(f"The table has no column {name}. Its columns are {known}.", stacklevel=1)
            places += [place for place in found if place not in places]
        if not places:
            return self
        kept = [*range(self.stubs), *places]
        header, *rows = ([row[place] for place in kept] if row else [] for row in (self.header, *self.rows))
        notes = [one for one in self.notes if not isinstance(one, ColumnNote) or {*one.headers} & {*header}]
        return replace(self, header=header, rows=rows, notes=notes, span=1)


def column_name(header: str) -> str:
    """Return a header as it can be typed on a command line: without its unit, spaces and signs."""
    return re.sub(r"[\W_]", "", re.sub(r"\s*\([^()]*\)$", "", header))


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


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


def listed(items: Sequence[str]) -> str:
    """Return "a, b and c" for a caption or a sentence, or "a; b; and c" if an item has a comma of its own."""
    if len(items) > 2 and any(", " in item for item in items):
        return f"{'; '.join(items[:-1])}; and {items[-1]}"
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def write_sheet(sheet: Sheet, numbers: pd.DataFrame, stem: Path, markdown: Sequence[Sheet] = ()) -> None:
    """Write NAME.md, NAME.csv, the LaTeX table NAME.tex, and its bare tabular NAME_tabular.tex.

    The LaTeX has the label tab:NAME, and the columns that the user chose with `manuscript.columns`, for
    this table or for all in its subfolder.

    Args:
        sheet: the table.
        numbers: its figures at full precision, for the CSV file.
        stem: the path of the files, without a suffix.
        markdown: sheets to write as Markdown in place of `sheet`.
    """
    layout = current_layout()
    names = [stem.name] if stem.parent == layout.folder else [stem.name, stem.parent.name]
    layout.tables.update(names)
    chosen = sheet.with_columns(next((layout.columns[name] for name in names if name in layout.columns), ()))
    write_text(stem.with_name(f"{stem.name}.md"), "\n".join(map(as_markdown, markdown or [sheet])))
    write_text(stem.with_name(f"{stem.name}.tex"), as_latex(chosen, layout.label("tab", stem)))
    write_text(stem.with_name(f"{stem.name}_tabular.tex"), as_tabular(chosen))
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
    if notes := [note for note in sheet.notes if not isinstance(note, BoldNote)]:
        lines += ["", *(textwrap.fill(one_line(note), width, break_on_hyphens=False) for note in notes)]
    return "\n".join(lines)


def as_markdown(sheet: Sheet) -> str:
    header, *rows = (f"| {' | '.join(map(_markdown, row))} |" for row in (sheet.header, *sheet.rows) if row)
    rule = "|" + ":--|" * sheet.stubs + "--:|" * (len(sheet.header) - sheet.stubs)
    table = "\n".join([header, rule, *rows])
    return "\n\n".join([_markdown(sheet.title), table, *map(_markdown, sheet.notes)]) + "\n"


def as_latex(sheet: Sheet, label: str = "") -> str:
    """Return LaTeX that compiles alone or as an input, with tables cut to fit the page."""
    sheet = _with_stacked_header(sheet)
    pages: list[list[list[Sequence[str]]]] = [[]]
    for header, *rows in _blocks(sheet, _PAGE_CHARACTERS):
        step = _PAGE_LINES - _height([header])
        for start in range(0, max(1, len(rows)), step):
            part = [header, *rows[start : start + step]]
            if pages[-1] and sum(map(_height, (*pages[-1], part))) > _PAGE_LINES:
                pages.append([])
            pages[-1].append(part)

    environment = "table" if _fits_a_column(sheet) else "table*"
    lines = [_LATEX_OPENING]
    for page in pages:
        is_first = page is pages[0]
        caption = rf"\caption{{{latex_text(sheet.title)}{'' if is_first else ' (Continued.)'}}}"
        lines.append(rf"\begin{{{environment}}}[!htp]\centering" + ("" if is_first else _SAME_NUMBER))
        lines.append(caption + (rf"\label{{{label}}}" if label and is_first else ""))
        lines.append(r"\fontsize{8}{9.5}\selectfont")
        lines.append(r"\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.15}\medskip")
        for block in page:
            lines.append(r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%")
            lines.append(_tabular(block, sheet.stubs) + r"}\par\medskip")
        if page is pages[-1]:
            lines += [r"\raggedright", *map(latex_text, sheet.notes), r"\par"]
        lines.append(rf"\end{{{environment}}}")
    return "\n".join([*lines, r"\fecgbenchend", ""])


def as_tabular(sheet: Sheet) -> str:
    """Return the table whole, as a bare tabular with booktabs rules. Its caption and notes are comments."""
    comments = [f"% {latex_text(text)}" for text in (sheet.title, *sheet.notes)]
    rows = [_with_stacked_header(sheet).header, *sheet.rows]
    return "\n".join([*comments, _tabular(rows, sheet.stubs) + "%", ""])


def _fits_a_column(sheet: Sheet) -> bool:
    return sum(size + len(_GAP) for size in _widths([sheet.header, *sheet.rows])) <= _COLUMN_CHARACTERS


def _with_stacked_header(sheet: Sheet) -> Sheet:
    """Break the headers that are wider than their cells, if the table is too wide for a column."""
    if _fits_a_column(sheet):
        return sheet
    header = []
    for text, cells in zip(sheet.header, _widths([[""] * len(sheet.header), *sheet.rows]), strict=True):
        # A unit stays whole, and a header has about three lines at most.
        tied = re.sub(
            r"\([^()]{1,9}\)", lambda unit: unit[0].replace(" ", "\N{NO-BREAK SPACE}"), one_line(text)
        )
        width = max(cells, _HEADER_CHARACTERS, len(text) // 3)
        header.append(_Stacked(textwrap.fill(tied, width, break_long_words=False, break_on_hyphens=False)))
    return replace(sheet, header=header)


def _lines(cell: str) -> list[str]:
    return [*map(one_line, cell.split("\n") if isinstance(cell, _Stacked) else [cell])]


def _height(rows: Sequence[Sequence[str]]) -> int:
    return sum(max((len(_lines(cell)) for cell in row), default=0) for row in rows)


def _latex_cell(cell: str, side: str) -> str:
    lines = [*map(latex_text, _lines(cell))]
    text = r"\\".join(lines)
    text = rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{text}\end{{tabular}}" if len(lines) > 1 else text
    return rf"\textbf{{{text}}}" if isinstance(cell, Bold) else text


def _tabular(block: Sequence[Sequence[str]], stubs: int) -> str:
    header, *rows = block
    sides = "l" * stubs + "r" * (len(header) - stubs)
    lines = [rf"\begin{{tabular}}{{{sides}}}", r"\toprule"]
    for row in (header, [], *rows):
        cells = map(_latex_cell, row, sides)
        lines.append(" & ".join(cells) + r" \\" if row else r"\midrule")
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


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
    columns = zip(*filter(None, rows), strict=True)
    return [max(len(line) for cell in column for line in _lines(cell)) for column in columns]


def _markdown(text: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]<>|&$~#]", r"\\\g<0>", one_line(text))
    return f"**{escaped}**" if isinstance(text, Bold) else escaped
