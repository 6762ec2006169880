"""The reliability plot, beside F1 against the share of beats kept."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from fecgbench.report.plots.style import PAGE_WIDTH_IN, add_note, method_colours, save_png_and_pdf, styled
from fecgbench.report.tables.entries import Entry, mark_notes, setting

MIN_BIN_BEATS = 30  # The share of fewer beats is mostly chance.
_NOTE = (
    f"Left: on the diagonal, confidence is the chance of being right; bins under {MIN_BIN_BEATS} beats are "
    "not drawn. Right: the least confident beats are dropped first. Solid lines score the time that is kept; "
    "dotted lines still count every reference beat."
)


@styled()
def draw_reliability(
    entries: Sequence[Entry], bins: Sequence[pd.DataFrame], curves: Sequence[pd.DataFrame], stem: Path
) -> None:
    figure = Figure(figsize=(PAGE_WIDTH_IN, 4.2))
    panels = figure.subplot_mosaic([["right", "kept"], ["counts", "kept"]], height_ratios=[3, 1])
    right, counts, kept = panels["right"], panels["counts"], panels["kept"]
    colours = method_colours(dict.fromkeys(entry.method for entry in entries))
    right.plot([0, 1], [0, 1], "--", color="grey", linewidth=0.8)
    lines = []
    for entry, own, curve in zip(entries, bins, curves, strict=True):
        colour, full = colours[entry.method], own[own["beats"] >= MIN_BIN_BEATS]
        # An empty line that is not clipped would make the layout collapse.
        lines += right.plot(
            full["confidence"], full["right"], "o-", color=colour, markersize=3.5, clip_on=full.empty
        )
        counts.plot(own["confidence"], own["beats"], ".-", color=colour, linewidth=0.8, clip_on=own.empty)
        kept.plot(curve["kept_percent"], curve["f1"], color=colour)
        kept.plot(curve["kept_percent"], curve["f1_of_all"], ":", color=colour)

    right.set(xlim=(0, 1), ylim=(0, 1), ylabel="Share of beats that are right")
    right.tick_params(labelbottom=False)
    counts.set(xlim=(0, 1), xlabel="Confidence", ylabel="Beats")
    counts.set_yscale("symlog")
    counts.yaxis.set_major_formatter("{x:,.0f}")
    top = max(10**4, counts.get_ylim()[1])
    counts.set(ylim=(0, top), yticks=[tick for tick in (1, 100, 10**4, 10**6) if tick <= top])
    kept.set(xlabel="Beats kept (%)", ylabel="F1 (%)", xmargin=0)
    kept.invert_xaxis()
    for axes in panels.values():
        axes.grid()
    right.legend(lines, [entry.heading for entry in entries], loc="best")
    figure.suptitle(f"Confidence on {setting(entries)}", fontsize="medium")
    add_note(figure, " ".join([_NOTE, *mark_notes(entries)]))
    save_png_and_pdf(figure, stem)
