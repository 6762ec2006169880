"""Where a text file's table starts, and what its columns are."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property

from fecgbench.errors import InputError
from fecgbench.io.text.cells import Dialect, find_dialect, is_date, is_missing, stamp_seconds
from fecgbench.io.text.heading import column_labels, stated_rate

_REMARK = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|```|\x1a?\s*$)")  # #DIV/0! is a cell.
_RUN = 5  # So many rows of numbers in a row are the table, not details above it.
_MAX_WORDS = 1000  # More than a recording has channels, whose names they may be.
_REMARKS = re.compile(r"(note|comment|remark)s?", re.IGNORECASE)
_CAPTION = re.compile(r"[\s,;|*'\"]*([^\W\d_]+)")
_SHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]")
_WORDY_NUMBER = re.compile(r"[a-z~<>]+ -?[\d.,]+")
_NOT_A_DATE = r"(?!\d+\.\d+\.\d+$)"
_NUMBER_LIKE = re.compile(_NOT_A_DATE + r"[-+−]?[.,]?\d[\d.,;|'\s]*(e[-+]?\d+)?", re.IGNORECASE)


class Kind(Enum):
    """What a column holds, going by the first lines."""

    NUMBER = auto()
    CLOCK = auto()
    DATE = auto()
    TEXT = auto()
    BLANK = auto()
    """Nothing so far: a channel that starts late, or room for remarks."""


@dataclass(frozen=True)
class Layout:
    """How to read a text table: its dialect, where its data starts, and each column's kind, name and unit."""

    dialect: Dialect
    first_line: int
    """The first line of data, counted from 0."""
    kinds: tuple[Kind, ...]
    names: tuple[str, ...]
    units: tuple[str, ...]
    stated_fs: float | None
    captions: frozenset[str]
    """The first words of the lines above the data, by which they are known if they come again."""
    words: dict[int, dict[str, int]] = field(default_factory=dict)
    """The words met so far in each column of text, with the numbers that stand for them in `values`."""

    @cached_property
    def least_cells(self) -> int:
        return max(index for index, kind in enumerate(self.kinds) if kind in (Kind.NUMBER, Kind.CLOCK)) + 1

    def with_last_labels(self, names: Sequence[str], units: Sequence[str]) -> "Layout":
        """Return the layout with these labels on its last columns of numbers, if it has that many."""
        start, end = self.least_cells - len(names), self.least_cells
        if start < 0:
            return self
        return replace(
            self,
            names=(*self.names[:start], *names, *self.names[end:]),
            units=(*self.units[:start], *units, *self.units[end:]),
        )

    def values(self, name: str, line: int, cells: Sequence[str]) -> list[float]:
        """Return a number for each column. A lone mark of a missing sample stands for the whole row."""
        width = len(self.kinds)
        is_uneven = len(cells) < self.least_cells or any(
            map(self.dialect.is_value, filter(None, cells[width:]))
        )
        if is_uneven and len(list(filter(None, cells))) <= 1 and all(map(is_missing, cells)):
            return [math.nan] * width
        if is_uneven:
            raise InputError(f"{name} has uneven rows: line {line} has {len(cells)} of {width} columns.")
        return [self._value(name, line, *cell) for cell in enumerate([*cells, *[""] * width][:width])]

    def _value(self, name: str, line: int, place: int, cell: str) -> float:
        kind = self.kinds[place]
        value = stamp_seconds(cell) if kind is Kind.CLOCK else self.dialect.number(cell)
        if kind is Kind.TEXT or (kind is Kind.BLANK and value is None):
            words = self.words.setdefault(place, {})
            if value is None and len(words) < _MAX_WORDS:
                words.setdefault(cell, len(words))
            return words.get(cell, math.nan) if kind is Kind.TEXT else math.nan
        if value is None and kind in (Kind.NUMBER, Kind.CLOCK):
            wanted = "a time" if kind is Kind.CLOCK else f"a number like -1{self.dialect.decimal}5"
            raise InputError(
                f"{name}, line {line}: {cell[:40]!r} is not {wanted}. Write NaN for a missing sample."
            )
        return math.nan if value is None else value


def caption(line: str) -> str:
    """The word that a line starts with, if any."""
    found = _CAPTION.match(line)
    return found[1] if found and not is_missing(found[1]) and found[1].lower() not in ("inf", "e") else ""


def is_remark(line: str) -> bool:
    """Whether the line is a comment, or empty."""
    return bool(_REMARK.match(line))


def find_layout(name: str, head: Sequence[str]) -> Layout:
    """Work out a table's layout from the first lines of its file."""
    numbered = {number: line for number, line in enumerate(head) if not is_remark(line)}
    filled_lines = [line for line in numbered.values() if line.strip(" \t\n\0,;|")]
    # A lead may be off for most of the first lines, which then say nothing about the table.
    lines = [line for line in filled_lines if not is_missing(line.strip())] or filled_lines
    if not lines:
        raise InputError(f"{name} is empty: it holds no rows of numbers.")
    dialect = find_dialect(name, lines)
    kinds = _kinds(dialect, [dialect.split(line) for line in lines[len(lines) // 2 :]])
    first_line = _first_data_line(dialect, kinds, numbered)
    if first_line is None:
        raise InputError(f"{name} holds no table of numbers. One of its lines is {lines[-1].strip()[:60]!r}.")
    filled = max(index for index, kind in enumerate(kinds) if kind is not Kind.BLANK) + 1
    widths = range(filled, len(kinds) + 1)
    names, units = column_labels(name, dialect, head[:first_line], widths, "." not in lines[-1])
    if len(kinds) > 1:  # Remarks may be numbers, or NA in most rows.
        kinds = tuple(Kind.TEXT if _REMARKS.fullmatch(n) else k for n, k in zip(names, kinds, strict=True))
    starts_with_value = kinds[0] not in (Kind.TEXT, Kind.DATE) and not any(map(caption, lines[-_RUN:]))
    captions = frozenset(filter(None, map(caption, head[:first_line])) if starts_with_value else ())
    return Layout(dialect, first_line, kinds, names, units, stated_rate(head[:first_line]), captions)


def _kinds(dialect: Dialect, rows: Sequence[Sequence[str]]) -> tuple[Kind, ...]:
    width = Counter(map(len, rows)).most_common(1)[0][0]
    return tuple(_kind(dialect, cells) for cells in zip(*(r for r in rows if len(r) == width), strict=True))


def _kind(dialect: Dialect, cells: Sequence[str]) -> Kind:
    filled = [cell for cell in cells if cell]
    if not filled:
        return Kind.BLANK
    if sum(dialect.number(cell) is None and dialect.is_value(cell) for cell in filled) > len(filled) / 2:
        return Kind.CLOCK
    if all(map(is_date, filled)):
        return Kind.DATE
    # One number is enough: the rest of the column is then refused by line, not dropped.
    has_number = any(_NUMBER_LIKE.fullmatch(cell) for cell in filled)
    return Kind.NUMBER if has_number or all(map(dialect.is_value, filled)) else Kind.TEXT


def _first_data_line(dialect: Dialect, kinds: Sequence[Kind], lines: dict[int, str]) -> int | None:
    measured = [index for index, kind in enumerate(kinds) if kind in (Kind.NUMBER, Kind.CLOCK)]
    rows = {number: dialect.split(line) for number, line in lines.items()}
    run: list[int] = []
    above: list[str] = []
    for number, row in rows.items():
        is_header = not run and (
            _numbers_the_columns(dialect, row, above) or _says_no_units(row, rows.get(number + 1, row))
        )
        above = row if any(row) else above
        run = [*run, number] if _is_data(dialect, measured, row) and not is_header else []
        if sum(any(rows[line]) for line in run[-_RUN:]) == _RUN:
            break
    return run[0] if run and measured else None


def _is_data(dialect: Dialect, measured: Sequence[int], row: Sequence[str]) -> bool:
    """Stray words do not make a row a header: it is then refused, not skipped."""
    if len(row) == 1 and is_missing(row[0]):
        return True
    is_setting = row[0].endswith(("=", ":")) or (len(row) > 2 and len(set(filter(None, row[1:]))) == 1)
    if is_setting and measured[:1] == [0] and caption(row[0]) and not dialect.is_value(row[0]):
        return False  # As in `Gain, 200, 200`.
    cells = [row[index] for index in measured if index < len(row)]
    words = len(measured) - sum(map(dialect.is_value, cells))
    numbers = [dialect.is_value(cell) and any(map(str.isdigit, cell)) for cell in cells]
    is_spoilt = any(_SHEET_ERROR.fullmatch(c) or (any(numbers) and _WORDY_NUMBER.fullmatch(c)) for c in cells)
    if not words or sum(numbers) > words or is_spoilt:
        return True
    return len(cells) == len(measured) and (numbers[0] or bool(_NUMBER_LIKE.fullmatch(cells[0])))


def _says_no_units(row: Sequence[str], below: Sequence[str]) -> bool:
    """A lone row of dashes above the data."""
    return len(row) > 1 and set(row) == {"-"} and set(below) != {"-"}


def _numbers_the_columns(dialect: Dialect, row: Sequence[str], above: Sequence[str]) -> bool:
    """A header such as `0,1,2,3` or `time,1,2`. After a time, or under names, such numbers are samples."""
    if list(row) == ["", "0"]:
        return True
    is_under_names = len({cell for cell in above if not dialect.is_value(cell)}) == len(above) == len(row)
    starts_with_value = dialect.is_value(row[0]) and not is_missing(row[0])
    if starts_with_value and (is_under_names or not row[0].isdigit()):
        return False
    labels = list(row if row[0].isdigit() else row[1:])
    return len(labels) > 1 and any(labels == [str(n + start) for n in range(len(labels))] for start in (0, 1))
