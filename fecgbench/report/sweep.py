"""The `sweep` experiment: where each method breaks as the fetus fades and the noise grows."""

from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from fecgbench.errors import InputError
from fecgbench.report.plots.style import method_colours, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure, ratio_label
from fecgbench.report.tables.entries import blind_cases, in_sample_sentence
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import write_csv

_MAPS_ACROSS = 4
_MARKERS = "osD^v<>PX*hp"


class _Measure(NamedTuple):
    label: str
    low: float
    high: float
    """The ends of the colour scale."""


_MEASURES = {"f1": _Measure("Mean F1, %", 0, 100), "ser_db": _Measure("Median waveform SER, dB", -5, 25)}


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    summary = summarise(table)
    write_csv(summary, folder / "sweep.csv")
    note = (
        f"Simulated cases, the same at each point: {table['record'].nunique()}. F1 is within "
        f"{table['window_ms'].max():g} ms. Ratio is the fetal over the maternal QRS height, SER the "
        f"signal-to-error ratio. A failed extraction counts as F1 0 and 0 dB.{in_sample_sentence(table)}"
    )
    ranking = summary.groupby("method")["f1"].mean().sort_values(ascending=False)
    _draw_curves(summary, list(ranking.index), folder, note)
    for measure in _MEASURES:
        _draw_maps(summary, list(ranking.index), measure, folder, note)
    return {f"{method}/f1_over_grid": float(f1) for method, f1 in ranking.items()}


def summarise(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each method, ratio and SNR, at the widest window. Oracle rows are left out."""
    if not {"ratio", "snr_db", "ser_db"} <= set(table):
        raise InputError(
            "The sweep report needs a grid over dataset.ratio and dataset.snr_db, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score_fidelity."
        )
    rows = blind_cases(table)
    rows = rows.assign(failed=rows["error"] != "", ser_db=rows["ser_db"].where(rows["error"] == "", 0.0))
    summary: pd.DataFrame = rows.groupby(["method", "ratio", "snr_db"], as_index=False).agg(
        cases=("f1", "size"), failed=("failed", "sum"), f1=("f1", "mean"), ser_db=("ser_db", "median")
    )
    return summary


@styled()
def _draw_curves(summary: pd.DataFrame, methods: list[str], folder: Path, note: str) -> None:
    ratios, colours = sorted(set(summary["ratio"]), reverse=True), method_colours(methods)
    figure = page_figure(5.4, note)
    panels = figure.subplots(len(_MEASURES), len(ratios), sharex=True, sharey="row", squeeze=False)
    for row, (measure, about) in zip(panels, _MEASURES.items(), strict=True):
        for axes, ratio in zip(row, ratios, strict=True):
            for rank, (method, marker) in enumerate(zip(methods, cycle(_MARKERS))):
                points = summary[(summary["method"] == method) & (summary["ratio"] == ratio)]
                axes.plot(
                    points["snr_db"], points[measure], marker=marker, markersize=3, linewidth=0.9,
                    color=colours[method], label=method_label(method), zorder=2 + len(methods) - rank,
                )  # fmt: skip
            axes.set_xticks(sorted(set(summary["snr_db"])))
            axes.grid()
        row[0].set_ylabel(about.label)
    for top, bottom, ratio in zip(panels[0], panels[-1], ratios, strict=True):
        top.set(title=f"Ratio {ratio_label(ratio)}", ylim=(-3, 103))
        bottom.set_xlabel("SNR, dB")
    figure.legend(handles=panels[0, 0].lines, loc="outside upper center", ncols=6)
    save_png_and_pdf(figure, folder / "curves")


@styled()
def _draw_maps(summary: pd.DataFrame, methods: list[str], measure: str, folder: Path, note: str) -> None:
    about, across = _MEASURES[measure], min(_MAPS_ACROSS, len(methods))
    down = -(-len(methods) // across)
    figure = page_figure(0.8 + 1.7 * down, note)
    panels = figure.subplots(down, across, squeeze=False)
    for index, (axes, method) in enumerate(zip(panels.flat, methods, strict=False)):
        rows = summary[summary["method"] == method]
        grid = rows.pivot(index="ratio", columns="snr_db", values=measure).sort_index(ascending=False)
        image = axes.imshow(grid, cmap="viridis", vmin=about.low, vmax=about.high, aspect="auto")
        for (row, column), value in np.ndenumerate(grid.to_numpy()):
            colour = "black" if value > (about.low + about.high) / 2 else "white"
            axes.text(column, row, f"{value:z.0f}".replace("-", "−"), ha="center", va="center", color=colour)
        axes.set_xticks(range(grid.shape[1]), [f"{snr:g}" for snr in grid.columns])
        axes.set_yticks(range(len(grid)), [ratio_label(ratio) for ratio in grid.index])
        axes.set_title(method_label(method))
        axes.set_xlabel("SNR, dB" if index + across >= len(methods) else "")
        axes.set_ylabel("" if index % across else "Ratio")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    for axes in panels.flat[len(methods) :]:
        axes.set_visible(False)
    figure.colorbar(image, ax=panels, label=about.label, shrink=0.7, aspect=30, pad=0.02)
    save_png_and_pdf(figure, folder / f"heat_maps_{measure.removesuffix('_db')}")
