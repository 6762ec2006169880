"""Tables in text files: CSV, TSV and columns set apart by spaces."""

import math
import warnings
from array import array
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.signals.columns import Column, column_source, find_clocks, names_a_time
from fecgbench.io.signals.text_rows import open_rows
from fecgbench.io.source import MAX_FILE_CHANNELS, Source
from fecgbench.io.text.cells import clock_seconds, is_date
from fecgbench.io.text.decoding import open_text
from fecgbench.io.text.layout import Kind, Layout, find_layout, is_remark
from fecgbench.values import Floats

_HEAD_LINES = 1000
_MAX_LINE_CHARS = 20_000
_BATCH_CHARS = 1 << 17
_MAX_FOOTER_LINES = 20
_DAY_S = 86_400


def open_table(path: Path) -> Source:
    with open_text(path) as file:
        head = [line for _ in range(_HEAD_LINES) if (line := file.readline(_MAX_LINE_CHARS))]
    if any(len(line) == _MAX_LINE_CHARS for line in head):
        return open_rows(path)
    layout = find_layout(path.name, head)
    if len(layout.kinds) > MAX_FILE_CHANNELS:
        return open_rows(path)
    table = _read_table(path, layout)
    if len(table) < 2:
        raise InputError(f"{path.name} holds no table of numbers, only a single row.")
    source = column_source(path.name, _columns(path.name, layout, table), layout.stated_fs)
    for kind, name in zip(layout.kinds, layout.names, strict=True):
        if kind is Kind.TEXT and names_a_time(name):
            return replace(source, no_rate_reason=f"has times in an unknown form in the column {name!r}")
    return source


def _read_table(path: Path, layout: Layout) -> Floats:
    width = len(layout.kinds)
    values, blank_rows = array("d"), list[int]()  # An array grows in place, so a large file is held once.
    for number, lines in _batches(path, layout):
        table = _plain_numbers(layout, lines)
        if table is None:
            table, blanks = _cell_by_cell(path.name, layout, lines, number)
            blank_rows += [len(values) // width + row for row in blanks]
        values.frombytes(table.tobytes())
    return _without_empty_rows(path.name, layout, np.frombuffer(values).reshape(-1, width), blank_rows)


def _batches(path: Path, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Lines of data, with the number of the first as an editor shows it."""
    with open_text(path) as file:
        for _ in range(layout.first_line):
            file.readline()
        number, lines = layout.first_line + 1, file.readlines(_BATCH_CHARS)
        while more := file.readlines(_BATCH_CHARS):
            lines += more
            batch, lines = lines[:-_MAX_FOOTER_LINES], lines[-_MAX_FOOTER_LINES:]
            if batch:
                yield number, batch
                number += len(batch)
    if lines := _without_footer(path.name, layout, lines):
        yield number, lines


def _without_footer(name: str, layout: Layout, lines: list[str]) -> list[str]:
    """Last lines that start with a word, as `End of recording` or a row of totals does."""
    end = len(lines)
    for place in range(len(lines) - 1, max(len(lines) - _MAX_FOOTER_LINES, 0) - 1, -1):
        first = next(filter(None, layout.dialect.split(lines[place])), "")
        if first and not is_remark(lines[place]):
            if layout.kinds[0] is Kind.TEXT or not first[0].isalpha() or _is_entry(layout, first):
                break
            end = place
    if end < len(lines):
        message = f"The end of {name}, from {lines[end].strip()[:40]!r} on, is not data and is left out."
        warnings.warn(message, SignalWarning, stacklevel=2)
    return lines[:end]


def _is_entry(layout: Layout, cell: str) -> bool:
    return layout.dialect.is_value(cell) or is_date(cell)


def _plain_numbers(layout: Layout, lines: Sequence[str]) -> Floats | None:
    """The fast way, which reads most files; None for anything out of the ordinary."""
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


def _cell_by_cell(name: str, layout: Layout, lines: Sequence[str], first: int) -> tuple[Floats, list[int]]:
    """The rows, and which of them held nothing but separators."""
    rows, blanks = list[list[float]](), []
    width = len(layout.kinds)
    least = max(index for index, kind in enumerate(layout.kinds) if kind in (Kind.NUMBER, Kind.CLOCK)) + 1
    for number, line in enumerate(lines, first):
        cells = layout.dialect.split(line)
        is_empty_cell = width == 1 and line.isspace()
        if is_remark(line) and not is_empty_cell and not (len(cells) == width and not any(cells)):
            continue
        if not any(cells):
            blanks.append(len(rows))
        elif len(cells) < least or any(map(layout.dialect.is_value, filter(None, cells[width:]))):
            cause = "is truncated" if len(cells) < least and not line.endswith("\n") else "has uneven rows"
            raise InputError(f"{name} {cause}: line {number} has {len(cells)} of {width} columns.")
        cells = (cells + [""] * width)[:width]
        rows.append([_value(name, layout, number, *cell) for cell in zip(layout.kinds, cells, strict=True)])
    return np.array(rows, float), blanks


def _value(name: str, layout: Layout, line: int, kind: Kind, cell: str) -> float:
    value = clock_seconds(cell) if kind is Kind.CLOCK else layout.dialect.number(cell)
    if value is None and kind in (Kind.NUMBER, Kind.CLOCK):
        wanted = "a time" if kind is Kind.CLOCK else f"a number like -1{layout.dialect.decimal}5"
        raise InputError(
            f"{name}, line {line}: {cell[:40]!r} is not {wanted}. Write NaN for a missing sample."
        )
    return math.nan if value is None else value


def _without_empty_rows(name: str, layout: Layout, table: Floats, blank_rows: list[int]) -> Floats:
    """A row of bare separators is a missing sample, unless it trails the data or lacks its time."""
    while blank_rows and blank_rows[-1] == len(table) - 1:
        table = table[: blank_rows.pop()]
    labels = zip(table.T, layout.names, layout.units, strict=True)
    columns = [Column(*label) for label in labels]
    clocks = [layout.kinds.index(Kind.CLOCK)] if Kind.CLOCK in layout.kinds else []
    if clocks := clocks or list(map(columns.index, find_clocks(columns))):
        empty = np.isnan(table).all(axis=1)
        table = table[~empty] if empty.any() else table
        # A lone first or last row without a time holds counts or totals.
        untimed = np.isnan(table[:, clocks[0]])
        if len(table) > 2 and not untimed[1:-1].any():
            return table[int(untimed[0]) : len(table) - int(untimed[-1])]
        return table
    if blank_rows and len(layout.kinds) == 1:  # Here an empty cell and an empty line look the same.
        message = (
            f"{name} has {len(blank_rows)} empty lines, which are skipped. Write NaN for a missing sample."
        )
        warnings.warn(message, SignalWarning, stacklevel=2)
        return np.delete(table, blank_rows, axis=0)
    if blank_rows:
        message = f"{name} has {len(blank_rows)} rows of empty cells, which are read as missing samples."
        warnings.warn(message, SignalWarning, stacklevel=2)
    return table


def _columns(name: str, layout: Layout, table: Floats) -> list[Column]:
    columns = []
    for place, (values, kind, label, unit) in enumerate(
        zip(table.T, layout.kinds, layout.names, layout.units, strict=True), 1
    ):
        if kind is Kind.CLOCK:
            midnights = np.cumsum(np.diff(values, prepend=values[:1]) < -_DAY_S / 2)
            columns.append(Column(values + _DAY_S * midnights, label, "s"))
        elif kind is Kind.TEXT:
            message = f"Column {label or place} of {name} holds text and is left out."
            warnings.warn(message, SignalWarning, stacklevel=2)
        elif kind is Kind.DATE:
            continue
        elif label or place < len(layout.kinds) or not np.isnan(values).all():  # Not a trailing separator.
            columns.append(Column(values, label, unit))
    return columns
