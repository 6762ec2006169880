"""Warnings: caught where they arise, and told once however many blocks gave them."""

import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from fecgbench.errors import SignalWarning
from fecgbench.io.source import Source
from fecgbench.monitor.units import clock

_MOST_NAMED = 5


@dataclass(frozen=True)
class Note:
    """A warning from one block."""

    text: str
    span_s: tuple[float, float]
    rows: tuple[int, ...] = ()
    """The leads with an artefact. `text` then names it."""
    times_s: tuple[float, ...] = ()


@contextmanager
def caught_warnings() -> Iterator[list[SignalWarning]]:
    """The SignalWarnings within, once it has ended. Other warnings pass on, each once."""
    ours: list[SignalWarning] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SignalWarning)
        yield ours
    for warning in {(w.category, repr(w.message)): w for w in caught}.values():
        if isinstance(warning.message, SignalWarning):
            ours.append(warning.message)
        else:
            warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)


def warn(message: str) -> None:
    warnings.warn(message, SignalWarning, stacklevel=3)


def merged(notes: Iterable[Note], leads: Source) -> list[str]:
    """A sentence for each kind, with the leads' names and the recording's times."""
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
