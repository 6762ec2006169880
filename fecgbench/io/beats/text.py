"""Beats from text: a list in a column or a row, or one column of a table."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from io import StringIO
from itertools import pairwise

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.beats.annotations import BEAT_SYMBOLS
from fecgbench.io.beats.corrections import split_corrections
from fecgbench.io.beats.labels import NumberedRow, beats_only, check_one_heart
from fecgbench.io.beats.series import (
    NotBeats,
    StoredBeats,
    StrayValue,
    UnclearUnit,
    agreed_unit,
    is_evenly_spaced,
    named_unit,
    names_a_heart_rate,
    names_something_else,
    names_the_fetus,
    one_of,
)
from fecgbench.io.table.layout import (
    Kind,
    Layout,
    clock_seconds,
    find_layout,
    is_missing,
    is_remark,
    on_single_lines,
)
from fecgbench.values import Floats

_BRACKETED_LIST = re.compile(r"\s*(?:\w+\s*=\s*|array\()?\[([\d.eE+,\s]*\n[\d.eE+,\s]*)\]\)?;?\s*")
_RDANN_MARK = re.compile(
    r"\s*(?:\[[^\]]*\]|(?P<time>\d+(?::\d+)*\.\d+))\s+(?:(?P<sample>\d+)|\d+\.\d+\s+\d+\.\d+)"
    r"\s+(?P<type>\S)\s+-?\d+\s+(?P<chan>\d+)\s+-?\d+(?:\s.*)?"
)
_STEADY_BPM = 5  # Beats on a grid of samples may give rates that differ so much.
_HEAD_LINES = 1000
_LEAST_ROW_LIST = 5  # Fewer numbers on a lone line may be one beat's row of a table.


def parse_beats(name: str, text: str, unit: str | None, fs: float | None) -> StoredBeats:
    """Read beats from the text of a file. `unit` and `fs` are what the user states, if anything."""
    if corrections := split_corrections(name, text):
        beats = parse_beats(name, corrections.beat_table, None, fs)
        return replace(beats, unreadable_s=corrections.unreadable_s, doubtful_s=corrections.doubtful_s)
    text = "".join(on_single_lines(StringIO(_from_rdann(_without_brackets(text))).readlines()))
    lines = _as_column(_with_named_header(name, text).split("\n"))
    content = [line for line in lines if not is_remark(line)]
    if len(content) <= 1 and all(_is_empty_list(line) for line in content):
        return StoredBeats(name, np.empty(0), unit)
    layout = find_layout(name, lines[:_HEAD_LINES])
    rows = beats_only(name, layout, _data_rows(name, layout, lines))
    columns = [i for i, kind in enumerate(layout.kinds) if kind in (Kind.NUMBER, Kind.CLOCK)]
    if len(columns) == 1:
        series = _column(name, layout, rows, columns[0], unit)
        if hole := _first_hole(layout, rows, columns):
            warn(f"{name}, {hole}, and is left out.")
    else:
        series = _best_column(name, layout, rows, columns, unit, fs)
    check_one_heart(name, layout, rows, series.values)
    _check_is_no_trace(name, layout, rows, series.values)
    return series


def _without_brackets(text: str) -> str:
    """A list of numbers over several lines, as JSON, NumPy and MATLAB print one, gets a line for each."""
    found = _BRACKETED_LIST.fullmatch(text)
    return "\n".join(["beat", *re.findall(r"[^\s,]+", found[1])]) if found else text


def _from_rdann(text: str) -> str:
    """Make a table of what WFDB's `rdann` prints: its header does not match its columns."""
    lines = text.split("\n")
    marks = [_RDANN_MARK.fullmatch(line) for line in lines]
    first = next((number for number, mark in enumerate(marks) if mark), len(lines))
    if first == len(lines) or any(
        line.strip() for line, mark in zip(lines[first:], marks[first:], strict=True) if not mark
    ):
        return text
    # A time in brackets is the time of day, so only the sample places such a beat.
    columns = {"time_s": "time", "sample": "sample", "type": "type", "chan": "chan"}
    columns = {label: group for label, group in columns.items() if all(m[group] for m in marks if m)}
    rows = [mark.group(*columns.values()) for mark in marks if mark and mark["type"] in BEAT_SYMBOLS]
    return "\n".join("\t".join(row) for row in [tuple(columns), *rows])


def _check_is_no_trace(name: str, layout: Layout, rows: Sequence[NumberedRow], times: Floats) -> None:
    """Evenly spaced beats have one heart rate. Beside a rate that changes, the rows are a trace's samples."""
    for index, label in enumerate(layout.names):
        if names_a_heart_rate(label) and is_evenly_spaced(times):
            bpm = [value for _, row in rows if (value := layout.dialect.number(row[index])) and value > 0]
            if not bpm or np.ptp(bpm) > _STEADY_BPM or times[0] == 0:
                raise InputError(
                    f"{name} is a trace of the heart rate ({label}) at even times, not a list of beats."
                )


def _with_named_header(name: str, text: str) -> str:
    """pandas calls an unnamed column 0. That is far more likely than a beat on the very first sample."""
    if text.startswith("0\n"):
        advice = "If it is one, put a header such as `sample` above it."
        warn(f"{name}: its first line, 0, is taken as a header, not as a beat. {advice}")
    return re.sub(r"\A(,?)0\n", lambda found: "row,beat\n" if found[1] else "beat\n", text)


def _best_column(
    name: str,
    layout: Layout,
    rows: Sequence[NumberedRow],
    columns: Sequence[int],
    unit: str | None,
    fs: float | None,
) -> StoredBeats:
    """Choose among the columns that can be beats. Counters, intervals and amplitudes cannot."""
    usable, problems = {}, []
    for index in columns:
        label, is_named = _label(layout, index), bool(_named_unit(layout, index))
        try:
            series = _column(name, layout, rows, index, unit)
            with suppress(UnclearUnit):  # It is still a rival to the other columns.
                series.resolved(fs)
        except InputError as error:
            if isinstance(error, StrayValue) and (is_named or names_the_fetus(label)):
                raise  # Going on to another column would hide the cause.
            if is_named or isinstance(error, StrayValue | NotBeats):
                problems.append(str(error))
            continue
        if is_named or (np.diff(series.values) >= 0).all():
            usable[f"{label} (column {index + 1})".strip()] = series
    if not usable:
        raise InputError(
            problems[0] if problems else f"{name}: no column plainly holds beats. Name it sample or time_s."
        )
    try:
        return one_of(name, usable, "columns")
    except InputError:
        named = [index for index in columns if _named_unit(layout, index)]
        if hole := _first_hole(layout, rows, named):
            raise InputError(f"{name}, {hole}, so its columns differ. Fill it in.") from None
        raise


def _first_hole(layout: Layout, rows: Sequence[NumberedRow], columns: Sequence[int]) -> str:
    """An empty cell above a filled one. Those at the end only pad a short column."""
    for (number, row), (_, below) in pairwise(rows):
        for index in columns:
            if is_missing(row[index]) and not is_missing(below[index]):
                return f"line {number}: {row[index]!r} stands where a beat should"
    return ""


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
        not re.search(r"\d", line) and bool(re.search("sample|time|beat|qrs|peak|loc|fo?et", words))
    )


def _data_rows(name: str, layout: Layout, lines: Sequence[str]) -> list[NumberedRow]:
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


def _check_heading(name: str, layout: Layout, heading: Sequence[NumberedRow]) -> None:
    """A spoilt cell among the first beats makes them look like a heading, and they must not vanish in it."""
    for (_, row), (number, following) in pairwise(heading):
        is_header = any(map(named_unit, row))
        is_spoilt = is_header and not layout.stated_fs and re.search(r"\d[.,]?\d|#", following[0])
        if len(row) == len(layout.kinds) and (_is_beat(row) or is_spoilt) and not _is_beat(following):
            raise InputError(f"{name}, line {number}: {following[0][:40]!r} breaks the list of beats.")


def _is_beat(row: Sequence[str]) -> bool:
    return row[0] != "0" and all(re.fullmatch(r"[\d.,]+", cell) for cell in row)  # 0,1,2 is a header.


def _column(
    name: str, layout: Layout, rows: Sequence[NumberedRow], index: int, unit: str | None
) -> StoredBeats:
    label = _label(layout, index)
    if names_something_else(label):
        raise InputError(f"{name}: its column {layout.names[index]!r} is not beats in samples or seconds.")
    unit = agreed_unit(name, _named_unit(layout, index), unit)
    values = []
    for number, row in rows:
        value = (
            clock_seconds(row[index])
            if layout.kinds[index] is Kind.CLOCK
            else layout.dialect.number(row[index])
        )
        if value is None or value < 0 or math.isinf(value):
            raise StrayValue(
                f"{name}, line {number}: {row[index][:40]!r} is not the time or sample of a beat."
            )
        if not math.isnan(value):  # Columns of unequal length are padded so.
            values.append(value)
    return StoredBeats(name, np.array(values, dtype=float), unit, layout.stated_fs, label)


def _named_unit(layout: Layout, index: int) -> str | None:
    return "seconds" if layout.kinds[index] is Kind.CLOCK else named_unit(_label(layout, index))


def _label(layout: Layout, index: int) -> str:
    name, unit = layout.names[index], layout.units[index]
    return name if name.endswith(unit) else f"{name} {unit}"
