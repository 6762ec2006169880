"""A recording from channels that each have a rate of their own."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from fecgbench.io.signals.column import Column
from fecgbench.io.source import Channel, Source
from fecgbench.values import Floats

_MAX_DIVIDER = 1 << 16


def mixed_rate_source(name: str, columns: Sequence[Column], rates: Sequence[float]) -> Source:
    """They start together. One that ends early is missing from there on."""
    shares = [Fraction(rate / max(rates)).limit_denominator(_MAX_DIVIDER) for rate in rates]
    fastest = math.lcm(*(share.denominator for share in shares))
    steps = [int(share * fastest) for share in shares]
    pairs = list(zip(columns, steps, strict=True))
    return Source(
        name=name,
        channels=tuple(Channel(index, c.name, c.unit, step) for index, (c, step) in enumerate(pairs)),
        frames=max(math.ceil(len(column.values) / step) for column, step in pairs),
        frame_rate=max(rates) / fastest,
        fetch=partial(_fetch, pairs),
    )


def _fetch(
    pairs: Sequence[tuple[Column, int]], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    fetched = []
    for column, step in (pairs[index] for index in indices):
        held = np.asarray(column.values[first * step : last * step], float)
        fetched.append(np.pad(held, (0, (last - first) * step - len(held)), constant_values=np.nan))
    return list(fetched)
