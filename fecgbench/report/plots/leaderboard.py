"""Who finds the fetal beats best: each method's F1 with its interval, for each number of leads."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT
from fecgbench.report.plots.style import PAGE_WIDTH_IN, add_note, method_colour, save_png_and_pdf, styled
from fecgbench.report.tables.entries import IN_SAMPLE_MARK, IN_SAMPLE_NOTE
from fecgbench.report.tables.standings import BoardColumn

_STRESSED = {"matched": " (ours)", "proposed": " (the paper's)"}
_NEW_COLOUR, _OTHER_COLOUR = "#009E73", "#555555"
_NOTE = f"Dots are means over subjects, and lines their {CONFIDENCE_PERCENT}% intervals."
_STEP = 20  # The axis starts at a multiple of this many points of F1.


@styled()
def draw_leaderboard(
    standings: pd.DataFrame,
    headings: Mapping[str, str],
    columns: Sequence[BoardColumn],
    new: Sequence[str],
    title: str,
    stem: Path,
) -> None:
    """Draw a row for each of `headings` and a panel for each column. The `new` methods stand out."""
    shown = standings[standings["measure"].isin([column.key for column in columns])]
    tuned = set(shown.loc[shown["in_sample"], "method"])
    places = {method: place for place, method in enumerate(headings)}
    colours = dict.fromkeys(headings, _OTHER_COLOUR)
    colours |= {method: method_colour(method) for method in _STRESSED} | dict.fromkeys(new, _NEW_COLOUR)

    figure = Figure(figsize=(PAGE_WIDTH_IN, 1.5 + 0.19 * len(headings)))
    figure.suptitle(title.removesuffix("."))
    add_note(figure, f"{_NOTE} {IN_SAMPLE_NOTE}" if tuned else _NOTE)
    panels = figure.subplots(1, len(columns), sharex=True, sharey=True, squeeze=False)[0]
    for axes, column in zip(panels, columns, strict=True):
        for row in shown[shown["measure"] == column.key].to_dict("records"):
            place, colour = places[row["method"]], colours[row["method"]]
            axes.plot([row["low"], row["high"]], [place, place], color=colour)
            axes.plot(row["value"], place, "o", color=colour, markersize=4, clip_on=False)
        axes.set_title(column.header.removeprefix("F1, "))
        axes.set_xlabel("F1 (%), higher is better →")
        axes.tick_params(axis="y", length=0)
        axes.grid()
    least = min(shown["value"].min() - _STEP / 2, 100 - _STEP)
    panels[0].set(xlim=(max(0, least // _STEP * _STEP), 100), ylim=(len(headings) - 0.5, -0.5))
    names = [
        heading + (IN_SAMPLE_MARK if method in tuned else "") + _STRESSED.get(method, "")
        for method, heading in headings.items()
    ]
    for method, label in zip(headings, panels[0].set_yticks(range(len(names)), names), strict=True):
        label.label1.set_color("black" if colours[method] == _OTHER_COLOUR else colours[method])
    figure.get_layout_engine().set(wspace=0.06)  # type: ignore[union-attr, call-arg]
    save_png_and_pdf(figure, stem)
