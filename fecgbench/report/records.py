"""The table that papers give for a detector: the counts and scores of each record, and their totals."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import ACCURACY, F1, PPV, SENSITIVITY
from fecgbench.report.entries import Entry, describe_run, folder_name, has_failed, mark_notes
from fecgbench.report.estimates import case_values, estimate
from fecgbench.report.sheet import Cell, ColumnNote, Sheet, write_sheet

FOLDER = "records"
_MEASURES = (SENSITIVITY, PPV, F1, ACCURACY)
_COUNTS = {"Beats": "beats", "TP": "tp", "FP": "fp", "FN": "fn"}
_TOTALS = {"pooled": "Pooled", "by_record": "Mean"}
_LONGEST_FILE_NAME = 80
_NOTES = (
    ColumnNote(
        "Beats are the reference beats that were scored. TP are those found, FN those missed, and FP the "
        "false detections.",
        *_COUNTS,
    ),
    *(ColumnNote(measure.definition, measure.header) for measure in _MEASURES),
    "The pooled scores come from the summed counts. In the mean, each record counts once.",
)


def write_records(entries: Sequence[Entry], folder: Path) -> None:
    """Write records/METHOD.* for each method, leaving out the oracles.

    Args:
        entries: the methods of one dataset, protocol and number of leads.
        folder: where the folder `records` goes.
    """
    taken: set[str] = set()
    for entry in entries:
        if not entry.oracle and entry.rows["f1"].notna().any():
            write_sheet(*record_sheet(entry), folder / FOLDER / _file_name(entry.key, taken))


def record_sheet(entry: Entry) -> tuple[Sheet, pd.DataFrame]:
    """Return a method's table, with a row for each record and set of leads, and its numbers."""
    rows = entry.rows[entry.rows["f1"].notna()]
    cases = rows[["record", "channels", "tp", "fp", "fn"]].assign(
        beats=rows["tp"] + rows["fn"],
        **{measure.key: case_values(rows, measure) for measure in _MEASURES},
        average="",
    )
    scores = estimate(rows, _MEASURES).set_index("measure")
    totals = [
        {"record": label, "channels": "", "average": average, **scores[average].to_dict()}
        for average, label in _TOTALS.items()
    ]
    totals[0] |= cases[list(_COUNTS.values())].sum().to_dict()
    numbers = pd.concat([cases, pd.DataFrame(totals)], ignore_index=True)

    stubs = {"Record": "{record}"} | ({"Leads": "{channels}"} if rows["channels"].nunique() > 1 else {})
    columns: dict[str, Cell] = {
        **stubs,
        **{header: f"{{{name}:.0f}}" for header, name in _COUNTS.items()},
        **{measure.header: f"{{{measure.key}:{measure.form}}}" for measure in _MEASURES},
    }
    notes = list(_NOTES)
    if "Leads" in stubs:
        notes.append("A record's beats enter the pooled counts once for each set of leads.")
    if failed := ", ".join(rows.loc[has_failed(rows), "record"].unique()):
        notes.append(f"The method failed on {failed}. In a failed case, every beat counts as missed.")
    sheet = Sheet.from_frame(
        f"Fetal beat detection by {entry.heading} in each record of {describe_run([entry])}.",
        numbers.assign(is_total=numbers["average"] != ""),
        columns,
        [*notes, *mark_notes([entry])],
        stubs=len(stubs),
        rule_by="is_total",
    )
    return sheet, entry.labelled(numbers)


def _file_name(key: str, taken: set[str]) -> str:
    """Return a name that no other method's files have, even where upper and lower case are the same."""
    name = stem = folder_name(key)[:_LONGEST_FILE_NAME].strip("._") or "method"
    count = 1
    while taken & {name.lower(), f"{name}_tabular".lower()}:
        count += 1
        name = f"{stem}_{count}"
    taken |= {name.lower(), f"{name}_tabular".lower()}
    return name
