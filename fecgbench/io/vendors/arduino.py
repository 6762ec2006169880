"""Captures of a microcontroller's serial port: `name:value` pairs, and the serial monitor's time stamps."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from io import StringIO
from pathlib import Path

from fecgbench.io.signals.text_table import table_source
from fecgbench.io.source import Source
from fecgbench.io.text.cells import is_missing
from fecgbench.io.text.decoding import open_text
from fecgbench.io.text.layout import Layout
from fecgbench.io.units import split_label

_STAMP = re.compile(r"\s*(?:(\d+:\d\d:\d\d[.,]\d+) ->|\[([\d\- ]*\d+:\d\d:\d\d[.,]\d+)\])\s*")
_PAIR = re.compile(r"[>\s]*([^\W\d][\w ()\[\]/]*?) *[:=] *([-+.\de]+|nan|inf|ovf|!)[\s,;|]*", re.IGNORECASE)
_MIN_LINES = 10


def from_text(path: Path, head: Sequence[str]) -> Source | None:
    body = [line for line in head[len(head) // 2 :] if line.strip()]
    stamps = [_STAMP.match(line) for line in body]
    is_stamped = sum(map(bool, stamps)) > len(body) / 2
    names = Counter(tuple(_pairs(_STAMP.sub("", line, 1) if is_stamped else line)) for line in body)
    names.pop((), None)
    if len(body) < _MIN_LINES or not (is_stamped or names.total() > len(body) / 2):
        return None
    usual = names.most_common(1)[0][0] if names.total() > len(body) / 2 else ()
    if any(count > len(body) / 10 for other, count in names.items() if usual and other != usual):
        return None  # A line for each channel in turn, which says nothing of which belong together.
    with open_text(path) as file:
        text = "".join(_as_row(line, usual, is_stamped) for line in file)

    def named(layout: Layout) -> Layout:
        labels = [("time", "")] * is_stamped + [split_label(name) for name in usual]
        if not usual or len(labels) != len(layout.kinds):
            return layout
        return replace(layout, names=tuple(n for n, _ in labels), units=tuple(u for _, u in labels))

    return table_source(path.name, lambda: StringIO(text), named)


def _pairs(line: str) -> dict[str, str]:
    """Nothing, unless the whole line is pairs."""
    pairs, place = {}, 0
    while pair := _PAIR.match(line, place):
        pairs[pair[1]], place = pair[2], pair.end()
    return pairs if place == len(line) else {}


def _as_row(line: str, names: Sequence[str], is_stamped: bool) -> str:
    """With tabs between its cells. Any other line stays as it is, for the general reader to judge."""
    stamp = _STAMP.match(line) if is_stamped else None
    rest = line[stamp.end() if stamp else 0 :]
    pairs = _pairs(rest)
    if is_missing(rest.strip()):
        return "!\n" if rest.strip() else "\n"
    if names and tuple(pairs) == tuple(names):
        cells = list(pairs.values())
    elif stamp:
        cells = [rest.strip()] if names else re.split(r"\s*[,;\t]\s*| +", rest.strip())
    else:
        return line
    return "\t".join([stamp[1] or stamp[2], *cells] if stamp else cells) + "\n" * line.endswith("\n")
