"""The `leaderboard` and `held_out` experiments: one short table of ranks, and the details behind it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, FEWEST_FOR_INTERVAL, SIGNIFICANCE
from fecgbench.datasets.facts import facts_of, reads
from fecgbench.errors import InputError
from fecgbench.files import write_text
from fecgbench.io.safe_text import CSV_FLOAT_FORMAT
from fecgbench.methods.peers.programs import PROGRAMS
from fecgbench.methods.registry import METHODS, STAGES, STRESSED
from fecgbench.report.entries import (
    IN_SAMPLE_MARK,
    IN_SAMPLE_NOTE,
    base_method,
    built_in_name,
    counted,
    method_label,
    methods_of,
    number,
    primary_rows,
    program_notes,
    simulated_subjects,
    stage_name,
    table_label,
)
from fecgbench.report.estimates import rounded, spread_header, spread_text
from fecgbench.report.events import failure_notes, format_notes
from fecgbench.report.paired import BOTH_P_COLUMNS, HOLM_NOTE, TEST_NOTE
from fecgbench.report.sheet import (
    Bold,
    BoldNote,
    Cell,
    ColumnNote,
    Sheet,
    Show,
    as_markdown,
    show_nothing,
    write_sheet,
)
from fecgbench.report.standings import (
    BY_LEADS,
    CPU,
    HELD_OUT,
    Question,
    board_cases,
    incomplete_methods,
    standings,
)
from fecgbench.report.style import is_narrow, method_colour, page_figure, save_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HELD_OUT_EXPERIMENT = "held_out"
_ONE_LEAD, _TWO_LEADS, _FOUR_LEADS = BY_LEADS
_HEADERS = {
    _ONE_LEAD: "F1, 1 lead",
    _TWO_LEADS: "F1, 2 leads",
    _FOUR_LEADS: "F1, 4 leads",
    HELD_OUT: "Held-out F1",
    CPU: "CPU (s)",
}
_NEW_MARK = "> "
_NEW_COLOUR, _OTHER_COLOUR = "#009E73", "#555555"
_AXIS_STEP = 20  # The figure's axis starts at a multiple of this many points of F1.

_MEANS_NOTE = (
    "F1 (%) is the mean over every choice of leads, with each subject counted once. A dash was not run, or "
    "does not apply."
)
_BOLD_NOTE = BoldNote("Bold marks the best F1 in each column.")
_DETECTOR_NOTE = ColumnNote(
    "Detector says whose detector finds the fetal beats. Rows that share one differ mainly in how they "
    "remove the maternal ECG. Built-in methods are fecgbench's versions, not their authors' programs.",
    "Detector",
)
_RANKED_IN_SAMPLE_NOTE = IN_SAMPLE_NOTE.replace("scored", "ranked")
_CPU_NOTE = ColumnNote("CPU is the median time for one record on two leads.", _HEADERS[CPU])
_DETAILS_OPENING = (
    "# The leaderboard in detail\n\n"
    "Each table answers one question, with the best method first and in bold. Differences are the method "
    "minus that best one, which is chosen on the same cases and so is favoured.\n\n"
    f"{TEST_NOTE} All of a table's tests are corrected together. We chose this test after seeing the "
    f"held-out results, where it favours Matched. {HOLM_NOTE}\n"
)
_VARIANT_NOTE = (
    "A row with a setting in brackets is a method at a setting that was chosen, on the same cases, to suit "
    "that table's question better than its default."
)
_UNRANKED_NOTE = (
    "A method that ignores the signal can do well by each of these: a fast metronome finds and keeps every "
    "beat, and silence invents none. So they have no best, and must be read beside F1."
)


@dataclass(frozen=True)
class StoredRows:
    """The committed rows of the methods that a run left out, for the cases that it ran."""

    rows: pd.DataFrame
    differences: Sequence[str] = ()
    """A sentence for each way in which the run is unlike theirs."""


@reads(results=[_HELD_OUT_EXPERIMENT])
def write(
    table: pd.DataFrame,
    folder: Path,
    version: int | None = None,
    stored: StoredRows | None = None,
    show: Show = show_nothing,
    committed: Mapping[str, pd.DataFrame] | None = None,
    config: Mapping[str, Any] | None = None,
) -> dict[str, float]:
    """Write leaderboard.* and details.md, and return the figures of the methods that were run.

    Args:
        table: the tidy table.
        folder: where to write.
        version: that of the protocol, to be stated.
        stored: given by a run that leaves methods out, so that its own are ranked among them.
        show: given by a run, which prints what it is handed.
        committed: given by a run. Its rows of the experiment held_out give the column of held-out F1.
        config: given by a run. Its settings say whose detector each method has.
    """
    was_run = list(table["method"].unique())
    new, rows = [], _as_stored(table)
    if stored and len(stored.rows):
        new, rows = was_run, pd.concat([rows, stored.rows], ignore_index=True)
    rows = primary_rows(rows)
    held_out = (committed or {}).get(_HELD_OUT_EXPERIMENT)
    if held_out is not None:
        # A method that was just run may have other code or settings than the stored one of its name.
        is_listed = held_out["method"].isin(set(rows["method"]) - set(new))
        held_out = primary_rows(held_out[is_listed & ~held_out["dataset"].isin(rows["dataset"])])
    cases = board_cases(rows, held_out)
    figures = standings(cases)
    if not (figures["rank"].notna() & (figures["measure"] != HELD_OUT.key)).any():
        raise InputError("The leaderboard needs labelled records on 1, 2 or 4 leads, or rows of transplant.")

    board = _Board(figures, cases, new, _detectors(config or {}))
    cautions = [*(stored.differences if stored else ()), *failure_notes(rows), *format_notes(rows)]
    sheet = board.ranking(version, cautions)
    write_sheet(sheet, figures.drop(columns=["each", "difference_each"]), folder / "leaderboard")
    write_text(folder / "details.md", board.details())
    show(sheet)
    if panels := {_HEADERS[one]: board.dots(one) for one in BY_LEADS if one in board.answers}:
        title = f"Fetal beat detection on {board.describe(board.sorted_by)}"
        save_figure(folder / "leaderboard", _draw, board.tick_colours(), panels, title)
    own = figures[figures["method"].isin(was_run)]
    return dict(zip(own["measure"] + "/" + own["method"], map(rounded, own["value"]), strict=True))


def write_held_out(
    table: pd.DataFrame,
    folder: Path,
    version: int | None = None,
    stored: StoredRows | None = None,
    show: Show = show_nothing,
    config: Mapping[str, Any] | None = None,
) -> dict[str, float]:
    """Do what `write` does, for the experiment whose stored rows `write` reads."""
    return write(table, folder, version, stored, show, config=config)


def _as_stored(table: pd.DataFrame) -> pd.DataFrame:
    """Round the scores as scores.csv does, so that a method ties with a stored copy of itself."""
    names = list(table.columns)
    scores = table[names[names.index("record") :]].select_dtypes("float")
    return table.assign(
        **{name: [float(CSV_FLOAT_FORMAT % one) for one in scores[name]] for name in map(str, scores)}
    )


@dataclass(frozen=True)
class _Board:
    """Lays the standings out as tables."""

    figures: pd.DataFrame
    cases: Mapping[Question, pd.DataFrame]
    new: Sequence[str]
    """The methods that are being ranked among stored ones."""
    detectors: Mapping[str, str]
    """Those of the methods that were run."""

    @cached_property
    def answers(self) -> dict[Question, pd.DataFrame]:
        """The standings in each question that has any, indexed by method."""
        found = dict(list(self.figures.set_index("method", drop=False).groupby("measure")))
        return {question: found[question.key] for question in self.cases if question.key in found}

    @cached_property
    def sorted_by(self) -> Question:
        return self._ranked[0]

    @cached_property
    def _ranked(self) -> list[Question]:
        """The questions that order the methods. Each breaks the ties of those before it."""
        ranked = [one for one, rows in self.answers.items() if rows["rank"].notna().any() and one != HELD_OUT]
        return [one for one in dict.fromkeys([_TWO_LEADS, _FOUR_LEADS, *ranked]) if one in ranked]

    def ranking(self, version: int | None, cautions: Sequence[str]) -> Sheet:
        """Return the first table: each method's rank, its detector and its main scores."""
        headers = {one: header for one, header in _HEADERS.items() if one in self.answers}
        if self.sorted_by not in headers:
            headers = {self.sorted_by: self.sorted_by.heading} | headers
        methods = self._methods([one for one in headers if one != HELD_OUT])
        ranks = self.answers[self.sorted_by]["rank"]
        columns: dict[str, Cell] = {
            "Rank": lambda row: number(ranks.get(row["method"], math.nan), ".0f"),
            "Method": self._name,
            "Detector": lambda row: (
                self.detectors.get(row["method"]) or _detector(base_method(row["method"]))
            ),
            **{header: self._values(one) for one, header in headers.items()},
        }
        notes = [f"{_MEANS_NOTE} {self._verdict()} details.md has the tests and the other questions."]
        notes += [ColumnNote(self._held_out_note(), _HEADERS[HELD_OUT])] if HELD_OUT in headers else []
        notes += [_CPU_NOTE] * (CPU in headers) + [_DETECTOR_NOTE, _BOLD_NOTE]
        notes += [_RANKED_IN_SAMPLE_NOTE] if methods["in_sample"].any() else []
        title = (
            f"Fetal beat detection on {self.describe(self.sorted_by)}, ranked by {self.sorted_by.heading}."
            + f" Protocol version {version}." * bool(version)
        )
        notes += [*program_notes(methods["method"]), *self._gaps(), *self._places(), *cautions]
        return Sheet.from_frame(title, methods, columns, notes, stubs=3)

    def details(self) -> str:
        """Return the page with a table for each question that is ranked, and then those that are not."""
        sections = [_DETAILS_OPENING, *[f"{IN_SAMPLE_NOTE}\n"] * int(self.figures["in_sample"].any())]
        if any(base_method(name) != name for name in set(self.figures["method"]) - set(self.new)):
            sections.append(f"{_VARIANT_NOTE}\n")
        unranked = [one for one, rows in self.answers.items() if rows["rank"].isna().all() and one != CPU]
        for question in self.answers:
            if question not in (CPU, *unranked):
                sections += [f"## {question.heading}\n", as_markdown(self._tests(question))]
        for what, is_of_verdict in (("Scores", False), ("Scores of a method's own verdict", True)):
            if asked := [one for one in unranked if (one.measure.needs == "verdict") == is_of_verdict]:
                sections += [f"## {what} that are not ranked\n", as_markdown(self._unranked(asked))]
        return "\n".join(sections)

    def describe(self, question: Question) -> str:
        """Return a question's cases, as a phrase that can follow "on"."""
        rows = self.cases[question]
        titles = " and ".join(facts_of(name).title for name in rows["dataset"].unique())
        records, subjects = (rows[name].nunique() for name in ("record", "subject"))
        return f"{titles} ({f'{records} records of ' * (records > subjects)}{counted(subjects, 'subject')})"

    def dots(self, question: Question) -> list[dict[Any, Any]]:
        """Return what the figure shows of a question. `place` counts the figure's rows."""
        rows = self._methods(BY_LEADS)[["method"]].rename_axis("place").reset_index()
        shown = self.answers[question][["value", "low", "high", "each"]]
        return rows.join(shown, "method", "inner").to_dict("records")

    def tick_colours(self) -> list[tuple[str, str]]:
        """Return the name and the colour of each of the figure's rows."""
        colours = {name: method_colour(name) for name in STRESSED} | dict.fromkeys(self.new, _NEW_COLOUR)
        rows = self._methods(BY_LEADS).to_dict("records")
        return [(self._name(row), colours.get(row["method"], _OTHER_COLOUR)) for row in rows]

    def _methods(self, asked: Sequence[Question]) -> pd.DataFrame:
        """Return the methods with a value in these questions, in the order of the ranking."""
        rows = self.figures[self.figures["measure"].isin([one.key for one in asked])]
        ranks = pd.DataFrame({one.key: self.answers[one]["rank"] for one in self._ranked})
        methods = rows.groupby("method")[["in_sample"]].any().join(ranks)
        return methods.sort_values([one.key for one in self._ranked], kind="stable").reset_index()

    def _name(self, row: Mapping[Any, Any]) -> str:
        name = method_label(row["method"]) + IN_SAMPLE_MARK * bool(row["in_sample"])
        return _NEW_MARK + name if row["method"] in self.new else name

    def _values(self, question: Question, form: str = "") -> Cell:
        form = form or (".1f" if question.measure.unit == "%" else question.measure.form)
        rows = self.answers[question].to_dict("index")
        cells = {
            name: (Bold if row["best"] else str)(number(row["value"], form)) for name, row in rows.items()
        }
        return lambda row: cells.get(row["method"], "–")

    def _tests(self, question: Question) -> Sheet:
        rows, measure = self.answers[question], question.measure
        form = measure.form.replace(".0f", ".1f").removeprefix("+")
        columns: dict[str, Cell] = {"Rank": "{rank:.0f}", "Method": self._name}
        columns[measure.header] = self._values(question, form)
        columns[spread_header(rows)] = lambda row: spread_text(row, form)
        notes = [question.note] if question.note else []
        if (rows["by_record"] - rows["value"]).abs().round(9).any():
            columns["By record"] = f"{{by_record:{form}}}"
        if not rows["women_only"].equals(rows["value"]):
            columns["Women only"] = f"{{women_only:{form}}}"
            notes.append(self._women_note(question))
        columns["Difference"] = f"{{difference:+{form}}}"
        if rows["difference_low"].notna().any():
            columns["Interval of the difference"] = (
                f"{{difference_low:+{form}}} to {{difference_high:+{form}}}"
            )
        columns["Wins/ties/losses"] = "{wins:.0f}/{ties:.0f}/{losses:.0f}"
        columns |= BOTH_P_COLUMNS
        title = f"The cases are from {self.describe(question)}."
        if question == next(one for one in self.answers if one.measure == measure):
            title = f"{measure.definition} {title}"
        return Sheet.from_frame(title, rows, columns, notes, stubs=2)

    def _unranked(self, asked: Sequence[Question]) -> Sheet:
        columns: dict[str, Cell] = {"Method": self._name}
        for one in asked:
            columns[one.heading + one.measure.header.removeprefix(one.measure.name)] = self._values(one)
        definitions = " ".join(dict.fromkeys(one.measure.definition for one in asked))
        return Sheet.from_frame(_UNRANKED_NOTE, self._methods(asked), columns, [definitions])

    def _verdict(self) -> str:
        """Say which methods the test cannot tell from the best one."""
        best, *others = self.answers[self.sorted_by].to_dict("records")
        tested = [row for row in others if pd.notna(row["p_max_t"])]
        if not tested:
            return "No difference can be tested."
        close = [method_label(row["method"]) for row in tested if row["among_best"]]
        name, test = method_label(best["method"]), f"By {self.sorted_by.heading}, a sign-flip test"
        if len(close) == len(tested):
            return f"{test} cannot tell {name} from any other method."
        but = f" but {'; '.join(close)}" if close else ""
        return f"{test} tells {name} from every other method{but} (corrected p < {SIGNIFICANCE})."

    def _held_out_note(self) -> str:
        return (
            f"Held-out F1 is on two leads of {self.describe(HELD_OUT)}, on which no method was tuned. It is "
            f"taken from the stored results of experiment={_HELD_OUT_EXPERIMENT}"
            + (", which also ranks a new method." if self.new else ".")
        )

    def _women_note(self, question: Question) -> str:
        rows = self.cases[question]
        records = sorted(set(rows.loc[simulated_subjects(rows), "record"]))
        return f"Women only leaves out the records that we infer to be simulated: {', '.join(records)}."

    def _gaps(self) -> list[str]:
        """Name the methods that have a dash because they have only some of a column's cases."""
        return [
            f"{method_label(method)} has no {question.heading}, because it lacks some of the cases."
            for question in BY_LEADS
            for method in incomplete_methods(self.cases[question])
        ]

    def _places(self) -> list[str]:
        """Say where each new method stands, in the first of the ranking's questions that it has."""
        sentences = []
        for method in self.new:
            if question := next((one for one in self._ranked if method in self.answers[one].index), None):
                ranks = self.answers[question]["rank"]
                place = f"number {ranks[method]:.0f} of {len(ranks)} by {question.heading}"
                sentences.append(f"{method_label(method)} is {place}.")
        if self.new:
            sentences.append("The other rows are stored, so their CPU times may be another machine's.")
        return [" ".join(sentences)] if sentences else []


def _detectors(config: Mapping[str, Any]) -> dict[str, str]:
    """Return the detector of each of a run's methods by its label. Tuning may choose among several."""
    found: dict[str, list[str]] = {}
    for one in methods_of(config):
        name = built_in_name(one)
        detector = stage_name("detector", one["detector"]) if name == STAGES else _detector(name)
        found.setdefault(table_label(one), []).append(detector)
    return {label: " or ".join(dict.fromkeys(names)) for label, names in found.items()}


def _detector(name: str | None) -> str:
    if name in PROGRAMS:
        return PROGRAMS[name].label.partition(",")[0]
    return METHODS[name].detector if name in METHODS else "its own"


def _draw(
    ticks: Sequence[tuple[str, str]], panels: Mapping[str, Sequence[Mapping[Any, Any]]], title: str
) -> Figure:
    """Draw a panel of F1 for each number of leads, with a row for each method's name and colour."""
    rows = [row for panel in panels.values() for row in panel]
    are_few = all(len(row["each"]) < FEWEST_FOR_INTERVAL for row in rows)
    spread = "small dots the subjects" if are_few else f"lines their {CONFIDENCE_PERCENT}% intervals"
    note = f"Dots are means over subjects, and {spread}."
    note += " An empty row was not run." * any(len(panel) < len(ticks) for panel in panels.values())
    note += f" {_RANKED_IN_SAMPLE_NOTE}" * any(name.endswith(IN_SAMPLE_MARK) for name, _ in ticks)
    shape = (len(panels), 1) if is_narrow() else (1, len(panels))
    figure = page_figure(1.1 + shape[0] * (0.4 + 0.19 * len(ticks)), note, title)
    grid = figure.subplots(*shape, sharex=True, sharey=True, squeeze=False, gridspec_kw={"wspace": 0.08})
    for axes, (header, panel) in zip(grid.flat, panels.items(), strict=True):
        for row in panel:
            place, style = row["place"], {"color": ticks[row["place"]][1], "clip_on": False}
            if len(row["each"]) < FEWEST_FOR_INTERVAL:
                axes.plot(row["each"], [place] * len(row["each"]), ".", markersize=3, alpha=0.5, **style)
            axes.plot([row["low"], row["high"]], [place, place], **style)
            axes.plot(row["value"], place, "o", markersize=4, **style)
        axes.set(title=header.removeprefix("F1, "), xlabel="F1 (%)")
        axes.tick_params(axis="y", length=0)
        axes.grid()
        drawn = axes.set_yticks(range(len(ticks)), [name for name, _ in ticks])
        for tick, (_, colour) in zip(drawn, ticks, strict=True):
            tick.label1.set_color("black" if colour == _OTHER_COLOUR else colour)
    least = min(min(row["each"]) if math.isnan(row["low"]) else row["low"] for row in rows)
    start = min(least // _AXIS_STEP * _AXIS_STEP, 100 - _AXIS_STEP)
    grid[0, 0].set(xlim=(start, 100), ylim=(len(ticks) - 0.5, -0.5))
    return figure
