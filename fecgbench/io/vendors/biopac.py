"""BIOPAC's AcqKnowledge: its own .acq files, and its text export. The .mat export needs nothing special."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.io.decoding import open_text
from fecgbench.io.source import Source
from fecgbench.io.table.assemble import mixed_rate_source
from fecgbench.io.table.columns import Column
from fecgbench.io.table.layout import Layout
from fecgbench.io.table.text import table_source
from fecgbench.io.variables import check_unpacked_size

_PADDING = ' \t\n,;"'
_CHANNEL_COUNT = re.compile(r"(\d+) channels?")
_NUMBERED = re.compile(r"\bCH\d+\b")


def open_acq(path: Path) -> Source:
    try:
        import bioread
    except ImportError as error:
        raise InputError(
            f"{path.name} is an AcqKnowledge file, which needs `pip install 'fecgbench[acq]'`."
        ) from error
    check_unpacked_size(path.name, path.stat().st_size)
    channels = bioread.read(str(path)).channels
    columns = [Column(channel.data, channel.name or "", channel.units or "") for channel in channels]
    return mixed_rate_source(path.name, columns, [channel.samples_per_second for channel in channels])


def from_text(path: Path, head: Sequence[str]) -> Source | None:
    """Under `N channels` each has a line for its name and one for its unit. A row of lengths may follow."""
    lines = [line.strip(_PADDING) for line in head]
    counted = [
        (n, int(found[1])) for n, line in enumerate(lines[:8]) if (found := _CHANNEL_COUNT.fullmatch(line))
    ]
    if not counted or not any("/sample" in line for line in lines[: counted[0][0]]):
        return None
    place, count = counted[0]
    end = place + 1 + 2 * count
    names, units = lines[place + 1 : end : 2], lines[place + 2 : end : 2]
    if end + 1 >= len(lines):
        return None
    has_lengths = _NUMBERED.search(lines[end]) and _are_lengths(lines[end + 1], count)

    def amended(layout: Layout) -> Layout:
        layout = replace(layout, first_line=max(layout.first_line, end + 2 if has_lengths else end))
        return layout.with_last_labels(names, units)

    return table_source(path.name, partial(open_text, path), amended)


def _are_lengths(line: str, count: int) -> bool:
    """Slower channels have a half, a quarter and so on of the samples."""
    cells = re.split(r"[\s,;\"]+", line.replace("samples", "").strip(_PADDING))
    if len(cells) != count or not all(cell.isdecimal() and int(cell) for cell in cells):
        return False
    lengths = list(map(int, cells))
    return all(abs(max(lengths) / round(max(lengths) / length) - length) <= 1 for length in lengths)
