"""The `morphology` experiment: how well each wave and interval comes through, by ratio and SNR."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator

from fecgbench.analysis.measures import CORRELATION, SER, SER_CLEAR, SER_OVERLAPPED, Average, Measure
from fecgbench.analysis.morphology import PAPER_INTERVALS, PEAKS
from fecgbench.errors import InputError
from fecgbench.report.entries import counted, has_error, in_sample_sentence, method_label, primary_rows
from fecgbench.report.estimates import case_values, estimate, rounded
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.style import (
    below_legend,
    method_colours,
    page_figure,
    ratio_label,
    save_png_and_pdf,
    styled,
)

_BOXES = (
    "Circles are medians, boxes quartiles, and whiskers reach to 1.5 IQR; "
    "values beyond an axis are drawn at its edge."
)


class _Scale(NamedTuple):
    label: str
    ticks: tuple[float, ...]
    question: str
    definition: str
    log: bool = False


class _Series(NamedTuple):
    method: str
    channels: int
    colour: str

    @property
    def face(self) -> tuple[str, float]:
        return self.colour, 0.0 if self.channels == 1 else 0.55


_F1 = _Scale(
    "F1 (%)",
    (0, 25, 50, 75, 100),
    "Are the P, R and T peaks found?",
    "P and T are judged in the beats that were found.",
)
_NMAE = _Scale(
    "NMAE",
    (0.01, 0.1, 1, 10),
    "How large is the relative error in height?",
    "NMAE is the mean error in a peak's height, as a share of the true height.",
    log=True,
)
_NMDE = _Scale(
    "NMDE",
    (0.001, 0.01, 0.1, 1),
    "How large is the relative error in duration?",
    "NMDE is the mean error in an interval, as a share of the true interval. PR, QT and ST run from peak to "
    "peak, so a lead with no Q or S wave has no QT or ST.",
    log=True,
)
_SER = _Scale(SER.header, (-10, 0, 10, 20, 30), "How close is the wave to the true one?", SER.definition)
_GRIDS: dict[str, tuple[Iterable[str], _Scale]] = {
    "f1": (PEAKS, _F1),
    "nmae": (PEAKS, _NMAE),
    "nmde": (PAPER_INTERVALS, _NMDE),
}


@styled()
def draw_grids(cases: pd.DataFrame, folder: Path, setting: str) -> None:
    """Draw the paper's three figures, in its layout: a column for each ratio, a row for each SNR."""
    ratios, snrs = (sorted(set(cases[key]), reverse=True) for key in ("ratio", "snr_db"))
    series = _series(cases)
    for score, (names, scale) in _GRIDS.items():
        note = f"{_coverage(cases)} {setting}" if scale is _NMDE else setting
        figure, body = _figure(1.5 + 1.6 * len(snrs), series, scale, note)
        panels = body.subplots(len(snrs), len(ratios), sharex=True, sharey=True, squeeze=False)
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
    figure, body = _figure(3.4, series, _SER, setting)
    panels = body.subplots(1, len(ratios), sharey=True, squeeze=False)[0]
    for axes, ratio in zip(panels, ratios, strict=True):
        level = cases[cases["ratio"] == ratio]
        _boxes(axes, {f"{snr:g}": (level[level["snr_db"] == snr], "ser_db") for snr in snrs}, series, _SER)
        axes.set(title=f"Ratio {ratio_label(ratio)}", xlabel="SNR (dB)")
    panels[0].set_ylabel(_SER.label)
    save_png_and_pdf(figure, folder / "waveform")


def _series(cases: pd.DataFrame) -> list[_Series]:
    colours = method_colours(cases["method"].unique())
    counts = sorted(set(cases["n_channels"]))
    return [_Series(method, count, colour) for method, colour in colours.items() for count in counts]


def _figure(height_in: float, series: list[_Series], scale: _Scale, note: str) -> tuple[Figure, SubFigure]:
    """Return the figure, and its part for the panels."""
    figure = page_figure(height_in, f"{scale.definition} {_BOXES} {note}", scale.question)
    legend = {
        f"{method_label(one.method)}, {counted(one.channels, 'lead')}": Patch(fc=one.face, ec=one.colour)
        for one in series
    }
    return figure, below_legend(figure, legend)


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
_AVERAGE_BEAT = {"qt": ("qt_error_ms", "true_qt_ms"), "t_qrs": ("t_qrs_error", "true_t_qrs")}


def _median(key: str, name: str, definition: str, unit: str, form: str, **more: Any) -> Measure:
    return Measure(key, name, definition, unit, form, plain_average="median", is_ranked=False, **more)


# fmt: off
_QT_ERROR = _median("qt_error_ms", "QT error", "The absolute error in the average beat's QT.", "ms", ".1f")
_T_QRS_ERROR = _median("t_qrs_error", "T/QRS error", "The absolute error in its T/QRS ratio.", "", ".3f")
_WAVEFORM = (
    SER, CORRELATION, replace(SER_CLEAR, name="Clear QRS"), replace(SER_OVERLAPPED, name="Overlapped QRS"),
    _QT_ERROR, _T_QRS_ERROR,
)
_PEAK_F1 = [
    _median(f"{wave}_f1", f"{wave.upper()} F1", "The F1 of the wave's peaks.", "", ".1f", on_failure=0,
            needs="waveform")
    for wave in PEAKS
]
_WAVES = (
    *_PEAK_F1,
    *(_median(f"{wave}_mae_ms", f"{wave.upper()} MAE", "The mean error in the peaks' times.", "", ".1f")
      for wave in PEAKS),
    *(_median(f"{wave}_nmae", f"{wave.upper()} NMAE", "The mean relative error in their heights.", "", ".2f")
      for wave in PEAKS),
    *(_median(f"{name}_nmde", f"{name.upper()} NMDE", "The mean relative error in the interval.", "", ".3f")
      for name in PAPER_INTERVALS),
)
_UNMEASURED = tuple(
    Measure(f"{name}_unmeasured_percent", name.upper(), "The share of beats that were not measured.",
            form=".1f", numerator=(f"{name}_unmeasured",), denominator=(f"{name}_beats",),
            plain_average="pooled", is_ranked=False)
    for name in (*PEAKS, *PAPER_INTERVALS)
)
# fmt: on
_STUBS: dict[str, Cell] = {
    "Method": lambda row: method_label(row["method"]),
    "Leads": "{n_channels}",
    "Ratio": lambda row: ratio_label(row["ratio"]),
    "SNR (dB)": "{snr_db:g}",
}
_LOST = {"qt_lost": "QT lost", "t_qrs_lost": "T/QRS lost"}


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the medians at each ratio and SNR as three tables, and draw the boxplots."""
    cases = with_failures(table)
    setting = (
        "The ratio is the fetal QRS height over the maternal. Each ratio and SNR has "
        f"{cases['record'].nunique()} simulated cases; {has_error(cases).sum()} of "
        f"{len(cases)} extractions failed.{in_sample_sentence(table)}"
    )
    sheets = {
        "waveform": (_WAVEFORM, "The whole waveform and the average beat: medians over the cases.",
                     f"{SER.definition} The QRS columns are the SER of the fetal complexes that lie clear of "
                     "the mother's, and under them. A case is lost if the truth can be measured and the "
                     "estimate cannot. Its error counts as infinite, and a dash means that half are lost."),
        "waves": (_WAVES, "The scores of Su et al. for each beat: medians over the cases.",
                  "F1 is that of a wave's peaks, in percent, and MAE the mean error in their times, in ms. "
                  f"{_F1.definition} {_NMAE.definition} {_NMDE.definition} {_coverage(cases)}"),
        "unmeasured": (_UNMEASURED, "Beats in which a wave or an interval could not be measured (%).",
                       "These are shares of the true beats that have the wave or interval. A beat counts if "
                       "it was missed, or its wave was missed or misplaced. Failed cases are left out."),
    }  # fmt: skip
    estimates = estimate(cases, [*_WAVEFORM, *_WAVES, *_UNMEASURED], _KEYS[1:])
    counts = cases.groupby(_KEYS)[list(_LOST)].sum().sort_index(ascending=[True, False, False, False])
    for name, (measures, title, note) in sheets.items():
        numbers = counts.copy() if name == "waveform" else counts[[]].copy()
        cells: dict[str, Cell] = {}
        for measure in measures:
            average: Average = "pooled" if measure.numerator else "median"
            stored, own = measure.stored_as(average), estimates[estimates["measure"] == measure.key]
            numbers[stored] = own.set_index(_KEYS)[average]
            cells[measure.header] = f"{{{stored}:{measure.form}}}"
        cells |= {header: f"{{{key}}}" for key, header in _LOST.items() if key in numbers}
        numbers = numbers.reset_index()
        notes = [note, setting]
        sheet = Sheet.from_frame(title, numbers, _STUBS | cells, notes, stubs=len(_STUBS), rule_by="method")
        write_sheet(sheet, numbers, folder / name)
    draw_grids(cases, folder, setting)
    draw_ser(cases, folder, setting)
    level = "{method}/{n_channels}ch/ratio_{ratio:.3g}/{snr_db:g}dB/"
    return {
        level.format_map(row) + measure.stored_as(average): rounded(row[average])
        for measure in (SER, _QT_ERROR, _T_QRS_ERROR)
        for average in sorted({measure.plain_average, "median"})
        for row in estimates[estimates["measure"] == measure.key].dropna(subset=average).to_dict("records")
    }


def with_failures(table: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each extraction, where what a method failed to give counts against it."""
    if not {"ratio", "snr_db", "qt_error_ms"} <= set(table):
        raise InputError(
            "The morphology report needs a grid over dataset.ratio and dataset.snr_db, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score."
        )
    cases = primary_rows(table)
    cases = cases.assign(**{measure.key: case_values(cases, measure) for measure in (SER, *_PEAK_F1)})
    failed = has_error(cases)
    for name, (error, truth) in _AVERAGE_BEAT.items():
        cases[f"{name}_lost"] = cases[error].isna() & (cases[truth].notna() | failed)
        cases.loc[cases[f"{name}_lost"], error] = np.inf
    return cases


def _coverage(cases: pd.DataFrame) -> str:
    counts = ", ".join(f"{name.upper()} in {cases[f'{name}_nmde'].count()}" for name in PAPER_INTERVALS)
    return f"Of {len(cases)} extractions, there is an NMDE of {counts}."
