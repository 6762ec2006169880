"""One learning method, trained in several ways, each against the way that keeps subjects apart."""

import math
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import F1
from fecgbench.datasets.facts import facts_of
from fecgbench.report.entries import Entry, entries_of, mark_notes, split
from fecgbench.report.estimates import compare, estimate, spread_header, spread_text
from fecgbench.report.sheet import Cell, Sheet, Show, show_nothing, write_sheet

_COLUMNS: dict[str, Cell] = {
    "Leads": "{leads}",
    "Method": "{heading}",
    "Subject seen (%)": "{seen_percent:.0f}",
    "F1 by record (%)": "{f1:.2f}",
    "Difference by record": "{difference:+.2f}",
    "Without two subjects": "{difference_without_two:+.2f}",
    "Difference by subject": "{difference_by_subject:+.2f}",
}
_NOTE = (
    "With folds by subject, a network has seen no record of the subject that it is scored on. With folds by "
    "record, it may have seen others of hers, and Subject seen is the share of records for which it has. "
    "Differences are from the row that has dashes. Without two subjects is the difference by record without "
    "the two who add most to it. The last two columns count each subject once."
)
_DIFFERENCES = (
    "difference", "difference_without_two", "difference_by_subject", "low", "high", "each", "subjects",
    "two_subjects",
)  # fmt: skip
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
    datasets = [facts_of(name) for name in table["dataset"].unique()]
    simulated = frozenset().union(*(facts.simulated_subjects for facts in datasets))
    sheet = Sheet.from_frame(
        f"F1 by what a method was trained on: {table['record'].nunique()} records of "
        f"{table['subject'].nunique()} subjects in {', '.join(facts.title for facts in datasets)}.",
        figures,
        _COLUMNS | {spread_header(figures.dropna(subset="subjects")): lambda row: spread_text(row, "+.2f")},
        [_NOTE, _SEED_NOTE + _two_subjects_sentence(figures, simulated), *mark_notes(entries)],
        stubs=2,
        rule_by="group",
    )
    numbers = figures.assign(two_subjects=figures["two_subjects"].map(" ".join, na_action="ignore"))
    write_sheet(sheet, numbers.drop(columns=["leads", "heading", "each"]), folder / "leakage")
    show(sheet)


def _figures(entry: Entry, base: Entry) -> dict[str, Any]:
    seen = entry.rows["in_sample"].eq(True).groupby(entry.rows["record"]).any()
    figures = {"seen_percent": 100 * seen.mean(), F1.key: estimate(entry.rows, F1)["by_record"].item()}
    both = pd.concat([entry.rows, base.rows])
    tests = compare(both, F1, base.method).to_dict("records")
    if not tests:  # The reference itself.
        return figures | dict.fromkeys(_DIFFERENCES, math.nan)
    test = tests[0]
    records = entry.rows[entry.rows["subject"].isin(base.rows["subject"])].groupby("subject")["record"]
    added = records.nunique() * list(test["each"])
    two = list(added.sort_values(ascending=bool(added.sum() < 0), kind="stable").index[:2])
    without_two = compare(both[~both["subject"].isin(two)], F1, base.method)["difference_by_record"]
    return figures | {
        "difference": test["difference_by_record"],
        "difference_without_two": without_two.item() if len(without_two) else math.nan,
        "difference_by_subject": test["difference"],
        **{name: test[name] for name in ("low", "high", "each", "subjects")},
        "two_subjects": tuple(two),
    }


def _two_subjects_sentence(figures: pd.DataFrame, simulated: frozenset[str]) -> str:
    """Name the two subjects behind the largest gain from leakage, if they give more than half of it."""
    leaked = figures[(figures["seen_percent"] > 0) & (figures["difference"] > 0)]
    if leaked.empty:
        return ""
    most = leaked.nlargest(1, "difference").to_dict("records")[0]
    if not most["difference_without_two"] < most["difference"] / 2:
        return ""
    two = [f"{name} (simulated)" if name in simulated else name for name in most["two_subjects"]]
    return f" The largest gain from having seen a subject rests on two of them: {' and '.join(two)}."
