"""Agreement of each method's fetal heart rate with the reference's: a table and a Bland-Altman plot."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from fecgbench.analysis.measures import RATE_AGREEMENT, RATE_BIAS, RATE_RMSE, RATED
from fecgbench.analysis.rate_agreement import LIMIT_SDS, RATE_EPOCH_S, Agreement, limits_of_agreement
from fecgbench.report.entries import Entry, describe_run, mark_notes, number, primary_entries
from fecgbench.report.estimates import estimate, rounded
from fecgbench.report.sheet import ColumnNote, Sheet, write_sheet
from fecgbench.report.style import (
    INPUT_COLOUR,
    TALLEST_IN,
    is_narrow,
    method_colours,
    page_figure,
    save_figure,
)
from fecgbench.values import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Mark = Mapping[str, Any]
"""What a run keeps of one case beside its row of scores. Here it gives the rates of the case's epochs."""

_STORED_AS = {
    "bias": RATE_BIAS.stored_as("pooled"), "lower": "rate_lower_limit_bpm", "upper": "rate_upper_limit_bpm",
    "sd_within": "rate_sd_within_bpm", "sd_between": "rate_sd_between_bpm",
}  # fmt: skip
_SHARES = (RATED, RATE_AGREEMENT)
_OPAQUE_EPOCHS = 200  # More dots than this overlap, and are drawn fainter to show their density.
_COLUMNS = {
    "Method": "{heading}",
    "Epochs": "{rated_epochs:.0f}",
    "Rated (%)": f"{{{RATED.stored_as('by_subject')}:.1f}}",
    "Agreement (%)": f"{{{RATE_AGREEMENT.stored_as('by_subject')}:.1f}}",
    "Pooled bias (bpm)": "{rate_bias_bpm_pooled:+.2f}",
    "Limits (bpm)": "{rate_lower_limit_bpm:+.2f} to {rate_upper_limit_bpm:+.2f}",
}
_LIMITS_NOTE = (
    f"The limits of agreement are the bias ± {LIMIT_SDS} SD, where the SD joins the variance within and "
    "between subjects, since the epochs of one subject are not independent (Bland and Altman 2007)."
)
_NOTES = (
    "Differences are the method's rate minus the reference's, in the epochs for which both give a rate.",
    ColumnNote(
        f"{_LIMITS_NOTE} They assume normal differences, so a few epochs on the wrong heart widen them much.",
        "Limits (bpm)",
    ),
    ColumnNote(
        "Rated is the share of the reference's epochs for which the method gives a rate, and Agreement the "
        "share for which its rate is within 10 % of the reference's. Both are means over subjects.",
        "Rated (%)",
        "Agreement (%)",
    ),
)
_PANELS_IN_A_ROW, _PANEL_HEIGHT_IN = 3, 1.7


class _Panel(NamedTuple):
    heading: str
    colour: str
    agreement: Agreement
    true_bpm: Floats
    found_bpm: Floats


def write_heart_rate(entries: Sequence[Entry], marks: Sequence[Mark], folder: Path) -> dict[str, float]:
    """Write the table heart_rate.* and the figure bland_altman.*, and return the bias and limits as metrics.

    Args:
        entries: the methods of one dataset, protocol and number of leads.
        marks: from the run. Without them there is no figure, since scores.csv does not hold single epochs.
        folder: where to write. Nothing is written for a table that has no heart rates.
    """
    entries = primary_entries(entries)
    if not any("reference_epochs" in one.rows and one.rows["reference_epochs"].sum() for one in entries):
        return {}
    agreements = [agreement_of(entry.rows) for entry in entries]
    numbers = pd.DataFrame(map(_figures, entries, agreements))
    subject = (
        f"the fetal heart rate with the reference's in {RATE_EPOCH_S} s epochs, on {describe_run(entries)}"
    )
    shown = numbers.assign(heading=[entry.heading for entry in entries])
    sheet = Sheet.from_frame(f"Agreement of {subject}.", shown, _COLUMNS, [*_NOTES, *mark_notes(entries)])
    write_sheet(sheet, numbers, folder / "heart_rate")

    colours, by_method = method_colours(entry.method for entry in entries), defaultdict(list)
    for mark in marks:
        if "true_bpm" in mark:
            by_method[mark["method"]].append(mark)
    panels = [
        _Panel(entry.heading, colours[entry.method], agreement, *_epochs(entry, by_method[entry.method]))
        for entry, agreement in zip(entries, agreements, strict=True)
    ]
    if any(len(panel.true_bpm) for panel in panels):
        note = (
            f"Bland-Altman plots of the method's rate minus the reference's, on {describe_run(entries)}. "
            f"Each dot is an epoch of {RATE_EPOCH_S} s. The solid line is the bias, and the dashed lines are "
            f"the limits. {_LIMITS_NOTE} Each panel has its own vertical scale."
        )
        save_figure(folder / "bland_altman", _draw, panels, " ".join([note, *mark_notes(entries)]))
    return {
        f"{_STORED_AS[name]}/{entry.method}": rounded(value)
        for entry, agreement in zip(entries, agreements, strict=True)
        for name, value in agreement._asdict().items()
        if name in ("bias", "lower", "upper") and math.isfinite(value)
    }


def agreement_of(rows: pd.DataFrame) -> Agreement:
    """Return the bias and the limits of agreement over the epochs of one method's rows of scores."""
    columns = rows.reindex(columns=["subject", "rated_epochs", RATE_BIAS.key, RATE_RMSE.key])
    return limits_of_agreement(*(columns[name] for name in columns))


def _figures(entry: Entry, agreement: Agreement) -> dict[str, Any]:
    shares = estimate(entry.rows, _SHARES).set_index("measure")["by_subject"]
    return {
        **entry.identity,
        "rated_epochs": entry.rows["rated_epochs"].sum(),
        **{measure.stored_as("by_subject"): shares.get(measure.key, math.nan) for measure in _SHARES},
        **{_STORED_AS[name]: value for name, value in agreement._asdict().items()},
    }


def _epochs(entry: Entry, marks: Sequence[Mark]) -> tuple[Floats, Floats]:
    """Return the reference's and the method's rate in each epoch of the entry's cases that has both."""
    names = list(entry.rows.columns)
    keys = [*names[names.index("dataset") : names.index("record")], "record", "channels", "window_ms"]
    cases = {tuple(map(_comparable, row)) for row in entry.rows[keys].itertuples(index=False)}
    own = [mark for mark in marks if tuple(_comparable(mark.get(key)) for key in keys) in cases]
    true, found = (np.concatenate([[], *(mark[name] for mark in own)]) for name in ("true_bpm", "found_bpm"))
    return true[np.isfinite(found)], found[np.isfinite(found)]


def _comparable(setting: Any) -> Any:
    """A setting that a case lacks is NaN in the table, and None or absent in its mark."""
    if isinstance(setting, list | dict):
        return str(setting)
    return None if pd.isna(setting) else setting


def _draw(panels: Sequence[_Panel], note: str) -> Figure:
    columns = min(len(panels), 2 if is_narrow() or len(panels) == 4 else _PANELS_IN_A_ROW)
    if is_narrow() and len(panels) * _PANEL_HEIGHT_IN <= TALLEST_IN:
        columns = 1
    rows = math.ceil(len(panels) / columns)
    figure = page_figure(1.3 + _PANEL_HEIGHT_IN * rows, note, "Agreement of the fetal heart rate")
    first = None
    for place, panel in enumerate(panels):
        axes = figure.add_subplot(rows, columns, place + 1, sharex=first)
        first = first or axes
        _draw_panel(axes, panel, is_small=is_narrow() and columns > 1)
        if place % columns == 0:
            axes.set_ylabel("Difference (bpm)")
        if place >= len(panels) - columns:
            axes.set_xlabel("Mean of both (bpm)")
    return figure


def _draw_panel(axes: Axes, panel: _Panel, is_small: bool) -> None:
    bias, lower, upper, *_ = panel.agreement
    if not len(panel.true_bpm):
        axes.set(title=f"{panel.heading}\nno heart rate", yticks=[])
        return
    middles, differences = (panel.found_bpm + panel.true_bpm) / 2, panel.found_bpm - panel.true_bpm
    # Thousands of dots as vectors would make a PDF that is slow to open.
    alpha = float(np.clip(_OPAQUE_EPOCHS / max(len(middles), 1), 0.3, 0.9))
    axes.plot(
        middles, differences, ".", color=panel.colour, markersize=4, alpha=alpha, mew=0, rasterized=True
    )
    for level, style in ((bias, "-"), (lower, "--"), (upper, "--")):
        if math.isfinite(level):
            axes.axhline(level, color=INPUT_COLOUR, linestyle=style, linewidth=0.7)
    bias_text, *limits = (number(level, "+.2f") for level in (bias, lower, upper))
    figures = ("\n" if is_small else ", ").join([f"bias {bias_text}", f"limits {' to '.join(limits)}"])
    axes.set_title(f"{panel.heading}\n{figures}", size="small" if is_small else "medium")
