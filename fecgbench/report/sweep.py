"""The scores of a sweep against its settings: one table, curves and, for two settings, heat maps."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import rcParams
from matplotlib.axes import Axes

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, PERCENT, subject_mean
from fecgbench.errors import InputError
from fecgbench.report.boxplots import Drawer
from fecgbench.report.entries import (
    IN_SAMPLE_MARK,
    IN_SAMPLE_NOTE,
    blind_cases,
    counted,
    method_label,
    number,
)
from fecgbench.report.plots import ScoreMap, draw_score_map
from fecgbench.report.sheet import Sheet, write_sheet
from fecgbench.report.style import method_colours, page_figure, save_png_and_pdf, styled

# A sweep's table: a row for each point, and a column for each method.

_MOST_WITH_INTERVALS = 4  # With more methods, only the means fit on a line.
_LARGEST_DENOMINATOR = 64


def sweep_summary(cases: pd.DataFrame, settings: Sequence[str]) -> pd.DataFrame:
    """Return a row for each method and point, with mean F1 and its interval. Each subject counts once."""
    points = []
    for keys, rows in cases.groupby(["method", *settings], sort=False):
        f1 = rows.groupby(["subject", "record"])["f1"].mean()
        mean, low, high, *_ = subject_mean(f1, f1.index.get_level_values("subject"), PERCENT)
        point = dict(zip(["method", *settings], keys, strict=True))
        counts = {"cases": len(rows), "failed": int((rows["error"] != "").sum())}
        in_sample = "in_sample" in rows and bool(rows["in_sample"].any())
        points.append(point | counts | {"f1": mean, "f1_low": low, "f1_high": high, "in_sample": in_sample})
    return pd.DataFrame(points)


def sweep_sheet(summary: pd.DataFrame, settings: Sequence[str], note: str) -> Sheet:
    methods = method_headings(summary)
    with_intervals = len(methods) <= _MOST_WITH_INTERVALS
    labels = [value_labels(summary[setting]) for setting in settings]
    rows = []
    for values, point in summary.groupby(list(settings), sort=False):
        cells = {one["method"]: _cell(one, with_intervals) for one in point.to_dict("records")}
        stubs = [label[value] for label, value in zip(labels, values, strict=True)]
        rows.append([*stubs, *(cells.get(method, "–") for method in methods)])
    intervals = ", with its interval" if with_intervals else "; sweep.csv has the intervals"
    title = f"Mean F1 (%) by {' and '.join(settings)}{intervals}."
    return Sheet(title, [*settings, *methods.values()], rows, [note], stubs=len(settings))


def method_headings(summary: pd.DataFrame) -> dict[str, str]:
    marked = summary.groupby("method", sort=False)["in_sample"].any()
    return {
        str(one): method_label(str(one)) + (IN_SAMPLE_MARK if mark else "") for one, mark in marked.items()
    }


def value_labels(values: Iterable[Any]) -> dict[Any, str]:
    """Return each value as it would be typed: 0.07 as a decimal, and 0.166667 as 1/6."""
    labels = {value: f"{value:g}" if isinstance(value, float) else str(value) for value in values}
    fractions = {value: _fraction(value) for value in labels}
    endless = [value for value, one in fractions.items() if one and 10**6 % one.denominator]
    if endless and all(one and one.numerator == 1 for one in fractions.values()):
        endless = list(labels)  # 1/4, 1/6, 1/8 reads better than 0.25, 1/6, 0.125.
    return labels | {value: str(fractions[value]) for value in endless}


def _fraction(value: Any) -> Fraction | None:
    """Return the simple fraction that equals the value to five decimals, if there is one."""
    if not isinstance(value, float) or not math.isfinite(value):
        return None
    fraction = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return fraction if abs(fraction - value) < 5e-6 else None


def _cell(point: dict[Any, Any], with_interval: bool) -> str:
    mean, low, high = (number(point[name], ".1f") for name in ("f1", "f1_low", "f1_high"))
    return f"{mean} ({low} to {high})" if with_interval and pd.notna(point["f1_low"]) else mean


# A sweep's figures: F1 against each setting, and heat maps over two.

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


# The report of any sweep, and that of the `sweep` experiment.

CURVES_FILE = "curves.png"
LEADING_FIGURES = (CURVES_FILE, "heat_maps_f1.png")
"""Those that a sweep's page begins with."""


def write_sweep(
    table: pd.DataFrame, settings: Sequence[str], folder: Path, drawer: Drawer | None = None
) -> Sheet:
    """Write a sweep's table and figures, and return the table.

    Args:
        table: the tidy table, with a column for each swept setting. A method that has no value for a setting
            does not depend on it, and is shown at each of its values.
        settings: the names of those columns.
        folder: where to write.
        drawer: given by a run, which keeps figures in its cache.
    """
    cases = table[~table["oracle"]].dropna(subset="f1")
    for setting in settings:
        known, unset = cases[cases[setting].notna()], cases[cases[setting].isna()]
        cases = pd.concat([known, *(unset.assign(**{setting: one}) for one in known[setting].unique())])
    summary, note = sweep_summary(cases, settings), _note(cases, settings)
    sheet = sweep_sheet(summary, settings, note)
    write_sheet(sheet, summary, folder / "sweep")

    def draw(target: Path) -> None:
        draw_curves(cases, settings, settings, note, target)
        if len(settings) == 2:
            draw_heat_maps(summary, settings, F1, note, target)

    if drawer:
        shown = cases[["method", *settings, "subject", "record", "f1"]].to_csv(index=False)
        look = {name: rcParams[name] for name in rcParams if name != "backend"}
        drawer(repr((shown, note, look)), draw, folder)
    else:
        draw(folder)
    return sheet


def write(
    table: pd.DataFrame, folder: Path, show: Callable[[Sheet], None] = lambda sheet: None
) -> dict[str, float]:
    """The `sweep` experiment: where each method breaks as the fetus fades and the noise grows."""
    settings = ["ratio", "snr_db"]
    if not {*settings, "ser_db"} <= set(table):
        raise InputError(
            "The sweep report needs a grid over dataset.ratio and dataset.snr_db, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score_fidelity."
        )
    cases = blind_cases(table)
    cases = cases.assign(ser_db=cases["ser_db"].where(cases["error"] == "", 0.0))
    summary, note = sweep_summary(cases, settings), _note(cases, settings)
    summary = summary.merge(cases.groupby(["method", *settings], as_index=False)[["ser_db"]].median())
    sheet = sweep_sheet(summary, settings, note)
    write_sheet(sheet, summary, folder / "sweep")
    show(sheet)
    draw_curves(
        cases, settings, ["snr_db"], note, folder, "How much noise each method bears as the fetus fades"
    )
    draw_heat_maps(summary, settings, F1, note, folder)
    draw_heat_maps(summary, settings, SER, f"SER is the signal-to-error ratio. {note}", folder)
    return {
        f"{method}/f1_over_grid": float(f1) for method, f1 in summary.groupby("method")["f1"].mean().items()
    }


def _note(cases: pd.DataFrame, settings: Sequence[str]) -> str:
    at_a_point = cases.groupby(list(settings))["record"].nunique()
    most = counted(int(at_a_point.max()), "record")
    sentences = [f"{most if at_a_point.nunique() == 1 else f'Up to {most}'} at each point."]
    if "window_ms" not in settings:
        sentences.append(f"Beats must lie within {cases['window_ms'].max():g} ms.")
    sentences.append(f"In the means and their {CONFIDENCE_PERCENT}% intervals, each subject counts once.")
    if (cases["error"] != "").any():
        sentences.append("A failed case scores 0.")
    if "in_sample" in cases and cases["in_sample"].any():
        sentences.append(IN_SAMPLE_NOTE)
    return " ".join(sentences)
