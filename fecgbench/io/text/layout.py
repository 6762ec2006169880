"""Where a text file's table starts, and what its columns are."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.text.cells import Dialect, find_dialect, is_date
from fecgbench.io.units import is_unit, seconds_in, split_label

_REMARK = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|```|\x1a?\s*$)")  # #DIV/0! is a cell.
_RUN = 5  # So many rows of numbers in a row are the table, not details above it.
_RATE = re.compile(
    r"\b(?:fs|sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?))(?:[ _]?[(\[]?(?P<before>k?hz)[)\]]?)?[\s:=,;\"']*"
    r"(?P<value>\d+(?:\.\d+|,\d{1,2})?)(?![.,]?\d|[ ']\d{3}|e[-+\d])[\s,;\"']*(?P<after>k?hz)?",
    re.IGNORECASE,
)
_PERIOD = re.compile(
    r"(?:(?:^\W*|sampl(?:e|ing)[ _]?)(?:interval|period)[\s:=,;\"']+|^(?=.*/sample\s*$))"
    r"(?P<value>\d+(?:[.,]\d+)?) ?(?P<unit>[^\W\d]+)",
    re.IGNORECASE,
)
_QUANTITY = re.compile(r"[-+±]?\d[\d.,]* ?(?P<unit>[^\W\d]+)")
_NOT_A_DATE = r"(?!\d+\.\d+\.\d+$)"
_NUMBER_LIKE = re.compile(_NOT_A_DATE + r"[-+−]?[.,]?\d[\d.,;|'\s]*(e[-+]?\d+)?", re.IGNORECASE)
_SPACED_LABEL = re.compile(
    r"""'[^']*'|"[^"]*"|(?:elapsed time|sample #|\S+)(?: [(\[][^)\]]*[)\]])?""", re.IGNORECASE
)


class Kind(Enum):
    NUMBER = auto()
    CLOCK = auto()
    DATE = auto()
    TEXT = auto()
    BLANK = auto()
    """Nothing so far: a channel that starts late, or room for remarks."""


@dataclass(frozen=True)
class Layout:
    dialect: Dialect
    first_line: int
    """Of the data, from 0."""
    kinds: tuple[Kind, ...]
    names: tuple[str, ...]
    units: tuple[str, ...]
    stated_fs: float | None


def is_remark(line: str) -> bool:
    """Whether the line is a comment, or empty."""
    return bool(_REMARK.match(line))


def find_layout(name: str, head: Sequence[str]) -> Layout:
    numbered = {number: line for number, line in enumerate(head) if not is_remark(line)}
    lines = [line for line in numbered.values() if line.strip(" \t\n,;|")]
    if not lines:
        raise InputError(f"{name} is empty: it holds no rows of numbers.")
    dialect = find_dialect(name, lines)
    kinds = _kinds(dialect, [dialect.split(line) for line in lines[len(lines) // 2 :]])
    first_line = _first_data_line(dialect, kinds, numbered)
    if first_line is None:
        raise InputError(f"{name} holds no table of numbers. One of its lines is {lines[-1].strip()[:60]!r}.")
    names, units = _labels(name, dialect, kinds, head[:first_line], whole_numbers="." not in lines[-1])
    return Layout(dialect, first_line, kinds, names, units, stated_rate(head[:first_line]))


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
    for number, row in rows.items():
        is_header = not run and _numbers_the_columns(row)
        run = [*run, number] if _is_data(dialect, measured, row) and not is_header else []
        if sum(any(rows[line]) for line in run[-_RUN:]) == _RUN:
            break
    return run[0] if run and measured else None


def _is_data(dialect: Dialect, measured: Sequence[int], row: Sequence[str]) -> bool:
    """Stray words do not make a row a header: it is then refused, not skipped."""
    cells = [row[index] for index in measured if index < len(row)]
    words = len(measured) - sum(map(dialect.is_value, cells))
    numbers = [dialect.is_value(cell) and any(map(str.isdigit, cell)) for cell in cells]
    if not words or sum(numbers) > words:
        return True
    return len(cells) == len(measured) and (numbers[0] or bool(_NUMBER_LIKE.fullmatch(cells[0])))


def _numbers_the_columns(row: Sequence[str]) -> bool:
    """A header such as `0,1,2,3` or `time,1,2`."""
    if list(row) == ["", "0"]:
        return True
    labels = list(row if row[0].isdigit() else row[1:])
    return len(labels) > 1 and any(labels == [str(n + start) for n in range(len(labels))] for start in (0, 1))


def _labels(
    name: str, dialect: Dialect, kinds: Sequence[Kind], above: Sequence[str], whole_numbers: bool
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Names and units, from the last rows above the data that are as wide as the table."""
    width = len(kinds)
    least = max(index for index, kind in enumerate(kinds) if kind is not Kind.BLANK) + 1
    most = width + (dialect.separator is not None)  # A last column of remarks may be empty so far.
    rows = [row for line in _rejoined(above) if any(row := _label_cells(dialect, line, width))]
    rows = [row for row in rows if not _holds_quantities(row)]
    fitting = [(row + [""] * width)[:width] for row in rows if least <= len(row) <= most]
    if rows and len(rows[-1]) > 1 and not fitting:
        mismatch = f"{name} has {width} columns of data under a row of {len(rows[-1])} names"
        if dialect.separator == "," and whole_numbers and len(rows[-1]) < width:
            raise InputError(
                f"{mismatch}. If it has decimal commas, save it with semicolons between columns."
            )
        warnings.warn(f"{mismatch}, which are not used.", SignalWarning, stacklevel=2)
    units = [cell.strip("()[]") for cell in fitting[-1]] if fitting else []
    if 2 * sum(map(is_unit, units)) >= max(sum(cell not in ("", "-") for cell in units), 1) and (
        len(fitting) > 1 or all(is_unit(cell) for cell in units if cell)
    ):
        fitting.pop()
    else:
        units = [""] * width
    labels = [split_label(label) for label in (fitting[-1] if fitting else [""] * width)]
    return tuple(n for n, _ in labels), tuple(u or own for u, (_, own) in zip(units, labels, strict=True))


def _holds_quantities(row: Sequence[str]) -> bool:
    """A row such as `Range, 10 mV, 10 mV` holds no names."""
    quantities = [_QUANTITY.fullmatch(cell) for cell in row[1:] if cell]
    return bool(quantities) and all(found and is_unit(found["unit"]) for found in quantities)


def _rejoined(lines: Sequence[str]) -> list[str]:
    """A quoted label may hold a line break."""
    joined: list[str] = []
    for line in lines:
        if joined and joined[-1].count('"') % 2 and line.count('"') % 2:
            joined[-1] = f"{joined[-1].rstrip()} {line}"
        else:
            joined.append(line)
    return joined


def _label_cells(dialect: Dialect, line: str, width: int) -> list[str]:
    line = re.sub(r"^[#%]+ *(?=[^,;\t])", "", line)
    if dialect.separator is not None:
        cells = dialect.split(line)
        is_captioned = len(cells) == width + 1 and cells[0].endswith(("=", ":"))  # `Channels:` is no name.
        return cells[is_captioned:]
    by_gaps = re.split(r"\s{2,}|\t", line.strip())
    return [cell.strip("'\"") for cell in (by_gaps if len(by_gaps) == width else _SPACED_LABEL.findall(line))]


def stated_rate(above: Sequence[str]) -> float | None:
    rates = {
        float(rate["value"].replace(",", "."))
        * (1000 if "k" in f"{rate['before']}{rate['after']}".lower() else 1)
        for line in above
        for rate in _RATE.finditer(line)
    }
    periods_s = {
        float(period["value"].replace(",", ".")) * (seconds_in(period["unit"]) or 0)
        for period in filter(None, map(_PERIOD.search, above))
    }
    rates = rates or {
        round(1 / period_s, 6) for period_s in periods_s if period_s
    }  # Often rounded, so second.
    return rates.pop() or None if len(rates) == 1 else None
