"""One line for each method: its scores over all channel sets, and how often it failed."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT, PERCENT
from fecgbench.report.tables.entries import Entry, by_subject, has_verdict, mark_notes, setting
from fecgbench.report.tables.sheet import Sheet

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
