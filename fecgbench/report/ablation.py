"""The `ablation` experiments: what a method loses when one of its switches is turned off."""

from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import F1, INVENTED, KEPT
from fecgbench.errors import InputError
from fecgbench.report.by_method import dot_panel, named_rows, stored_figures, value_cell
from fecgbench.report.entries import describe_run, entries_of, mark_notes, method_label, primary_rows
from fecgbench.report.estimates import ENTRY, as_metrics, compare, estimate
from fecgbench.report.events import failure_notes
from fecgbench.report.paired import TEST_NOTE, test_columns
from fecgbench.report.plots import draw_dots
from fecgbench.report.sheet import Sheet, write_sheet

_MEASURES = (F1, KEPT, INVENTED)
_NOTE = "Scores are means over subjects. The p-values are corrected for the number of switches."


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Test each method against the first. A label such as `rounds=0` is the first with that switch."""
    rows = primary_rows(table)
    whole, *others = entries = entries_of(rows)
    switches = [entry for entry in others if "=" in entry.method]
    if not switches:
        raise InputError("The ablation needs a method, and then variants of it with labels such as rounds=0.")
    estimates = estimate(rows, _MEASURES)
    tests = compare(rows, F1, whole.method, [entry.method for entry in switches])

    name, marks = method_label(whole.method), [*failure_notes(table), *mark_notes(entries)]
    run = describe_run(entries)
    title = f"{name} with one switch changed, on {run}."
    f1 = ("F1 by subject (%)", value_cell(estimates, F1))
    events = [(measure.header, value_cell(estimates, measure)) for measure in (KEPT, INVENTED)]
    sheet = Sheet.from_frame(
        title,
        named_rows(entries).merge(tests, "left", "method"),
        [("Method", "{heading}"), f1, *test_columns(tests, F1.form).items(), *events],
        [f"{_NOTE} {TEST_NOTE}", f"{KEPT.definition} {INVENTED.definition}", *marks],
    )
    numbers = stored_figures(rows, _MEASURES).merge(tests.drop(columns="each"), "left", list(ENTRY))
    write_sheet(sheet, numbers, folder / "ablation")
    draw_dots(
        {"": dot_panel(switches, tests, "difference")},
        f"What does {name} lose without each of its parts?",
        "Change in F1 (points)",
        " ".join([f"They are from {run}.", *marks]),
        folder / "ablation",
        zero_line=True,
    )
    return as_metrics(estimates[estimates["measure"] == F1.key], averages=("by_record", "by_subject"))
