"""The report of any sweep, and that of the `sweep` experiment."""

from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd
from matplotlib import rcParams

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT
from fecgbench.errors import InputError
from fecgbench.report.plots.boxplots import Drawer
from fecgbench.report.sweep.figures import F1, SER, draw_curves, draw_heat_maps
from fecgbench.report.sweep.table import sweep_sheet, sweep_summary
from fecgbench.report.tables.entries import IN_SAMPLE_NOTE, blind_cases, counted
from fecgbench.report.tables.sheet import Sheet, write_sheet

CURVES_FILE = "curves.png"
LEADING_FIGURES = (CURVES_FILE, "heat_maps_f1.png")
"""Those that a sweep's page begins with."""


def write_sweep(
    table: pd.DataFrame, settings: Sequence[str], folder: Path, drawer: Drawer | None = None
) -> Sheet:
    """Write a sweep's table and figures, and return the table.

    Args:
        table: the tidy table, with a column for each swept setting. A method that has no value for a setting
            does not depend on it, and is shown at each of its values.
        settings: the names of those columns.
        folder: where to write.
        drawer: given by a run, which keeps figures in its cache.
    """
    cases = table[~table["oracle"]].dropna(subset="f1")
    for setting in settings:
        known, unset = cases[cases[setting].notna()], cases[cases[setting].isna()]
        cases = pd.concat([known, *(unset.assign(**{setting: one}) for one in known[setting].unique())])
    summary, note = sweep_summary(cases, settings), _note(cases, settings)
    sheet = sweep_sheet(summary, settings, note)
    write_sheet(sheet, summary, folder / "sweep")

    def draw(target: Path) -> None:
        draw_curves(cases, settings, settings, note, target)
        if len(settings) == 2:
            draw_heat_maps(summary, settings, F1, note, target)

    if drawer:
        shown = cases[["method", *settings, "subject", "record", "f1"]].to_csv(index=False)
        look = {name: rcParams[name] for name in rcParams if name != "backend"}
        drawer(repr((shown, note, look)), draw, folder)
    else:
        draw(folder)
    return sheet


def write(
    table: pd.DataFrame, folder: Path, show: Callable[[Sheet], None] = lambda sheet: None
) -> dict[str, float]:
    """The `sweep` experiment: where each method breaks as the fetus fades and the noise grows."""
    settings = ["ratio", "snr_db"]
    if not {*settings, "ser_db"} <= set(table):
        raise InputError(
            "The sweep report needs a grid over dataset.ratio and dataset.snr_db, and at least one "
            "extraction scored by fecgbench.analysis.morphology.score_fidelity."
        )
    cases = blind_cases(table)
    cases = cases.assign(ser_db=cases["ser_db"].where(cases["error"] == "", 0.0))
    summary, note = sweep_summary(cases, settings), _note(cases, settings)
    summary = summary.merge(cases.groupby(["method", *settings], as_index=False)[["ser_db"]].median())
    sheet = sweep_sheet(summary, settings, note)
    write_sheet(sheet, summary, folder / "sweep")
    show(sheet)
    draw_curves(
        cases, settings, ["snr_db"], note, folder, "How much noise each method bears as the fetus fades"
    )
    draw_heat_maps(summary, settings, F1, note, folder)
    draw_heat_maps(summary, settings, SER, f"SER is the signal-to-error ratio. {note}", folder)
    return {
        f"{method}/f1_over_grid": float(f1) for method, f1 in summary.groupby("method")["f1"].mean().items()
    }


def _note(cases: pd.DataFrame, settings: Sequence[str]) -> str:
    at_a_point = cases.groupby(list(settings))["record"].nunique()
    most = counted(int(at_a_point.max()), "record")
    sentences = [f"{most if at_a_point.nunique() == 1 else f'Up to {most}'} at each point."]
    if "window_ms" not in settings:
        sentences.append(f"Beats must lie within {cases['window_ms'].max():g} ms.")
    sentences.append(f"In the means and their {CONFIDENCE_PERCENT}% intervals, each subject counts once.")
    if (cases["error"] != "").any():
        sentences.append("A failed case scores 0.")
    if "in_sample" in cases and cases["in_sample"].any():
        sentences.append(IN_SAMPLE_NOTE)
    return " ".join(sentences)
