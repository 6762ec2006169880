"""What the lines above a table say: the names and units of its columns, and the sampling rate."""

import re
from collections.abc import Sequence

from fecgbench.errors import InputError, warn
from fecgbench.io.text.cells import Dialect
from fecgbench.io.units import PLAUSIBLE_HZ, is_unit, seconds_in, split_label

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
