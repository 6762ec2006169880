"""The parts of messages to the user: numbers in words, and warnings that are told once for all blocks."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fecgbench.io.source import Source

_MOST_NAMED = 5


def percent(share: float) -> str:
    """Return a share in whole percent, never rounded up to all nor down to nothing."""
    whole = round(100 * share)
    return f"{min(max(whole, 1), 99) if 0 < share < 1 else whole} %"


def duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.3g} s"
    minutes, rest = divmod(round(seconds), 60)
    if minutes < 120:
        return f"{minutes} min" + (f" {rest} s" if rest else "")
    return f"{minutes // 60} h" + (f" {minutes % 60} min" if minutes % 60 else "")


def clock(seconds: float, places: int = 0) -> str:
    minutes, rest = divmod(round(seconds, places), 60)
    hours, minutes = divmod(int(minutes), 60)
    tail = f"{rest:0{3 + places if places else 2}.{places}f}"
    return f"{hours}:{minutes:02}:{tail}" if hours else f"{minutes}:{tail}"


@dataclass(frozen=True)
class Note:
    """A warning from one block."""

    text: str
    span_s: tuple[float, float]
    rows: tuple[int, ...] = ()
    """The leads with an artefact. `text` then names it."""
    times_s: tuple[float, ...] = ()


def merged(notes: Iterable[Note], leads: Source) -> list[str]:
    """Return a sentence for each kind of note, with the leads' names and the recording's times."""
    kinds = defaultdict(list)
    for note in notes:
        kinds[note.text].append(note)
    return [_sentence(text, alike, leads) for text, alike in kinds.items()]


def _sentence(text: str, notes: Sequence[Note], leads: Source) -> str:
    if rows := sorted({row for note in notes for row in note.rows}):
        text = f"Mended {text} in {_some([leads.channels[row].name for row in rows])}"
    if times_s := sorted({round(time_s, 1) for note in notes for time_s in note.times_s}):
        return f"{text} (at {_some([clock(time_s, 1) for time_s in times_s])})."
    text = text.removesuffix(".")
    spans: list[tuple[float, float]] = []
    for start, stop in (note.span_s for note in notes):
        spans.append((spans.pop()[0] if spans and start <= spans[-1][1] else start, stop))
    if spans == [(0, leads.length / leads.fs)]:
        return f"{text}."
    return f"{text} (from {_some([f'{clock(start)} to {clock(stop)}' for start, stop in spans])})."


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
