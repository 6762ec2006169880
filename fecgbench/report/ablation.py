"""The `ablation` experiments: what a method loses when one of its switches is turned off."""

from pathlib import Path

import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT
from fecgbench.errors import InputError
from fecgbench.report import events
from fecgbench.report.entries import blind_cases, by_subject, entries_of, mark_notes, method_label, setting
from fecgbench.report.paired import TEST_NOTE, holm_in_family, p_cell, paired_test
from fecgbench.report.plots import draw_dots
from fecgbench.report.sheet import Cell, Sheet, write_sheet

_COLUMNS: dict[str, Cell] = {
    "": "{heading}",
    "F1 (%)": "{f1:.2f}",
    "Difference": "{difference:+.2f}",
    f"{CONFIDENCE_PERCENT}% interval": "{low:.2f} to {high:.2f}",
    "Holm's p": lambda row: p_cell(row["p_holm"]),
    "Kept (%)": "{kept_percent:.0f}",
    "Invented": "{invented_per_1000:.1f}",
}
_NOTE = (
    "Holm's p corrects for the number of switches. Kept are early beats and pauses, and invented beats are "
    "per 1000 true ones."
)


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Test each method against the first. A label such as `rounds=0` is the first with that switch."""
    whole, *others = entries = entries_of(blind_cases(table))
    switches = [entry.method for entry in others if "=" in entry.method]
    if not switches:
        raise InputError("The ablation needs a method, and then variants of it with labels such as rounds=0.")
    tests = pd.DataFrame(paired_test(entry, whole, "f1") for entry in others)
    tests["p_holm"] = holm_in_family(tests, switches)
    figures = pd.DataFrame(
        {"method": entry.method, "heading": entry.heading, "f1": by_subject(entry.records["f1"]).mean}
        | {name: events.pooled(entry.rows)[name] for name in ("kept_percent", "invented_per_1000")}
        for entry in entries
    ).merge(tests[["method", "difference", "low", "high", "p", "p_holm"]], "left", "method")

    name, marks = method_label(whole.method), [*events.failure_notes(table), *mark_notes(entries)]
    title = f"{name} with one switch changed, on {setting(entries)}."
    sheet = Sheet.from_frame(title, figures, _COLUMNS, [f"{TEST_NOTE} {_NOTE}", *marks])
    write_sheet(sheet, figures.drop(columns="heading"), folder / "ablation")
    changes = figures[figures["method"].isin(switches)].rename(columns={"difference": "mean"})
    draw_dots(
        {"": changes},
        f"What does {name} lose without each of its parts?",
        "Change in F1, points",
        " ".join([title, *marks]),
        folder / "ablation",
        zero_line=True,
    )
    return {f"f1/{row['method']}": round(row["f1"], 2) for row in figures.to_dict("records")}
