"""Tables in text files: CSV, TSV and columns set apart by spaces."""

from array import array
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from io import StringIO
from pathlib import Path
from typing import TextIO

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.clocks.blocks import continued
from fecgbench.io.clocks.timing import seconds_per_count
from fecgbench.io.signals.column import Column, find_clocks
from fecgbench.io.signals.repairs import timed_rows, untimed_rows
from fecgbench.io.signals.table import column_source
from fecgbench.io.signals.text_edges import data_batches
from fecgbench.io.signals.text_rows import rows_source
from fecgbench.io.source import MAX_FILE_CHANNELS, Source
from fecgbench.io.text.cells import on_single_lines
from fecgbench.io.text.layout import Kind, Layout, caption, find_layout, is_remark
from fecgbench.values import Floats

_HEAD_LINES = 1000
_MAX_LINE_CHARS = 20_000
_DAY_S = 86_400


@dataclass
class _Marks:
    """Rows of the table, counted from 0."""

    blank: list[int] = field(default_factory=list)
    """The rows that held nothing but separators."""
    after_heading: set[int] = field(default_factory=set)
    """The rows above which the heading came again."""


def open_sheet(path: Path) -> Source:
    from fecgbench.io.text.sheets import sheet_text  # Loads its library.

    text, fs = sheet_text(path)
    return table_source(
        path.name, lambda: StringIO(text), lambda layout: replace(layout, stated_fs=layout.stated_fs or fs)
    )


def first_lines(open_lines: Callable[[], TextIO]) -> list[str]:
    with open_lines() as file:
        return on_single_lines([line for _ in range(_HEAD_LINES) if (line := file.readline(_MAX_LINE_CHARS))])


def table_source(
    name: str,
    open_lines: Callable[[], TextIO],
    amend: Callable[[Layout], Layout] = lambda layout: layout,
    block_starts_s: Sequence[float] = (),
) -> Source:
    """Read a text table as a recording.

    Args:
        name: the file's name, for messages.
        open_lines: opens the text anew each time.
        amend: a vendor's correction to the layout that is found.
        block_starts_s: when each block began, if the heading comes again and the vendor states it.
    """
    head = first_lines(open_lines)
    if any(len(line.rstrip("\0")) == _MAX_LINE_CHARS for line in head):
        return rows_source(name, open_lines())
    layout = amend(find_layout(name, head))
    if len(layout.kinds) > MAX_FILE_CHANNELS:
        return rows_source(name, open_lines())
    with open_lines() as file:
        table = _read_table(name, layout, file, block_starts_s)
    if len(table) < 2:
        raise InputError(f"{name} holds no table of numbers, only a single row.")
    return column_source(name, _columns(layout, table), layout.stated_fs)


def _read_table(name: str, layout: Layout, file: TextIO, block_starts_s: Sequence[float]) -> Floats:
    width = len(layout.kinds)
    values, marks = array("d"), _Marks()  # An array grows in place, so a large file is held once.
    for number, lines in data_batches(name, layout, file):
        table = _plain_numbers(layout, lines)
        if table is None:
            table = _cell_by_cell(name, layout, lines, number, marks, len(values) // width)
        values.frombytes(table.tobytes())
    table = np.frombuffer(values).reshape(-1, width)
    while marks.blank and marks.blank[-1] == len(table) - 1:
        table = table[: marks.blank.pop()]
    columns = [Column(*label) for label in zip(table.T, layout.names, layout.units, strict=True)]
    numbers = [column for place, column in enumerate(columns) if place not in layout.words]
    clocks = [place for place, kind in enumerate(layout.kinds) if kind is Kind.CLOCK]
    clocks += [place for place in map(columns.index, find_clocks(numbers)) if place not in clocks]
    restarts = sorted(row for row in marks.after_heading if 0 < row < len(table))
    if not clocks:
        return untimed_rows(name, table, marks.blank, restarts)
    for place in clocks if restarts else ():
        unit = "s" if layout.kinds[place] is Kind.CLOCK else layout.units[place]
        unit_s = seconds_per_count(table[:, place], unit)
        table[:, place] = continued(name, table[:, place] * unit_s, restarts, block_starts_s) / unit_s
    return timed_rows(name, table, clocks[0])


def _plain_numbers(layout: Layout, lines: Sequence[str]) -> Floats | None:
    """Convert the lines at once, which works for most files. Return None for anything unusual."""
    dialect = layout.dialect
    if Kind.CLOCK in layout.kinds or not all(map(str.strip, lines)):
        return None
    if dialect.decimal == ",":
        if dialect.separator == "," or any("." in line for line in lines):
            return None
        lines = [line.replace(",", ".") for line in lines]
    with suppress(ValueError):
        table = np.loadtxt(lines, delimiter=dialect.separator, comments=None, quotechar='"', ndmin=2)
        if table.shape == (len(lines), len(layout.kinds)):
            return table
    return None


def _cell_by_cell(
    name: str, layout: Layout, lines: Sequence[str], first_line: int, marks: _Marks, first_row: int
) -> Floats:
    rows, width = list[list[float]](), len(layout.kinds)
    for number, line in enumerate(lines, first_line):
        cells = layout.dialect.split(line)
        is_empty_cell = width == 1 and line.isspace()
        if is_remark(line) and not is_empty_cell and not (len(cells) == width and not any(cells)):
            continue
        if layout.captions and caption(line) in layout.captions:
            marks.after_heading.add(first_row + len(rows))
            continue
        if not any(cells):
            marks.blank.append(first_row + len(rows))
        rows.append(layout.values(name, number, cells))
    return np.array(rows, float)


def _columns(layout: Layout, table: Floats) -> list[Column]:
    columns = []
    for place, (values, kind, label, unit) in enumerate(
        zip(table.T, layout.kinds, layout.names, layout.units, strict=True)
    ):
        is_empty = kind is Kind.BLANK and np.isnan(values).all()
        if kind is Kind.CLOCK:
            columns.append(Column(_past_midnight(values), label, "s"))
        elif layout.words.get(place) and (kind is Kind.TEXT or is_empty):
            columns.append(Column(values, label, unit, words=tuple(layout.words[place])))
        elif kind is not Kind.DATE and (label or place < layout.least_cells or not is_empty):
            columns.append(Column(values, label, unit))  # Separators at the end of a line make no column.
    return columns


def _past_midnight(times_s: Floats) -> Floats:
    """A clock without a date falls by most of a day at each midnight."""
    known = np.flatnonzero(np.isfinite(times_s))
    falls_s = -np.diff(times_s[known])
    midnights = np.zeros(len(times_s))
    midnights[known[1:]] = (falls_s > _DAY_S / 2) & (falls_s <= _DAY_S)
    return times_s + _DAY_S * np.cumsum(midnights)
