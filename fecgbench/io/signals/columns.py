"""A recording from columns of numbers, some of which may be clocks or counters."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.signals.timing import Timing, read_timing
from fecgbench.io.source import Channel, Source
from fecgbench.io.units import seconds_in
from fecgbench.values import Floats, Indices

_TIME_NAME = re.compile(
    r"(^|[\W_])(time|times|timestamps?|datetime|elapsed|clock)($|[\W_])|^tm?$", re.IGNORECASE
)
_COUNTER_NAME = re.compile(r"(samples?|index|idx|row)[\W_]*(no|number|index)?\W*|n|#", re.IGNORECASE)
_PROBE_ROWS = 4000
_MIN_RAMP_ROWS = 16  # Fewer samples of a signal can all rise by chance.
_RATE_TOLERANCE = 0.005  # A computer's clock stamps a recorder's samples a little fast or slow.


@dataclass(frozen=True, eq=False)
class Column:
    values: Floats
    name: str = ""
    unit: str = ""


def column_source(name: str, columns: Sequence[Column], stated_fs: float | None) -> Source:
    """Time columns and counters give the rate and are not channels."""
    clocks = find_clocks(columns)
    signals = [column for column in columns if column not in clocks]
    if not signals:
        raise InputError(f"{name} holds times but no signal.")
    timing = _timing(clocks, stated_fs)
    return Source(
        name=name,
        channels=tuple(Channel(index, column.name, column.unit) for index, column in enumerate(signals)),
        frames=len(signals[0].values) if timing.positions is None else int(timing.positions[-1]) + 1,
        frame_rate=timing.fs,
        fetch=partial(_fetch, signals, timing.positions),
        no_rate_reason=timing.problem or Source.no_rate_reason,
    )


def find_clocks(columns: Sequence[Column]) -> list[Column]:
    """The columns of times or counts. Those that say so come first."""
    ramps = [column for column in columns if _climbs(column.values)]
    named = [column for column in columns if _is_named_time(column)]
    unnamed = [column for column in ramps if column not in named]
    return named + unnamed if len(named + unnamed) < len(columns) or len(columns) == 1 else named


def names_a_time(name: str) -> bool:
    return bool(_TIME_NAME.search(name))


def _is_named_time(column: Column) -> bool:
    """`time_series` or `lead_s` may name a signal, so one hint alone must fit the values too."""
    hints = [names_a_time(column.name), seconds_in(column.unit)]
    is_plain = column.name.lower() in ("time", "timestamp", "elapsed time")
    return is_plain or all(hints) or (any(hints) and _never_falls(column.values))


def _never_falls(values: Floats) -> bool:
    """But for a counter that wraps round, or a stray row."""
    head = values[:_PROBE_ROWS]
    return bool((head[1:] < head[:-1]).sum() <= 0.01 * len(head))


def _climbs(values: Floats) -> bool:
    head = values[:_PROBE_ROWS]
    return len(head) >= _MIN_RAMP_ROWS and _never_falls(head) and bool(np.mean(head[1:] > head[:-1]) > 0.1)


def _timing(clocks: Sequence[Column], stated_fs: float | None) -> Timing:
    found = Timing()
    for clock in clocks:
        timing = read_timing(clock.values, clock.unit)
        if timing.fs and not _COUNTER_NAME.fullmatch(clock.name):
            found = timing
            break
        if not found.problem:
            found = Timing(None, timing.positions, timing.problem)
    if stated_fs and found.fs and not math.isclose(stated_fs, found.fs, rel_tol=_RATE_TOLERANCE):
        return Timing(None, found.positions, f"states {stated_fs:g} Hz, but its times give {found.fs:g} Hz")
    return Timing(stated_fs or found.fs, found.positions, found.problem)


def _fetch(
    columns: Sequence[Column], positions: Indices | None, indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    if positions is None:
        return [np.asarray(columns[index].values[first:last], float) for index in indices]
    rows = slice(*np.searchsorted(positions, [first, last]))
    signals = np.full((len(indices), last - first), np.nan)
    signals[:, positions[rows] - first] = [columns[index].values[rows] for index in indices]
    return list(signals)
