"""The scores of a sweep against its settings: tables, curves and heat maps. No setting is averaged away."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from fecgbench.analysis.measures import F1, SER, Measure, shown_in
from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, FEWEST_FOR_INTERVAL
from fecgbench.datasets.facts import facts_of
from fecgbench.errors import InputError
from fecgbench.methods.registry import METHODS, PAPER_METHOD
from fecgbench.report.entries import (
    IN_SAMPLE_MARK,
    IN_SAMPLE_NOTE,
    counted,
    has_failed,
    method_label,
    number,
    primary_rows,
)
from fecgbench.report.estimates import estimate, wide
from fecgbench.report.layout import FigureCache
from fecgbench.report.plots import ScoreMap, draw_score_map
from fecgbench.report.sheet import Bold, Sheet, Show, listed, show_nothing, write_sheet
from fecgbench.report.style import is_narrow, method_colours, page_figure, save_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

CURVES_FILE = "curves.png"
LEADING_FIGURES = (CURVES_FILE, "heat_maps_f1.png")
"""Those that a sweep's page begins with."""

_MOST_WITH_INTERVALS = 4  # With more methods, only the means fit on a line.
_LARGEST_DENOMINATOR = 64
_MOST_ACROSS, _MOST_DOWN = 4, 4  # Panels of one figure. The rest go to further figures.
_MOST_FIGURES = 12  # Of one kind. Each takes a second to draw, and the table has every point.
_MOST_COLOURED = 5
_MARKERS = "osD^vP"
_GREY = "#BBBBBB"
_NAMES = {
    "snr_db": "SNR",
    "ratio": "Fetal/maternal ratio",
    "n_channels": "Leads",
    "channels": "Leads",
    "window_ms": "Tolerance",
    "fs": "Sampling rate",
}
_UNITS = {"db": "dB", "ms": "ms", "s": "s", "hz": "Hz", "fs": "Hz", "bpm": "bpm"}
_STAGES = ("method.canceller", "method.detector")
_BEST_IS_IN_SAMPLE = (
    "The best of these settings is in-sample, because it is picked on the records that score it."
)


def write_sweep(
    table: pd.DataFrame, settings: Sequence[str], folder: Path, drawer: FigureCache | None = None
) -> Sheet:
    """Write a sweep's tables and figures, for F1 and for each waveform measure that it has.

    Args:
        table: the tidy table, with a column for each swept setting. A method that has no value for a setting
            does not depend on it, and is shown at each of its values.
        settings: the names of those columns.
        folder: where to write.
        drawer: not needed, since saving a figure uses the run's cache.

    Returns:
        The table of F1.
    """
    cases = table[~table["oracle"]].dropna(subset="f1")
    for setting in settings:
        known, unset = cases[cases[setting].notna()], cases[cases[setting].isna()]
        cases = pd.concat([known, *(unset.assign(**{setting: one}) for one in known[setting].unique())])
    return _write(cases, settings, folder)[0]


def write(table: pd.DataFrame, folder: Path, show: Show = show_nothing) -> dict[str, float]:
    """The `sweep` experiment: where each method breaks as the fetus fades and the noise grows."""
    settings = ["ratio", "snr_db"]
    if not {*settings, SER.key} <= set(table):
        raise InputError(
            "The sweep report needs a grid over dataset.ratio and dataset.snr_db, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score_fidelity."
        )
    sheet, estimates = _write(primary_rows(table), settings, folder)
    show(sheet)
    means = estimates[estimates["measure"] == F1.key].groupby("method")["by_subject"].mean()
    return {f"{method}/f1_over_grid": float(f1) for method, f1 in means.items()}


def _write(cases: pd.DataFrame, columns: Sequence[str], folder: Path) -> tuple[Sheet, pd.DataFrame]:
    """Write every table and figure, and return the table of F1 with all the estimates."""
    keys = ["method", *columns]
    marks = cases.assign(in_sample=cases.get("in_sample", False)).groupby(keys, sort=False)["in_sample"].any()
    estimates = estimate(cases, shown_in("sweep"), by=columns).join(marks, on=keys)
    settings = [Setting.of(cases[column]) for column in columns]
    sheets = {}
    for measure in shown_in("sweep"):
        points = estimates[estimates["measure"] == measure.key]
        if points.empty:
            continue
        name = measure.key.removesuffix("_db")
        ending = "" if measure is F1 else f"_{name}"
        title = f"{measure.header} by {listed([one.in_sentence for one in settings])}{_on_dataset(cases)}"
        note = _note(cases, columns, measure)
        sheets[measure.key] = sweep_sheet(points, settings, measure, title, note)
        numbers = _numbers(estimates if measure is F1 else points, keys)
        write_sheet(sheets[measure.key], numbers, folder / f"sweep{ending}")

        first, *others = sorted(settings, key=lambda one: (not one.is_numeric, -len(one.labels)))
        _save_curves(folder / f"curves{ending}", points, first, others, measure, title, note)
        for against in others if measure is F1 else []:
            rest = [one for one in settings if one is not against]
            stem = folder / f"curves_by_{against.column.rpartition('.')[2]}"
            _save_curves(stem, points, against, rest, measure, title, note)
        if others:
            _save_heat_maps(folder / f"heat_maps_{name}", points, settings, measure, title, note)
    return sheets[F1.key], estimates


def _numbers(estimates: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Return a row for each method and point, with each average under the name that it has everywhere."""
    counts = estimates.drop_duplicates(list(keys))[[*keys, "cases", "failed", "in_sample"]]
    figures = wide(estimates, ("by_subject", "by_record", "median"))
    return counts.merge(figures.drop(columns=[name for name in ("oracle", "window_ms") if name not in keys]))


def _on_dataset(cases: pd.DataFrame) -> str:
    names = cases["dataset"].unique()
    return f", on {facts_of(str(names[0])).title}" if len(names) == 1 else ""


def _note(cases: pd.DataFrame, columns: Sequence[str], measure: Measure) -> str:
    at_a_point = cases.groupby(list(columns))["record"].nunique()
    most = counted(int(at_a_point.max()), "record")
    sentences = [] if measure is F1 else [measure.definition]
    sentences.append(f"Each point has {most if at_a_point.nunique() == 1 else f'up to {most}'}.")
    sentences.append("In the means, each subject counts once.")
    if "window_ms" not in columns and measure.needs == "beats":
        sentences.append(f"The tolerance is ±{cases['window_ms'].max():g} ms.")
    if has_failed(cases).any() and measure.on_failure == 0:
        sentences.append("A failed case scores 0.")
    if any(column.startswith("method.") for column in columns):
        sentences.append(_BEST_IS_IN_SAMPLE)
    if "in_sample" in cases and cases["in_sample"].any():
        sentences.append(IN_SAMPLE_NOTE)
    return " ".join(sentences)


@dataclass(frozen=True)
class Setting:
    """A swept setting, in the words of a table or a figure."""

    column: str
    name: str
    unit: str
    labels: dict[Any, str]
    """For each value. Numbers ascend, and names stay in the order in which they were given."""
    is_numeric: bool

    @classmethod
    def of(cls, values: pd.Series[Any]) -> Setting:
        """Describe a column of the table. A name that ends in a unit, as `cutoff_hz` does, gives the unit."""
        column, values = str(values.name), values.dropna().infer_objects()
        key = column.rpartition(".")[2]
        unit = _UNITS.get(key.rpartition("_")[2], "")
        words = (key.rpartition("_")[0] if unit and "_" in key else key).replace("_", " ")
        is_numeric = pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)
        labels = value_labels((values.sort_values() if is_numeric else values).unique().tolist())
        if column in _STAGES:
            labels = {one: method_label(PAPER_METHOD if one == "paper" else str(one)) for one in labels}
        return cls(column, _NAMES.get(key, words.capitalize()), unit, labels, is_numeric)

    @property
    def header(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def in_sentence(self) -> str:
        if self.column == "n_channels":
            return "number of leads"
        return self.name if self.name.isupper() else self.name.lower()

    def at(self, value: Any) -> str:
        """Return the title of a panel, such as "SNR 20 dB"."""
        if self.column == "n_channels":
            return counted(int(value), "lead")
        return f"{self.name}{'' if self.is_numeric else ':'} {self.labels[value]} {self.unit}".strip()


def value_labels(values: Iterable[Any]) -> dict[Any, str]:
    """Return each value as it would be typed: 0.07 as a decimal, and 0.166667 as 1/6."""
    labels = {value: f"{value:g}" if isinstance(value, float) else str(value) for value in values}
    files = {value: Path(label).name for value, label in labels.items() if ".py:" in label}
    if len(set(files.values())) == len(files):  # A user's stage needs no folder to tell it from the others.
        labels |= files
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


def sweep_sheet(
    points: pd.DataFrame, settings: Sequence[Setting], measure: Measure, title: str, note: str
) -> Sheet:
    """Return one measure's estimates, with a row for each point and a column for each method."""
    always_marked = points.groupby("method", sort=False)["in_sample"].all()
    headings = {one: method_label(str(one)) + IN_SAMPLE_MARK * mark for one, mark in always_marked.items()}
    has_intervals, has_room = points["low"].notna().any(), len(headings) <= _MOST_WITH_INTERVALS

    def cell(point: dict[Any, Any], best: set[str]) -> str:
        text, low, high = (number(point[name], _form(measure)) for name in ("by_subject", "low", "high"))
        text += IN_SAMPLE_MARK * bool(point["in_sample"] and not always_marked[point["method"]])
        text += f" ({low} to {high})" if has_room and pd.notna(point["low"]) else ""
        return Bold(text) if number(point["by_subject"], _form(measure)) in best else text

    rows = []
    for values, point in points.groupby([one.column for one in settings], sort=False):
        # Methods that look tied are all bold.
        best = {number(mean, _form(measure)) for mean in point.loc[point["best"], "by_subject"]}
        cells = {one["method"]: cell(one, best) for one in point.to_dict("records")}
        stubs = [setting.labels[value] for setting, value in zip(settings, values, strict=True)]
        rows.append([*stubs, *(cells.get(method, "–") for method in headings)])
    notes = [note]
    if has_intervals and has_room:
        notes.append(f"In brackets are {CONFIDENCE_PERCENT}% intervals.")
    header = [*(one.header for one in settings), *headings.values()]
    return Sheet(f"{title}.", header, rows, [" ".join(notes)], stubs=len(settings))


def _form(measure: Measure) -> str:
    return ".1f" if measure.unit else measure.form


def _headings(points: pd.DataFrame) -> dict[str, str]:
    """Return each method's name in a figure, the best method first."""
    methods = points.groupby("method", sort=False).agg({"by_subject": "mean", "in_sample": "any"})
    marks = methods.sort_values("by_subject", ascending=False, kind="stable")["in_sample"]
    return {str(one): method_label(str(one)) + IN_SAMPLE_MARK * mark for one, mark in marks.items()}


def _panels(points: pd.DataFrame, settings: Sequence[Setting]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Yield the title and the points of each combination of these settings. The first varies fastest."""
    if not settings:
        yield "", points
        return
    *rest, last = settings
    for value in last.labels:
        for title, rows in _panels(points[points[last.column] == value], rest):
            if len(rows):
                yield "\n".join(filter(None, [title, last.at(value)])), rows


def _pages(
    stem: Path, panels: list[Any], in_a_row: int, title: str
) -> Iterator[tuple[Path, list[Any], int, str]]:
    """Yield each figure's path, panels, number of columns and title. The second figure is NAME_2."""
    most = 2 if is_narrow() else _MOST_ACROSS
    across = -(-in_a_row // -(-in_a_row // most))  # Five panels lie as three and two.
    starts = range(0, len(panels), across * _MOST_DOWN)
    for page, start in enumerate(starts[:_MOST_FIGURES], 1):
        path = stem.with_name(f"{stem.name}_{page}") if page > 1 else stem
        part = f" (part {page} of {len(starts)})" if len(starts) > 1 else ""
        yield path, panels[start : start + starts.step], across, title + part


class _Curve(NamedTuple):
    """A method's estimates at each value of a setting."""

    mean: list[float]
    low: list[float]
    high: list[float]
    subjects: list[tuple[float, ...]]
    """Each subject's value, where there are too few for an interval."""


def _save_curves(
    stem: Path,
    points: pd.DataFrame,
    against: Setting,
    others: Sequence[Setting],
    measure: Measure,
    title: str,
    note: str,
) -> None:
    """Draw the measure against one setting, in a panel for each combination of the others."""
    headings = _headings(points)
    coloured = {method: headings[method] for method in _coloured(list(headings))}
    panels = [
        (name, {str(method): _curve(own, against) for method, own in rows.groupby("method")})
        for name, rows in _panels(points, others)
    ]
    if points["low"].notna().any():
        note = f"{'Bands' if against.is_numeric else 'Bars'} are {CONFIDENCE_PERCENT}% intervals. {note}"
    if points["subjects"].between(2, FEWEST_FOR_INTERVAL - 1).any():
        note = f"Small dots are single subjects. {note}"
    in_a_row = len(others[0].labels) if others else 1
    for path, shown, across, heading in _pages(stem, panels, in_a_row, title):
        save_figure(path, _draw_curves, shown, across, against, measure.header, coloured, heading, note)


def _curve(points: pd.DataFrame, against: Setting) -> _Curve:
    ordered = points.set_index(against.column).reindex(list(against.labels))
    is_few = ordered["subjects"].between(2, FEWEST_FOR_INTERVAL - 1)
    subjects = [each if few else () for each, few in zip(ordered["each"], is_few, strict=True)]
    return _Curve(ordered["by_subject"].tolist(), ordered["low"].tolist(), ordered["high"].tolist(), subjects)


def _coloured(ranked: Sequence[str]) -> list[str]:
    """From many methods, pick the paper's, ours, the user's own and the best of the rest."""
    if len(ranked) <= _MOST_COLOURED:
        return list(ranked)
    chosen = [one for one in ranked if one not in METHODS or METHODS[one].stress]
    chosen = chosen[:_MOST_COLOURED] + [one for one in ranked if one not in chosen][:1]
    return [one for one in ranked if one in chosen]


def _draw_curves(
    panels: Sequence[tuple[str, dict[str, _Curve]]],
    across: int,
    against: Setting,
    scale: str,
    names: dict[str, str],
    title: str,
    note: str,
) -> Figure:
    down = -(-len(panels) // across)
    figure = page_figure(1.4 + 1.7 * down, note, title)
    # The legend has a part of its own, or it would lie on the title.
    rows = figure.add_gridspec(2, 1, height_ratios=[0.36 if is_narrow() else 0.24, 0.5 + 1.7 * down])
    top, body = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    all_axes = body.subplots(down, across, sharey=True, squeeze=False).ravel()
    for place, (axes, (heading, curves)) in enumerate(zip(all_axes, panels, strict=False)):
        _draw_panel(axes, curves, against, names)
        axes.set_title(heading, size="small" if is_narrow() else "medium")
        axes.set(
            xlabel=against.header * (place + across >= len(panels)), ylabel=scale * (place % across == 0)
        )
    for axes in all_axes[len(panels) :]:
        axes.set_visible(False)
    if scale == F1.header:
        all_axes[0].set_ylim(min(90, *(axes.dataLim.y0 for axes in all_axes)) - 3, 102)
    legend = {
        label: one for axes in all_axes for one, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    labels = list(dict.fromkeys(one for one in (*names.values(), *legend) if one in legend))
    top.legend(
        [legend[one] for one in labels], labels, loc="center", ncols=3 if is_narrow() else 6, columnspacing=1
    )
    return figure


def _draw_panel(axes: Axes, curves: dict[str, _Curve], against: Setting, names: dict[str, str]) -> None:
    texts = list(against.labels.values())
    places = (
        np.array(list(against.labels), float) if against.is_numeric else np.arange(len(texts), dtype=float)
    )
    colours = method_colours(names)
    for rank, (method, marker) in enumerate(zip(names, cycle(_MARKERS))):
        if method not in curves:
            continue
        mean, low, high = np.array(curves[method][:3])
        look: dict[str, Any] = {"color": colours[method], "label": names[method], "marker": marker, "ms": 3.5}
        where = places
        if against.is_numeric:
            axes.plot(places, mean, **look, linewidth=1.6, zorder=3 + len(names) - rank)
            axes.fill_between(places, low, high, color=colours[method], alpha=0.15, linewidth=0, zorder=2)
        else:  # Names have no order, so no line joins them.
            where = places + 0.5 * ((rank + 0.5) / len(names) - 0.5)
            axes.errorbar(where, mean, np.abs([mean - low, high - mean]), **look, linestyle="none", zorder=3)
        each = curves[method].subjects
        dots = np.repeat(where, [len(values) for values in each]), np.concatenate(each)
        axes.plot(*dots, ".", color=colours[method], markersize=3, markeredgewidth=0, alpha=0.5, zorder=2)
    rest = [curve for method, curve in curves.items() if method not in names]
    for curve in rest:
        form = "-" if against.is_numeric else "_"
        axes.plot(places, curve.mean, form, color=_GREY, lw=0.7, zorder=1, label=counted(len(rest), "other"))
    if against.is_numeric and places[0] > 0 and places[-1] / places[0] >= 10:
        axes.set_xscale("log")
        axes.minorticks_off()
    axes.set_xticks(places, texts, rotation=0 if len("".join(texts)) <= 20 else 90)
    axes.grid(axis="y")


def _save_heat_maps(
    stem: Path, points: pd.DataFrame, settings: Sequence[Setting], measure: Measure, title: str, note: str
) -> None:
    """Draw a map of the first two settings for each method, and each combination of any other settings."""
    down, across, *others = settings
    headings = _headings(points)
    ends = measure.limits if measure.unit == "%" else (points["by_subject"].min(), points["by_subject"].max())
    worst, best = ends[::-1] if measure.better == "lower" else ends
    rows_in_order = list(down.labels)[:: -1 if down.is_numeric else 1]
    maps = []
    for name, rows in _panels(points, others):
        for method, heading in headings.items():
            own = rows[rows["method"] == method]
            scores = own.pivot(index=down.column, columns=across.column, values="by_subject")
            scores = scores.reindex(index=rows_in_order, columns=list(across.labels))
            scores = scores.rename(index=down.labels, columns=across.labels)
            lines = "\n".join(filter(None, [textwrap.fill(heading, 24), name]))
            maps.append(ScoreMap(lines, scores, worst, best, ".0f" if measure.unit else ".2f"))
    in_a_row = len(headings) if len(headings) > 1 or not others else len(others[0].labels)
    in_a_row = min(in_a_row, max(1, (10 if is_narrow() else 22) // len(across.labels)))  # Cells need room.
    for path, shown, columns, heading in _pages(stem, maps, in_a_row, title):
        save_figure(path, _draw_heat_maps, shown, columns, down.header, across.header, heading, note)


def _draw_heat_maps(
    maps: Sequence[ScoreMap], columns: int, down: str, across: str, title: str, note: str
) -> Figure:
    lines = -(-len(maps) // columns)
    figure = page_figure(
        1.1 + lines * (0.9 + 0.25 * len(maps[0].scores)), f"Lighter is better. {note}", title
    )
    all_axes = figure.subplots(lines, columns, sharey=True, squeeze=False).ravel()
    for place, (axes, one) in enumerate(zip(all_axes, maps, strict=False)):
        draw_score_map(axes, one)
        axes.set(xlabel=across * (place + columns >= len(maps)), ylabel=down * (place % columns == 0))
    for axes in all_axes[len(maps) :]:
        axes.set_visible(False)
    return figure
