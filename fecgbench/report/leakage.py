"""One learning method, trained in several ways, each against the way that keeps subjects apart."""

from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT
from fecgbench.datasets.subjects import is_simulated_subject
from fecgbench.report.entries import Entry, by_subject, entries_of, mark_notes, split
from fecgbench.report.sheet import Sheet, Show, show_nothing, write_sheet

_COLUMNS = {
    "Leads": "{leads}",
    "Method": "{heading}",
    "Seen (%)": "{seen_percent:.0f}",
    "F1 (%)": "{f1:.2f}",
    "Difference": "{difference:+.2f}",
    "Without two": "{difference_without_two:+.2f}",
    "Each subject once": "{difference_by_subject:+.2f}",
    f"{CONFIDENCE_PERCENT}% interval": "{low:.2f} to {high:.2f}",
}
_NOTE = (
    "By subject, a network has seen no record of the subject it is scored on. By record, it has not seen "
    "that record, but may have seen others of hers: Seen is the share of records for which it has. On "
    "simulation, it has seen no recorded ECG. F1 and Difference are means over records. Without two leaves "
    "out the two subjects who add most to the difference. The interval is for each subject counted once."
)
_SEED_NOTE = "Each way of training was run with one seed, so the intervals leave out the chance of training."


def write_leakage(
    table: pd.DataFrame,
    folder: Path,
    reference: str | None = None,
    show: Show = show_nothing,
) -> None:
    """Write leakage.*: each method's F1, and its difference from `reference` or else from the first."""
    rows: list[dict[str, Any]] = []
    entries: list[Entry] = []
    for name, group in split(table[~table["oracle"]]):
        for entry in (of_group := entries_of(group)):
            alike = [one for one in of_group if one.window_ms == entry.window_ms]
            base = next((one for one in alike if one.method == reference), alike[0])
            leads = name.replace("n_channels=", "") or str(group["n_channels"].iloc[0])
            names = {"group": name, "leads": leads, "heading": entry.heading, "reference": base.method}
            rows.append({**names, **entry.identity, **_figures(entry, base)})
        entries += of_group
    figures = pd.DataFrame(rows)
    shown = figures.copy()
    shown.loc[shown["method"] == shown["reference"], "difference":"high"] = float("nan")
    sheet = Sheet.from_frame(
        f"F1 by what a method was trained on: {table['record'].nunique()} records of "
        f"{table['subject'].nunique()} subjects in {', '.join(table['dataset'].unique())}.",
        shown,
        _COLUMNS,
        [_NOTE, _SEED_NOTE + _two_subjects_sentence(figures), *mark_notes(entries)],
        stubs=2,
        rule_by="group",
    )
    write_sheet(sheet, figures.drop(columns=["leads", "heading"]), folder / "leakage")
    show(sheet)


def _figures(entry: Entry, base: Entry) -> dict[str, Any]:
    differences = (entry.records["f1"] - base.records["f1"]).dropna()
    estimate = by_subject(differences)
    sums = differences.groupby("subject").sum().sort_values(ascending=bool(differences.sum() < 0))
    two = list(sums.index[:2])
    seen = entry.rows["in_sample"].eq(True).groupby(entry.rows["record"]).any()
    return {
        "seen_percent": 100 * seen.mean(),
        "f1": entry.records["f1"].mean(),
        "difference": differences.mean(),
        "difference_without_two": differences.drop(two, level="subject").mean(),
        "difference_by_subject": estimate.mean,
        "low": estimate.low,
        "high": estimate.high,
        "two_subjects": " ".join(two),
    }


def _two_subjects_sentence(figures: pd.DataFrame) -> str:
    """Name the two subjects behind the largest gain from leakage, if they give more than half of it."""
    leaked = figures[(figures["seen_percent"] > 0) & (figures["difference"] > 0)]
    for most in leaked.nlargest(1, "difference").to_dict("records"):
        if most["difference_without_two"] < most["difference"] / 2:
            two = [f"{s} (simulated)" if is_simulated_subject(s) else s for s in most["two_subjects"].split()]
            return f" The largest gain from having seen a subject rests on two of them: {' and '.join(two)}."
    return ""
