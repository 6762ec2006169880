"""The boxplots of the `morphology` experiment."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator

from fecgbench.analysis.morphology import PAPER_INTERVALS, PEAKS
from fecgbench.report.plots.style import method_colours, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure, ratio_label
from fecgbench.report.tables.labels import method_label

_BOXES = (
    "Circles are medians, boxes quartiles, and whiskers reach to 1.5 IQR; "
    "values beyond an axis are drawn at its edge."
)


class _Scale(NamedTuple):
    label: str
    ticks: tuple[float, ...]
    question: str
    log: bool = False


class _Series(NamedTuple):
    method: str
    channels: int
    colour: str

    @property
    def face(self) -> tuple[str, float]:
        return self.colour, 0.0 if self.channels == 1 else 0.55


_GRIDS: dict[str, tuple[Iterable[str], _Scale]] = {
    "f1": (PEAKS, _Scale("F1, %", (0, 25, 50, 75, 100), "Are the P, R and T peaks found?")),
    "nmae": (PEAKS, _Scale("NMAE", (0.01, 0.1, 1, 10), "How large is the relative error in height?", True)),
    "nmde": (
        PAPER_INTERVALS,
        _Scale("NMDE", (0.001, 0.01, 0.1, 1), "How large is the relative error in duration?", True),
    ),
}
_SER = _Scale("Signal-to-error ratio, dB", (-10, 0, 10, 20, 30), "How close is the wave to the true one?")


@styled()
def draw_grids(cases: pd.DataFrame, folder: Path, setting: str) -> None:
    """Draw the paper's three figures, in its layout: a column for each ratio, a row for each SNR."""
    ratios, snrs = (sorted(set(cases[key]), reverse=True) for key in ("ratio", "snr_db"))
    series = _series(cases)
    for score, (names, scale) in _GRIDS.items():
        figure = _figure(
            1.8 + 1.6 * len(snrs), series, scale, f"P and T are judged in the beats found. {setting}"
        )
        panels = figure.subplots(len(snrs), len(ratios), sharex=True, sharey=True, squeeze=False)
        for (row, column), axes in np.ndenumerate(panels):
            level = cases[(cases["snr_db"] == snrs[row]) & (cases["ratio"] == ratios[column])]
            _boxes(axes, {name.upper(): (level, f"{name}_{score}") for name in names}, series, scale)
            axes.set_title(f"Ratio {ratio_label(ratios[column])}, SNR {snrs[row]:g} dB")
            axes.set_ylabel("" if column else scale.label)
        save_png_and_pdf(figure, folder / score)


@styled()
def draw_ser(cases: pd.DataFrame, folder: Path, setting: str) -> None:
    """Draw the whole waveform's signal-to-error ratio, with a panel for each ratio."""
    ratios, snrs = (sorted(set(cases[key]), reverse=True) for key in ("ratio", "snr_db"))
    series = _series(cases)
    figure = _figure(3.6, series, _SER, setting)
    panels = figure.subplots(1, len(ratios), sharey=True, squeeze=False)[0]
    for axes, ratio in zip(panels, ratios, strict=True):
        level = cases[cases["ratio"] == ratio]
        _boxes(axes, {f"{snr:g}": (level[level["snr_db"] == snr], "ser_db") for snr in snrs}, series, _SER)
        axes.set(title=f"Ratio {ratio_label(ratio)}", xlabel="SNR, dB")
    panels[0].set_ylabel(_SER.label)
    save_png_and_pdf(figure, folder / "waveform")


def _series(cases: pd.DataFrame) -> list[_Series]:
    colours = method_colours(cases["method"].unique())
    counts = sorted(set(cases["n_channels"]))
    return [_Series(method, count, colour) for method, colour in colours.items() for count in counts]


def _figure(height_in: float, series: list[_Series], scale: _Scale, note: str) -> Figure:
    figure = page_figure(height_in, f"{_BOXES} {note}")
    labels = [
        f"{method_label(one.method)}, {one.channels} channel{'s' * (one.channels > 1)}" for one in series
    ]
    patches = [Patch(facecolor=one.face, edgecolor=one.colour) for one in series]
    figure.legend(
        patches,
        labels,
        loc="outside upper center",
        ncols=3,
        title=scale.question,
        title_fontproperties={"weight": "bold", "size": "large"},
    )
    return figure


def _boxes(
    axes: Axes, groups: dict[str, tuple[pd.DataFrame, str]], series: list[_Series], scale: _Scale
) -> None:
    """For each group, given as rows and the column to draw, a box for each series."""
    low, high, step = scale.ticks[0], scale.ticks[-1], 0.8 / len(series)
    for place, (rows, column) in enumerate(groups.values()):
        for index, one in enumerate(series):
            values = rows.loc[(rows["method"] == one.method) & (rows["n_channels"] == one.channels), column]
            _box(axes, values.dropna().clip(low, high), place - 0.4 + step * (index + 0.5), 0.75 * step, one)
    margin = 0.04 * (high - low)
    limits = (low / 1.3, high * 1.3) if scale.log else (low - margin, high + margin)
    axes.set(yscale="log" if scale.log else "linear", xlim=(-0.5, len(groups) - 0.5), ylim=limits)
    axes.set_xticks(range(len(groups)), list(groups))
    axes.set_yticks(scale.ticks, [f"{tick:g}".replace("-", "−") for tick in scale.ticks])
    axes.yaxis.set_minor_locator(NullLocator())
    axes.grid(axis="y")


def _box(axes: Axes, values: pd.Series, position: float, width: float, one: _Series) -> None:
    line = {"color": one.colour, "linewidth": 0.7}
    axes.boxplot(
        values,
        positions=[position],
        widths=width,
        patch_artist=True,
        showcaps=False,
        manage_ticks=False,
        boxprops={"facecolor": one.face, "edgecolor": one.colour, "linewidth": 0.7},
        whiskerprops=line,
        medianprops=line,
        flierprops={"marker": ".", "markersize": 3, "markerfacecolor": one.colour, "markeredgewidth": 0},
    )
    # A box whose quartiles coincide, as at F1 100, still shows which series it belongs to.
    fill = "white" if one.channels == 1 else one.colour
    axes.plot(
        position, values.median(), "o", color=one.colour, markerfacecolor=fill, markersize=3.5,
        markeredgewidth=0.7, zorder=3,
    )  # fmt: skip
