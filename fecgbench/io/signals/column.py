"""A column of a table, and whether it holds times or counts instead of a signal."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fecgbench.io.units import seconds_in
from fecgbench.values import Floats

MIN_RAMP_ROWS = 16  # Fewer samples of a signal can all rise by chance.
_TIME_NAME = re.compile(
    r"(^|[\W_])(time|times|timestamps?|datetime|elapsed|clock)($|[\W_])|^tm?$", re.IGNORECASE
)
_COUNTER_NAME = re.compile(r"(samples?|index|idx|row)[\W_]*(no|number|index)?\W*|n|#", re.IGNORECASE)
_PROBE_ROWS = 4000


@dataclass(frozen=True, eq=False)
class Column:
    values: Floats
    name: str = ""
    unit: str = ""
    not_a_lead: str = ""
    """What it is instead, if its format tells."""
    words: tuple[str, ...] = ()
    """In a column of text, the values are places in this list."""

    def text_at(self, row: int) -> str:
        return self.words[int(self.values[row])] if self.words and np.isfinite(self.values[row]) else ""

    @property
    def names_a_count(self) -> bool:
        return bool(_COUNTER_NAME.fullmatch(self.name))


def find_clocks(columns: Sequence[Column]) -> list[Column]:
    """Return the columns of times or counts. Those whose names say so come first."""
    numbers = [column for column in columns if not column.words]
    named = [column for column in numbers if is_named_time(column)]
    unnamed = [column for column in numbers if column not in named and climbs(column.values)]
    return named + unnamed if len(named + unnamed) < len(columns) or len(columns) == 1 else named


def names_a_time(name: str) -> bool:
    return bool(_TIME_NAME.search(name))


def is_named_time(column: Column) -> bool:
    """`time_series` or `lead_s` may name a signal, so one hint alone must fit the values too."""
    hints = [names_a_time(column.name), seconds_in(column.unit)]
    is_plain = column.name.lower() in ("time", "timestamp", "elapsed time")
    return is_plain or all(hints) or (any(hints) and _never_falls(column.values))


def climbs(values: Floats) -> bool:
    head = values[:_PROBE_ROWS]
    return len(head) >= MIN_RAMP_ROWS and _never_falls(head) and bool(np.mean(head[1:] > head[:-1]) > 0.1)


def counts_rows(column: Column) -> bool:
    """Return whether it numbers the table's rows, in any order, as the index that pandas saves does."""
    values = column.values
    return bool(np.ptp(values) == len(values) - 1) and len(np.unique(values)) == len(values)


def _never_falls(values: Floats) -> bool:
    """A counter that wraps round, or a stray row, may fall now and then."""
    head = values[:_PROBE_ROWS]
    return bool((head[1:] < head[:-1]).sum() <= 0.01 * len(head))
