"""The leaderboard as bars: a row for each method, and a panel for each measure."""

import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from fecgbench.report.plots.style import method_colours, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure
from fecgbench.report.tables.entries import IN_SAMPLE_MARK
from fecgbench.report.tables.labels import method_label

_TITLE_CHARACTERS = 11
_ROOM_FOR_TEXT = 0.85  # Of the bars' range.


@styled()
def draw_leaderboard(
    figures: pd.DataFrame, methods: Sequence[str], titles: Mapping[str, str], note: str, stem: Path
) -> None:
    colours = list(method_colours(methods).values())
    figure = page_figure(1.4 + 0.21 * len(methods), note)
    panels = figure.subplots(1, len(titles), sharey=True, squeeze=False)[0]
    places = np.arange(len(methods))
    for axes, (measure, title) in zip(panels, titles.items(), strict=True):
        own = figures[figures["measure"] == measure].set_index("method").reindex(list(methods))
        values, marked = own["value"].fillna(0), own["in_sample"].eq(True)
        shades = [(colour, 0.45 if pale else 1.0) for colour, pale in zip(colours, marked, strict=True)]
        axes.barh(places, values, height=0.7, color=shades)
        axes.hlines(places, own["low"], own["high"], color="black", linewidth=0.7)
        low, high = min(0, values.min()), max(values.max(), own["high"].fillna(0).max()) or 1
        end = high + _ROOM_FOR_TEXT * (high - low)
        for place, shown, pale in zip(places, own["shown"].fillna("–"), marked, strict=True):
            axes.text(end, place, shown + IN_SAMPLE_MARK * pale, ha="right", va="center", size=7)
        axes.set(xlim=(low, end), xticks=[])
        axes.set_title(textwrap.fill(title, _TITLE_CHARACTERS), size=7.5)
        axes.spines["bottom"].set_visible(False)
        axes.spines["left"].set_position("zero")
        axes.tick_params(length=0)
    panels[0].set_yticks(places, [method_label(method) for method in methods])
    panels[0].set_ylim(len(methods) - 0.5, -0.5)
    save_png_and_pdf(figure, stem)
