"""Estimates laid out with a row for each method, as the experiments' tables and figures show them."""

import math
from collections.abc import Sequence

import pandas as pd

from fecgbench.analysis.measures import Average, Measure, measure_of
from fecgbench.errors import InputError
from fecgbench.report.entries import Entry, entries_of, primary_rows
from fecgbench.report.estimates import ENTRY, estimate, spread_header, spread_text, wide
from fecgbench.report.sheet import Cell, filled


def require_grid(table: pd.DataFrame, setting: str) -> None:
    """Refuse a table in which a setting of the dataset was not varied."""
    if setting not in table:
        raise InputError(f"This report needs a grid over two or more values of dataset.{setting}.")


def ranked_entries(table: pd.DataFrame, estimates: pd.DataFrame) -> list[Entry]:
    """Return the table's methods, from the highest estimate to the lowest. Those without one are left out."""
    order = estimates.sort_values("by_subject", ascending=False, kind="stable")["method"]
    entries = {entry.method: entry for entry in entries_of(primary_rows(table))}
    return [entries[method] for method in order]


def named_rows(entries: Sequence[Entry]) -> pd.DataFrame:
    """Return the frame from which a sheet is made: each entry's `method` and `heading`."""
    return pd.DataFrame({"method": entry.method, "heading": entry.heading} for entry in entries)


def value_cell(estimates: pd.DataFrame, measure: Measure, average: Average = "by_subject") -> Cell:
    """Return a sheet's column of one measure, from estimates that have one row for each method."""
    values = _of(estimates, measure)[average]
    return lambda row: filled(f"{{value:{measure.form}}}", {"value": values.get(row["method"], math.nan)})


def spread_column(estimates: pd.DataFrame, measure: Measure) -> tuple[str, Cell]:
    """Return the header and the cells of the interval, or of each subject's value if they are few."""
    own = _of(estimates, measure)
    texts = {method: spread_text(row, measure.form) for method, row in own.to_dict("index").items()}
    return spread_header(own), lambda row: texts.get(row["method"], "–")


def dot_panel(entries: Sequence[Entry], estimates: pd.DataFrame, value: str = "by_subject") -> pd.DataFrame:
    """Return a panel for `plots.draw_dots`, from estimates or tests of one measure."""
    columns = estimates[["method", value, "low", "high", "each"]].rename(columns={value: "mean"})
    return named_rows(entries).merge(columns, "left", "method")


def stored_figures(rows: pd.DataFrame, measures: Sequence[Measure], by: Sequence[str] = ()) -> pd.DataFrame:
    """Return the numbers for a CSV file: each measure's mean by subject, and its plain average."""
    estimates, keys = estimate(rows, measures, by), [*by, *ENTRY]
    figures = estimates.groupby(keys, sort=False, as_index=False)[["cases", "failed"]].max()
    in_sample = {entry.method: entry.in_sample for entry in entries_of(rows)}
    figures.insert(len(keys), "in_sample", figures["method"].map(in_sample))
    for key, own in estimates.groupby("measure", sort=False):
        measure = measure_of(str(key))
        # Where a failure counts as infinite, one failed case would leave no mean.
        averages: set[Average] = (
            {"median"} if math.isinf(measure.on_failure) else {"by_subject", measure.plain_average}
        )
        figures = figures.merge(wide(own, sorted(averages)), "left", keys)
    return figures


def _of(estimates: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    return estimates[estimates["measure"] == measure.key].set_index("method")
