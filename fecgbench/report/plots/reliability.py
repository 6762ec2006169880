"""The reliability plot: how often beats of each confidence are right."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from fecgbench.report.plots.style import INPUT_COLOUR, method_colours, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure
from fecgbench.report.tables.entries import Entry, mark_notes, setting

MIN_BIN_BEATS = 30  # The share of fewer beats is mostly chance.
_NOTE = (
    "On the diagonal, confidence is the chance of being right; below it, a method is too sure. Larger dots "
    f"hold more beats, and bins under {MIN_BIN_BEATS} are not drawn."
)


@styled()
def draw_reliability(entries: Sequence[Entry], bins: Sequence[pd.DataFrame], stem: Path) -> None:
    """Draw a line for each entry, from its table of `report.reliability.calibration`."""
    note = " ".join([f"{setting(entries)}. {_NOTE}", *mark_notes(entries)])
    figure = page_figure(4.2, note, "Is a beat's confidence its chance of being right?")
    axes = figure.subplots()
    colours = method_colours(dict.fromkeys(entry.method for entry in entries))
    axes.plot([0, 1], [0, 1], "--", color=INPUT_COLOUR, linewidth=0.8)
    lines = {}
    for entry, own in zip(entries, bins, strict=True):
        colour, full = colours[entry.method], own[own["beats"] >= MIN_BIN_BEATS]
        axes.scatter(full["confidence"], full["right"], 2 * np.cbrt(full["beats"]), colour, zorder=3)
        if len(full):
            lines[entry.heading] = axes.plot(full["confidence"], full["right"], color=colour)[0]
    axes.set(aspect="equal", xlabel="Confidence", ylabel="Share of beats that are right")
    axes.grid()
    axes.legend(lines.values(), lines.keys(), loc="upper left")
    save_png_and_pdf(figure, stem)
