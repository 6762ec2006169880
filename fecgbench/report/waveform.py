"""The `waveform` experiment: each method's fetal ECG against the true one, also under the mother's QRS."""

from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import CORRELATION, OVERLAPPED_FOUND, SER, SER_CLEAR, SER_OVERLAPPED, Measure
from fecgbench.analysis.scores import OVERLAP_MS
from fecgbench.analysis.statistics import PERCENT
from fecgbench.errors import InputError
from fecgbench.report.by_method import (
    dot_panel,
    named_rows,
    ranked_entries,
    spread_column,
    stored_figures,
    value_cell,
)
from fecgbench.report.entries import describe_run, mark_notes, primary_rows
from fecgbench.report.estimates import as_metrics, estimate
from fecgbench.report.events import failure_notes
from fecgbench.report.plots import draw_dots
from fecgbench.report.sheet import Cell, Sheet, write_sheet

CLEAR_FOUND = Measure(
    "clear_percent",
    "Se clear of maternal QRS",
    "Se clear of maternal QRS is the share found of the beats that are not overlapped.",
    "%",
    ".1f",
    limits=PERCENT,
    formula=lambda row: (
        100 * (row["tp"] - row["overlapped_found"]) / (row["tp"] + row["fn"] - row["overlapped_beats"])
    ),
    is_ranked=False,
)
OVERLAP_LOSS = Measure(
    "overlap_loss_db",
    "Loss",
    "The loss is how much lower the SER of the fetal QRS is in overlapped beats than in clear ones.",
    "dB",
    ".1f",
    "lower",
    formula=lambda row: row[SER_CLEAR.key] - row[SER_OVERLAPPED.key],
    on_failure=SER_CLEAR.on_failure - SER_OVERLAPPED.on_failure,
    needs="waveform",
    is_ranked=False,
)
_OVERLAP = {
    "Found, clear (%)": CLEAR_FOUND,
    "Found, overlapped (%)": OVERLAPPED_FOUND,
    "SER, clear (dB)": SER_CLEAR,
    "SER, overlapped (dB)": SER_OVERLAPPED,
    OVERLAP_LOSS.header: OVERLAP_LOSS,
}
_SHAPE_NOTE = (
    "The simulated fetus's beats have one fixed shape, or a shape that changes from beat to beat. A fixed "
    "shape rewards averaging over beats. The variants in brackets do that, and suit sinus rhythm only. "
    "Baselines without such a step would probably gain from one too."
)
_OVERLAP_NOTE = (
    f"A fetal beat is overlapped if it lies within {OVERLAP_MS} ms of one of the mother's, whose times are "
    f"model-labelled. Scores are means over subjects. {OVERLAP_LOSS.definition} A method that pastes an "
    "average beat loses little, without having recovered the hidden beat itself."
)


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the SER at each `shape_change`, and the scores under the mother's QRS at the largest."""
    if not {"shape_change", SER.key} <= set(table):
        raise InputError(
            "The waveform report needs a grid over dataset.shape_change, and a method that gives a waveform."
        )
    rows, changes = primary_rows(table), sorted(set(table["shape_change"]))
    ser = estimate(rows, SER, "shape_change")
    by_change = {change: ser[ser["shape_change"] == change] for change in changes}
    entries = ranked_entries(table, by_change[changes[-1]])
    run, names = describe_run(entries), named_rows(entries)
    rows = rows[rows["method"].isin(names["method"])]
    marks = [*failure_notes(table), *mark_notes(entries)]

    columns: list[tuple[str, Cell]] = [("Method", "{heading}")]
    for change, own in by_change.items():
        mean = (f"{_shape(change)}, mean (dB)", value_cell(own, SER))
        columns += [mean, spread_column(own, SER), ("Median", value_cell(own, SER, "median"))]
    title = f"The signal-to-error ratio of the fetal ECG, on {run}."
    sheet = Sheet.from_frame(title, names, columns, [f"{SER.definition} {_SHAPE_NOTE}", *marks], span=3)
    medians = ser[["shape_change", "method", "median"]].rename(columns={"median": SER.stored_as("median")})
    numbers = stored_figures(rows, [SER, CORRELATION], ["shape_change"]).merge(medians)
    write_sheet(sheet, numbers, folder / "waveform")
    draw_dots(
        {_shape(change): dot_panel(entries, own) for change, own in by_change.items()},
        "How close is a method's fetal ECG to the true one?",
        "SER (dB); higher is better",
        " ".join([f"They are from {run}.", SER.definition, _SHAPE_NOTE, *marks]),
        folder / "waveform",
        zero_line=True,
    )

    changing, measures = rows[rows["shape_change"] == changes[-1]], list(_OVERLAP.values())
    overlap = estimate(changing, measures)
    columns = [
        ("Method", "{heading}"),
        *((header, value_cell(overlap, one)) for header, one in _OVERLAP.items()),
    ]
    title = f"Fetal beats under the mother's QRS complex ({_shape(changes[-1]).lower()}), on {run}."
    sheet = Sheet.from_frame(
        title, names, [*columns, spread_column(overlap, OVERLAP_LOSS)], [_OVERLAP_NOTE, *marks]
    )
    write_sheet(sheet, stored_figures(changing, measures, ["shape_change"]), folder / "overlap")
    return as_metrics(ser, "{figure}/shape_change_{shape_change:g}/{method}")


def _shape(change: float) -> str:
    return {0.0: "Fixed shape", 1.0: "Changing shape"}.get(change, f"Shape change {change:g}")
