"""Figures of scores by method and condition: means with their intervals, and coloured tables."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, subject_mean
from fecgbench.report.entries import Entry, base_method, number
from fecgbench.report.style import INPUT_COLOUR, method_colour, page_figure, save_png_and_pdf, styled

# Means with their intervals: a row for each method, and a panel for each condition.

_IN_COLOUR = ("matched", "proposed")  # Ours and the paper's. More colours would only repeat the labels.


def means_of(
    entries: Sequence[Entry],
    score: str,
    where: Mapping[str, float],
    limits: tuple[float, float] = (-math.inf, math.inf),
) -> pd.DataFrame:
    """Return a panel for `draw_dots`: each entry's mean over subjects, at the settings `where`."""
    means = []
    for entry in entries:
        rows = entry.rows[entry.rows[list(where)].eq(pd.Series(where)).all(axis=1)]
        mean, low, high, *_ = subject_mean(rows[score], rows["subject"], limits)
        means.append(
            {"method": entry.method, "heading": entry.heading, "mean": mean, "low": low, "high": high}
        )
    return pd.DataFrame(means)


@styled()
def draw_dots(
    panels: Mapping[str, pd.DataFrame], title: str, scale: str, note: str, stem: Path, zero_line: bool = False
) -> None:
    """Draw the panels side by side, on one scale.

    Args:
        panels: by title, tables such as those of `means_of`, all with the same rows.
        title: the question that the figure answers.
        scale: the label of the horizontal axis.
        note: the small print.
        stem: the path of the files, without a suffix.
        zero_line: whether to mark 0.
    """
    headings = next(iter(panels.values()))["heading"]
    note = f"Dots are means over subjects, and lines {CONFIDENCE_PERCENT}% intervals. {note}"
    figure = page_figure(1.7 + 0.19 * len(headings), note, title)
    all_axes = figure.subplots(1, len(panels), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (name, table) in zip(all_axes, panels.items(), strict=True):
        methods = map(base_method, table["method"])
        colours = [method_colour(method) if method in _IN_COLOUR else INPUT_COLOUR for method in methods]
        axes.hlines(range(len(table)), table["low"], table["high"], colours, linewidth=1)
        axes.scatter(table["mean"], range(len(table)), 14, colours, zorder=3)
        if zero_line:
            axes.axvline(0, color=INPUT_COLOUR, linewidth=0.6, linestyle="--")
        axes.set(title=name, xlabel=scale, ylim=(len(table) - 0.4, -0.6))
        axes.set_yticks(range(len(table)), headings)
        axes.tick_params(axis="y", length=0)
        axes.grid()
    save_png_and_pdf(figure, stem)


# Every method against every condition, as coloured tables side by side.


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
