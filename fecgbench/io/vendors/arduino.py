"""Captures of a microcontroller's serial port: `name:value` pairs, and the serial monitor's time stamps."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from io import StringIO
from pathlib import Path

from fecgbench.io.decoding import open_text
from fecgbench.io.source import Source, split_label
from fecgbench.io.table.layout import Layout, is_missing
from fecgbench.io.table.text import table_source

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
    in_turn = [other[0] for other, count in names.items() if len(other) == 1 and count > len(body) / 10]
    with open_text(path) as file:
        lines: Iterable[str] = file
        if len(in_turn) > 1 and not is_stamped:
            usual = tuple(dict.fromkeys(name for line in head for name in _pairs(line) if name in in_turn))
            lines = _joined(file, usual)
        elif usual and names[usual] < 0.8 * names.total():
            return None
        text = "".join(_as_row(line, usual, is_stamped) for line in lines)

    def named(layout: Layout) -> Layout:
        labels = [split_label(name) for name in (("time", *usual) if is_stamped else usual)]
        if not usual or len(labels) != len(layout.kinds):
            return layout
        return replace(layout, names=tuple(n for n, _ in labels), units=tuple(u for _, u in labels))

    return table_source(path.name, lambda: StringIO(text), named)


def _pairs(line: str) -> dict[str, str]:
    """Return the values by name, or nothing unless the whole line is pairs."""
    pairs, place = {}, 0
    while pair := _PAIR.match(line, place):
        pairs[pair[1]], place = pair[2], pair.end()
    return pairs if place == len(line) else {}


def _joined(lines: Iterable[str], names: Sequence[str]) -> Iterator[str]:
    """Where each channel has a line of its own in turn, a row starts at the first channel's."""
    row: dict[str, str] = {}
    for pairs in map(_pairs, lines):
        if row and (names[0] in pairs or pairs.keys() & row.keys()):
            yield "\t".join(row.get(name, "nan") for name in names) + "\n"
            row = {}
        row |= pairs
    yield "\t".join(row.get(name, "nan") for name in names) + "\n"


def _as_row(line: str, names: Sequence[str], is_stamped: bool) -> str:
    """Put tabs between a line's cells. Any other line stays as it is, for the general reader to judge."""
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
    row = "\t".join([stamp[1] or stamp[2], *cells] if stamp else cells)
    return f"{row}\n" if line.endswith("\n") else row
