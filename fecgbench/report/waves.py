"""The `waves` experiment: intervals and their ranges, where the true fetus is known."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from fecgbench.analysis.measures import Measure
from fecgbench.analysis.rate_agreement import LIMIT_SDS, Agreement, limits_of_agreement
from fecgbench.errors import InputError
from fecgbench.report.entries import counted, method_label, primary_rows
from fecgbench.report.estimates import estimate
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.style import FETAL_COLOUR, INPUT_COLOUR, page_figure, save_png_and_pdf, styled

INTERVALS = {"pr_ms": ("PR", 15), "qrs_ms": ("QRS", 10), "qt_ms": ("QT", 25)}
"""Each one's label, and the difference in ms that counts as agreement."""

_KEYS = ["method", "n_channels"]
# Each measure's label, the error that counts as right, and the setting that takes its wave away.
_MEASURES = {
    "pr_ms": (*INTERVALS["pr_ms"], "p_wave"), "qrs_ms": (*INTERVALS["qrs_ms"], None),
    "qt_ms": (*INTERVALS["qt_ms"], "t_wave"), "t_qrs": ("T/QRS", 0.05, "t_wave"),
    "st_level": ("ST level", 0.05, None),
}  # fmt: skip
_SHARES = [
    Measure(key, key, definition, numerator=(part,), denominator=(whole,), is_ranked=False)
    for key, definition, part, whole in (
        ("given_percent", "The share of cases with the wave in which it is given.", "given", "has_wave"),
        ("right_percent", "The share of the judged values that lie near the truth.", "right", "judged"),
        ("in_range_percent", "The share of them whose range holds the truth.", "in_range", "judged"),
        ("invented_percent", "The share of cases without the wave in which it is given.", "false", "no_wave"),
    )
]
_FIGURES = ("given_percent", "right_percent", "in_range_percent", "range", "invented_percent")
_COLUMNS: dict[str, Cell] = {
    "Method": lambda row: method_label(row["method"]), "Leads": "{n_channels}",
    "Measure": lambda row: _MEASURES[row["measure"]][0], "Given (%)": "{given_percent:.0f}",
    "Right (%)": "{right_percent:.0f}", "Truth in range (%)": "{in_range_percent:.0f}",
    "Median width of range": "{range:.3g}", "Given without its wave (%)": "{invented_percent:.0f}",
}  # fmt: skip


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write how often each measure is given, right and invented, and plot its errors."""
    if not {"p_wave", "t_wave", "qt_ms_true"} <= set(table):
        raise InputError(
            "The waves report needs a grid over dataset.p_wave and dataset.t_wave, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score_intervals."
        )
    cases = primary_rows(table)
    setting = (
        f"A simulated fetus in {cases['record'].nunique()} records; {(cases['error'] != '').sum()} of "
        f"{len(cases)} extractions failed. In-sample: the measurement was developed on these recordings."
    )
    summary = pd.DataFrame(
        {**dict(zip(_KEYS, keys, strict=True)), "measure": name, **_summarise(group, name)}
        for keys, group in cases.groupby(_KEYS, sort=False)
        for name in _MEASURES
    )
    write_sheet(_interval_sheet(summary, setting), summary, folder / "intervals")
    whole = cases[(cases["p_wave"] > 0) & (cases["t_wave"] > 0)]
    rows = {
        f"{method_label(str(method))}, {counted(int(str(count)), 'lead')}": group
        for (method, count), group in whole.groupby(_KEYS, sort=False)
    }
    _draw_agreement(
        rows, f"Only the cases with both a P and a T wave are drawn. {setting}", folder / "agreement"
    )
    return {
        "{method}/{n_channels}ch/{measure}/".format_map(row) + name: row[name]
        for row in summary.to_dict("records")
        for name in _FIGURES
        if np.isfinite(row[name])
    }


def _summarise(cases: pd.DataFrame, name: str) -> dict[str, float]:
    """Return _FIGURES for one measure. A failed extraction counts as giving nothing."""
    _, tolerance, setting = _MEASURES[name]
    has_wave = cases[setting] > 0 if setting else pd.Series(True, cases.index)
    value, low, high, true = (cases[name + suffix] for suffix in ("", "_low", "_high", "_true"))
    judged = has_wave & value.notna() & true.notna()
    counts = cases.assign(
        has_wave=has_wave,
        no_wave=~has_wave,
        judged=judged,
        given=has_wave & value.notna(),
        false=~has_wave & value.notna(),
        right=judged & ((value - true).abs() <= tolerance),
        in_range=judged & true.between(low, high),
        range=(high - low).where(judged),
    )
    estimates = estimate(counts, [*_SHARES, "range"]).set_index("measure").reindex(_FIGURES)
    return {key: estimates["median" if key == "range" else "pooled"][key] for key in _FIGURES}


def agreement_with_truth(cases: pd.DataFrame, name: str) -> Agreement:
    """Return the bias and limits of the column `name` against `name_true`, allowing for repeated subjects."""
    difference = cases[name] - cases[f"{name}_true"]
    return limits_of_agreement(cases["subject"], difference.notna(), difference, difference)


def _interval_sheet(summary: pd.DataFrame, setting: str) -> Sheet:
    limits = ", ".join(f"{label} {tolerance:g}" for label, tolerance, _ in _MEASURES.values())
    note = (
        "A measure is given only where its wave shows. Given is the share of the cases with that wave in "
        "which it is, and the last column the share of those without. A given value is right if it lies this "
        f"near the truth: {limits}. Intervals are in ms, and heights are shares of the QRS height. The truth "
        "is read on the clean fetal ECG; a case where it cannot be is not judged."
    )
    title = "The measures of the average beat, and their 95 % ranges."
    return Sheet.from_frame(title, summary, _COLUMNS, [note, setting], stubs=3, rule_by="n_channels")


@styled()
def _draw_agreement(rows: Mapping[str, pd.DataFrame], note: str, stem: Path) -> None:
    """Draw a row of panels for each table, which has columns such as `pr_ms` and `pr_ms_true`."""
    figure = page_figure(
        1.2 + 1.55 * len(rows),
        f"Bland-Altman plots. The solid line is the mean difference, and the dashes are {LIMIT_SDS} standard "
        f"deviations to either side. The grey band counts as agreement. {note}",
        "How far do the measured intervals lie from the true ones?",
    )
    panels = figure.subplots(len(rows), len(INTERVALS), sharex="col", sharey="col", squeeze=False)
    for row, (label, table) in zip(panels, rows.items(), strict=True):
        for axes, (name, (interval, tolerance)) in zip(row, INTERVALS.items(), strict=True):
            difference = (table[name] - table[f"{name}_true"]).dropna()
            middle = table.loc[difference.index, name] - difference / 2
            axes.axhspan(-tolerance, tolerance, color=INPUT_COLOUR, alpha=0.12, linewidth=0)
            axes.plot(middle, difference, "o", color=FETAL_COLOUR, markersize=2.5, alpha=0.7)
            bias, lower, upper, *_ = agreement_with_truth(table, name)
            for level, style in ((bias, "-"), (lower, "--"), (upper, "--")) * (len(difference) > 1):
                axes.axhline(level, color=INPUT_COLOUR, linestyle=style, linewidth=0.6)
            axes.set_title(f"{label}\n{interval} in {len(difference)} of {len(table)} cases", size="medium")
        row[0].set_ylabel("Measured − true (ms)")
    for axes in panels[-1]:
        axes.set_xlabel("Mean of the two (ms)")
    save_png_and_pdf(figure, stem)
