"""Columns of words in a table of beats: kinds of beat, marks that are no beats, or a mixture of series."""

import re
from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.beats.annotations import BEAT_SYMBOLS
from fecgbench.io.beats.series import is_one_rhythm, names_the_fetus
from fecgbench.io.source import plain_words
from fecgbench.io.table.layout import Kind, Layout
from fecgbench.values import Floats

_NAMES_A_SERIES = r"\b(record|recording|subject|heart|source|channel|method)\b"
_NAMES_A_KIND = r"\b(type|kind|class|label|annotation|event)s?\b"
_NO_BEAT = re.compile(r"nois|art[ei]fact|comment|\b(note|rhythm|no beat|not a beat|deleted|rejected)\b")
_OTHER_HEART = re.compile(r"matern|mother|mqrs|twin|fo?etus\W*(2|b\b)")
_FEWEST_IN_A_SERIES = 8  # Smaller groups of any beats are sparse enough to pass for one rhythm.

NumberedRow = tuple[int, list[str]]
"""A line's number and its cells."""


def beats_only(name: str, layout: Layout, rows: list[NumberedRow]) -> list[NumberedRow]:
    """A column of labels may mark rows that are not beats, or are another heart's."""
    kinds = _label_columns(layout, rows, _NAMES_A_KIND)
    for index in _label_columns(layout, rows, ""):
        labels = {row[index] for _, row in rows}
        if "N" in labels and all(len(label) == 1 for label in labels):  # WFDB's codes, as rdann prints them.
            return [(number, row) for number, row in rows if row[index] in BEAT_SYMBOLS]
        hearts = {bool(_OTHER_HEART.search(label.lower())) for label in labels if label}
        names_hearts = len(hearts) > 1 and (index in kinds or any(map(names_the_fetus, labels)))
        if names_hearts or index in _label_columns(layout, rows, _NAMES_A_SERIES):
            _refuse_mixture(name, layout, rows, index)
        if index in kinds and (others := {label for label in labels if _NO_BEAT.search(label.lower())}):
            warn(f"{name}: the rows labelled {', '.join(sorted(others))} are not beats and are left out.")
            rows = [(number, row) for number, row in rows if row[index] not in others]
    return rows


def check_one_heart(name: str, layout: Layout, rows: Sequence[NumberedRow], beats: Floats) -> None:
    """Refuse crowded beats if any column, of words or of numbers, sorts them into sound series."""
    if is_one_rhythm(beats):
        return
    for index in _label_columns(layout, rows, _NAMES_A_KIND):
        _refuse_mixture(name, layout, rows, index)
    for index in range(len(layout.kinds)) if len(rows) == len(beats) else ():
        keys, groups = np.unique([row[index] for _, row in rows], return_inverse=True)
        is_key = 1 < len(keys) <= len(beats) / _FEWEST_IN_A_SERIES
        if is_key and all(is_one_rhythm(beats[groups == group]) for group in range(len(keys))):
            _refuse_mixture(name, layout, rows, index)


def _label_columns(layout: Layout, rows: Sequence[NumberedRow], pattern: str) -> list[int]:
    """The columns of text with such a name that tell some rows from others."""
    texts = (index for index, kind in enumerate(layout.kinds) if kind is Kind.TEXT)
    named = (index for index in texts if re.search(pattern, plain_words(layout.names[index])))
    return [index for index in named if len({row[index] for _, row in rows}) > 1]


def _refuse_mixture(name: str, layout: Layout, rows: Sequence[NumberedRow], index: int) -> NoReturn:
    labels = sorted({row[index] for _, row in rows})
    raise InputError(
        f"{name} mixes several series of beats in its column {layout.names[index] or index + 1!r}: "
        f"{', '.join(labels[:6])}. Keep one, or remove the column if all are the beats of one heart."
    )
