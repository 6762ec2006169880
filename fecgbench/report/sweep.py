"""The scores of a sweep against its settings: tables, curves and heat maps. No setting is averaged away."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from fecgbench.analysis.measures import F1, SER, Measure, shown_in
from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, FEWEST_FOR_INTERVAL
from fecgbench.datasets.facts import facts_of
from fecgbench.errors import InputError
from fecgbench.methods.registry import METHODS, STAGES
from fecgbench.report.entries import (
    IN_SAMPLE_MARK,
    IN_SAMPLE_NOTE,
    counted,
    has_failed,
    looking_simulated,
    method_label,
    number,
    primary_rows,
    stage_name,
)
from fecgbench.report.estimates import estimate, wide
from fecgbench.report.layout import FigureCache
from fecgbench.report.plots import ScoreMap, draw_score_map
from fecgbench.report.sheet import Bold, BoldNote, Sheet, Show, listed, show_nothing, write_sheet
from fecgbench.report.style import (
    below_legend,
    characters_across,
    is_narrow,
    method_colours,
    page_figure,
    save_figure,
)
from fecgbench.values import Floats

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
_BOLD_NOTE = BoldNote("Bold marks the best in each row.")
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
        drawer: accepted for older callers, and not used. A run keeps figures in its cache by itself.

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
    most = ", ".join(filter(None, [most, looking_simulated(cases)]))
    sizes = cases["n_channels"].unique()
    leads = f", scored on {counted(int(sizes[0]), 'lead')}" if len(sizes) == 1 else ""
    sentences.append(f"Each point has {most if at_a_point.nunique() == 1 else f'up to {most}'}{leads}.")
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
            names = {one: stage_name(key, str(one)) for one in labels}
            # Two of a user's files may hold functions of one name.
            labels = names if len(set(names.values())) == len(names) else labels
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
    headings = {one: _name(str(one)) + IN_SAMPLE_MARK * mark for one, mark in always_marked.items()}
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
    if list(headings) == [STAGES]:  # The rows name the stages, so the column needs no method's name.
        headings[STAGES] = headings[STAGES].replace(_name(STAGES), measure.header)
    header = [*(one.header for one in settings), *headings.values()]
    return Sheet(f"{title}.", header, rows, [" ".join(notes), _BOLD_NOTE], stubs=len(settings))


def _name(method: str) -> str:
    label = method_label(method)
    return "Pair of stages" if label == STAGES else label


def _form(measure: Measure) -> str:
    return ".1f" if measure.unit else measure.form


def _headings(points: pd.DataFrame) -> dict[str, str]:
    """Return each method's name in a figure, in the order of the table's columns."""
    marks = points.groupby("method", sort=False)["in_sample"].any()
    return {str(one): _name(str(one)) + IN_SAMPLE_MARK * mark for one, mark in marks.items()}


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
    coloured = {method: headings[method] for method in _coloured(points)}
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


def _coloured(points: pd.DataFrame) -> list[str]:
    """From many methods, pick the user's own, the paper's, ours and the best of the rest."""
    means = points.groupby("method", sort=False)["by_subject"].mean()
    if len(means) <= _MOST_COLOURED:
        return list(means.index)
    ranked = means.sort_values(ascending=False, kind="stable").index
    chosen = [one for one in ranked if one not in METHODS or METHODS[one].stress][:_MOST_COLOURED]
    chosen += [one for one in ranked if one not in chosen][:1]
    return [one for one in means.index if one in chosen]


def _draw_curves(
    panels: Sequence[tuple[str, dict[str, _Curve]]],
    across: int,
    against: Setting,
    scale: str,
    names: dict[str, str],
    title: str,
    note: str,
) -> Figure:
    from matplotlib.lines import Line2D  # Slow to load, and a run whose figures are cached needs none.

    looks: dict[str, dict[str, Any]] = {
        method: {"color": colour, "marker": marker, "markersize": 3.5}
        for (method, colour), marker in zip(method_colours(names).items(), cycle(_MARKERS))
    }
    line_width = 1.6 * against.is_numeric  # Names have no order, so no line joins them.
    legend = {names[method]: Line2D([], [], linewidth=line_width, **look) for method, look in looks.items()}
    if others := {method for _, curves in panels for method in curves} - set(names):
        legend[counted(len(others), "other")] = Line2D([], [], color=_GREY, linewidth=0.7)
    down = -(-len(panels) // across)
    figure = page_figure(1.2 + 1.7 * down, note, title)
    all_axes = below_legend(figure, legend).subplots(down, across, sharey=True, squeeze=False).ravel()
    for place, (axes, (heading, curves)) in enumerate(zip(all_axes, panels, strict=False)):
        _draw_panel(axes, curves, _marked_axis(axes, against, across), against.is_numeric, looks)
        axes.set_title(heading, size="small" if is_narrow() else "medium")
        axes.set(
            xlabel=against.header * (place + across >= len(panels)), ylabel=scale * (place % across == 0)
        )
    for axes in all_axes[len(panels) :]:
        axes.set_visible(False)
    if scale == F1.header:
        lowest = min(90, *(axes.dataLim.y0 for axes in all_axes))
        all_axes[0].set_ylim(lowest - 0.04 * (100 - lowest), 100 + 0.04 * (100 - lowest))
    return figure


def _marked_axis(axes: Axes, against: Setting, panels_across: int) -> Floats:
    """Mark the setting's values on the horizontal axis, and return their places."""
    texts = list(against.labels.values())
    places = np.array(list(against.labels) if against.is_numeric else range(len(texts)), float)
    gaps = _shares_between(places)
    # Values such as 1/16, 1/8 and 1/4 lie more evenly on a logarithmic axis. Decibels are logarithms already.
    can_be_logarithmic = against.is_numeric and against.unit != "dB" and len(places) > 2 and places[0] > 0
    if can_be_logarithmic and _shares_between(np.log(places)).min() > gaps.min():
        gaps = _shares_between(np.log(places))
        axes.set_xscale("log")
        axes.minorticks_off()
    room = gaps * 0.7 * characters_across() / panels_across
    is_crowded = (room < [1 + (len(left) + len(right)) / 2 for left, right in pairwise(texts)]).any()
    axes.set_xticks(places, texts, rotation=90 if is_crowded else 0)
    if not against.is_numeric:
        axes.set_xlim(-0.5, len(places) - 0.5)
    return places


def _shares_between(places: Floats) -> Floats:
    shares: Floats = np.diff(places) / np.ptp(places)
    return shares


def _draw_panel(
    axes: Axes, curves: dict[str, _Curve], places: Floats, is_numeric: bool, looks: dict[str, dict[str, Any]]
) -> None:
    for order, (method, look) in enumerate(looks.items()):
        if method not in curves:
            continue
        (mean, low, high), where = np.array(curves[method][:3]), places
        if is_numeric:
            axes.plot(places, mean, **look, linewidth=1.6, zorder=3 + len(looks) - order)
            axes.fill_between(places, low, high, color=look["color"], alpha=0.15, linewidth=0, zorder=2)
        else:
            where = places + 0.5 * ((order + 0.5) / len(looks) - 0.5)
            axes.errorbar(where, mean, np.abs([mean - low, high - mean]), **look, linestyle="none", zorder=3)
        each = curves[method].subjects
        dots = np.repeat(where, [len(values) for values in each]), np.concatenate(each)
        axes.plot(*dots, ".", color=look["color"], markersize=3, markeredgewidth=0, alpha=0.5, zorder=2)
    for curve in (curve for method, curve in curves.items() if method not in looks):
        axes.plot(places, curve.mean, "-" if is_numeric else "_", color=_GREY, linewidth=0.7, zorder=1)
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
            lines = "\n".join(filter(None, [heading, name]))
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
        draw_score_map(axes, one, columns * one.scores.shape[1])
        axes.set(xlabel=across * (place + columns >= len(maps)), ylabel=down * (place % columns == 0))
    for axes in all_axes[len(maps) :]:
        axes.set_visible(False)
    return figure
