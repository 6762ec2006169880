"""The `morphology` experiment: how well each wave and interval comes through, by ratio and SNR."""

from pathlib import Path

import numpy as np
import pandas as pd

from fecgbench.analysis.morphology import PAPER_INTERVALS, PEAKS
from fecgbench.errors import InputError
from fecgbench.report.plots.morphology import draw_grids, draw_ser
from fecgbench.report.plots.waveforms import ratio_label
from fecgbench.report.tables.entries import blind_cases, in_sample_sentence
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import Cell, Sheet, write_sheet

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
