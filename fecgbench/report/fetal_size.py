"""The `fetal_size` experiment: how small a fetus each method follows in real noise, down to none."""

from pathlib import Path

import pandas as pd

from fecgbench.report.plots.score_maps import ScoreMap, draw_score_maps
from fecgbench.report.plots.waveforms import ratio_label
from fecgbench.report.tables import events
from fecgbench.report.tables.entries import mark_notes, number, setting
from fecgbench.report.tables.sheet import Sheet, write_sheet

_SIZE_NOTE = (
    "Size 1 is that of the fetus that each record had. At size 0 there is none, so any fetus "
    "reported is false. Waveform is the median signal-to-error ratio; a dash is a method without one."
)


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    entries = events.contenders(table)
    figures = events.pooled_by(entries, "size").sort_values("size", kind="stable")
    figures["reported_percent"] = 100 * figures["fetal_detected"] / figures["cases"]
    f1, reported, ser_db = (
        events.spread_out(figures, entries, "size", score).rename(columns=ratio_label)
        for score in ("f1", "reported_percent", "ser_db")
    )
    sizes = [size for size in reported if size != "0"]
    false = reported.drop(columns=sizes)
    columns = {f"F1 at {size} (%)": f1[size] for size in sizes}
    if "0" in false:
        columns["False fetuses (%)"] = false["0"]
    rows = [
        [entry.heading, *(number(column.iloc[row], ".1f") for column in columns.values())]
        for row, entry in enumerate(entries)
    ]
    title = f"Fetal size on {setting(entries)}."
    notes = [_SIZE_NOTE, *events.failure_notes(table), *mark_notes(entries)]
    write_sheet(Sheet(title, ["", *columns], rows, notes), figures, folder / "fetal_size")
    maps = [
        ScoreMap("F1, %", f1[sizes], 0, 100),
        ScoreMap("Fetus reported, %", reported[sizes], 0, 100),
        ScoreMap("False, %", false, 50, 0),
        ScoreMap("Waveform, dB", ser_db[sizes], -5, 20),
    ]
    draw_score_maps(maps, "Size", " ".join([title, *notes]), folder / "fetal_size")
    with_fetus = f1[sizes].mean(axis=1)
    return {f"f1/{entry.key}": round(mean, 2) for entry, mean in zip(entries, with_fetus, strict=True)}
