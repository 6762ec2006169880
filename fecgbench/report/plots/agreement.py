"""Bland-Altman plots of intervals against the truth."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from fecgbench.report.plots.style import FETAL_COLOUR, INPUT_COLOUR, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure

INTERVALS = {"pr_ms": ("PR", 15), "qrs_ms": ("QRS", 10), "qt_ms": ("QT", 25)}
"""Each one's label, and the difference in ms that counts as agreement."""
LIMIT_SDS = 1.96


@styled()
def draw_agreement(rows: Mapping[str, pd.DataFrame], note: str, stem: Path) -> None:
    """Draw a row of panels for each table, which has columns such as `pr_ms` and `pr_ms_true`."""
    figure = page_figure(
        1.2 + 1.35 * len(rows),
        f"Bland-Altman plots. The solid line is the mean difference, and the dashes are {LIMIT_SDS} standard "
        f"deviations to either side. The grey band counts as agreement. {note}",
        "How far do the measured intervals lie from the true ones?",
    )
    panels = figure.subplots(len(rows), len(INTERVALS), sharex="col", sharey="col", squeeze=False)
    for row, (label, table) in zip(panels, rows.items(), strict=True):
        for axes, (name, (interval, tolerance)) in zip(row, INTERVALS.items(), strict=True):
            difference = (table[name] - table[f"{name}_true"]).dropna()
            middle = table.loc[difference.index, name] - difference / 2
            axes.axhspan(-tolerance, tolerance, color=INPUT_COLOUR, alpha=0.12, linewidth=0)
            axes.plot(middle, difference, "o", color=FETAL_COLOUR, markersize=2.5, alpha=0.7)
            if len(difference) > 1:
                for sds, style in ((0, "-"), (-LIMIT_SDS, "--"), (LIMIT_SDS, "--")):
                    level = difference.mean() + sds * difference.std()
                    axes.axhline(level, color=INPUT_COLOUR, linestyle=style, linewidth=0.6)
            axes.set_title(f"{label}: {interval}, {len(difference)} of {len(table)}")
        row[0].set_ylabel("Less the truth, ms")
    for axes in panels[-1]:
        axes.set_xlabel("Mean of the two, ms")
    save_png_and_pdf(figure, stem)
