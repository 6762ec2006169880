"""The `trade_off` experiment: what a baseline pays in F1 for keeping more early beats and pauses."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import F1, INVENTED, KEPT
from fecgbench.errors import InputError
from fecgbench.report.by_method import named_rows, spread_column, stored_figures, value_cell
from fecgbench.report.entries import base_method, describe_run, entries_of, mark_notes, primary_rows
from fecgbench.report.estimates import as_metrics, estimate
from fecgbench.report.events import ODD_RHYTHMS, failure_notes
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.style import method_colours, page_figure, save_png_and_pdf, styled

_F1 = replace(F1, form=".1f")
_STEADY, _IRREGULAR = "steady", "early_and_pauses"
_POINTS_NOTE = "Beside each point is the value of the setting that the legend names."
_NOTE = (
    "Scores are means over subjects, in which each irregular rhythm counts alike. The rhythms are simulated, "
    "and the settings were chosen on them."
)


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the table and the curves. Labels such as `proposed(rhythm_penalty=10)` lie on their method's."""
    rhythms = set(table["rhythm"]) if "rhythm" in table else set()
    if "steady" not in rhythms or rhythms.isdisjoint(ODD_RHYTHMS):
        raise InputError(
            "The trade-off needs a grid over dataset.rhythm, with steady and one or more of "
            f"{', '.join(ODD_RHYTHMS)}."
        )
    rows = primary_rows(table)
    entries = entries_of(rows)
    parts = {_STEADY: rows[rows["rhythm"] == "steady"], _IRREGULAR: rows[rows["rhythm"].isin(ODD_RHYTHMS)]}
    steady, irregular = estimate(parts[_STEADY], F1), estimate(parts[_IRREGULAR], [F1, KEPT, INVENTED])
    kept = irregular[irregular["measure"] == KEPT.key]
    points = named_rows(entries)
    points = points.assign(
        family=points["method"].map(base_method),
        kept=points["method"].map(kept.set_index("method")["by_subject"]),
        steady_f1=points["method"].map(steady.set_index("method")["by_subject"]),
    )

    columns: list[tuple[str, Cell]] = [
        ("Method", "{heading}"),
        (KEPT.header, value_cell(kept, KEPT)),
        spread_column(kept, KEPT),
        ("F1, steady (%)", value_cell(steady, _F1)),
        spread_column(steady, _F1),
        ("F1, irregular (%)", value_cell(irregular, _F1)),
        ("Invented, irregular (per 1000)", value_cell(irregular, INVENTED)),
    ]
    marks = [*failure_notes(table), *mark_notes(entries)]
    run = describe_run(entries)
    title = f"Early beats and pauses against F1, on {run}."
    notes = [_NOTE, f"{KEPT.definition} {INVENTED.definition}", *marks]
    numbers = pd.concat(own.assign(rhythms=part) for part, own in parts.items())
    write_sheet(
        Sheet.from_frame(title, points, columns, notes, span=2, rule_by="family"),
        stored_figures(numbers, [F1, KEPT, INVENTED], ["rhythms"]),
        folder / "trade_off",
    )
    _draw(points, " ".join([f"On {run}. {_POINTS_NOTE} {_NOTE}", *marks]), folder / "trade_off")
    metrics = as_metrics(estimate(rows, KEPT), averages=["pooled"]) | as_metrics(steady, "steady_f1/{method}")
    return metrics | as_metrics(irregular, _IRREGULAR + "/{figure}/{method}")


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
        axes.plot(points["kept"], points["steady_f1"], "o-", color=colour, markersize=4, label=label)
        for text, point in zip(settings["value"].fillna("default"), points.to_dict("records"), strict=True):
            place = point["kept"], point["steady_f1"]
            axes.annotate(text, place, offset, textcoords="offset points", color=colour)
    axes.set(xlabel="Early beats and pauses kept (%)", ylabel="F1 on a steady rhythm (%)")
    axes.margins(0.1)
    axes.grid()
    axes.legend(frameon=True)  # Without a frame, its dots would pass for points.
    save_png_and_pdf(figure, stem)
