"""How a line of text divides into cells, and what a cell holds."""

import csv
import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime

from fecgbench.errors import InputError
from fecgbench.io.units import seconds_in

_MISSING = frozenset((
    "", "-", "--", "–", "—", ".", "?", "nan", "na", "n/a", "#n/a", "<na>", "null", "none",
    "-nan(ind)", "nan(ind)", "1.#qnan", "-1.#qnan", "-1.#ind",  # As C programs on Windows print NaN.
    "!", "missing", "ovf", "lead off", "lead off!", "leads off", "leads off!",  # As microcontrollers do.
))  # fmt: skip
_MONTH = r"[^\W\d]{3,9}\.?"
_DATE = rf"(?:\d+[-/.]\d+[-/.]\d+|\d+\.?[- ]{_MONTH}[- ]\d+|{_MONTH} \d+,? \d+|\d+ days?),?"
_CLOCK = re.compile(
    rf"\[?(?:{_DATE}[ T]+)?(?:(\d+):)?(\d+):(\d\d)(?:[.,:](\d+))?\s*([AP]M)?"
    rf"(?:Z|UTC|GMT|[+-]\d\d:?\d\d)?(?: {_DATE})?\]?",
    re.IGNORECASE,
)
_DURATION = re.compile(r"(-?\d+(?:[.,]\d+)?(?:e-\d+)?) ?([^\W\d]+)")
# Spreadsheets put a bare time or a duration on a day in 1899 to 1904.
_ISO_DATE = re.compile(r"(19[7-9]|2\d\d)\d-\d\d-\d\d")
_MANY_ROWS = 100
_PADDING = " \t\n'\"\0\x1a\xa0"
_WORD = re.compile(r"""'[^']*'|"[^"]*"|\S+""")
_OPENS_A_CELL = re.compile(r"""(^|[,;|\t ])"([^"]|"")*$""")
_CLOSES_A_CELL = re.compile(r"""([^"]|"")*" *($|[,;|\t])""")
_MAX_CELL_LINES = 50  # A quote that stays open for longer is a stray one, which must not swallow samples.
_GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class Dialect:
    """The marks between a table's cells and in its numbers."""

    separator: str | None
    """None is any run of spaces."""
    decimal: str

    def split(self, line: str) -> list[str]:
        if self.separator is None:
            cells = [line] if " off" in line.lower() and is_missing(line.strip()) else _WORD.findall(line)
        elif '"' in line:
            cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
        else:
            cells = line.split(self.separator)
        return [cell.strip(_PADDING) for cell in cells]

    def number(self, cell: str) -> float | None:
        """The cell's value, NaN if it marks a missing sample, or None if it is something else."""
        if cell.lower() in _MISSING:
            return math.nan
        if "_" in cell or (self.decimal == "," and "." in cell):
            return None
        try:
            return float(cell.replace(self.decimal, ".").replace("−", "-").replace("\uff0e", "."))
        except ValueError:
            return None

    def is_value(self, cell: str) -> bool:
        return self.number(cell) is not None or clock_seconds(cell) is not None


# If two fit equally well, the first is taken.
_DIALECTS = [Dialect(separator, decimal) for decimal in ".," for separator in ("\t", ";", "|", ",", None)]


def clock_seconds(cell: str) -> float | None:
    """Return the seconds in `mm:ss.fff`, `hh:mm:ss.fff` or `0.25 sec`. A date beside them is passed over."""
    clock = _CLOCK.fullmatch(cell)
    if clock is None:
        if (duration := _DURATION.fullmatch(cell)) and (unit_s := seconds_in(duration[2])):
            return unit_s * float(duration[1].replace(",", "."))
        return math.nan if cell.lower() in _MISSING else None
    hours = int(clock[1] or 0)
    if clock[5]:
        hours = hours % 12 + (12 if clock[5].upper() == "PM" else 0)
    return 3600 * hours + 60 * int(clock[2]) + float(f"{clock[3]}.{clock[4] or 0}")


def stamp_seconds(cell: str) -> float | None:
    """As `clock_seconds`, but an ISO 8601 stamp counts with its date and zone, which are unambiguous."""
    if _ISO_DATE.match(cell):
        with suppress(ValueError):
            moment = datetime.fromisoformat(cell)
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return clock_seconds(cell)


def on_single_lines(lines: list[str]) -> list[str]:
    """Join the lines that a quoted cell spans. Comments fill in, so that later lines keep their numbers."""
    if '"' not in "".join(lines):
        return lines
    rows, end = [], 0
    for place, line in enumerate(lines):
        if place >= end:
            end = place + 1
            if line.count('"') % 2 and _OPENS_A_CELL.search(line):
                quotes = (
                    n for n in range(end, min(end + _MAX_CELL_LINES, len(lines))) if lines[n].count('"') % 2
                )
                last = next(quotes, place)
                end = last + 1 if _CLOSES_A_CELL.match(lines[last]) else end
            rows += ["".join(part.replace("\n", " ") for part in lines[place : end - 1]) + lines[end - 1]]
            rows += ["#\n"] * (end - place - 1)
    return rows


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_date(cell: str) -> bool:
    return bool(re.fullmatch(_DATE, cell))


def find_dialect(name: str, lines: Sequence[str]) -> Dialect:
    """Return the dialect in which the first lines of a file make the best table of numbers."""
    body = lines[len(lines) // 2 :][-100:]
    best = max(_DIALECTS, key=lambda dialect: _fit(dialect, body))
    if all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?|(?i:nan)|-", line.strip()) for line in body):
        best = _one_column_or_two(name, lines) if any("," in line for line in body) else best
    if not any("." in line for line in body) and best.separator != ",":
        # Whole numbers so far fit either mark.
        cells = (cell for line in lines for cell in best.split(line))
        if any(re.fullmatch(r"-?\d+,\d+", cell) for cell in cells):
            best = Dialect(best.separator, ",")
    _refuse_thousands(name, [best.split(line) for line in lines])
    return best


def _fit(dialect: Dialect, lines: Sequence[str]) -> tuple[float, float]:
    """Return the share of the digits that lie in values, then the share of rows of one width."""
    rows = [dialect.split(line) for line in lines]
    digits: Counter[bool] = Counter()
    for row in rows:
        for cell in row:
            digits[dialect.is_value(cell)] += sum(map(str.isdigit, cell))
    widths = Counter(map(len, rows))
    return round(digits[True] / max(digits.total(), 1), 2), max(widths.values()) / len(rows)


def _one_column_or_two(name: str, lines: Sequence[str]) -> Dialect:
    """`12,5` is one number or two."""
    one, two = Dialect(";", ","), Dialect(",", ".")
    data = [line.strip() for line in lines if re.fullmatch(r"[-+\d,.eE]+", line.strip())]
    if any(re.search(r",-|\.", line) for line in data):
        return two
    data = data[1:-1] if len(data) > _MANY_ROWS else data  # The outer lines may be cut.
    if any(re.search(r"^-0,|,0\d|^[^,]+$|[eE]", line) for line in data):
        return one
    labels = [line for line in lines if re.search(r"[^\W\d]", line) and not one.is_value(line.strip())]
    if labels:
        return two if "," in labels[-1] else one
    if sum(bool(re.search(r",\d\d", line)) for line in data) > _MANY_ROWS:
        return two  # Among so many fractions, some would start with a zero.
    raise InputError(
        f"{name} is ambiguous: {data[0]!r} may be two channels, or one with a decimal comma. "
        "Add a first row that names the columns."
    )


def _refuse_thousands(name: str, rows: Sequence[Sequence[str]]) -> None:
    """Among whole numbers such as 987, `1,234` is more likely a thousand than a fraction."""
    for column in zip(*(row for row in rows if len(row) == len(rows[-1])), strict=True):
        marked = [cell for cell in column if re.fullmatch(r"-?[\d.,]*[.,]\d+", cell)]
        hundreds = any(re.fullmatch(r"-?\d{3}", cell) for cell in column)
        if marked and hundreds and all(_GROUPED.fullmatch(cell) for cell in marked):
            raise InputError(
                f"{name} is ambiguous: {marked[0]!r} seems to have a thousands separator. Save it without."
            )
