"""The `delineation` experiment: our wave marks against the cardiologists' in qtdb, at double speed."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fecgbench.analysis.delineation import delineate_beats
from fecgbench.analysis.scores import STANDARD_WINDOW_MS, match_beats
from fecgbench.datasets.facts import reads
from fecgbench.datasets.qtdb import TUNED_ON, MarkedRecord, marked_record, record_paths
from fecgbench.io.safe_text import write_csv
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.style import (
    FETAL_COLOUR,
    INPUT_COLOUR,
    MATERNAL_COLOUR,
    page_figure,
    save_png_and_pdf,
    styled,
)

TOLERANCE_MS = 25
_LABELS = {
    "p_onset": "P onset", "p_peak": "P peak", "qrs_onset": "QRS onset", "r_peak": "R peak",
    "qrs_end": "QRS end", "t_peak": "T peak", "t_end": "T end",
}  # fmt: skip
_COLUMNS: dict[str, Cell] = {
    "Records": lambda row: row["records"].capitalize(), "Mark": lambda row: _LABELS[row["mark"]],
    "Marked": "{marked}", "Found (%)": "{found_percent:.1f}",
    f"Within {TOLERANCE_MS} ms (%)": "{within_percent:.1f}",
    "Bias (ms)": "{bias_ms:+.1f}", "SD (ms)": "{sd_ms:.1f}", "MAE (ms)": "{mae_ms:.1f}",
}  # fmt: skip
_HELD_OUT, _IN_SAMPLE = "held out", "in-sample"
_CREDIT = "The reference marks are those of the QT Database's cardiologists (annotator q1c)."
_ERROR_LIMIT_MS = 50
_MARGIN_MS = 60  # A drawn beat reaches this far beyond its marks.


@reads("qtdb")
def write(folder: Path, data_dir: str | None = None) -> dict[str, float]:
    """Write the errors of each mark, apart for the records that the delineator was tuned on."""
    records = {name: marked_record(path) for name, path in record_paths(data_dir).items()}
    errors = pd.concat(
        _mark_errors(record).assign(record=name, records=_IN_SAMPLE if name in TUNED_ON else _HELD_OUT)
        for name, record in records.items()
    )
    errors["mark"] = pd.Categorical(errors["mark"], list(_LABELS))
    pooled = pd.concat([errors, errors.assign(lead="both")]).astype({"lead": str})
    summary = _summarise(pooled, ["records", "mark", "lead"])
    both = summary[summary["lead"] == "both"]
    write_sheet(_sheet(both, errors), summary, folder / "errors")
    write_csv(_summarise(errors, ["records", "record", "mark"]), folder / "errors_by_record.csv")
    _draw(errors, records, folder)
    return {
        f"{'held_out/' if row['records'] == _HELD_OUT else ''}{row['mark']}_{column}": float(row[column])
        for row in both.to_dict("records")
        for column in ("within_percent", "mae_ms")
    }


def _mark_errors(record: MarkedRecord) -> pd.DataFrame:
    """Return a row for each lead, mark and marked beat, with the cardiologists' time and ours."""
    rows, ours = match_beats(record.marks_ms["r_peak"], record.beats * 1000 / record.fs, STANDARD_WINDOW_MS)
    parts = []
    for number, lead in enumerate(record.leads, 1):
        waves = delineate_beats(lead, record.fs, record.beats)
        for mark, marked_ms in record.marks_ms.items():
            found_ms = np.full(len(marked_ms), np.nan)
            found_ms[rows] = waves.time_ms[mark][ours]
            times = {"marked_ms": marked_ms, "found_ms": found_ms, "error_ms": found_ms - marked_ms}
            parts.append(pd.DataFrame({"lead": number, "mark": mark, **times}))
    return pd.concat(parts)


def _summarise(errors: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """A marked wave that was not found counts against both percentages."""
    groups = errors.dropna(subset="marked_ms").groupby(by, observed=True)["error_ms"]
    return groups.agg(
        marked="size",
        found_percent=lambda error: 100 * error.notna().mean(),
        within_percent=lambda error: 100 * (error.abs() <= TOLERANCE_MS).mean(),
        bias_ms="mean",
        sd_ms="std",
        mae_ms=lambda error: error.abs().mean(),
    ).reset_index()


def _sheet(summary: pd.DataFrame, errors: pd.DataFrame) -> Sheet:
    unmarked = errors[(errors["mark"] == "p_peak") & errors["marked_ms"].isna()]
    counts = errors.groupby("records")["record"].nunique()
    notes = [
        "Each lead is delineated alone, and both are pooled. Errors are ours minus theirs, over the "
        "marks that were found, in sped-up time: double them for adult time.",
        f"Where a marked beat has no P mark, as in atrial fibrillation, a P wave was reported in "
        f"{unmarked['found_ms'].count()} of {len(unmarked)} cases.",
        f"In-sample are the {counts.get(_IN_SAMPLE, 0)} records that the delineator was tuned on, and "
        f"held out the {counts.get(_HELD_OUT, 0)} that it was not. {_CREDIT}",
    ]
    title = f"Wave marks in {errors['record'].nunique()} records of the QT Database, played at double speed."
    return Sheet.from_frame(title, summary, _COLUMNS, notes, stubs=2, rule_by="records")


@styled()
def _draw(errors: pd.DataFrame, records: dict[str, MarkedRecord], folder: Path) -> None:
    part = errors["records"].min()  # Those held out, if there are any.
    errors = errors[errors["records"] == part]
    names = errors["record"].unique().tolist()
    figure = page_figure(
        4.5,
        "Top: the first marked beat of lead 1 in some records. Lines are the reference marks, dots ours. "
        f"Bottom: errors in {len(names)} records ({part}), at double speed, both leads. Dashes are at "
        f"±{TOLERANCE_MS} ms; errors beyond ±{_ERROR_LIMIT_MS} ms are in the outer bars. {_CREDIT}",
        "How far do our marks lie from the cardiologists'?",
    )
    rows = figure.add_gridspec(2)
    top, bottom = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    shown = names[:: -(-len(names) // 5)]
    for axes, name in zip(top.subplots(1, len(shown), squeeze=False)[0], shown, strict=True):
        _draw_beat(axes, records[name], errors[(errors["record"] == name) & (errors["lead"] == 1)].loc[[0]])
        axes.set_title(name)
    panels = bottom.subplots(1, len(_LABELS), sharey=True)
    for axes, (mark, label) in zip(panels, _LABELS.items(), strict=True):
        found = (
            errors.loc[errors["mark"] == mark, "error_ms"].dropna().clip(-_ERROR_LIMIT_MS, _ERROR_LIMIT_MS)
        )
        edges = np.arange(-_ERROR_LIMIT_MS - 2.5, _ERROR_LIMIT_MS + 5, 5)
        axes.hist(found, edges, weights=np.ones(len(found)) * 100 / max(1, len(found)), color=FETAL_COLOUR)
        for limit in (-TOLERANCE_MS, TOLERANCE_MS):
            axes.axvline(limit, color=INPUT_COLOUR, linestyle="--", linewidth=0.6)
        axes.set(title=label, xlabel="Error (ms)", xticks=[-40, 0, 40])
    panels[0].set_ylabel("Share of marks (%)")
    save_png_and_pdf(figure, folder / "delineation")


def _draw_beat(axes: Axes, record: MarkedRecord, marks: pd.DataFrame) -> None:
    centre_ms = marks.loc[marks["mark"] == "r_peak", "marked_ms"].item()
    time_ms = np.arange(record.leads.shape[1]) * 1000 / record.fs - centre_ms
    all_ms = marks[["marked_ms", "found_ms"]].to_numpy() - centre_ms
    near = (time_ms > np.nanmin(all_ms) - _MARGIN_MS) & (time_ms < np.nanmax(all_ms) + _MARGIN_MS)
    axes.plot(time_ms[near], record.leads[0, near], color=INPUT_COLOUR, linewidth=0.8)
    for marked_ms in marks["marked_ms"].dropna():
        axes.axvline(marked_ms - centre_ms, color=MATERNAL_COLOUR, linewidth=0.5, alpha=0.7)
    found_ms = marks["found_ms"].dropna() - centre_ms
    axes.plot(found_ms, np.interp(found_ms, time_ms, record.leads[0]), "o", color=FETAL_COLOUR, markersize=3)
    axes.set(xlabel="Time (ms)", yticks=[])
    axes.spines["left"].set_visible(False)
