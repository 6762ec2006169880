"""The `fetal_size` experiment: how small a fetus each method follows in real noise, down to none."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import F1, FETUS_REPORTED, shown_in
from fecgbench.report.by_method import (
    dot_panel,
    named_rows,
    ranked_entries,
    require_grid,
    stored_figures,
    value_cell,
)
from fecgbench.report.entries import describe_run, mark_notes, primary_rows
from fecgbench.report.estimates import as_metrics, estimate
from fecgbench.report.events import failure_notes, format_notes
from fecgbench.report.plots import draw_dots
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.style import ratio_label

_SIZE_NOTE = "The size is the simulated fetus's amplitude over that of the fetus in the original record."
_FALSE_NOTE = (
    "Scores are means over subjects. At size 0 there is no fetus, so any that is reported is false. A dash "
    "is a method with no verdict of its own: it returns beats whatever the leads hold."
)


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write F1 at each size and the false fetuses at size 0, and return them with the mean F1."""
    require_grid(table, "size")
    rows = primary_rows(table).sort_values("size", kind="stable")
    with_fetus = rows[rows["size"] > 0]
    overall = estimate(with_fetus, F1)
    entries = ranked_entries(table, overall)
    f1 = estimate(with_fetus, F1, "size")
    false_fetuses = estimate(rows, FETUS_REPORTED, "size").query("size == 0")
    by_size = {ratio_label(size): f1[f1["size"] == size] for size in f1["size"].unique()}

    columns: dict[str, Cell] = {"Method": "{heading}"}
    columns |= {
        f"F1 at size {size} (%)": value_cell(one, replace(F1, form=".1f")) for size, one in by_size.items()
    }
    if (rows["size"] == 0).any():
        columns["False fetuses (%)"] = value_cell(false_fetuses, replace(FETUS_REPORTED, form=".1f"))
    run = describe_run(entries)
    title = f"F1 at each size of the fetal ECG, on {run}."
    marks = [*format_notes(table), *failure_notes(table), *mark_notes(entries)]
    sheet = Sheet.from_frame(title, named_rows(entries), columns, [f"{_SIZE_NOTE} {_FALSE_NOTE}", *marks])
    write_sheet(
        sheet, stored_figures(rows, [*shown_in("events"), FETUS_REPORTED], ["size"]), folder / "fetal_size"
    )
    draw_dots(
        {f"Size {size}": dot_panel(entries, one) for size, one in by_size.items()},
        "How small a fetus can a method follow?",
        F1.header,
        " ".join([f"They are from {run}.", _SIZE_NOTE, *marks]),
        folder / "fetal_size",
    )
    name = "size={size:g}/{figure}/{method}"
    return (
        as_metrics(overall, averages=["by_record"]) | as_metrics(f1, name) | as_metrics(false_fetuses, name)
    )
