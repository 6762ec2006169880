"""How the scores of each method spread over the records."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from fecgbench.analysis.measures import F1, MAE, Measure
from fecgbench.report.entries import Entry, describe_run, mark_notes
from fecgbench.report.estimates import case_values
from fecgbench.report.style import TALLEST_IN, is_narrow, method_colours, page_figure, save_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BOXPLOTS_FILE = "boxplots.png"
_LEGEND = "Boxes span the quartiles, the line is the median and the diamond the mean. Each dot is a record."
_AXIS_IN, _ROW_IN, _LEAST_ROW_IN = 0.6, 0.24, 0.14
_MOST_PANELS = 12  # With more channel sets than this, panels of each are too small to read.


class _Panel(NamedTuple):
    title: str
    scale: str
    values: list[list[float]]
    """For each method, the value of each record."""


def write_boxplots(entries: Sequence[Entry], folder: Path) -> None:
    """Draw the F1 and MAE of one group of rows, and the F1 for each set of leads if there are a few."""
    colours = method_colours(dict.fromkeys(entry.method for entry in entries))
    rows = [(entry.heading, colours[entry.method]) for entry in entries]
    marks, run = mark_notes(entries), describe_run(entries)
    sets = list(dict.fromkeys(name for entry in entries for name in entry.rows["channels"]))
    f1, mae = ([_cases(entry, measure) for entry in entries] for measure in (F1, MAE))

    panels = [_Panel("", F1.header, [*map(_records, f1)]), _Panel("", MAE.header, [*map(_records, mae)])]
    averaged = ["A record's score is the mean over its sets of leads."] * (len(sets) > 1)
    note = " ".join([_LEGEND, *averaged, *marks])
    save_figure(folder / "boxplots", _draw, rows, panels, f"F1 and MAE on {run}", note)
    if 1 < len(sets) <= _MOST_PANELS:
        panels = [
            _Panel(
                f"Lead{'s' * ('+' in name)} {name}",
                F1.header,
                [_records(cases[cases["channels"] == name]) for cases in f1],
            )
            for name in sets
        ]
        title, note = f"F1 for each set of leads on {run}", " ".join([_LEGEND, *marks])
        save_figure(folder / "boxplots_by_channels", _draw, rows, panels, title, note)


def _cases(entry: Entry, measure: Measure) -> pd.DataFrame:
    return entry.rows[["record", "channels"]].assign(value=case_values(entry.rows, measure))


def _records(cases: pd.DataFrame) -> list[float]:
    return cases.groupby("record")["value"].mean().dropna().tolist()


def _draw(rows: Sequence[tuple[str, str]], panels: Sequence[_Panel], title: str, note: str) -> Figure:
    across = 2 if is_narrow() or len(panels) in (2, 4) else 3
    if is_narrow() and len(panels) * (_AXIS_IN + _ROW_IN * len(rows)) <= TALLEST_IN:
        across = 1
    down = -(-len(panels) // across)
    boxes_in = np.clip(TALLEST_IN / down - _AXIS_IN, _LEAST_ROW_IN * len(rows), _ROW_IN * len(rows))
    figure = page_figure(0.7 + down * (_AXIS_IN + float(boxes_in)), note, title)
    all_axes = figure.subplots(down, across, sharey=True, squeeze=False).ravel()
    for place, (axes, panel) in enumerate(zip(all_axes, panels, strict=False)):
        _draw_boxes(axes, rows, panel)
        if place + across < len(panels) and panels[place + across].scale == panel.scale:
            axes.tick_params(labelbottom=False)
            axes.set_xlabel("")
    for axes in all_axes[len(panels) :]:
        axes.set_visible(False)
    return figure


def _draw_boxes(axes: Axes, rows: Sequence[tuple[str, str]], panel: _Panel) -> None:
    for place, ((_, colour), values) in enumerate(zip(rows, panel.values, strict=True)):
        if not values:
            continue
        low, middle, high = np.quantile(values, [0.25, 0.5, 0.75])
        axes.barh(
            place, high - low, 0.66, left=low, facecolor=(colour, 0.25), edgecolor=colour, linewidth=0.8
        )
        spread = np.random.default_rng(0).uniform(-0.24, 0.24, len(values))
        axes.plot(values, place + spread, ".", color=colour, markersize=4, markeredgewidth=0, alpha=0.7)
        axes.vlines(middle, place - 0.33, place + 0.33, color="black", linewidth=1.2, zorder=3)
        axes.plot(np.mean(values), place, "D", color="black", markerfacecolor="white", ms=3.5, zorder=4)
    axes.set_yticks(range(len(rows)), [textwrap.fill(name, 20 if is_narrow() else 32) for name, _ in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.set_xlim((-2, 102) if panel.scale == F1.header else (0, 1.04 * axes.get_xlim()[1]))
    axes.set_xlabel(panel.scale)
    axes.set_title(panel.title, y=1)  # A stated height spares matplotlib from measuring every tick.
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")
