"""The report that suits any run: tables, boxplots and paired tests, from the tidy table alone."""

import shutil
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, PERCENT
from fecgbench.errors import InputError
from fecgbench.io.safe_text import write_csv
from fecgbench.report import published
from fecgbench.report.boxplots import Drawer, write_boxplots
from fecgbench.report.entries import (
    MEASURES,
    Entry,
    InSample,
    by_subject,
    entries_of,
    folder_name,
    has_verdict,
    labels,
    mark_notes,
    setting,
    split,
)
from fecgbench.report.events import event_sheet
from fecgbench.report.paired import paired_tests, pairs_of
from fecgbench.report.published import distributions, paper_table
from fecgbench.report.sheet import Sheet, Show, as_text, show_nothing, write_sheet

# One line for each method: its scores over all channel sets, and how often it failed.

_SCORES = {
    "F1 (%)": "{f1:.2f}",
    "By subject": "{f1_by_subject:.2f}",
    f"{CONFIDENCE_PERCENT}% interval": "{f1_low:.2f} to {f1_high:.2f}",
    "Median": "{f1_median:.2f}",
    "IQR": "{f1_iqr:.2f}",
    "Se (%)": "{sensitivity:.2f}",
    "PPV (%)": "{ppv:.2f}",
    "MAE (ms)": "{mae_ms:.2f}",
    "Bias (ms)": "{bias_ms:+.2f}",
}
_COUNTS = {"Fetus": "{fetal_detected:.0f}/{cases}", "Errors": "{errors}"}
_NOTE = (
    "Scores are means over records. By subject is the mean F1 when each subject counts once, and the "
    "interval is for that mean. Bias is positive when detections are late. A case is one record with one "
    "channel set. Fetus counts those where a method with its own verdict reports one, and Errors those "
    "that failed, which score 0."
)
_BRIEF_NOTE = "F1 is 100 when every beat is found and none is false. MAE is the error in the beats' times."
_UNLABELLED_NOTE = "These records have no reference beats, so nothing is scored."


def overview(entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    """Return the table with a line for each entry, and its numbers."""
    figures = pd.DataFrame(map(_figures, entries))
    labelled = figures["f1"].notna().any()
    sheet = Sheet.from_frame(
        f"Overview of {setting(entries)}.",
        figures.assign(
            heading=[entry.heading for entry in entries], f1_iqr=figures["f1_q3"] - figures["f1_q1"]
        ),
        {"": "{heading}", **(_SCORES if labelled else {}), **_COUNTS},
        [_NOTE if labelled else _UNLABELLED_NOTE, *mark_notes(entries)],
    )
    return sheet, figures


def brief_overview(entries: Sequence[Entry]) -> Sheet:
    """Return the overview's main columns, for a terminal."""
    sheet, _ = overview(entries)
    if "F1 (%)" not in sheet.header:
        return sheet
    kept = [sheet.header.index(name) for name in ("", "F1 (%)", "Median", "MAE (ms)", "Errors")]
    header, *rows = ([row[place] for place in kept] for row in (sheet.header, *sheet.rows))
    return Sheet(sheet.title, header, rows, [_BRIEF_NOTE, *mark_notes(entries)])


def _figures(entry: Entry) -> dict[str, Any]:
    f1 = entry.records["f1"]
    estimate = by_subject(f1, PERCENT)
    return {
        **entry.identity,
        "records": len(f1),
        **{str(name): mean for name, mean in entry.records.mean().items()},
        "subjects": estimate.subjects,
        "f1_by_subject": estimate.mean,
        "f1_low": estimate.low,
        "f1_high": estimate.high,
        "f1_median": f1.quantile(0.5),
        "f1_q1": f1.quantile(0.25),
        "f1_q3": f1.quantile(0.75),
        "cases": len(entry.rows),
        "fetal_detected": int(entry.rows["fetal_detected"].eq(True).sum())
        if has_verdict(entry.rows)
        else None,
        "errors": int((entry.rows["error"].fillna("") != "").sum()),
    }


_OUTPUTS = ("overview", "table", "events", "paired", "comparison", "boxplots")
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
    writes: str | Sequence[str] = _OUTPUTS,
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
        prints: overview or comparison, for a run to print in brief. By default it prints `summary_text`.
        show: given by a run, which prints what it is handed.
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
            write_boxplots(entries, place, drawer)
        for entry in entries:
            metrics |= _headline(entry, prefix)
    return metrics


def _brief_sheets(entries: Sequence[Entry], prints: Sequence[str]) -> list[Sheet]:
    sheets = beside_the_paper(entries) if "comparison" in prints else []
    return [*sheets, brief_overview(entries)] if "overview" in prints else sheets


def beside_the_paper(entries: Sequence[Entry]) -> list[Sheet]:
    """Return ours beside the published figures, and an overview too if a method has none."""
    known = published.comparable(entries)
    sheets = [published.brief_comparison(known)] if known else []
    is_complete = {entry.method for entry in entries} == {entry.method for entry in known}
    return sheets if is_complete else [*sheets, brief_overview(entries)]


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
