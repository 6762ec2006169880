"""A spreadsheet as the text that it would be saved as, so that one reader serves both."""

import math
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum

from fecgbench.errors import InputError, warn
from fecgbench.io.safe_text import one_line
from fecgbench.io.table.layout import stated_rate

_MAX_SHEET_BYTES = 500_000_000  # A full sheet, a million rows, of a dozen columns.
_MAX_NOTE_ROWS = 100  # A sheet of details about the recording.


def sheet_text(path: Path) -> tuple[str, float | None]:
    """The longest sheet with tabs between its cells, and a rate if a short sheet beside it states one."""
    longest, *others = sorted(_sheets(path), key=lambda sheet: -sheet.height)
    notes = [sheet for sheet in others if sheet.height <= min(_MAX_NOTE_ROWS, longest.height / 2)]
    if rivals := [sheet.name for sheet in others if sheet not in notes and sheet.height]:
        warn(f"Of {path.name} the sheet {longest.name!r} is read, and not {', '.join(map(repr, rivals))}.")
    return "".join(_lines(longest)), stated_rate([line for sheet in notes for line in _lines(sheet)])


def longest_side(path: Path) -> float:
    """The most rows or columns in any sheet. Infinite if it cannot be told, which reading then explains."""
    try:
        return max((max(sheet.height, sheet.width) for sheet in _sheets(path)), default=0)
    except (CalamineError, InputError):
        return math.inf


def _sheets(path: Path) -> list[CalamineSheet]:
    _check_size(path)
    with path.open("rb") as file:  # By its content: .xls is often the name of an .xlsx.
        book = CalamineWorkbook.from_filelike(file)
    return [book.get_sheet_by_name(s.name) for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]


def _check_size(path: Path) -> None:
    size = path.stat().st_size
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    if size > _MAX_SHEET_BYTES:
        raise InputError(
            f"{path.name} is too large: it unpacks to {size / 1e6:.0f} MB, and the limit for a spreadsheet "
            f"is {_MAX_SHEET_BYTES / 1e6:.0f} MB. Save it as CSV."
        )


def _lines(sheet: CalamineSheet) -> list[str]:
    """A line's number is its row's."""
    if sheet.start is None:
        return []
    return ["\n"] * sheet.start[0] + ["\t".join(map(_cell, row)) + "\n" for row in sheet.to_python()]


def _cell(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.6f} s"
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="microseconds")
    if hasattr(value, "isoformat"):  # A date: the time of a row at midnight.
        return f"{value}T00:00:00"
    return one_line(str(value)).replace('"', "'")
