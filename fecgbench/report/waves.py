"""The `waves` experiment: intervals, their ranges and the waveform, where the true fetus is known."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.errors import InputError
from fecgbench.report.plots.agreement import INTERVALS, draw_agreement
from fecgbench.report.tables.entries import blind_cases
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import Sheet, write_sheet

_KEYS = ["method", "n_channels"]
# Each measure's label, the error that counts as right, and the setting that takes its wave away.
_MEASURES = {
    "pr_ms": (*INTERVALS["pr_ms"], "p_wave"), "qrs_ms": (*INTERVALS["qrs_ms"], None),
    "qt_ms": (*INTERVALS["qt_ms"], "t_wave"), "t_qrs": ("T/QRS", 0.05, "t_wave"),
    "st_level": ("ST level", 0.05, None),
}  # fmt: skip
_COLUMNS = {
    "given_percent": ("Given, %", ".0f"), "right_percent": ("Right, %", ".1f"),
    "in_range_percent": ("Truth in range, %", ".1f"), "range": ("Median width of range", ".3g"),
    "invented_percent": ("Given without its wave, %", ".1f"),
}  # fmt: skip


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    if not {"p_wave", "t_wave", "qt_ms_true"} <= set(table):
        raise InputError(
            "The waves report needs a grid over dataset.p_wave and dataset.t_wave, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score_intervals."
        )
    cases = blind_cases(table)
    setting = (
        f"{cases['record'].nunique()} mothers' recordings; {(cases['error'] != '').sum()} of {len(cases)} "
        "extractions failed. In-sample: the measurement was developed on these recordings."
    )
    summary = pd.DataFrame(
        {**dict(zip(_KEYS, keys, strict=True)), "measure": name, **_summarise(group, name)}
        for keys, group in cases.groupby(_KEYS, sort=False)
        for name in _MEASURES
    )
    write_sheet(_interval_sheet(summary, setting), summary, folder / "intervals")
    whole = cases[(cases["p_wave"] > 0) & (cases["t_wave"] > 0)]
    _write_fidelity(whole, folder, setting)
    rows = {
        f"{method_label(str(method))}, {count} leads": group
        for (method, count), group in whole.groupby(_KEYS, sort=False)
    }
    draw_agreement(rows, "truth", f"A fetus with both waves. {setting}", folder / "agreement")
    return {
        "{method}/{n_channels}ch/{measure}/".format_map(row) + name: row[name]
        for row in summary.to_dict("records")
        for name in _COLUMNS
        if np.isfinite(row[name])
    }


def _summarise(cases: pd.DataFrame, name: str) -> dict[str, float]:
    """A failed extraction counts as giving nothing."""
    _, tolerance, setting = _MEASURES[name]
    has_wave = cases[setting] > 0 if setting else pd.Series(True, cases.index)
    judged = cases[has_wave].dropna(subset=[name, f"{name}_true"])
    value, low, high, true = (judged[name + suffix] for suffix in ("", "_low", "_high", "_true"))
    return {
        "given_percent": 100 * cases.loc[has_wave, name].notna().mean(),
        "right_percent": 100 * ((value - true).abs() <= tolerance).mean(),
        "in_range_percent": 100 * true.between(low, high).mean(),
        "range": (high - low).median(),
        "invented_percent": 100 * cases.loc[~has_wave, name].notna().mean(),
    }


def _interval_sheet(summary: pd.DataFrame, setting: str) -> Sheet:
    rows = [
        [*_stubs(row), _MEASURES[row["measure"]][0]]
        + [format(row[name], form).replace("nan", "–") for name, (_, form) in _COLUMNS.items()]
        for row in summary.to_dict("records")
    ]
    limits = ", ".join(f"{label} {tolerance:g}" for label, tolerance, _ in _MEASURES.values())
    note = (
        f"Right is within these of the truth: {limits}. Intervals are in ms, and heights are shares of the "
        "QRS height. The truth is read on the clean fetal ECG; a case where it cannot be is not judged."
    )
    header = ["Method", "Leads", "Measure", *(label for label, _ in _COLUMNS.values())]
    return Sheet(
        "The measures of the average beat, and their 95 % ranges.", header, rows, [note, setting], stubs=3
    )


def _write_fidelity(cases: pd.DataFrame, folder: Path, setting: str) -> None:
    scores = cases.fillna({"ser_db": 0.0, "correlation": 0.0}).groupby(_KEYS, sort=False)
    summary = scores.agg(
        ser_db=("ser_db", "median"),
        worst_tenth_ser_db=("ser_db", lambda ser: ser.quantile(0.1)),
        correlation=("correlation", "median"),
    ).reset_index()
    rows = [
        [
            *_stubs(row),
            f"{row['ser_db']:.1f}",
            f"{row['worst_tenth_ser_db']:.1f}",
            f"{row['correlation']:.3f}",
        ]
        for row in summary.to_dict("records")
    ]
    header = ["Method", "Leads", "Median SER, dB", "10th centile, dB", "Median correlation"]
    notes = ["SER is the true wave's power over the error's. A failed extraction counts as 0.", setting]
    sheet = Sheet("The fitted waveform of a fetus with both waves.", header, rows, notes, stubs=2)
    write_sheet(sheet, summary, folder / "waveform")


def _stubs(row: dict[Any, Any]) -> list[str]:
    return [method_label(row["method"]), str(row["n_channels"])]
