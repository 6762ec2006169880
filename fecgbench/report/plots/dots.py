"""Means with their intervals: a row for each method, and a panel for each condition."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT, subject_mean
from fecgbench.report.plots.style import INPUT_COLOUR, method_colour, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure
from fecgbench.report.tables.entries import Entry
from fecgbench.report.tables.labels import base_method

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
