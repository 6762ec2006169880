"""Where a text file's table starts, how its lines divide, and what its columns are."""

import csv
import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from enum import Enum, auto
from functools import cached_property

from fecgbench.errors import InputError, warn
from fecgbench.io.source import PLAUSIBLE_HZ, is_unit, seconds_in, split_label

# How a line of text divides into cells, and what a cell holds.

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
    if best.separator is None:
        _refuse_spaced_thousands(name, body)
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


def _refuse_spaced_thousands(name: str, lines: Sequence[str]) -> None:
    """Where tabs separate the cells, `1 234` is one number. Splitting at the space would make it two."""
    if len({line.count("\t") for line in lines}) == 1 and "\t" in lines[0]:
        for cell in (cell.strip() for line in lines for cell in line.split("\t")):
            if re.fullmatch(r"-?\d{1,3}(\s\d{3})+([.,]\d+)?", cell):
                raise _thousands_error(name, cell)


def _thousands_error(name: str, cell: str) -> InputError:
    return InputError(f"{name} is ambiguous: {cell!r} seems to have a thousands separator. Save it without.")


def _refuse_thousands(name: str, rows: Sequence[Sequence[str]]) -> None:
    """Among whole numbers such as 987, `1,234` is more likely a thousand than a fraction."""
    for column in zip(*(row for row in rows if len(row) == len(rows[-1])), strict=True):
        marked = [cell for cell in column if re.fullmatch(r"-?[\d.,]*[.,]\d+", cell)]
        hundreds = any(re.fullmatch(r"-?\d{3}", cell) for cell in column)
        if marked and hundreds and all(_GROUPED.fullmatch(cell) for cell in marked):
            raise _thousands_error(name, marked[0])


# What the lines above a table say: the names and units of its columns, and the sampling rate.

_BETWEEN = r"[\s:=,;|\"']"
# The comma in `fs,500,16` or `fs=500,2 channels` is no decimal comma.
_WITH_COMMA = r"(?<!,)\d+,(?:\d{1,2}|\d{4,})(?! ?(?!k?hz|k?sps|k?samp|k?sa?/s)[^\W\d])"
_RATE_VALUE = rf"(?P<value>{_WITH_COMMA}|\d+(?:\.\d+(?:e[-+]?\d+)?)?)(?![.,]?\d|[ ']\d{{3}}|e[-+\d])"
_RATE_UNIT = r"k?hz|ksps|ksamp|ksa?/s|(?<=\d)k\b"
_RATES = [
    re.compile(text, re.IGNORECASE)
    for text in (
        r"\b(?:fs|srate|sfreq|(?:sampl(?:e|ing)|scan|acquisition)[ _]?(?:rate|freq(?:uency)?))"
        rf"(?:[ _]?[(\[]?(?P<before>k?hz)[)\]]?)?{_BETWEEN}*{_RATE_VALUE}[\s,;\"']*(?P<after>{_RATE_UNIT})?",
        rf"^\W*(?P<before>)(?:rate|frequency){_BETWEEN}+{_RATE_VALUE} ?(?P<after>k?hz)",
        rf"(?<![\d.,])(?P<before>){_RATE_VALUE} ?(?P<after>k?(?:sps|samples?(?:/| per )s(?:ec|econd)?))\b",
    )
]
_PERIOD = re.compile(
    r"(?:(?:(?:^\W*|sampl(?:e|ing)[ _]?)(?:interval|period)|^\W*(?:delta[ _]?[xt]|dt|time[ _]?step))"
    rf"(?: ?[(\[](?P<before>[^\W\d]+)[)\]])?{_BETWEEN}+|^(?=.*/sample\W*$))"
    r"(?P<value>\d+(?:\.\d+|(?<!\.),\d+(?![.\d]))?(?:e-\d+)?) ?(?P<after>[^\W\d]*)",
    re.IGNORECASE,
)
_QUANTITY = re.compile(r"[-+±]?\d[\d.,]*(e[-+]?\d+)? ?(?P<unit>[^\W\d]*)", re.IGNORECASE)
_NO_ENTRY = ("", "-", "*")
_NAMES_CAPTION = re.compile(r"(channel|signal|column)?[ _]?(title|name|label)s?\W*", re.IGNORECASE)
_UNITS_CAPTION = re.compile(r"(y_|channel ?)?units?([ _]?(name|label))?\W*", re.IGNORECASE)
_SPACED_LABEL = re.compile(
    r"""'[^']*'|"[^"]*"|(?:elapsed time|sample #|\S+)(?: [(\[][^)\]]*[)\]])?""", re.IGNORECASE
)

Row = list[str]


def column_labels(
    name: str, dialect: Dialect, above: Sequence[str], widths: range, whole_numbers: bool
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Names and units, from the rows above the data that are as wide as the table.

    `widths` runs from the columns that hold something to all of them.
    """
    width = widths[-1]
    most = width if dialect.separator is None else width + 1  # A last column of remarks may be empty so far.
    captioned = [_captioned(dialect, line, widths) for line in above if line != "#\n"]
    rows = [(caption, row) for caption, row in captioned if any(row) and not _holds_quantities(row)]
    fitting = [(c, (row + [""] * width)[:width]) for c, row in rows if widths[0] <= len(row) <= most]
    if rows and len(rows[-1][1]) > 1 and not fitting:
        mismatch = f"{name} has {width} columns of data under a row of {len(rows[-1][1])} names"
        if dialect.separator == "," and whole_numbers and len(rows[-1][1]) < width:
            raise InputError(
                f"{mismatch}. If it has decimal commas, save it with semicolons between columns."
            )
        warn(f"{mismatch}, which are not used.")
    units, others = _units(fitting)
    titled = [row for caption, row in others if _NAMES_CAPTION.fullmatch(caption) and any(row[1:] or row)]
    labels = [split_label(label) for label in (titled or [row for _, row in others] or [[""] * width])[-1]]
    units = ["" if unit in _NO_ENTRY else unit for unit in units] or [""] * width
    return tuple(n for n, _ in labels), tuple(u or own for u, (_, own) in zip(units, labels, strict=True))


def _units(rows: Sequence[tuple[str, Row]]) -> tuple[Row, list[tuple[str, Row]]]:
    """The row that is captioned as units, or else the last one that plainly holds them; and the others."""
    for place, (caption, row) in reversed(list(enumerate(rows))):
        units = ["" if cell in ("*", caption) else cell.strip("()[]") for cell in row]
        if _UNITS_CAPTION.fullmatch(caption):
            return units, [*rows[:place], *rows[place + 1 :]]
        units = [cell.strip("()[]") for cell in row]
        entries = [cell for cell in units if cell not in _NO_ENTRY]
        is_under_names = place > 0 or all(is_unit(cell) for cell in units if cell)
        if 2 * sum(map(is_unit, entries)) >= max(len(entries), 1) and is_under_names:
            # What follows the units, such as a row that says `Avg` or `Smp`, holds no names.
            return units, list(rows[:place]) or list(rows[place + 1 :])
    return [], list(rows)


def _holds_quantities(row: Row) -> bool:
    """A row such as `Range, 10 mV, 10 mV` or `Gain, 200, 200` holds no names. `time, 1, 2` does."""
    entries = [cell for cell in row[1:] if cell not in _NO_ENTRY]
    found = [_QUANTITY.fullmatch(cell) for cell in entries]
    are_channel_numbers = all(map(str.isdigit, entries)) and len(set(entries)) == len(row[1:])
    are_quantities = all(one and (not one["unit"] or is_unit(one["unit"])) for one in found)
    return are_quantities and (not are_channel_numbers if entries else "*" in row or set(row) == {"-"})


def _captioned(dialect: Dialect, line: str, widths: range) -> tuple[str, Row]:
    """The first cell, which may say what the row holds, and the cells that stand above columns."""
    line, width = re.sub(r"^[#%]+ *(?=[^,;\t])", "", line), widths[-1]
    if dialect.separator is None:
        by_gaps = re.split(r"\s{2,}|\t", line.strip())
        cells = [c.strip("'\"") for c in (by_gaps if len(by_gaps) == width else _SPACED_LABEL.findall(line))]
    else:
        cells = dialect.split(line)
    caption = cells[0] if cells else ""
    if caption.endswith("=") and _NAMES_CAPTION.fullmatch(caption) and len(cells) > 2:
        cells[1:1] = [""] * (widths[0] - len(cells))  # It names the channels, not the date before them.
    stands_before_columns = len(cells) == width + 1 and caption.endswith(("=", ":"))
    return caption, cells[1:] if stands_before_columns else cells


def stated_rate(above: Sequence[str]) -> float | None:
    rates = {
        float(rate["value"].replace(",", "."))
        * (1000 if "k" in f"{rate['before']}{rate['after']}".lower() else 1)
        for pattern in _RATES
        for line in above
        for rate in pattern.finditer(line)
    }
    periods = filter(None, map(_PERIOD.search, above))  # Often rounded, so they come second.
    rates = rates or set(filter(None, map(_rate_of_period, periods)))
    return rates.pop() or None if len(rates) == 1 else None


def _rate_of_period(found: re.Match[str]) -> float | None:
    """Without a unit it is in seconds, if that gives a rate that a recorder could have."""
    unit = found["before"] or found["after"]
    period_s = float(found["value"].replace(",", ".")) * ((seconds_in(unit) or 0) if unit else 1)
    fs = round(1 / period_s, 6) if period_s else 0
    return fs if unit or PLAUSIBLE_HZ[0] <= fs <= PLAUSIBLE_HZ[1] else None


# Where a text file's table starts, and what its columns are.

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
