"""The `morphology` experiment: how well each wave and interval comes through, by ratio and SNR."""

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
from fecgbench.errors import InputError
from fecgbench.report.entries import blind_cases, in_sample_sentence, method_label
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.style import method_colours, page_figure, ratio_label, save_png_and_pdf, styled

# The boxplots of the `morphology` experiment.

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


_KEYS = ["method", "n_channels", "ratio", "snr_db"]
_WAVEFORM = {
    "ser_db": ("SER, dB", ".1f"), "correlation": ("Correlation", ".3f"),
    "ser_clear_db": ("Clear QRS, dB", ".1f"), "ser_overlapped_db": ("Overlapped QRS, dB", ".1f"),
    "qt_error_ms": ("QT error, ms", ".1f"), "qt_lost": ("QT lost", ".0f"),
    "t_qrs_error": ("T/QRS error", ".3f"), "t_qrs_lost": ("T/QRS lost", ".0f"),
}  # fmt: skip
_WAVES = {
    **{f"{wave}_f1": (f"{wave.upper()} F1", ".1f") for wave in PEAKS},
    **{f"{wave}_mae_ms": (f"{wave.upper()} MAE", ".1f") for wave in PEAKS},
    **{f"{wave}_nmae": (f"{wave.upper()} NMAE", ".2f") for wave in PEAKS},
    **{f"{interval}_nmde": (f"{interval.upper()} NMDE", ".3f") for interval in PAPER_INTERVALS},
}
_UNMEASURED = {f"{name}_unmeasured_percent": (name.upper(), ".1f") for name in (*PEAKS, *PAPER_INTERVALS)}
_QRS_SERS = ("ser_clear_db", "ser_overlapped_db")
_AVERAGE_BEAT = {"qt": ("qt_error_ms", "true_qt_ms"), "t_qrs": ("t_qrs_error", "true_t_qrs")}


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the medians at each ratio and SNR as three tables, and draw the boxplots."""
    cases = with_failures(table)
    summary = _summarise(cases)
    setting = (
        f"{cases['record'].nunique()} simulated cases at each level; {(cases['error'] != '').sum()} of "
        f"{len(cases)} extractions failed.{in_sample_sentence(table)}"
    )
    sheets = {
        "waveform": (_WAVEFORM, "The whole waveform and the average beat: medians over the cases.",
                     "'Lost' counts the cases where the truth can be measured and the estimate cannot. "
                     "They enter the median as an infinite error. The QRS columns are the SER of the "
                     "complexes that lie clear of the mother's, and under them."),
        "waves": (_WAVES, "The paper's scores for each beat: medians over the cases.",
                  "F1 is in percent and MAE in ms. PR, QT and ST run from peak to peak, so a lead with no Q "
                  f"or S wave has no QT or ST. {_coverage(cases)}"),
        "unmeasured": (_UNMEASURED, "Beats that could not be measured, in percent.",
                       "Of the true beats that have the wave or interval, in the extractions that did not "
                       "fail: those whose beat was missed, or whose wave was missed or misplaced."),
    }  # fmt: skip
    for name, (columns, title, note) in sheets.items():
        sheet = _sheet(summary, columns, title, [note, setting])
        write_sheet(sheet, summary[[*_KEYS, *columns]], folder / name)
    draw_grids(cases, folder, setting)
    draw_ser(cases, folder, setting)
    return {
        "{method}/{n_channels}ch/ratio_{ratio:.3g}/{snr_db:g}dB/".format_map(row) + name: row[name]
        for row in summary.to_dict("records")
        for name in ("ser_db", "qt_error_ms", "t_qrs_error")
        if np.isfinite(row[name])
    }


def with_failures(table: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each extraction, where what a method failed to give counts against it."""
    if not {"ratio", "snr_db", "qt_error_ms"} <= set(table):
        raise InputError(
            "The morphology report needs a grid over dataset.ratio and dataset.snr_db, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score."
        )
    cases = blind_cases(table).reindex(
        columns=list(dict.fromkeys([*table, *_QRS_SERS]))
    )  # Older tables lack them.
    failed = cases["error"] != ""
    cases.loc[failed, ["ser_db", *_QRS_SERS, "correlation", *(f"{wave}_f1" for wave in PEAKS)]] = 0.0
    for name, (error, truth) in _AVERAGE_BEAT.items():
        cases[f"{name}_lost"] = cases[error].isna() & (cases[truth].notna() | failed)
        cases.loc[cases[f"{name}_lost"], error] = np.inf
    return cases


def _summarise(cases: pd.DataFrame) -> pd.DataFrame:
    groups = cases.groupby(_KEYS, sort=False)
    summary = groups.agg({name: "sum" if name.endswith("_lost") else "median" for name in _WAVEFORM | _WAVES})
    for name in (*PEAKS, *PAPER_INTERVALS):
        unmeasured, beats = groups[f"{name}_unmeasured"].sum(), groups[f"{name}_beats"].sum()
        summary[f"{name}_unmeasured_percent"] = 100 * unmeasured / beats
    return summary.reset_index().sort_values(_KEYS, ascending=[True, False, False, False])


def _coverage(cases: pd.DataFrame) -> str:
    counts = ", ".join(f"{name.upper()} in {cases[f'{name}_nmde'].count()}" for name in PAPER_INTERVALS)
    return f"Of {len(cases)} extractions, there is an NMDE of {counts}."


def _sheet(summary: pd.DataFrame, columns: dict[str, tuple[str, str]], title: str, notes: list[str]) -> Sheet:
    cells: dict[str, Cell] = {
        "Method": lambda row: method_label(row["method"]), "Channels": "{n_channels}",
        "Ratio": lambda row: ratio_label(row["ratio"]), "SNR, dB": "{snr_db:g}",
        **{header: f"{{{name}:{form}}}" for name, (header, form) in columns.items()},
    }  # fmt: skip
    return Sheet.from_frame(title, summary, cells, notes, stubs=len(_KEYS), rule_by="method")
