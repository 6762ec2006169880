"""Tables in text files: CSV, TSV and columns set apart by spaces."""

import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from io import StringIO
from pathlib import Path
from typing import TextIO

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.source import MAX_FILE_CHANNELS, Source, split_label
from fecgbench.io.table.assemble import column_source
from fecgbench.io.table.clocks import continued, seconds_per_count
from fecgbench.io.table.columns import Column, find_clocks, timed_rows, untimed_rows
from fecgbench.io.table.layout import (
    Dialect,
    Kind,
    Layout,
    caption,
    find_dialect,
    find_layout,
    is_date,
    is_remark,
    on_single_lines,
    stated_rate,
)
from fecgbench.values import Floats

# The lines of a table, without what is broken or is no data at either end.

_BATCH_CHARS = 1 << 17
_MAX_FOOTER_LINES = 20
_END_OF_A_ROW = re.compile(r"[-.,;\s]*\d[-\d.,;\s]*")
_HELD_LINES = 200  # Kept back for the last batch, to show what a whole line looks like.


def data_batches(name: str, layout: Layout, file: TextIO) -> Iterator[tuple[int, list[str]]]:
    """Lines of data, with the number of the first as an editor shows it."""
    heading = [file.readline() for _ in range(layout.first_line)]
    number, lines = layout.first_line + 1, on_single_lines(file.readlines(_BATCH_CHARS))
    if len(lines) > 2 and _starts_broken(name, layout, lines[0]):
        warn(f"Line {number} of {name}, {lines[0].strip()[:40]!r}, is no whole row and is left out.")
        number, lines = number + 1, lines[1:]
    elif len(heading) == 1 and not any(layout.names) and _END_OF_A_ROW.fullmatch(heading[0]):
        warn(f"Line 1 of {name}, {heading[0].strip()[:40]!r}, is no whole row and is left out.")
    while more := file.readlines(_BATCH_CHARS):
        lines = on_single_lines(lines + more)
        batch, lines = lines[:-_HELD_LINES], lines[-_HELD_LINES:]
        if batch:
            yield number, batch
            number += len(batch)
    if lines := _without_cut_line(name, layout, _without_footer(name, layout, lines), number):
        yield number, lines


def _starts_broken(name: str, layout: Layout, line: str) -> bool:
    """A capture starts in the middle of a line, and some programs start with a row of zeros."""
    cells = layout.dialect.split(line)
    with suppress(InputError):
        layout.values(name, 0, cells)
        return False
    are_zeros = all(layout.dialect.number(cell) == 0 for cell in cells if cell)
    return are_zeros or len(cells) < layout.least_cells or layout.first_line == 0


def _without_cut_line(name: str, layout: Layout, lines: list[str], first: int) -> list[str]:
    if len(lines) < 3 or is_remark(lines[-1]) or not any(cells := layout.dialect.split(lines[-1])):
        return lines
    is_ended = lines[-1].endswith("\n")
    try:
        layout.values(name, 0, cells)
        above = (layout.dialect.split(line)[len(cells) - 1 :] for line in lines[-_HELD_LINES:-1])
        widths = [len(row[0]) for row in above if row]
        is_cut = not is_ended and len(widths) == _HELD_LINES - 1 and len(cells[-1]) < min(widths)
    except InputError:
        is_cut = not is_ended or len(cells) < layout.least_cells
    if is_cut:
        warn(f"{name} is cut short: its last line, {first + len(lines) - 1}, is not whole and is left out.")
    return lines[:-1] if is_cut else lines


def _without_footer(name: str, layout: Layout, lines: list[str]) -> list[str]:
    """Last lines that start with a word, as `End of recording` or a row of totals does."""
    end = len(lines)
    for place in range(len(lines) - 1, max(len(lines) - _MAX_FOOTER_LINES, 0) - 1, -1):
        first = next(filter(None, layout.dialect.split(lines[place])), "")
        if first and not is_remark(lines[place]):
            is_entry = layout.dialect.is_value(first) or is_date(first)
            if layout.kinds[0] is Kind.TEXT or not first[0].isalpha() or is_entry:
                break
            end = place
    if end < len(lines):
        warn(f"The end of {name}, from {lines[end].strip()[:40]!r} on, is not data and is left out.")
    return lines[:end]


# Text that holds a long row for each channel, as `numpy.savetxt` writes channels × samples.

MAX_ROW_CHARS = 50_000_000  # A row is split in one go, which takes ten times its size.
_PROBE_CHARS = 2000


def rows_source(name: str, file: TextIO) -> Source:
    titles, columns = list[str](), list[Column]()
    with file:
        for number, line in enumerate(iter(lambda: file.readline(MAX_ROW_CHARS), ""), 1):
            if len(line) == MAX_ROW_CHARS or len(columns) > MAX_FILE_CHANNELS:
                raise InputError(
                    f"{name} is too large for a row for each channel: the limits are "
                    f"{MAX_FILE_CHANNELS} rows of {MAX_ROW_CHARS:,} characters. Save the channels as columns."
                )
            if is_remark(line) or (not columns and len(line) <= MAX_FILE_CHANNELS):
                titles.append(line)
            else:
                dialect = find_dialect(name, [line[:_PROBE_CHARS]])
                columns.append(_channel(f"{name}, line {number}", dialect, line))
    if len(lengths := {len(column.values) for column in columns}) != 1:
        raise InputError(f"{name} is truncated or uneven: its rows hold {sorted(lengths)} samples.")
    return column_source(name, columns, stated_rate(titles))


def _channel(place: str, dialect: Dialect, line: str) -> Column:
    cells = dialect.split(line)
    label = cells.pop(0) if dialect.number(cells[0]) is None else ""
    values = [dialect.number(cell) for cell in cells]
    if None in values or not values:
        raise InputError(
            f"{place}: {(cells[values.index(None)] if values else label)[:40]!r} is not a number."
        )
    return Column(np.array(values, float), *split_label(label))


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
    from fecgbench.io.table.sheets import sheet_text  # Loads its library.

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
