"""Two tables with a line for each method: its main scores, and those of rare beats and heart rate."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import (
    F1,
    KEPT,
    MAE,
    MEASURES,
    RMSSD_ERROR,
    STV_ERROR,
    Average,
    Measure,
    shown_in,
)
from fecgbench.report.entries import (
    Entry,
    counted,
    describe_run,
    has_error,
    has_failed,
    has_verdict,
    mark_notes,
    number,
)
from fecgbench.report.estimates import ENTRY, SUMMED_COUNTS, estimate, spread_header, spread_text
from fecgbench.report.events import format_notes
from fecgbench.report.sheet import Bold, BoldNote, Cell, ColumnNote, Sheet

_BY_SUBJECT = "F1 by subject (%)"
_QUARTILES = {"Median": "{f1_median:.2f}", "IQR": "{f1_iqr:.2f}"}
_VERDICTS = {"Fetus": "{fetal_detected:.0f}/{cases}"}
_EVENTS = {
    "Early beats kept": "{early_kept:.0f} of {early_beats:.0f}",
    "Pauses kept": "{pauses_kept:.0f} of {pauses:.0f}",
}
_QUARTILE_NOTES = (
    ColumnNote("The median is that of the records' F1.", "Median"),
    ColumnNote("IQR is the interquartile range of the records' F1.", "IQR"),
)
_VERDICT_NOTE = ColumnNote(
    "Fetus counts the cases in which a method with a verdict of its own reports a fetus.", *_VERDICTS
)
_BOLD_NOTE = BoldNote(
    "Bold marks the best, except by a measure that a method could win without using the signal."
)
_UNLABELLED_NOTE = "These records have no reference beats, so nothing is scored."
_EVENT_NOTE = (
    "Every beat that a method reports is counted. Pooled figures come from the counts of all cases together. "
    "In the medians of RMSSD and STV, a case without a value counts as the worst."
)


def estimate_entries(entries: Sequence[Entry], measures: Sequence[Measure]) -> pd.DataFrame:
    """Return `estimate` for these entries, with a column `key` for each one's name in metrics."""
    estimates = estimate(pd.concat(entry.rows for entry in entries), measures)
    keys = {(entry.method, entry.oracle, entry.window_ms): entry.key for entry in entries}
    return estimates.assign(key=[keys[entry] for entry in zip(*(estimates[n] for n in ENTRY), strict=True)])


def overview(entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    """Return the table of the main scores, and its numbers."""
    estimates = estimate_entries(entries, shown_in("overview"))
    f1 = {row["key"]: row for row in estimates[estimates["measure"] == F1.key].to_dict("records")}
    numbers = _numbers(entries, estimates)
    numbers = numbers.join(pd.DataFrame(_f1_figures(entry, f1.get(entry.key, {})) for entry in entries))
    numbers["errors"] = numbers.pop("failed")
    columns, notes = _measure_columns(estimates)
    if f1:
        of_f1: dict[str, Cell] = {F1.header: columns.pop(F1.header)}
        if (numbers["subjects"] < numbers["records"]).any():
            of_f1[_BY_SUBJECT] = "{f1_by_subject:.2f}"
        if (numbers["subjects"] > 1).any():
            header = spread_header(estimates[estimates["measure"] == F1.key])
            of_f1[header] = lambda row: spread_text(f1.get(row["key"], {"each": None}))
            note = f"In the columns “by subject” and “{header}”, each subject's records are averaged first."
            notes += [ColumnNote(note, _BY_SUBJECT, header)] * (_BY_SUBJECT in of_f1)
        columns = {**of_f1, **_QUARTILES, **columns}
        notes += _QUARTILE_NOTES
    else:
        notes = [_UNLABELLED_NOTE]
    if not f1 or numbers["fetal_detected"].notna().any():
        columns |= _VERDICTS
        notes.append(_VERDICT_NOTE)
    sheet = Sheet.from_frame(
        f"Fetal beat detection on {describe_run(entries)}." + " Means over records." * bool(f1),
        _named(numbers, entries).assign(f1_iqr=numbers["f1_q3"] - numbers["f1_q1"]),
        {"": "{heading}", **columns, "Errors": "{errors}"},
        [*notes, _errors_note(entries), _BOLD_NOTE, *mark_notes(entries)],
    )
    return sheet, numbers


def _errors_note(entries: Sequence[Entry]) -> str:
    of_scorers = sum(int((has_error(entry.rows) & ~has_failed(entry.rows)).sum()) for entry in entries)
    note = "Errors counts the failed cases, which score 0. A case is one record with one set of leads."
    if of_scorers:
        note += f" It includes {counted(of_scorers, 'case')} in which only a scorer failed. There F1 stands."
    return ColumnNote(note, "Errors")


def brief_overview(entries: Sequence[Entry]) -> Sheet:
    """Return the overview's main columns, for a terminal."""
    sheet, _ = overview(entries)
    main = [name for name in (F1.header, "Median", MAE.header, "Errors") if name in sheet.header]
    return sheet.with_columns(main) if F1.header in main else sheet


def event_sheet(entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    """Return the table of rare beats and heart rates, and its numbers."""
    entries = [entry for entry in entries if not entry.oracle]
    stored = [one for one in MEASURES.values() if "events" in one.tables or one.plain_average == "pooled"]
    estimates = estimate_entries(entries, stored)
    counts = pd.DataFrame(entry.rows[list(SUMMED_COUNTS)].astype(float).sum() for entry in entries)
    numbers = _numbers(entries, estimates).join(counts)
    for measure in (RMSSD_ERROR, STV_ERROR):  # These were released under the names of the signed errors.
        numbers[measure.key.removeprefix("abs_")] = numbers.get(measure.stored_as("median"), math.nan)
    shown = [measure.key for measure in shown_in("events") if measure is not KEPT]  # Its counts are shown.
    columns, notes = _measure_columns(estimates[estimates["measure"].isin(shown)])
    sheet = Sheet.from_frame(
        f"Rare beats and heart rate on {describe_run(entries)}. Means over records, unless stated.",
        _named(numbers, entries),
        {"": "{heading}", F1.header: columns.pop(F1.header), **_EVENTS, **columns},
        [
            *(format_notes(entries[0].rows) or [_EVENT_NOTE]),
            ColumnNote(KEPT.definition, *_EVENTS),
            *notes,
            _BOLD_NOTE,
            *mark_notes(entries),
        ],
    )
    return sheet, numbers


def _numbers(entries: Sequence[Entry], estimates: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each entry, with its counts of cases and each measure's figure by its stored name."""
    rows: dict[str, dict[str, Any]] = {
        entry.key: {
            **entry.identity,
            "cases": len(entry.rows),
            "failed": int(has_error(entry.rows).sum()),
            "fetal_detected": entry.rows["fetal_detected"].eq(True).sum()
            if has_verdict(entry.rows)
            else None,
            **dict.fromkeys((F1.key, MAE.key), math.nan),
        }
        for entry in entries
    }
    for row in estimates.to_dict("records"):
        measure = MEASURES[row["measure"]]
        rows[row["key"]][measure.stored_as(measure.shown_average)] = row[measure.shown_average]
    return pd.DataFrame(list(rows.values()))


def _f1_figures(entry: Entry, f1: Mapping[Any, Any]) -> dict[str, Any]:
    """Return the entry's F1 by subject, from its row of `estimate`, and the quartiles of its records."""
    records = entry.records["f1"]
    figures = {"records": len(records), "subjects": f1.get("subjects", 0)}
    figures |= {f"f1_{name}": f1.get(name, math.nan) for name in ("by_subject", "low", "high")}
    shares = {"f1_median": 0.5, "f1_q1": 0.25, "f1_q3": 0.75}
    return figures | {name: records.quantile(share) for name, share in shares.items()}


def _measure_columns(estimates: pd.DataFrame) -> tuple[dict[str, Cell], list[str]]:
    """Return a column for each measure that has a value, and the notes that define them."""
    columns: dict[str, Cell] = {}
    notes: list[str] = []
    for key, rows in estimates.groupby("measure", sort=False):
        measure = MEASURES[str(key)]
        header = _header(measure, measure.shown_average, any(rows["subjects"] < rows["records"]))
        columns[header] = _cells(measure, rows)
        notes.append(ColumnNote(measure.definition, header))
    return columns, notes


def _header(measure: Measure, average: Average, subjects_differ: bool) -> str:
    """A figure that is not a mean over records, as the caption has it, says what it is."""
    words = {"pooled": ", pooled", "median": ", median", "by_subject": " by subject" * int(subjects_differ)}
    return measure.name + words.get(average, "") + measure.header.removeprefix(measure.name)


def _cells(measure: Measure, estimates: pd.DataFrame) -> Cell:
    """Return the maker of one measure's cells. The best at each window, without an oracle, is bold."""
    values = estimates.set_index("key")[measure.shown_average]
    merits = measure.merit(values.round(9)).where(~estimates["oracle"].to_numpy(bool))
    rivals = merits.groupby(estimates["window_ms"].to_numpy())
    is_best = (merits == rivals.transform("max")) & (rivals.transform("count") > 1) & measure.is_ranked
    cells = {key: (Bold if is_best[key] else str)(number(values[key], measure.form)) for key in values.index}
    return lambda row: cells.get(row["key"], "–")


def _named(numbers: pd.DataFrame, entries: Sequence[Entry]) -> pd.DataFrame:
    return numbers.assign(heading=[one.heading for one in entries], key=[one.key for one in entries])
