"""The report that suits any run: tables, boxplots and paired tests, from the tidy table alone."""

import shutil
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import Measure, shown_in
from fecgbench.errors import InputError
from fecgbench.io.safe_text import write_csv
from fecgbench.report import published
from fecgbench.report.boxplots import write_boxplots
from fecgbench.report.entries import Entry, InSample, entries_of, folder_name, labels, split
from fecgbench.report.estimates import as_metrics
from fecgbench.report.fidelity import fidelity_sheets, write_fidelity
from fecgbench.report.heart_rate import write_heart_rate
from fecgbench.report.layout import FigureCache
from fecgbench.report.overview import brief_overview, estimate_entries, event_sheet
from fecgbench.report.overview import overview as overview
from fecgbench.report.paired import paired_tests, pairs_of
from fecgbench.report.published import distributions, paper_table
from fecgbench.report.records import write_records
from fecgbench.report.sheet import Sheet, Show, as_text, show_nothing, write_sheet
from fecgbench.report.stages import write_cancellation

_OUTPUTS = (
    "overview", "table", "events", "paired", "comparison", "boxplots", "records", "heart_rate", "waveform",
)  # fmt: skip
_FALLBACK_TERMINAL = (120, 24)


def summary_text(table: pd.DataFrame) -> str:
    """Return the paper's layout and the overview, cut to the terminal's width."""
    width = shutil.get_terminal_size(_FALLBACK_TERMINAL).columns
    parts = []
    for name, group in split(table):
        parts += [f"== {name} =="] if name else []
        entries = entries_of(group)
        sheets = [paper_table(entries)[0]] if _labelled(entries) else []
        sheets += [overview(entries)[0], *fidelity_sheets(entries)]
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
    drawer: FigureCache | None = None,
    family: str | Sequence[str] = (),
    writes: str | Sequence[str] = _OUTPUTS,
    prints: str | Sequence[str] = (),
    show: Show = show_nothing,
    marks: Sequence[Mapping[str, Any]] = (),
) -> dict[str, float]:
    """Write the report, in a subfolder for each group if there are several, and return the mean scores.

    Args:
        table: the tidy table.
        folder: where to write.
        reference: the label or labels that the others are tested against; by default the first.
        in_sample: further labels to mark as tuned on this data; True for all.
        drawer: accepted for older callers, and not used. A run keeps figures in its cache by itself.
        family: the labels whose tests are corrected among themselves; by default all that were run.
        writes: which to write of overview, table, events, paired, comparison, boxplots, records,
            heart_rate and waveform.
        prints: overview or comparison, for a run to print in brief. By default it prints `summary_text`.
        show: given by a run, which prints what it is handed.
        marks: given by a run. They hold the heart rates for the Bland-Altman plot.
    """
    references, methods = labels(reference), list(table["method"].unique())
    writes, prints = (
        _chosen("writes", writes, _OUTPUTS),
        _chosen("prints", prints, ("overview", "comparison")),
    )
    _warn_of_strangers("reference", references if len(methods) > 1 else [], methods)
    _warn_of_strangers("in_sample", [] if isinstance(in_sample, bool) else labels(in_sample), methods)
    metrics: dict[str, float] = {}
    for name, group in split(table):
        entries, place = entries_of(group, in_sample), folder / folder_name(name)
        prefix = f"{name}/" if name else ""
        for sheet in _brief_sheets(entries, prints):
            show(replace(sheet, title=f"{name}: {sheet.title}") if name else sheet)
        if "overview" in writes or not _labelled(entries):
            write_sheet(*overview(entries), place / "overview")
        if not _labelled(entries):
            continue
        if "table" in writes:
            write_sheet(*paper_table(entries), place / "table")
            write_csv(distributions(entries), place / "distributions.csv")
        if "events" in writes and "invented" in group:  # The oldest tables have no scores of events.
            write_sheet(*event_sheet(entries), place / "events")
        if "paired" in writes and (pairs := pairs_of(entries, references)):
            write_sheet(*paired_tests(pairs, family=labels(family)), place / "paired")
        if "comparison" in writes and (known := published.comparable(entries)):
            published.write_comparison(known, place / "comparison")
        if "boxplots" in writes:
            write_boxplots(entries, place)
        if "records" in writes:
            write_records(entries, place)
        figures = mean_metrics(entries, shown_in("overview"))
        if "heart_rate" in writes:
            figures |= write_heart_rate(entries, marks, place)
        if "waveform" in writes:
            figures |= write_fidelity(entries, place) | write_cancellation(entries, place)
        metrics |= {prefix + key: value for key, value in figures.items()}
    return metrics


def _brief_sheets(entries: Sequence[Entry], prints: Sequence[str]) -> list[Sheet]:
    sheets = [beside_the_paper(entries)] if "comparison" in prints else []
    return [*sheets, brief_overview(entries), *fidelity_sheets(entries)] if "overview" in prints else sheets


def beside_the_paper(entries: Sequence[Entry]) -> Sheet:
    """Return our figures beside the published ones, or the overview if the paper has none of them."""
    return published.brief_comparison(entries) if published.comparable(entries) else brief_overview(entries)


def _chosen(option: str, given: object, allowed: Sequence[str]) -> list[str]:
    if unknown := [name for name in labels(given) if name not in allowed]:
        raise InputError(f"report.{option} names {', '.join(unknown)}. Choose from: {', '.join(allowed)}.")
    return labels(given)


def _warn_of_strangers(option: str, named: Sequence[str], methods: Sequence[str]) -> None:
    if strangers := [label for label in named if label not in methods]:
        message = f"report.{option} names {', '.join(strangers)}, but the methods are {', '.join(methods)}."
        warnings.warn(message, stacklevel=1)


def mean_metrics(entries: Sequence[Entry], measures: Sequence[Measure]) -> dict[str, float]:
    """Return each entry's plain average and its mean by subject, under names such as f1/jade_oracle."""
    estimates = estimate_entries(entries, measures)
    metrics: dict[str, float] = {}
    for measure in measures:
        own = estimates[estimates["measure"] == measure.key]
        metrics |= as_metrics(own, "{figure}/{key}", [measure.plain_average, "by_subject"])
    return metrics


def _labelled(entries: Sequence[Entry]) -> bool:
    return any(entry.rows["f1"].notna().any() for entry in entries)
