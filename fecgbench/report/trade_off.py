"""The `trade_off` experiment: what a baseline pays in F1 for keeping more early beats and pauses."""

from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, PERCENT, subject_mean
from fecgbench.errors import InputError
from fecgbench.report import events
from fecgbench.report.entries import Entry, base_method, blind_cases, entries_of, mark_notes, setting
from fecgbench.report.rhythms import kept_share
from fecgbench.report.sheet import Sheet, write_sheet
from fecgbench.report.style import method_colours, page_figure, save_png_and_pdf, styled

_INTERVAL = f"{CONFIDENCE_PERCENT}% interval"
_COLUMNS = [
    ("", "{heading}"),
    ("Kept (%)", "{kept_percent:.0f}"), (_INTERVAL, "{kept_low:.0f} to {kept_high:.0f}"),
    ("F1, steady (%)", "{steady_f1:.1f}"), (_INTERVAL, "{steady_low:.1f} to {steady_high:.1f}"),
    ("F1, irregular (%)", "{irregular_f1:.1f}"), ("Invented", "{invented_per_1000:.0f}"),
]  # fmt: skip
_NOTE = (
    "Kept is the share of early beats and pauses that a method reports, where each irregular rhythm and each "
    "subject counts alike. The rhythms are simulated, and the settings were chosen on them."
)


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the table and the curves. Labels such as `proposed(rhythm_penalty=10)` lie on their method's."""
    rhythms = set(table["rhythm"]) if "rhythm" in table else set()
    if "steady" not in rhythms or rhythms.isdisjoint(events.ODD_RHYTHMS):
        raise InputError(
            "The trade-off needs a grid over dataset.rhythm, with steady and one or more of "
            f"{', '.join(events.ODD_RHYTHMS)}."
        )
    entries = entries_of(blind_cases(table))
    figures = pd.DataFrame(map(_figures, entries))
    marks = [*events.failure_notes(table), *mark_notes(entries)]
    title = f"Early beats and pauses against F1, on {setting(entries)}."
    notes = [f"{_NOTE} Invented beats are per 1000 true ones, over all rhythms.", *marks]
    sheet = Sheet.from_frame(title, figures, _COLUMNS, notes, span=2, rule_by="family")
    write_sheet(sheet, figures.drop(columns=["heading", "family"]), folder / "trade_off")
    _draw(figures, " ".join([title, _NOTE, *marks]), folder / "trade_off")
    return {
        f"{name}/{row['method']}": round(row[name], 2)
        for row in figures.to_dict("records")
        for name in ("kept_percent", "steady_f1")
    }


def _figures(entry: Entry) -> dict[str, Any]:
    steady = entry.rows[entry.rows["rhythm"] == "steady"]
    irregular = entry.rows[entry.rows["rhythm"].isin(events.ODD_RHYTHMS)]
    kept = kept_share(entry.rows)
    f1 = subject_mean(steady["f1"], steady["subject"], PERCENT)
    return {
        **entry.identity, "heading": entry.heading, "family": base_method(entry.method),
        "kept_percent": kept.mean, "kept_low": kept.low, "kept_high": kept.high,
        "steady_f1": f1.mean, "steady_low": f1.low, "steady_high": f1.high,
        "irregular_f1": subject_mean(irregular["f1"], irregular["subject"]).mean,
        "invented_per_1000": events.pooled(entry.rows)["invented_per_1000"],
    }  # fmt: skip


@styled()
def _draw(figures: pd.DataFrame, note: str, stem: Path) -> None:
    figure = page_figure(4.0, note, "What does it cost to keep more early beats and pauses?")
    axes = figure.subplots()
    colours = method_colours(figures["family"].unique())
    for number, (family, points) in enumerate(figures.groupby("family", sort=False)):
        colour = colours[str(family)]
        offset = (-12, -13) if number % 2 else (4, 4)  # Two lines may share a point.
        settings = points["method"].str.extract(r"\((?P<parameter>\w+)=(?P<value>.*)\)")
        label = ", by ".join([points["heading"].iloc[0], *settings["parameter"].dropna().unique()])
        axes.plot(points["kept_percent"], points["steady_f1"], "o-", color=colour, markersize=4, label=label)
        for text, point in zip(settings["value"].fillna("default"), points.to_dict("records"), strict=True):
            place = point["kept_percent"], point["steady_f1"]
            axes.annotate(text, place, offset, textcoords="offset points", color=colour)
    axes.set(xlabel="Early beats and pauses kept, %", ylabel="F1 on a steady rhythm, %")
    axes.margins(0.1)
    axes.grid()
    axes.legend()
    save_png_and_pdf(figure, stem)
