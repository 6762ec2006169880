"""The `fetal_size` experiment: how small a fetus each method follows in real noise, down to none."""

from pathlib import Path

import pandas as pd

from fecgbench.analysis.statistics import PERCENT
from fecgbench.report import events
from fecgbench.report.entries import mark_notes, setting
from fecgbench.report.plots import draw_dots, means_of
from fecgbench.report.sheet import Sheet, write_sheet
from fecgbench.report.style import ratio_label

_SIZE_NOTE = "Size 1 is that of the fetus that each record had."
_FALSE_NOTE = (
    "At size 0 there is no fetus, so any that is reported is false. A dash is a method with no verdict of "
    "its own: it returns beats whatever the leads hold."
)


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write F1 at each size, and the false fetuses at size 0. Return each method's mean F1."""
    entries = events.contenders(table)
    by_size = events.pooled_by(entries, "size").sort_values("size", kind="stable")
    f1 = {
        ratio_label(size): means_of(entries, "f1", {"size": size}, PERCENT)
        for size in by_size["size"].unique()
        if size > 0
    }
    shown = pd.DataFrame({f"F1 at {size} (%)": means["mean"] for size, means in f1.items()})
    mean_f1 = shown.mean(axis=1)
    if len(empty := by_size[by_size["size"] == 0]):
        shown["False fetuses (%)"] = (100 * empty["fetal_detected"] / empty["cases"]).to_numpy()
    columns = {"": "{heading}"} | {name: f"{{{name}:.1f}}" for name in shown.columns}
    title, marks = (
        f"A simulated fetus on {setting(entries)}.",
        [*events.format_notes(table), *events.failure_notes(table), *mark_notes(entries)],
    )
    shown["heading"] = [entry.heading for entry in entries]
    sheet = Sheet.from_frame(title, shown, columns, [f"{_SIZE_NOTE} {_FALSE_NOTE}", *marks])
    write_sheet(sheet, by_size, folder / "fetal_size")
    panels = {f"Size {size}": means for size, means in f1.items()}
    note = " ".join([title, _SIZE_NOTE, *marks])
    draw_dots(panels, "How small a fetus can a method follow?", "F1, %", note, folder / "fetal_size")
    return {f"f1/{entry.key}": round(mean, 2) for entry, mean in zip(entries, mean_f1, strict=True)}
