"""The results of several experiments as one, in which the column `part` tells them apart."""

import hashlib
from collections import Counter
from collections.abc import Mapping

import pandas as pd

from fecgbench.bench.columns import COLUMNS
from fecgbench.bench.table import condition_columns
from fecgbench.bench.work.grid import GridResults


def joined(parts: Mapping[str, GridResults]) -> GridResults:
    """Stack the parts' rows, and give them one digest."""
    table = _stacked({name: part.table for name, part in parts.items()})
    # Reports take the columns before `record` for the settings that must not be averaged over.
    settings = [name for part in parts.values() for name in condition_columns(part.table)]
    order = dict.fromkeys([*COLUMNS[: COLUMNS.index("record")], "part", *settings, *table.columns])
    digests = "".join(part.data_digest for part in parts.values())
    return GridResults(
        table=table[list(order)],
        beats=_stacked({name: part.beats for name, part in parts.items()}),
        marks=[mark | {"part": name} for name, part in parts.items() for mark in part.marks],
        fits=_stacked({name: part.fits for name, part in parts.items()}),
        data_digest=hashlib.sha256(digests.encode()).hexdigest(),
        from_cache=sum(part.from_cache for part in parts.values()),
        warnings=sum((part.warnings for part in parts.values()), Counter()),
        tracebacks={place: text for part in parts.values() for place, text in part.tracebacks.items()},
    )


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat([table.assign(part=name) for name, table in tables.items()], ignore_index=True)
