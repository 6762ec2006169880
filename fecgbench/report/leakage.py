"""One learning method, trained in several ways, each against the way that keeps subjects apart."""

from pathlib import Path

import pandas as pd

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT, subject_interval
from fecgbench.report.tables.entries import Entry, entries_of, interval, mark_notes, number, split
from fecgbench.report.tables.sheet import Sheet, write_sheet

_NOTE = (
    "By subject, a network has seen no record of the woman it is scored on. By record, it has not seen that "
    "record, but may have seen others of hers: Seen is the share of records for which it has. On simulation, "
    "it has seen no real record. Intervals resample subjects."
)


def write_leakage(table: pd.DataFrame, folder: Path, reference: str | None = None) -> None:
    """Write leakage.*: each method's F1, and its difference from `reference` or else from the first."""
    rows: list[list[str]] = []
    numbers, shown = [], []
    for name, group in split(table[~table["oracle"]]):
        entries = entries_of(group)
        rows += [[]] * bool(rows)
        for entry in entries:
            alike = [one for one in entries if one.window_ms == entry.window_ms]
            base = next((one for one in alike if one.method == reference), alike[0])
            figures = _figures(entry, base)
            numbers.append({"group": name, **entry.identity, "reference": base.method, **figures})
            change = [number(figures["difference"], "+.2f"), interval(figures["low"], figures["high"])]
            rows.append([
                name.replace("n_channels=", "") or str(group["n_channels"].iloc[0]), entry.heading,
                number(figures["seen_percent"], ".0f"), number(figures["f1"]),
                *(["", ""] if entry is base else change),
            ])  # fmt: skip
        shown += entries
    sheet = Sheet(
        title=f"F1 by what a method was trained on: {table['record'].nunique()} records of "
        f"{table['subject'].nunique()} subjects in {', '.join(table['dataset'].unique())}.",
        header=["Leads", "Method", "Seen (%)", "F1 (%)", "Difference", f"{CONFIDENCE_PERCENT}% interval"],
        rows=rows,
        notes=[_NOTE, *mark_notes(shown)],
        stubs=2,
    )
    write_sheet(sheet, pd.DataFrame(numbers), folder / "leakage")


def _figures(entry: Entry, base: Entry) -> dict[str, float]:
    differences = (entry.records["f1"] - base.records["f1"]).dropna()
    low, high = subject_interval(differences, differences.index.get_level_values("subject"))
    seen = entry.rows["in_sample"].eq(True).groupby(entry.rows["record"]).any()
    return {
        "seen_percent": 100 * seen.mean(), "f1": entry.records["f1"].mean(),
        "difference": differences.mean(), "low": low, "high": high,
    }  # fmt: skip
