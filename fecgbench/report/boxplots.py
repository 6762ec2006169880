"""How the scores of each method spread over the records."""

import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fecgbench.report.entries import MEASURES, Entry, mark_notes, setting
from fecgbench.report.published import record_scores
from fecgbench.report.style import PAGE_WIDTH_IN, add_note, method_colours, save_png_and_pdf, styled
from fecgbench.values import Floats

_LEGEND = "Boxes span the quartiles, the line is the median and the diamond the mean; dots are records."
_MOST_PANELS = 12  # With more channel sets than this, panels of each are too small to read.


Drawer = Callable[[str, Callable[[Path], None], Path], None]
"""Fills a folder by calling the function, or with what that drew before for the same content."""


def write_boxplots(entries: Sequence[Entry], folder: Path, drawer: Drawer | None = None) -> None:
    """F1 and MAE over all channel sets, and F1 for each set if there are a few."""
    if drawer:
        drawer(_content(entries), partial(_write, entries), folder)
    else:
        _write(entries, folder)


def _content(entries: Sequence[Entry]) -> str:
    """All that the figures depend on beside their code, the user's settings of matplotlib included."""
    shown = ["subject", "record", "channels", *MEASURES]
    scores = [(entry.identity, entry.heading, entry.rows[shown].to_csv(index=False)) for entry in entries]
    look = {name: rcParams[name] for name in rcParams if name != "backend"}
    return repr((setting(entries), scores, look))


@styled()
def _write(entries: Sequence[Entry], folder: Path) -> None:
    figure = _figure(entries, panel_rows=1, title="Each record's mean over its channel sets")
    for axes, measure in zip(figure.subplots(1, 2, sharey=True), MEASURES, strict=True):
        _draw(axes, entries, [entry.records[measure].dropna().to_numpy() for entry in entries], measure)
    save_png_and_pdf(figure, folder / "boxplots")

    sets = list(dict.fromkeys(name for entry in entries for name in entry.rows["channels"]))
    if 1 < len(sets) <= _MOST_PANELS:
        across = 2 if len(sets) in (2, 4) else 3
        down = -(-len(sets) // across)
        figure = _figure(entries, panel_rows=down, title="Each channel set")
        panels = figure.subplots(down, across, sharey=True, squeeze=False).ravel()
        scores = [record_scores(entry, "f1").reindex(columns=sets) for entry in entries]
        for axes, name in zip(panels, sets, strict=False):
            _draw(axes, entries, [table[name].dropna().to_numpy() for table in scores], "f1")
            axes.set_title(name, y=1)  # A stated height spares matplotlib from measuring every tick.
        for axes in panels[: len(sets) - across]:
            axes.tick_params(labelbottom=False)
            axes.set_xlabel("")
        for axes in panels[len(sets) :]:
            axes.set_visible(False)
        save_png_and_pdf(figure, folder / "boxplots_by_channels")


def _figure(entries: Sequence[Entry], panel_rows: int, title: str) -> Figure:
    figure = Figure(figsize=(PAGE_WIDTH_IN, 0.7 + panel_rows * (0.7 + 0.24 * len(entries))))
    figure.suptitle(f"{title}: {setting(entries)}", fontsize="medium")
    add_note(figure, " ".join([_LEGEND, *mark_notes(entries)]))
    return figure


def _draw(axes: Axes, entries: Sequence[Entry], samples: Sequence[Floats], measure: str) -> None:
    colours = method_colours(dict.fromkeys(entry.method for entry in entries))
    for place, (entry, values) in enumerate(zip(entries, samples, strict=True)):
        if not len(values):
            continue
        colour = colours[entry.method]
        low, middle, high = np.quantile(values, [0.25, 0.5, 0.75])
        axes.barh(
            place, high - low, 0.66, left=low, facecolor=(colour, 0.25), edgecolor=colour, linewidth=0.8
        )
        spread = np.random.default_rng(0).uniform(-0.24, 0.24, len(values))
        axes.plot(values, place + spread, ".", color=colour, markersize=4, markeredgewidth=0, alpha=0.7)
        axes.vlines(middle, place - 0.33, place + 0.33, color="black", linewidth=1.2, zorder=3)
        axes.plot(values.mean(), place, "D", color="black", markerfacecolor="white", markersize=3.5, zorder=4)
    axes.set_yticks(range(len(entries)), [textwrap.fill(entry.heading, 32) for entry in entries])
    axes.set_ylim(len(entries) - 0.5, -0.5)
    axes.set_xlim((-2, 102) if measure == "f1" else (0, 1.04 * axes.get_xlim()[1]))
    axes.set_xlabel(MEASURES[measure])
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")
