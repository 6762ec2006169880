"""Beats from text: a list in a column or a row, or one column of a table."""

import math
import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.beats.annotations import BEAT_SYMBOLS
from fecgbench.io.beats.series import BeatSeries, UnclearUnit
from fecgbench.io.text.cells import clock_seconds
from fecgbench.io.text.layout import Kind, Layout, find_layout, is_remark

_HEAD_LINES = 1000
_LEAST_ROW_LIST = 5  # Fewer numbers on a lone line may be one beat's row of a table.
_NAMED_UNITS = {
    "milliseconds": r"\b(ms|msecs?|millis|milliseconds?)\b",
    "seconds": r"\b(s|secs?|seconds?)\b",
    "samples": r"\b(samples?|index|indices|idx)\b",
}
_PREFERRED_UNITS = ("seconds", "milliseconds", "samples", None)
_OTHER_UNITS = r"\b(min|minutes?|h|hours?|[uµμn]s|microseconds?)\b"
_NOT_POSITIONS = r"\b(rr|ibi|intervals?|durations?|width|qt|pr|conf\w*|amp\w*|f?hr|bpm)\b"
_MIXES_SERIES = r"\b(record|recording|subject|heart|type|kind|class|label|source|channel|method)\b"

Row = tuple[int, list[str]]
"""A line's number and its cells."""


def parse_beats(name: str, text: str, unit: str | None, fs: float | None) -> BeatSeries:
    lines = _as_column(_with_named_header(name, text).split("\n"))
    content = [line for line in lines if not is_remark(line)]
    if len(content) <= 1 and all(_is_empty_list(line) for line in content):
        return BeatSeries(name, np.empty(0), unit)
    layout = find_layout(name, lines[:_HEAD_LINES])
    rows = _beats_only(name, layout, _data_rows(name, layout, lines))
    columns = [i for i, kind in enumerate(layout.kinds) if kind in (Kind.NUMBER, Kind.CLOCK)]
    if len(columns) == 1:
        return _column(name, layout, rows, columns[0], unit)
    return _one_of(name, _beat_columns(name, layout, rows, columns, unit, fs))


def _with_named_header(name: str, text: str) -> str:
    """pandas calls an unnamed column 0. That is far more likely than a beat on the very first sample."""
    if text.startswith("0\n"):
        advice = "If it is one, put a header such as `sample` above it."
        message = f"{name}: its first line, 0, is taken as a header, not as a beat. {advice}"
        warnings.warn(message, SignalWarning, stacklevel=1)
    return re.sub(r"\A(,?)0\n", lambda found: "row,beat\n" if found[1] else "beat\n", text)


def _beat_columns(
    name: str, layout: Layout, rows: Sequence[Row], columns: Sequence[int], unit: str | None, fs: float | None
) -> dict[str, BeatSeries]:
    """The columns that can be read as beats, by name. Counters, intervals and amplitudes cannot."""
    usable, problems = {}, []
    for index in columns:
        try:
            series = _column(name, layout, rows, index, unit)
            with suppress(UnclearUnit):  # It is still a rival to the other columns.
                series.resolved(fs)
        except InputError as error:
            problems.append((not _named_unit(layout, index), str(error)))
            continue
        if _named_unit(layout, index) or (np.diff(series.values) >= 0).all():
            usable[_words(layout, index) + f" {index}"] = series
    if not usable:
        named = [message for unnamed, message in problems if not unnamed]
        raise InputError(
            named[0] if named else f"{name}: no column plainly holds beats. Name it sample or time_s."
        )
    return usable


def _as_column(lines: list[str]) -> list[str]:
    """A list on one line, as MATLAB and JSON write one, becomes a line for each number."""
    numeric = [i for i, line in enumerate(lines) if not is_remark(line) and re.search(r"(?<![\w.])\d", line)]
    if len(numeric) != 1:
        return lines
    line = lines[numeric[0]].strip(" \t[](),;")
    cells = re.split(r"\s*;\s*" if ";" in line else r",?\s+" if re.search(r"\s", line) else ",", line)
    under_names = any(re.search(r"[,;\t]", above) for above in lines[: numeric[0]] if not is_remark(above))
    if under_names or (len(cells) < _LEAST_ROW_LIST and re.fullmatch(r"\d+,\d+", line)):
        return lines
    return [*lines[: numeric[0]], *cells, *lines[numeric[0] + 1 :]]


def _is_empty_list(line: str) -> bool:
    """A header with nothing under it, or what MATLAB and Python print for no beats."""
    words = re.sub(r"[\W_]+", " ", line.lower()).strip()
    return words in ("", "nan") or (
        not re.search(r"\d", line) and bool(re.search("sample|time|beat|qrs", words))
    )


def _data_rows(name: str, layout: Layout, lines: Sequence[str]) -> list[Row]:
    split = (
        (number, layout.dialect.split(line)) for number, line in enumerate(lines, 1) if not is_remark(line)
    )
    filled = [(number, row) for number, row in split if any(row)]
    _check_heading(name, layout, [(number, row) for number, row in filled if number <= layout.first_line])
    rows, width = [(number, row) for number, row in filled if number > layout.first_line], len(layout.kinds)
    for number, row in rows:
        if any(row[width:]):
            raise InputError(f"{name}, line {number}: it has {len(row)} cells where the others have {width}.")
    return [(number, row + [""] * (width - len(row))) for number, row in rows]


def _check_heading(name: str, layout: Layout, heading: Sequence[Row]) -> None:
    """A spoilt cell among the first beats makes them look like a heading, and they must not vanish in it."""
    for (_, row), (number, following) in pairwise(heading):
        is_header = any(re.search(unit, _plain(" ".join(row))) for unit in _NAMED_UNITS.values())
        is_spoilt = is_header and not layout.stated_fs and re.search(r"\d[.,]?\d|#", following[0])
        if len(row) == len(layout.kinds) and (_is_beat(row) or is_spoilt) and not _is_beat(following):
            raise InputError(f"{name}, line {number}: {following[0][:40]!r} breaks the list of beats.")


def _is_beat(row: Sequence[str]) -> bool:
    return row[0] != "0" and all(re.fullmatch(r"[\d.,]+", cell) for cell in row)  # 0,1,2 is a header.


def _beats_only(name: str, layout: Layout, rows: list[Row]) -> list[Row]:
    """A column of labels may mark rows that are not beats, or are another heart's."""
    for index in (index for index, kind in enumerate(layout.kinds) if kind is Kind.TEXT):
        labels = {row[index] for _, row in rows}
        if "N" in labels and all(len(label) == 1 for label in labels):  # WFDB's codes, as rdann prints them.
            return [(number, row) for number, row in rows if row[index] in BEAT_SYMBOLS]
        if len(labels) > 1 and re.search(_MIXES_SERIES, _words(layout, index)):
            raise InputError(f"{name} mixes several series in its column {layout.names[index]!r}. Keep one.")
    return rows


def _column(name: str, layout: Layout, rows: Sequence[Row], index: int, unit: str | None) -> BeatSeries:
    words, own_unit = _words(layout, index), _named_unit(layout, index)
    if re.search(_NOT_POSITIONS, words) or re.search(_OTHER_UNITS, words):
        raise InputError(f"{name}: its column {layout.names[index]!r} is not beats in samples or seconds.")
    if unit and own_unit and unit != own_unit:
        raise InputError(f"{name} says that it holds {own_unit}, but {unit} were stated.")
    values = []
    for number, row in rows:
        value = (
            clock_seconds(row[index])
            if layout.kinds[index] is Kind.CLOCK
            else layout.dialect.number(row[index])
        )
        if value is None or value < 0 or math.isinf(value):
            raise InputError(
                f"{name}, line {number}: {row[index][:40]!r} is not the time or sample of a beat."
            )
        if not math.isnan(value):  # Columns of unequal length are padded so.
            values.append(value)
    series = BeatSeries(name, np.array(values, dtype=float), own_unit or unit, layout.stated_fs)
    return replace(series, called_time=bool(re.search(r"\b(t|time\w*)\b", words)))


def _one_of(name: str, columns: dict[str, BeatSeries]) -> BeatSeries:
    """Columns may give the same beats in several units. Times are preferred, as they need no rate."""
    fetal = [series for words, series in columns.items() if re.search(r"\b(fo?et|fqrs)", words)]
    first, *others = sorted(fetal or columns.values(), key=lambda one: _PREFERRED_UNITS.index(one.unit))
    for other in others:
        ours, theirs = first.values, other.values
        if len(ours) != len(theirs) or not np.allclose(
            ours * theirs.sum(), theirs * ours.sum(), atol=1e-3 * ours.max(initial=0) * theirs.sum()
        ):
            raise InputError(f"{name} has several columns that may be the beats, and they differ. Keep one.")
    return first


def _named_unit(layout: Layout, index: int) -> str | None:
    if layout.kinds[index] is Kind.CLOCK:
        return "seconds"
    words = _words(layout, index)
    if re.search(_NOT_POSITIONS, words):
        return None
    return next((unit for unit, pattern in _NAMED_UNITS.items() if re.search(pattern, words)), None)


def _words(layout: Layout, index: int) -> str:
    return _plain(f"{layout.names[index]} {layout.units[index]}")


def _plain(label: str) -> str:
    """Lower-case words: `beatTime_ms` gives `beat time ms`."""
    return re.sub(r"[\W\d_]+|(?<=[a-z]{2})(?=[A-Z])", " ", label).lower()
