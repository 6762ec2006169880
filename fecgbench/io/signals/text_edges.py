"""The lines of a table, without what is broken or is no data at either end."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TextIO

from fecgbench.errors import InputError, warn
from fecgbench.io.text.cells import is_date, on_single_lines
from fecgbench.io.text.layout import Kind, Layout, is_remark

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
