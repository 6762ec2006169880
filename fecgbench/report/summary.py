"""The report that suits any run: tables, boxplots and paired tests, from the tidy table alone."""

import shutil
import warnings
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fecgbench.report.plots.boxplots import Drawer, write_boxplots
from fecgbench.report.tables import published
from fecgbench.report.tables.entries import MEASURES, Entry, InSample, entries_of, folder_name, labels, split
from fecgbench.report.tables.events import event_sheet
from fecgbench.report.tables.overview import overview
from fecgbench.report.tables.paired import paired_tests, pairs_of
from fecgbench.report.tables.paper_table import distributions, paper_table
from fecgbench.report.tables.sheet import as_text, write_csv, write_sheet

_FALLBACK_TERMINAL = (120, 24)


def summary_text(table: pd.DataFrame) -> str:
    """The paper's layout and the overview, cut to the terminal's width."""
    width = shutil.get_terminal_size(_FALLBACK_TERMINAL).columns
    parts = []
    for name, group in split(table):
        parts += [f"== {name} =="] * bool(name)
        entries = entries_of(group)
        sheets = [paper_table(entries)[0]] if _labelled(group) else []
        sheets.append(overview(entries)[0])
        parts += [as_text(sheet, width) for sheet in sheets]
        parts += _beside_the_paper(entries, width)
    return "\n\n".join(parts)


def write_summary(
    table: pd.DataFrame,
    folder: Path,
    reference: str | Sequence[str] = (),
    in_sample: InSample = False,
    drawer: Drawer | None = None,
    family: str | Sequence[str] = (),
) -> dict[str, float]:
    """Write the report, in a subfolder for each group if there are several, and return the mean scores.

    Args:
        table: the tidy table.
        folder: where to write.
        reference: the label or labels that the others are tested against; by default the first.
        in_sample: further labels to mark as tuned on this data; True for all.
        drawer: given by a run, which keeps figures in its cache.
        family: the labels whose tests Holm's rule corrects together; by default all that were run.
    """
    references, methods = labels(reference), list(table["method"].unique())
    _warn_of_strangers("reference", references if len(methods) > 1 else [], methods)
    _warn_of_strangers("in_sample", [] if isinstance(in_sample, bool) else labels(in_sample), methods)
    metrics: dict[str, float] = {}
    for name, group in split(table):
        entries, place = entries_of(group, in_sample), folder / folder_name(name)
        write_sheet(*overview(entries), place / "overview")
        if _labelled(group):
            _write_scores(entries, place, references, labels(family), drawer)
            for entry in entries:
                metrics |= _headline(entry, prefix=f"{name}/" * bool(name))
    return metrics


def _warn_of_strangers(option: str, named: Sequence[str], methods: Sequence[str]) -> None:
    if strangers := [label for label in named if label not in methods]:
        message = f"report.{option} names {', '.join(strangers)}, but the methods are {', '.join(methods)}."
        warnings.warn(message, stacklevel=1)


def _headline(entry: Entry, prefix: str) -> dict[str, float]:
    means = entry.records[list(MEASURES)].mean().dropna()
    return {f"{prefix}{measure}/{entry.key}": round(float(mean), 2) for measure, mean in means.items()}


def _write_scores(
    entries: Sequence[Entry],
    folder: Path,
    references: Sequence[str],
    family: Sequence[str],
    drawer: Drawer | None,
) -> None:
    write_sheet(*paper_table(entries), folder / "table")
    write_csv(distributions(entries), folder / "distributions.csv")
    if "invented" in entries[0].rows:  # Tables of version 0.1.0 have no scores of events.
        write_sheet(*event_sheet(entries), folder / "events")
    write_boxplots(entries, folder, drawer)
    if pairs := pairs_of(entries, references):
        write_sheet(*paired_tests(pairs, family=family), folder / "paired")
    if known := published.comparable(entries):
        sheet, numbers = published.comparison(known)
        write_sheet(sheet, numbers, folder / "comparison", markdown=published.readable_comparison(known))


def _beside_the_paper(entries: Sequence[Entry], width: int) -> list[str]:
    """The whole comparison for one column; for more it is too long to print, and is left to the files."""
    known = published.comparable(entries)
    if len(known) == 1:
        return [as_text(published.comparison(known)[0], width)]
    if not known and any(not published.in_paper(entry).empty for entry in entries):
        return [
            f"Add protocol={published.PROTOCOL} to score as the paper does and see its figures beside these."
        ]
    return []


def _labelled(group: pd.DataFrame) -> bool:
    return bool(group["f1"].notna().any())
