"""Which sets of channels a run takes from each record."""

from collections.abc import Sequence
from itertools import combinations
from typing import Literal

from fecgbench.errors import InputError

Channels = tuple[int, ...]
"""Rows of a recording's signals, counted from 0."""
Selection = int | Channels | Literal["all"]
"""Every set of that size, one set, or the set of all."""


def parse_selections(value: object) -> list[Selection]:
    """From a config's `channels`, where they are counted from 1."""
    if value == "all":
        return ["all"]
    if _is_count(value):
        return [int(str(value))]
    if isinstance(value, list) and value:
        sets = value if isinstance(value[0], list) else [value]
        if all(isinstance(s, list) and s and all(map(_is_count, s)) and len(set(s)) == len(s) for s in sets):
            return [tuple(sorted(number - 1 for number in numbers)) for numbers in sets]
    raise InputError(
        f"channels={value} is not allowed. Give a count (2 is every pair), "
        "different channel numbers from 1 ([1,4]), a list of such sets, or all."
    )


def channel_sets(selections: Sequence[Selection], available: int) -> list[Channels]:
    """A set that needs more channels than there are is listed too, to become a failed row."""
    sets: list[Channels] = []
    for selection in selections:
        if isinstance(selection, tuple):
            sets.append(selection)
        else:
            size = available if selection == "all" else selection
            sets += combinations(range(max(available, size)), size)
    return list(dict.fromkeys(sets))


def channels_label(channels: Channels) -> str:
    return "+".join(str(index + 1) for index in channels)


def _is_count(value: object) -> bool:
    return type(value) is int and 1 <= value <= 1024  # More than any abdominal array has.
