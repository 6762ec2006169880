"""A sweep's figures: F1 against each setting, and heat maps over two."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fecgbench.report.plots.score_maps import ScoreMap, draw_score_map
from fecgbench.report.plots.style import method_colours, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure
from fecgbench.report.sweep.table import method_headings, sweep_summary, value_labels
from fecgbench.report.tables.labels import method_label

_MOST_ACROSS = 4
_MOST_COLOURED = 5
_ALWAYS_COLOURED = ("proposed", "matched")
_MARKERS = "osD^vP"
_GREY = "#BBBBBB"
_TITLES = {
    "snr_db": "SNR, dB",
    "ratio": "Fetal/maternal ratio",
    "n_channels": "Channels",
    "window_ms": "Matching window, ms",
}


class SweptScore(NamedTuple):
    column: str
    label: str
    worst: float
    best: float
    """The ends of the colour scale."""


F1 = SweptScore("f1", "Mean F1, %", 0, 100)
SER = SweptScore("ser_db", "Median waveform SER, dB", -5, 25)


@styled()
def draw_curves(
    cases: pd.DataFrame,
    settings: Sequence[str],
    against: Sequence[str],
    note: str,
    folder: Path,
    title: str = "",
) -> None:
    """Draw curves.png, with a row of panels for each of the `settings` that is named in `against`."""
    rows = {setting: _panels(cases, setting, settings) for setting in against}
    whole = sweep_summary(cases, settings)
    ranking = whole.groupby("method", sort=False)["f1"].mean().sort_values(ascending=False, kind="stable")
    headings = method_headings(whole)
    coloured = _coloured(list(ranking.index))
    names = {method: f"{headings[method]} ({ranking[method]:.1f})" for method in coloured}
    figure = page_figure(1.5 + 2.1 * len(rows), f"In brackets is the mean over all points. {note}")
    lines = figure.add_gridspec(len(rows), 1)
    for line, (setting, panels) in zip(lines, rows.items(), strict=True):  # type: ignore[call-overload, unused-ignore]
        row = line.subgridspec(1, len(panels)).subplots(sharey=True, squeeze=False)[0]
        for axes, (heading, summary) in zip(row, panels.items(), strict=True):
            _draw_panel(axes, summary, setting, names)
            axes.set_title(heading, size="medium")
        row[0].set_ylabel(F1.label)
    lowest = min(axes.dataLim.y0 for axes in figure.axes)
    for axes in figure.axes:
        axes.set_ylim(min(lowest, 90) - 3, 102)
    legend = {
        label: one
        for axes in figure.axes
        for one, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        legend.values(),
        legend,
        loc="outside upper center",
        ncols=_MOST_ACROSS,
        title=title or None,
        title_fontsize="large",
    )
    save_png_and_pdf(figure, folder / "curves")


@styled()
def draw_heat_maps(
    summary: pd.DataFrame, settings: Sequence[str], measure: SweptScore, note: str, folder: Path
) -> None:
    """Draw a map of the two settings for each method, the best method first."""
    down, across = settings
    labels = {setting: value_labels(summary[setting]) for setting in settings}
    methods = summary.groupby("method", sort=False)["f1"].mean().sort_values(ascending=False, kind="stable")
    columns = min(_MOST_ACROSS, len(methods))
    lines = -(-len(methods) // columns)
    figure = page_figure(1.1 + lines * (0.9 + 0.27 * len(labels[down])), f"Lighter is better. {note}")
    figure.suptitle(measure.label)
    headings = method_headings(summary)
    for index, method in enumerate(methods.index):
        scores = summary[summary["method"] == method].pivot(index=down, columns=across, values=measure.column)
        scores = scores.reindex(index=_in_order(summary[down])[::-1], columns=_in_order(summary[across]))
        scores = scores.rename(index=labels[down], columns=labels[across])
        axes = figure.add_subplot(lines, columns, index + 1)
        draw_score_map(axes, ScoreMap(headings[method], scores, measure.worst, measure.best))
        axes.set_xlabel(_title(across) if index + columns >= len(methods) else "")
        axes.set_ylabel("" if index % columns else _title(down))
    save_png_and_pdf(figure, folder / f"heat_maps_{measure.column.removesuffix('_db')}")


def _panels(cases: pd.DataFrame, setting: str, settings: Sequence[str]) -> dict[str, pd.DataFrame]:
    """Return the curves by title: for each value of the one other setting, or else for all others pooled."""
    others = [other for other in settings if other != setting]
    if len(others) == 1 and cases[others[0]].nunique() <= _MOST_ACROSS:
        labels = value_labels(cases[others[0]])
        return {
            f"{others[0]} = {labels[value]}": sweep_summary(rows, [setting])
            for value, rows in cases.groupby(others[0], sort=False)
        }
    return {f"Mean over {' and '.join(others)}" if others else "": sweep_summary(cases, [setting])}


def _coloured(ranked: Sequence[str]) -> list[str]:
    """From many methods, pick the paper's, ours, the user's own and the best of the rest."""
    if len(ranked) <= _MOST_COLOURED:
        return list(ranked)
    chosen = [one for one in ranked if one in _ALWAYS_COLOURED or method_label(one) == one]
    chosen = chosen[:_MOST_COLOURED] + [one for one in ranked if one not in chosen][:1]
    return [one for one in ranked if one in chosen]


def _draw_panel(axes: Axes, summary: pd.DataFrame, setting: str, names: dict[str, str]) -> None:
    values, labels = _in_order(summary[setting]), value_labels(summary[setting])
    is_numeric = pd.api.types.is_numeric_dtype(summary[setting])
    places = np.array(values, float) if is_numeric else np.arange(len(values), dtype=float)
    curves = {method: rows.set_index(setting).reindex(values) for method, rows in summary.groupby("method")}
    colours = method_colours(names)
    for rank, (method, marker) in enumerate(zip(names, cycle(_MARKERS))):
        if method not in curves:
            continue
        mean, low, high = (curves[method][name].to_numpy(float) for name in ("f1", "f1_low", "f1_high"))
        order = 3 + len(names) - (0 if method == "proposed" else 1 + rank)  # The paper's method lies on top.
        look = {"color": colours[method], "label": names[method], "marker": marker, "markersize": 3.5}
        if is_numeric:
            axes.plot(places, mean, **look, linewidth=1.6, zorder=order)  # type: ignore[arg-type]
            axes.fill_between(places, low, high, color=colours[method], alpha=0.15, linewidth=0, zorder=2)
        else:  # Names have no order, so no line joins them.
            shift = 0.5 * ((rank + 0.5) / len(names) - 0.5)
            spread = np.abs([mean - low, high - mean])
            axes.errorbar(places + shift, mean, spread, **look, linestyle="none", zorder=3)  # type: ignore[arg-type]
    rest = [str(method) for method in curves if method not in names]
    for method in rest:
        form = "-" if is_numeric else "_"
        axes.plot(
            places, curves[method]["f1"], form, color=_GREY, lw=0.7, zorder=1, label=f"{len(rest)} others"
        )
    if is_numeric and places[0] > 0 and places[-1] / places[0] >= 10:
        axes.set_xscale("log")
        axes.minorticks_off()
    texts = [labels[value] for value in values]
    axes.set_xticks(places, texts, rotation=0 if len("".join(texts)) <= 24 else 90)
    axes.set_xlabel(_title(setting))
    axes.grid(axis="y")


def _in_order(values: pd.Series) -> list[object]:
    """Numbers ascend, and names stay as they were given."""
    return list(values.sort_values().unique() if pd.api.types.is_numeric_dtype(values) else values.unique())


def _title(setting: str) -> str:
    return _TITLES.get(setting, setting)
