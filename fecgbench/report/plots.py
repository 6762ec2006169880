"""Figures of scores by method and condition: means with their intervals, and coloured tables."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, FEWEST_FOR_INTERVAL
from fecgbench.methods.registry import STRESSED
from fecgbench.report.entries import base_method, number
from fecgbench.report.style import (
    INPUT_COLOUR,
    characters_across,
    is_narrow,
    method_colour,
    page_figure,
    save_png_and_pdf,
    styled,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@styled()
def draw_dots(
    panels: Mapping[str, pd.DataFrame], title: str, scale: str, note: str, stem: Path, zero_line: bool = False
) -> None:
    """Draw the panels side by side, on one scale.

    Args:
        panels: by title, tables such as `by_method.dot_panel` gives, all with the same rows. A column `each`
            gives the subjects' values, which are drawn where they are too few for an interval.
        title: the question that the figure answers.
        scale: the label of the horizontal axis.
        note: the small print.
        stem: the path of the files, without a suffix.
        zero_line: whether to mark 0.
    """
    headings = [_filled(name, characters_across() / 2) for name in next(iter(panels.values()))["heading"]]
    row_in = 0.07 + 0.12 * max(len(name.splitlines()) for name in headings)
    has_intervals = any(table["low"].notna().any() for table in panels.values())
    spread = f"lines {CONFIDENCE_PERCENT}% intervals" if has_intervals else "small dots single subjects"
    note = f"Dots are means over subjects, and {spread}. {note}"
    down, across = (len(panels), 1) if is_narrow() else (1, len(panels))
    figure = page_figure(1 + down * (0.7 + row_in * len(headings)), note, title)
    all_axes = figure.subplots(down, across, sharex=True, sharey=True, squeeze=False).ravel()
    for axes, (name, table) in zip(all_axes, panels.items(), strict=True):
        # Only the stressed methods have a colour. More would only repeat the labels.
        methods = map(base_method, table["method"])
        colours = [method_colour(method) if method in STRESSED else INPUT_COLOUR for method in methods]
        axes.hlines(range(len(table)), table["low"], table["high"], colours, linewidth=1)
        axes.scatter(table["mean"], range(len(table)), 14, colours, zorder=3)
        for place, each in enumerate(table.get("each", ())):
            if isinstance(each, tuple) and 1 < len(each) < FEWEST_FOR_INTERVAL:
                axes.scatter(each, [place] * len(each), 3, colours[place], alpha=0.5, linewidths=0)
        if zero_line:
            axes.axvline(0, color=INPUT_COLOUR, linewidth=0.6, linestyle="--")
        axes.set(title=name, xlabel=scale, ylim=(len(table) - 0.4, -0.6))
        axes.set_yticks(range(len(table)), headings)
        axes.tick_params(axis="y", length=0)
        axes.grid()
    save_png_and_pdf(figure, stem)


class ScoreMap(NamedTuple):
    """One score as a table, and its colour scale."""

    title: str
    scores: pd.DataFrame
    """A row for each method, and a column for each condition."""
    worst: float
    best: float
    """The ends of the colour scale."""
    form: str = ".0f"


@styled()
def draw_score_maps(maps: Sequence[ScoreMap], title: str, note: str, stem: Path) -> None:
    """Draw the maps side by side, leaving out any that has no score. All have the same rows."""
    maps = [one for one in maps if one.scores.notna().any(axis=None)]
    down, widths = (len(maps), [1]) if is_narrow() else (1, [one.scores.shape[1] for one in maps])
    figure = page_figure(0.7 + down * (0.9 + 0.2 * len(maps[0].scores)), f"Lighter is better. {note}", title)
    panels = figure.subplots(down, len(widths), sharey=True, squeeze=False, width_ratios=widths).ravel()
    for axes, one in zip(panels, maps, strict=True):
        draw_score_map(axes, one, one.scores.shape[1] if is_narrow() else sum(widths))
    save_png_and_pdf(figure, stem)


def draw_score_map(axes: Axes, score_map: ScoreMap, cells_across: int) -> None:
    """Draw one table, with each score on a colour that is the lighter the better it is.

    Args:
        axes: where to draw.
        score_map: the table.
        cells_across: how many cells lie across the whole figure, which leaves each label its room.
    """
    title, scores, worst, best, form = score_map
    values = scores.to_numpy(float)
    merit = (values - worst) / ((best - worst) or 1)
    axes.imshow(merit, cmap="viridis", vmin=0, vmax=1, aspect="auto")
    for (row, column), value in np.ndenumerate(values):
        colour = "white" if merit[row, column] < 0.6 else "black"
        axes.text(column, row, number(value, form), ha="center", va="center", color=colour, size=6.5)
    room = (characters_across() - max(len(str(name)) for name in scores.index)) / cells_across
    is_crowded = max(len(word) for label in scores.columns for word in str(label).split() or [""]) > room - 1
    labels = [_filled(str(label), 11 if is_crowded else room - 1) for label in scores.columns]
    axes.set_xticks(range(len(labels)), labels, rotation=90 if is_crowded else 0)
    axes.set_yticks(range(len(scores)), scores.index)
    axes.set_title("\n".join(_filled(line, 0.9 * room * len(labels)) for line in title.splitlines()))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _filled(text: str, characters: float) -> str:
    return textwrap.fill(text, max(1, int(characters)), break_long_words=False, break_on_hyphens=False)
