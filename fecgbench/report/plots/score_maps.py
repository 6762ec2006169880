"""Every method against every condition, as coloured tables side by side."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fecgbench.report.plots.style import save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure
from fecgbench.report.tables.entries import number


class ScoreMap(NamedTuple):
    """One score as a table, and its colour scale."""

    title: str
    scores: pd.DataFrame
    """A row for each method, and a column for each condition."""
    worst: float
    best: float
    """The ends of the colour scale."""


@styled()
def draw_score_maps(maps: Sequence[ScoreMap], title: str, note: str, stem: Path) -> None:
    """Draw the maps side by side, leaving out any that has no score. All have the same rows."""
    maps = [one for one in maps if one.scores.notna().any(axis=None)]
    figure = page_figure(1.6 + 0.2 * len(maps[0].scores), f"{note} Lighter is better.", title)
    widths = [one.scores.shape[1] for one in maps]
    panels = figure.subplots(1, len(maps), sharey=True, squeeze=False, width_ratios=widths)[0]
    for axes, one in zip(panels, maps, strict=True):
        draw_score_map(axes, one)
    save_png_and_pdf(figure, stem)


def draw_score_map(axes: Axes, score_map: ScoreMap) -> None:
    """Draw one table, with each score on a colour that is the lighter the better it is."""
    title, scores, worst, best = score_map
    values = scores.to_numpy(float)
    merit = (values - worst) / (best - worst)
    axes.imshow(merit, cmap="viridis", vmin=0, vmax=1, aspect="auto")
    for (row, column), value in np.ndenumerate(values):
        colour = "white" if merit[row, column] < 0.6 else "black"
        axes.text(column, row, number(value, ".0f"), ha="center", va="center", color=colour, size=6.5)
    labels = [textwrap.fill(str(label), 11) for label in scores.columns]
    is_crowded = len(labels) > 5 and max(map(len, labels)) > 4
    axes.set_xticks(range(len(labels)), labels, rotation=90 if is_crowded else 0)
    axes.set_yticks(range(len(scores)), scores.index)
    axes.set_title(title)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
