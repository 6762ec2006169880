"""Text that holds a long row for each channel, as `numpy.savetxt` writes channels × samples."""

from typing import TextIO

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.signals.column import Column
from fecgbench.io.signals.table import column_source
from fecgbench.io.source import MAX_FILE_CHANNELS, Source
from fecgbench.io.text.cells import Dialect, find_dialect
from fecgbench.io.text.heading import stated_rate
from fecgbench.io.text.layout import is_remark
from fecgbench.io.units import split_label

MAX_ROW_CHARS = 50_000_000  # A row is split in one go, which takes ten times its size.
_PROBE_CHARS = 2000


def rows_source(name: str, file: TextIO) -> Source:
    titles, columns = list[str](), list[Column]()
    with file:
        for number, line in enumerate(iter(lambda: file.readline(MAX_ROW_CHARS), ""), 1):
            if len(line) == MAX_ROW_CHARS or len(columns) > MAX_FILE_CHANNELS:
                raise InputError(
                    f"{name} is too large for a row for each channel: the limits are "
                    f"{MAX_FILE_CHANNELS} rows of {MAX_ROW_CHARS:,} characters. Save the channels as columns."
                )
            if is_remark(line) or (not columns and len(line) <= MAX_FILE_CHANNELS):
                titles.append(line)
            else:
                dialect = find_dialect(name, [line[:_PROBE_CHARS]])
                columns.append(_channel(f"{name}, line {number}", dialect, line))
    if len(lengths := {len(column.values) for column in columns}) != 1:
        raise InputError(f"{name} is truncated or uneven: its rows hold {sorted(lengths)} samples.")
    return column_source(name, columns, stated_rate(titles))


def _channel(place: str, dialect: Dialect, line: str) -> Column:
    cells = dialect.split(line)
    label = cells.pop(0) if dialect.number(cells[0]) is None else ""
    values = [dialect.number(cell) for cell in cells]
    if None in values or not values:
        raise InputError(
            f"{place}: {(cells[values.index(None)] if values else label)[:40]!r} is not a number."
        )
    return Column(np.array(values, float), *split_label(label))
