"""The report that suits any run: tables, boxplots and paired tests, from the tidy table alone."""

import shutil
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from fecgbench.errors import InputError
from fecgbench.io.safe_text import write_csv
from fecgbench.report.plots.boxplots import Drawer, write_boxplots
from fecgbench.report.tables import published
from fecgbench.report.tables.entries import MEASURES, Entry, InSample, entries_of, folder_name, labels, split
from fecgbench.report.tables.events import event_sheet
from fecgbench.report.tables.overview import overview
from fecgbench.report.tables.paired import paired_tests, pairs_of
from fecgbench.report.tables.paper_table import distributions, paper_table
from fecgbench.report.tables.sheet import Sheet, Show, as_text, show_nothing, write_sheet

TABLES = ("overview", "table", "events", "paired", "comparison")
OUTPUTS = (*TABLES, "boxplots")
_FALLBACK_TERMINAL = (120, 24)


def summary_text(table: pd.DataFrame) -> str:
    """Return the paper's layout and the overview, cut to the terminal's width."""
    width = shutil.get_terminal_size(_FALLBACK_TERMINAL).columns
    parts = []
    for name, group in split(table):
        parts += [f"== {name} =="] if name else []
        entries = entries_of(group)
        sheets = [paper_table(entries)[0]] if _labelled(entries) else []
        sheets.append(overview(entries)[0])
        if known := published.comparable(entries):
            sheets.append(published.brief_comparison(known))
        parts += [as_text(sheet, width) for sheet in sheets]
        if not known and any(not published.in_paper(entry).empty for entry in entries):
            parts.append(
                f"Add protocol={published.PROTOCOL} to score as the paper does, and see its figures too."
            )
    return "\n\n".join(parts)


def write_summary(
    table: pd.DataFrame,
    folder: Path,
    reference: str | Sequence[str] = (),
    in_sample: InSample = False,
    drawer: Drawer | None = None,
    family: str | Sequence[str] = (),
    writes: str | Sequence[str] = OUTPUTS,
    prints: str | Sequence[str] = (),
    show: Show = show_nothing,
) -> dict[str, float]:
    """Write the report, in a subfolder for each group if there are several, and return the mean scores.

    Args:
        table: the tidy table.
        folder: where to write.
        reference: the label or labels that the others are tested against; by default the first.
        in_sample: further labels to mark as tuned on this data; True for all.
        drawer: given by a run, which keeps figures in its cache.
        family: the labels whose tests Holm's rule corrects together; by default all that were run.
        writes: which of overview, table, events, paired, comparison and boxplots to write.
        prints: which of those tables a run prints. By default it prints `summary_text`.
        show: given by a run, which prints what it is handed.
    """
    references, methods = labels(reference), list(table["method"].unique())
    writes, prints = _chosen("writes", writes, OUTPUTS), _chosen("prints", prints, TABLES)
    _warn_of_strangers("reference", references if len(methods) > 1 else [], methods)
    _warn_of_strangers("in_sample", [] if isinstance(in_sample, bool) else labels(in_sample), methods)
    metrics: dict[str, float] = {}
    for name, group in split(table):
        entries, place = entries_of(group, in_sample), folder / folder_name(name)
        sheets = _write_tables(entries, place, {*writes, *prints}, references, labels(family))
        for sheet in _printed(entries, sheets, prints):
            show(replace(sheet, title=f"{name}: {sheet.title}") if name else sheet)
        if _labelled(entries):
            if "boxplots" in writes:
                write_boxplots(entries, place, drawer)
            for entry in entries:
                metrics |= _headline(entry, prefix=f"{name}/" if name else "")
    return metrics


def _write_tables(
    entries: Sequence[Entry], folder: Path, wanted: set[str], references: Sequence[str], family: Sequence[str]
) -> dict[str, Sheet]:
    """Write those of the wanted tables that apply, and return each in its form for a terminal."""
    sheets = {}

    def write(name: str, sheet: Sheet, numbers: pd.DataFrame) -> None:
        write_sheet(sheet, numbers, folder / name)
        sheets[name] = sheet

    if "overview" in wanted or not _labelled(entries):
        write("overview", *overview(entries))
    if not _labelled(entries):
        return sheets
    if "table" in wanted:
        write("table", *paper_table(entries))
        write_csv(distributions(entries), folder / "distributions.csv")
    if "events" in wanted and "invented" in entries[0].rows:  # The oldest tables have no scores of events.
        write("events", *event_sheet(entries))
    if "paired" in wanted and (pairs := pairs_of(entries, references)):
        write("paired", *paired_tests(pairs, family=family))
    if "comparison" in wanted and (known := published.comparable(entries)):
        published.write_comparison(known, folder / "comparison")
        sheets["comparison"] = published.brief_comparison(known)
    return sheets


def _printed(entries: Sequence[Entry], sheets: dict[str, Sheet], prints: Sequence[str]) -> Iterator[Sheet]:
    """The overview stands in where an override has left a chosen table without some method or window."""
    yield from (sheets[name] for name in prints if name in sheets)
    left_out = {entry.method for entry in entries} - {entry.method for entry in published.comparable(entries)}
    is_lacking = any(name not in sheets for name in prints) or ("comparison" in prints and left_out)
    if is_lacking and "overview" not in prints:
        yield overview(entries)[0]


def _chosen(option: str, given: object, allowed: Sequence[str]) -> list[str]:
    if unknown := [name for name in labels(given) if name not in allowed]:
        raise InputError(f"report.{option} names {', '.join(unknown)}. Choose from: {', '.join(allowed)}.")
    return labels(given)


def _warn_of_strangers(option: str, named: Sequence[str], methods: Sequence[str]) -> None:
    if strangers := [label for label in named if label not in methods]:
        message = f"report.{option} names {', '.join(strangers)}, but the methods are {', '.join(methods)}."
        warnings.warn(message, stacklevel=1)


def _headline(entry: Entry, prefix: str) -> dict[str, float]:
    means = entry.records[list(MEASURES)].mean().dropna()
    return {f"{prefix}{measure}/{entry.key}": round(float(mean), 2) for measure, mean in means.items()}


def _labelled(entries: Sequence[Entry]) -> bool:
    return any(entry.rows["f1"].notna().any() for entry in entries)
