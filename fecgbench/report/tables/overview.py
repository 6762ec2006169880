"""One line for each method: its scores over all channel sets, and how often it failed."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT, subject_interval
from fecgbench.report.tables.entries import Entry, interval, mark_notes, number, setting
from fecgbench.report.tables.sheet import Sheet

_NOTE = (
    "Scores are averaged within each record first. The interval for mean F1 resamples subjects. "
    "Bias is positive when detections are late. A case is one record with one channel set: "
    "Fetus counts those where the method reports one, and Errors those that failed, which score 0."
)
_UNLABELLED_NOTE = "These records have no reference beats, so nothing is scored."


def overview(entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    figures = [_figures(entry) for entry in entries]
    labelled = any(entry.rows["f1"].notna().any() for entry in entries)
    cells = [_score_cells(values) * labelled + _count_cells(values) for values in figures]
    sheet = Sheet(
        title=f"Overview of {setting(entries)}.",
        header=["", *(name for name, _ in cells[0])],
        rows=[[entry.heading, *(text for _, text in row)] for entry, row in zip(entries, cells, strict=True)],
        notes=[_NOTE if labelled else _UNLABELLED_NOTE, *mark_notes(entries)],
    )
    return sheet, pd.DataFrame(figures)


def _figures(entry: Entry) -> dict[str, Any]:
    f1, verdicts = entry.records["f1"], entry.rows["fetal_detected"].dropna()
    low, high = subject_interval(f1, f1.index.get_level_values("subject"))
    return {
        **entry.identity,
        "records": len(f1),
        **{str(name): mean for name, mean in entry.records.mean().items()},
        "f1_low": low,
        "f1_high": high,
        "f1_median": f1.quantile(0.5),
        "f1_q1": f1.quantile(0.25),
        "f1_q3": f1.quantile(0.75),
        "cases": len(entry.rows),
        "fetal_detected": int(verdicts.astype(bool).sum()) if len(verdicts) else None,
        "errors": int((entry.rows["error"].fillna("") != "").sum()),
    }


def _score_cells(values: dict[str, Any]) -> list[tuple[str, str]]:
    return [
        ("F1 (%)", number(values["f1"])),
        (f"{CONFIDENCE_PERCENT}% interval", interval(values["f1_low"], values["f1_high"])),
        ("Median", number(values["f1_median"])),
        ("IQR", number(values["f1_q3"] - values["f1_q1"])),
        ("Se (%)", number(values["sensitivity"])),
        ("PPV (%)", number(values["ppv"])),
        ("MAE (ms)", number(values["mae_ms"])),
        ("Bias (ms)", number(values["bias_ms"], "+.2f")),
    ]


def _count_cells(values: dict[str, Any]) -> list[tuple[str, str]]:
    found = "–" if values["fetal_detected"] is None else f"{values['fetal_detected']}/{values['cases']}"
    return [("Fetus", found), ("Errors", str(values["errors"]))]
