"""The tidy table: a row for each dataset, record, channel set, method and window."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fecgbench.bench.columns import (
    ADDED_COLUMNS,
    BEAT_SCORES,
    COLUMNS,
    FORMAT_VERSION,
    TEXT_COLUMNS,
    TRUSTED_COUNTS,
    Row,
)
from fecgbench.errors import InputError
from fecgbench.io.safe_text import csv_cell, write_csv

_BEAT_COLUMNS = ("window_ms", "time_s", "confidence", "correct", "missed", "fetal_detected")


def tidy_table(rows: Sequence[Row]) -> pd.DataFrame:
    """Varied settings go before `record`, where reports look for them, and scorers' columns last."""
    table = pd.DataFrame(rows) if rows else pd.DataFrame(columns=list(COLUMNS))
    added = [name for name in ADDED_COLUMNS if name in table]
    order = dict.fromkeys([COLUMNS[0], *condition_columns(table), *COLUMNS, *added, *table.columns])
    table = table.reindex(columns=list(order))
    table["format_version"] = FORMAT_VERSION
    table["error"] = table["error"].astype(object).fillna("").astype(str)
    if "own_verdict" in table:  # A method that gave a verdict once has one, also where it failed.
        table["own_verdict"] = table["own_verdict"].eq(True).groupby(table["method"]).transform("any")
        for name in set(TRUSTED_COUNTS) & set(table):
            table[name] = table[name].where(table["own_verdict"])
    return table.astype(dict.fromkeys(BEAT_SCORES, float))


def beat_table(groups: Sequence[Row]) -> pd.DataFrame:
    if not groups:
        return pd.DataFrame(columns=[*TEXT_COLUMNS[:-1], "n_channels", *_BEAT_COLUMNS])
    return pd.concat([pd.DataFrame(group) for group in groups], ignore_index=True)


def write_table(table: pd.DataFrame, path: Path) -> None:
    write_csv(table, path)


def read_table(path: str | Path) -> pd.DataFrame:
    """Read a `scores.csv` of any release, with names such as 007 and NA left as text."""
    texts = dict.fromkeys(TEXT_COLUMNS, str)
    table = pd.read_csv(path, dtype=texts, keep_default_na=False, na_values=[""], low_memory=False)
    if not set(COLUMNS) <= set(table) or not table["format_version"].isin(range(1, FORMAT_VERSION + 1)).all():
        raise InputError(f"{path} is not a table of scores in format version 1 to {FORMAT_VERSION}.")
    table = table.assign(**{name: table[name].fillna("").map(_unquoted) for name in TEXT_COLUMNS})
    return table.astype(dict.fromkeys(BEAT_SCORES, float))


def condition_columns(table: pd.DataFrame) -> list[str]:
    """Those of the dataset, the protocol and the varied settings."""
    names = list(table.columns)
    return names[names.index("dataset") : names.index("record")]


def _unquoted(cell: str) -> str:
    return cell[1:] if cell != cell[1:] and csv_cell(cell[1:]) == cell else cell
