"""The `leaderboard` and `held_out` experiments: every method by every question, under one set of rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT
from fecgbench.datasets.subjects import is_simulated_subject
from fecgbench.errors import InputError
from fecgbench.files import write_text
from fecgbench.report import events
from fecgbench.report.entries import (
    IN_SAMPLE_MARK,
    IN_SAMPLE_NOTE,
    base_method,
    blind_cases,
    counted,
    method_label,
    number,
)
from fecgbench.report.paired import TEST_NOTE, p_cell, p_text
from fecgbench.report.sheet import Bold, Cell, Sheet, Show, as_markdown, show_nothing, write_sheet
from fecgbench.report.standings import (
    ALL_COLUMNS,
    F1_COLUMNS,
    RECORDED_COLUMNS,
    SIMULATED_COLUMNS,
    VERDICT_COLUMNS,
    BoardColumn,
    standings,
)
from fecgbench.report.style import PAGE_WIDTH_IN, add_note, method_colour, save_png_and_pdf, styled

# Who finds the fetal beats best: each method's F1 with its interval, for each number of leads.

_STRESSED = {"matched": " (ours)", "proposed": " (the paper's)"}
_NEW_COLOUR, _OTHER_COLOUR = "#009E73", "#555555"
_NOTE = f"Dots are means over subjects, and lines their {CONFIDENCE_PERCENT}% intervals."
_STEP = 20  # The axis starts at a multiple of this many points of F1.


@styled()
def draw_leaderboard(
    standings: pd.DataFrame,
    headings: Mapping[str, str],
    columns: Sequence[BoardColumn],
    new: Sequence[str],
    title: str,
    stem: Path,
) -> None:
    """Draw a row for each of `headings` and a panel for each column. The `new` methods stand out."""
    shown = standings[standings["measure"].isin([column.key for column in columns])]
    tuned = set(shown.loc[shown["in_sample"], "method"])
    places = {method: place for place, method in enumerate(headings)}
    colours = dict.fromkeys(headings, _OTHER_COLOUR)
    colours |= {method: method_colour(method) for method in _STRESSED} | dict.fromkeys(new, _NEW_COLOUR)

    figure = Figure(figsize=(PAGE_WIDTH_IN, 1.5 + 0.19 * len(headings)))
    figure.suptitle(title.removesuffix("."))
    add_note(figure, f"{_NOTE} {IN_SAMPLE_NOTE}" if tuned else _NOTE)
    panels = figure.subplots(1, len(columns), sharex=True, sharey=True, squeeze=False)[0]
    for axes, column in zip(panels, columns, strict=True):
        for row in shown[shown["measure"] == column.key].to_dict("records"):
            place, colour = places[row["method"]], colours[row["method"]]
            axes.plot([row["low"], row["high"]], [place, place], color=colour)
            axes.plot(row["value"], place, "o", color=colour, markersize=4, clip_on=False)
        axes.set_title(column.header.removeprefix("F1, "))
        axes.set_xlabel("F1 (%), higher is better →")
        axes.tick_params(axis="y", length=0)
        axes.grid()
    least = min(shown["value"].min() - _STEP / 2, 100 - _STEP)
    panels[0].set(xlim=(max(0, least // _STEP * _STEP), 100), ylim=(len(headings) - 0.5, -0.5))
    names = [
        heading + (IN_SAMPLE_MARK if method in tuned else "") + _STRESSED.get(method, "")
        for method, heading in headings.items()
    ]
    for method, label in zip(headings, panels[0].set_yticks(range(len(names)), names), strict=True):
        label.label1.set_color("black" if colours[method] == _OTHER_COLOUR else colours[method])
    figure.get_layout_engine().set(wspace=0.06)  # type: ignore[union-attr, call-arg]
    save_png_and_pdf(figure, stem)


_RANKED_BY = ["f1_two_leads", "f1_four_leads", "f1_one_lead", "f1_rhythms"]
_NEW_MARK = "> "
_BOLD_NOTE = (
    f"In brackets are {CONFIDENCE_PERCENT}% intervals. Bold marks a column's best, and those that a paired "
    "test cannot tell from it; details.md has the tests. A dash was not run, or does not apply."
)
_RECORDED_NOTE = (
    "F1 (%) is the mean over every choice of leads, with each subject counted once. Where the mother's beats "
    "are known, Overlap is the percentage found of those under her QRS complex; taking hers for fetal raises "
    "it too. It and CPU, the time for a record, are on two leads. Proposed is the paper's method, and the "
    "two called Matched are ours. The other built-in methods are our versions, not their authors' programs; "
    "Varanini and Power-MF were made for four leads."
)
_SIMULATED_NOTE = (
    "All of a method's beats count. Kept is the percentage of early beats and pauses. Invented beats are per "
    "1000 true ones; a method that reports little also invents little. Block is 2:1 and complete heart "
    "block, which most methods were not made for; the other columns leave it out. dB is the waveform's "
    "signal-to-error ratio: for one fixed shape, which rewards averaging; for a shape that changes from beat "
    "to beat; and for that shape's complexes under the mother's. We wrote this simulation and tuned Matched "
    "on it. A row with a setting is the method at its best for the columns that it has."
)
_VERDICT_NOTE = (
    "Only a method that gives its own confidence or verdict is scored here. False fetus is the share "
    "reported of cases that have none, and missed fetus the share denied of the two-lead cases above. "
    "Trusted counts only the beats that the method stands by."
)
_DETAILS_NOTE = (
    f"Differences are the method minus the column's leader. {TEST_NOTE} False fetuses have an exact "
    "interval and a sign test. Holm's p corrects for the column's tests; a method that is ranked among "
    "stored rows is left out of that, so that it changes no other p. The leader is chosen on these same "
    "records, which favours it. Women only leaves out the simulated records."
)


@dataclass(frozen=True)
class StoredRows:
    """The committed rows of the methods that a run left out, for the cases that it ran."""

    rows: pd.DataFrame
    differences: Sequence[str] = ()
    """A sentence for each way in which the run is unlike theirs."""


def write(
    table: pd.DataFrame,
    folder: Path,
    version: int | None = None,
    stored: StoredRows | None = None,
    show: Show = show_nothing,
) -> dict[str, float]:
    """Write leaderboard.* and details.md, and return the figures of the methods that were run.

    Args:
        table: the tidy table.
        folder: where to write.
        version: that of the protocol, to be stated.
        stored: given by a run that leaves methods out, so that its own are ranked among them.
        show: given by a run, which prints what it is handed.
    """
    was_run = list(table["method"].unique())
    new = was_run if stored and len(stored.rows) else []
    cases = blind_cases(pd.concat([table, stored.rows], ignore_index=True) if stored and new else table)
    figures = standings(cases, family=[method for method in cases["method"].unique() if method not in new])
    if figures.empty:
        raise InputError("The leaderboard needs labelled records on 1, 2 or 4 leads, or rows of transplant.")
    board = _Board(figures, cases, new, f" Protocol version {version}." if version else "")
    cautions = [
        *(stored.differences if stored else ()),
        *events.failure_notes(cases),
        *events.format_notes(cases),
    ]

    sheets = board.sheets(cautions, in_full=True)
    write_sheet(sheets[0], figures, folder / "leaderboard", markdown=sheets)
    write_text(folder / "details.md", "\n".join(map(as_markdown, board.details())))
    for sheet in board.sheets(cautions, in_full=False):
        show(sheet)
    if columns := board.present(F1_COLUMNS):
        draw_leaderboard(
            figures, board.headings(columns), columns, new, board.records(), folder / "leaderboard"
        )
    own = figures[figures["method"].isin(was_run)]
    return dict(zip(own["measure"] + "/" + own["method"], own["value"].round(2), strict=True))


@dataclass(frozen=True)
class _Board:
    """Lays the standings out as tables."""

    figures: pd.DataFrame
    cases: pd.DataFrame
    new: Sequence[str]
    """The methods that are being ranked among stored ones."""
    protocol: str

    def sheets(self, cautions: Sequence[str], in_full: bool) -> list[Sheet]:
        """Return the tables for a file, or without intervals for a terminal."""
        subjects = self.cases.loc[self.cases["dataset"] == "transplant", "subject"].nunique()
        possible = [
            (self.records(), RECORDED_COLUMNS, [_RECORDED_NOTE, *self._simulated_notes()]),
            (
                f"A simulated fetus in two leads of set A's noise: {counted(subjects, 'subject')}.",
                SIMULATED_COLUMNS,
                [_SIMULATED_NOTE],
            ),
            ("Methods that say when they cannot tell.", VERDICT_COLUMNS, [_VERDICT_NOTE]),
        ]
        groups = [(title, shown, notes) for title, every, notes in possible if (shown := self.present(every))]
        groups[0][2].extend([_BOLD_NOTE] if in_full else [])
        groups[0][2].extend([IN_SAMPLE_NOTE] if self.figures["in_sample"].any() else [])
        # In a file the first table may be read alone, and in a terminal the last lines are.
        groups[0 if in_full else -1][2].extend([*self._places(), *cautions])
        return [
            self._sheet(title + self.protocol, columns, notes, in_full) for title, columns, notes in groups
        ]

    def details(self) -> list[Sheet]:
        """Return a table for each column, with every kind of mean and the tests against its leader."""
        sheets: list[Sheet] = []
        for column in self.present(ALL_COLUMNS):
            form = column.form.replace(".1f", ".2f").replace(".0f", ".1f")
            cells: dict[str, Cell] = {
                "": lambda row: self._heading(row["method"]) + _mark(row),
                "By subject": f"{{value:{form}}}",
                f"{CONFIDENCE_PERCENT}% interval": f"{{low:{form}}} to {{high:{form}}}",
                "By record": f"{{by_record:{form}}}",
                "Women only": f"{{women_only:{form}}}",
                "Women only, by record": f"{{women_only_by_record:{form}}}",
                "Difference": f"{{difference:+{form}}}",
                "Its interval": f"{{difference_low:{form}}} to {{difference_high:{form}}}",
                "p": lambda row: p_text(row["p"]),
                "Holm's p": lambda row: p_cell(row["p_holm"]),
            }
            rows = self.figures[self.figures["measure"] == column.key]
            if rows["women_only_by_record"].equals(rows["by_record"]):
                del cells["Women only"], cells["Women only, by record"]
            better = "lower" if column.lower_is_better else "higher"
            title = Bold(f"{column.header} ({column.key}; {better} is better)")
            sheets.append(Sheet.from_frame(title, rows, cells, [] if sheets else [_DETAILS_NOTE]))
        return sheets

    def present(self, columns: Sequence[BoardColumn]) -> list[BoardColumn]:
        return [column for column in columns if column.key in set(self.figures["measure"])]

    def headings(self, columns: Sequence[BoardColumn]) -> dict[str, str]:
        """Return those with a score in these columns, the best first, each followed by its variants."""
        values = self.figures.pivot(index="method", columns="measure", values="value")
        ranked = list(values.reindex(columns=_RANKED_BY).sort_values(_RANKED_BY, ascending=False).index)
        place = {
            method: ranked.index(base if (base := base_method(method)) in ranked else method)
            for method in ranked
        }
        scored = values[[column.key for column in columns]].dropna(how="all").index
        methods = sorted(scored, key=lambda method: (place[method], method))
        return {method: self._heading(method) for method in methods}

    def records(self) -> str:
        rows = self._recorded()
        counts = " of ".join(counted(rows[name].nunique(), name) for name in ("record", "subject"))
        return f"Fetal beats in {', '.join(rows['dataset'].unique())}: {counts}."

    def _sheet(
        self, title: str, columns: Sequence[BoardColumn], notes: Sequence[str], in_full: bool
    ) -> Sheet:
        found = {(row["method"], row["measure"]): row for row in self.figures.to_dict("records")}
        header, cells = [""], {method: [heading] for method, heading in self.headings(columns).items()}
        for column in columns:
            means = self._other_means(column)
            header += [column.header, *means]
            for method, row in cells.items():
                standing = found.get((method, column.key))
                row.append(_cell(standing, column, in_full) if standing else "–")
                row += [number(standing[name], column.form) if standing else "–" for name in means.values()]
        return Sheet(title, header, list(cells.values()), notes)

    def _other_means(self, column: BoardColumn) -> dict[str, str]:
        """Beside F1 by subject, the means that can differ from it."""
        rows, means = self._recorded(), {}
        if column in F1_COLUMNS and rows["record"].nunique() > rows["subject"].nunique():
            means["by record"] = "by_record"
        if column in F1_COLUMNS and self._simulated_notes():
            means["women"] = "women_only"
        return means

    def _simulated_notes(self) -> list[str]:
        rows = self._recorded()
        is_simulated = rows["subject"].map(is_simulated_subject).astype(bool)
        simulated, women = (
            sorted(rows.loc[is_simulated, "record"].unique()),
            rows.loc[~is_simulated, "subject"],
        )
        note = (
            f"We infer these records to be simulated: {', '.join(simulated)}. "
            f"Women is the mean over the {counted(women.nunique(), 'other subject')}."
        )
        return [note] if simulated else []

    def _places(self) -> list[str]:
        """Say where each new method stands, in the first of the ranking's columns that it has."""
        sentences = []
        for method in self.new:
            for key in _RANKED_BY:
                column = self.figures[self.figures["measure"] == key].set_index("method")["value"]
                if method in column:
                    header = next(one.header for one in ALL_COLUMNS if one.key == key)
                    place = 1 + int((column.round(2) > round(column[method], 2)).sum())
                    sentences.append(
                        f"{method_label(method)} is number {place} of {len(column)} by {header}."
                    )
                    break
        if self.new:
            sentences.append("The other rows are stored, so their CPU times may be another machine's.")
        return [" ".join(sentences)] if sentences else []

    def _heading(self, method: str) -> str:
        return _NEW_MARK + method_label(method) if method in self.new else method_label(method)

    def _recorded(self) -> pd.DataFrame:
        return self.cases[self.cases["dataset"] != "transplant"]


def _cell(standing: Mapping[Any, Any], column: BoardColumn, with_interval: bool) -> str:
    value, low, high = (number(standing[name], column.form) for name in ("value", "low", "high"))
    text = value + _mark(standing)
    if with_interval and pd.notna(standing["low"]):
        text += f" ({low} to {high})"
    return Bold(text) if standing["among_best"] else text


def _mark(standing: Mapping[Any, Any]) -> str:
    return IN_SAMPLE_MARK if standing["in_sample"] else ""
