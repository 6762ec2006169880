"""The tables of any run that scores waveforms: against the true fetal ECG, or against a scalp lead."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import (
    CORRELATION,
    SCALP_NARROW,
    SCALP_NULL_NARROW,
    SCALP_NULL_WIDE,
    SCALP_WIDE,
    SER,
    Measure,
)
from fecgbench.analysis.waveform_scores import MAX_LAG_MS, SCALP_BANDS_HZ, SCALP_SEGMENT_S
from fecgbench.report.entries import ORACLE_MARK, Entry, describe_run, mark_notes, primary_entries
from fecgbench.report.estimates import as_metrics, estimate, spread_header, spread_text
from fecgbench.report.sheet import ColumnNote, Sheet, filled, write_sheet

_TRUTH = (CORRELATION, SER)
_SCALP, _NULL = (SCALP_WIDE, SCALP_NARROW), (SCALP_NULL_WIDE, SCALP_NULL_NARROW)
_BANDS = [f"{low:g} to {high:g} Hz{ORACLE_MARK}" for low, high in SCALP_BANDS_HZ.values()]
_STORED = ["method", "window_ms", "measure", "subjects", "by_subject", "low", "high", "by_record", "median"]
_TRUTH_NOTE = (
    "The truth is the fetal part of the method's own combination of leads, and both are high-passed at 1 Hz. "
    "Scores are means over subjects. A failed case counts as silence, and a dash means no waveform."
)
_SCALP_NOTES = (
    f"Each value is Pearson's r in the stated band, averaged over {SCALP_SEGMENT_S} s segments and then over "
    "subjects. The scalp is another lead than the abdomen, so even a perfect method would not reach 1.",
    "The null knows nothing of this fetus's waveform: it is the average scalp beat of other fetuses, pasted "
    "at the beats that the method found. Only what a method scores above its null is evidence of a waveform.",
    f"{ORACLE_MARK} Oracle: for each record, the sign and a lag of up to {MAX_LAG_MS:g} ms were chosen with "
    "the scalp lead, which no method sees.",
)


def write_fidelity(entries: Sequence[Entry], folder: Path) -> dict[str, float]:
    """Write waveform.* if the true wave is known, and scalp.* if there is a scalp lead. Return the means.

    Args:
        entries: the methods of one dataset, protocol and number of leads.
        folder: where to write.
    """
    metrics: dict[str, float] = {}
    for name, (sheet, estimates) in _tables(entries).items():
        write_sheet(sheet, estimates[_STORED], folder / name)
        metrics |= as_metrics(estimates)
    return metrics


def fidelity_sheets(entries: Sequence[Entry]) -> list[Sheet]:
    """Return the tables that `write_fidelity` writes, for the terminal."""
    return [sheet for sheet, _ in _tables(entries).values()]


def _tables(entries: Sequence[Entry]) -> dict[str, tuple[Sheet, pd.DataFrame]]:
    entries = primary_entries(entries)
    tables = {}
    for name, measures, sheet_of in (
        ("waveform", _TRUTH, _truth_sheet),
        ("scalp", _SCALP + _NULL, _scalp_sheet),
    ):
        if any(measure.key in entries[0].rows for measure in measures):
            estimates = estimate(pd.concat(entry.rows for entry in entries), measures)
            if len(estimates):
                tables[name] = sheet_of(entries, estimates), estimates
    return tables


def _truth_sheet(entries: Sequence[Entry], estimates: pd.DataFrame) -> Sheet:
    rows = [[entry.heading, *_cells(estimates, entry, _TRUTH, with_spread=True)] for entry in entries]
    header = [text for measure in _TRUTH for text in (measure.header, spread_header(estimates))]
    definitions = [ColumnNote(measure.definition, measure.header) for measure in _TRUTH]
    return Sheet(
        f"The estimated fetal ECG against the true one, on {describe_run(entries)}.",
        ["Method", *header],
        rows,
        [*definitions, _TRUTH_NOTE, *mark_notes(entries)],
        span=2,
    )


def _scalp_sheet(entries: Sequence[Entry], estimates: pd.DataFrame) -> Sheet:
    rows: list[list[str]] = []
    for entry in entries:
        rows += [[]] * bool(rows)
        rows.append([entry.heading, "Its own", *_cells(estimates, entry, _SCALP)])
        rows.append([entry.heading, "Null", *_cells(estimates, entry, _NULL)])
    return Sheet(
        f"Correlation of the running fetal ECG with the scalp lead, on {describe_run(entries)}.",
        ["Method", "Waveform", *_BANDS],
        rows,
        [*_SCALP_NOTES, *mark_notes(entries)],
        stubs=2,
    )


def _cells(
    estimates: pd.DataFrame, entry: Entry, measures: Sequence[Measure], with_spread: bool = False
) -> list[str]:
    own = {row["measure"]: row for row in estimates[estimates["method"] == entry.method].to_dict("records")}
    cells = []
    for measure in measures:
        row = own.get(measure.key, {"by_subject": None, "each": None})
        cells.append(filled(f"{{by_subject:{measure.form}}}", row))
        if with_spread:
            cells.append(spread_text(row, measure.form))
    return cells
