"""The `morphology` experiment: how well each wave and interval comes through, by ratio and SNR."""

from pathlib import Path

import numpy as np
import pandas as pd

from fecgbench.analysis.morphology import PAPER_INTERVALS, PEAKS
from fecgbench.errors import InputError
from fecgbench.report.plots.morphology import draw_average_beat_errors, draw_grids
from fecgbench.report.plots.waveforms import ratio_label
from fecgbench.report.tables.entries import blind_cases, in_sample_sentence
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import Sheet, write_sheet

_KEYS = ["method", "n_channels", "ratio", "snr_db"]
_WAVEFORM = {
    "ser_db": ("SER, dB", ".1f"), "correlation": ("Correlation", ".3f"),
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
_AVERAGE_BEAT = {"qt": ("qt_error_ms", "true_qt_ms"), "t_qrs": ("t_qrs_error", "true_t_qrs")}


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    cases = with_failures(table)
    summary = summarise(cases)
    setting = (
        f"{cases['record'].nunique()} simulated cases at each level; {(cases['error'] != '').sum()} of "
        f"{len(cases)} extractions failed.{in_sample_sentence(table)}"
    )
    sheets = {
        "waveform": (_WAVEFORM, "The whole waveform and the average beat: medians over the cases.",
                     "'Lost' counts the cases where the truth can be measured and the estimate cannot. "
                     "They enter the median as an infinite error."),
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
    draw_average_beat_errors(cases, folder, setting)
    return {
        "{method}/{n_channels}ch/ratio_{ratio:.3g}/{snr_db:g}dB/".format_map(row) + name: row[name]
        for row in summary.to_dict("records")
        for name in ("ser_db", "qt_error_ms", "t_qrs_error")
        if np.isfinite(row[name])
    }


def with_failures(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each extraction, where what a method failed to give counts against it."""
    if not {"ratio", "snr_db", "qt_error_ms"} <= set(table):
        raise InputError(
            "The morphology report needs a grid over dataset.ratio and dataset.snr_db, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score."
        )
    cases = blind_cases(table).copy()
    failed = cases["error"] != ""
    cases.loc[failed, ["ser_db", "correlation", *(f"{wave}_f1" for wave in PEAKS)]] = 0.0
    for name, (error, truth) in _AVERAGE_BEAT.items():
        cases[f"{name}_lost"] = cases[error].isna() & (cases[truth].notna() | failed)
        cases.loc[cases[f"{name}_lost"], error] = np.inf
    return cases


def summarise(cases: pd.DataFrame) -> pd.DataFrame:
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
    rows = [
        [
            method_label(row["method"]), str(row["n_channels"]), ratio_label(row["ratio"]),
            f"{row['snr_db']:g}",
            *(format(row[name], form).replace("nan", "–") for name, (_, form) in columns.items()),
        ]
        for row in summary.to_dict("records")
    ]  # fmt: skip
    header = ["Method", "Channels", "Ratio", "SNR, dB", *(label for label, _ in columns.values())]
    return Sheet(title, header, rows, notes, stubs=len(_KEYS))
