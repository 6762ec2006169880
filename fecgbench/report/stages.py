"""The reports of `method=stages`: the matrix of cancellers and detectors, and the cancellers' own scores."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.cancellation import BAND_HZ
from fecgbench.analysis.measures import (
    F1,
    FETUS_LOST_CLEAR,
    FETUS_LOST_OVERLAPPED,
    MOTHER_LEFT_CLEAR,
    MOTHER_LEFT_OVERLAPPED,
)
from fecgbench.errors import InputError
from fecgbench.methods.registry import STAGES
from fecgbench.report.entries import (
    IN_SAMPLE_MARK,
    Entry,
    built_in_name,
    describe_run,
    entries_of,
    folder_name,
    mark_notes,
    named_leads,
    number,
    primary_entries,
    primary_rows,
    relabelled,
    split,
    stage_name,
)
from fecgbench.report.estimates import as_metrics, compare, estimate, rounded, spread_note, spread_text
from fecgbench.report.paired import TEST_NOTE, test_columns
from fecgbench.report.plots import ScoreMap, draw_score_maps
from fecgbench.report.sheet import ColumnNote, Sheet, Show, show_nothing, write_sheet

_ROLES = ["canceller", "detector"]
_STORED = ["subjects", "by_subject", "low", "high", "by_record", "median", "failed"]
_MATRIX_NOTE = (
    "Each subject counts once. With Su et al.'s detector, the canceller runs on every combination of the "
    "leads and again in the second pass. The other detectors get each lead's residual."
)
_FIGURE_NOTE = "Rows are cancellers, and columns detectors. Each panel has its own colour scale."
_OWN_SCORES = (MOTHER_LEFT_OVERLAPPED, MOTHER_LEFT_CLEAR, FETUS_LOST_OVERLAPPED, FETUS_LOST_CLEAR)
_OWN_SCORES_NOTE = (
    f"All are measured from {BAND_HZ[0]:g} to {BAND_HZ[1]:g} Hz, and averaged with each subject counted "
    "once. Cancelling nothing scores 0 dB and 0 %, and lower is better. Read the two together, because "
    "silence leaves no mother and loses all of the fetus. Failed cases are left out."
)


def write(
    table: pd.DataFrame, folder: Path, config: Mapping[str, Any], show: Show = show_nothing
) -> dict[str, float]:
    """Write matrix.*, with the F1 of each pair of stages, and paired.*, which tests a change of one stage.

    Args:
        table: the tidy table of a run with `method=stages`.
        folder: where to write. Each number of leads gets a folder in it.
        config: given by the run. It names each method's stages. The first pair is the reference of the tests.
        show: given by a run, which prints what it is handed.

    Returns:
        Each pair's mean F1 by subject.

    Raises:
        InputError: no stages were run, or a pair was run with several settings.
    """
    pairs, metrics, maps = _pairs(config), {}, []
    for name, rows in split(primary_rows(table)):
        entries, place = entries_of(rows), folder / folder_name(name)
        numbers = estimate(rows, F1).join(pairs, on="method")
        numbers["in_sample"] = numbers["method"].map({one.method: one.in_sample for one in entries})
        sheet, scores = _matrix(numbers, entries)
        write_sheet(sheet, numbers[["method", *_ROLES, "in_sample", *_STORED]], place / "matrix")
        show(sheet)
        ends = float(np.nanmin(scores)), float(np.nanmax(scores))
        maps.append(ScoreMap(named_leads(rows).capitalize(), scores, *ends, ".1f"))
        if len(tests := _one_change(rows, pairs)):
            write_sheet(_tests_sheet(tests, entries), tests.drop(columns="each"), place / "paired")
        for one in numbers.dropna(subset=_ROLES).to_dict("records"):
            key = f"{name}/{F1.stored_as('by_subject')}/{one['canceller']}/{one['detector']}"
            metrics[key.lstrip("/")] = rounded(one["by_subject"])
    note = " ".join([_FIGURE_NOTE, _MATRIX_NOTE, *mark_notes(entries)])
    title = "Mean F1 (%) of each canceller with each detector"
    draw_score_maps(maps, title, note, folder / "matrix")
    return metrics


def _pairs(config: Mapping[str, Any]) -> pd.DataFrame:
    """Return the canceller and the detector of each method that has them, indexed by its label."""
    staged = [one for one in config["methods"] if built_in_name(one) == STAGES and "tuned_as" not in one]
    pairs = pd.DataFrame(staged, columns=["label", *_ROLES]).set_index("label")
    if pairs.empty or pairs.duplicated().any():
        raise InputError("This report needs method=stages, with one setting for each canceller and detector.")
    return pairs


def _matrix(numbers: pd.DataFrame, entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    """Return the sheet, and the means under the names that it shows."""
    staged = numbers.dropna(subset=_ROLES)
    cancellers, detectors = (_names(role, list(staged[role].unique())) for role in _ROLES)
    cells = staged.assign(text=[_cell(one) for one in staged.to_dict("records")]).set_index(_ROLES)
    texts, scores, marked = (
        cells[column].unstack().reindex(index=list(cancellers), columns=list(detectors))
        for column in ("text", "by_subject", "in_sample")
    )
    headings = {one.method: one.heading for one in entries}
    whole = [
        f"{headings[one['method']]}, as a whole method, scores {_cell(one).replace(IN_SAMPLE_MARK, '')}."
        for one in numbers[numbers["canceller"].isna()].to_dict("records")
    ]
    sheet = Sheet(
        f"Mean F1 (%) of each canceller (rows) with each detector (columns), on {describe_run(entries)}. "
        f"Each record is scored on {named_leads(entries[0].rows)}.",
        ["Canceller", *detectors.values()],
        [[name, *texts.loc[key].fillna("–")] for key, name in cancellers.items()],
        [
            *whole,
            f"{_MATRIX_NOTE} {spread_note(numbers)}".strip(),
            *mark_notes(entries),
        ],
    )
    # In the figure, a stage carries its own mark.
    for names, is_tuned in ((cancellers, marked.all(axis=1)), (detectors, marked.all(axis=0))):
        names |= {key: name + IN_SAMPLE_MARK for key, name in names.items() if is_tuned[key]}
    return sheet, scores.rename(index=cancellers, columns=detectors)


def _names(role: str, stages: Sequence[str]) -> dict[str, str]:
    """Return the stages' names to show. Two users' functions of one name keep their files."""
    names = [stage_name(role, stage) for stage in stages]
    return {
        stage: name if names.count(name) == 1 else stage for stage, name in zip(stages, names, strict=True)
    }


def _cell(row: Mapping[Any, Any], form: str = ".1f") -> str:
    mean = number(row["by_subject"], form) + IN_SAMPLE_MARK * bool(row.get("in_sample"))
    return f"{mean} ({spread_text(row, form)})" if row["subjects"] > 1 else mean


def _one_change(rows: pd.DataFrame, pairs: pd.DataFrame) -> pd.DataFrame:
    """Test the first pair against those that differ from it in one stage, and against any whole method."""
    differs = pairs != pairs.iloc[0]
    changed = {label: f"The {differs.loc[label].idxmax()}" for label in pairs.index[differs.sum(axis=1) == 1]}
    tests = compare(rows[~rows["method"].isin(pairs.index[differs.all(axis=1)])], F1, pairs.index[0])
    tests.insert(0, "changed", tests["method"].map(changed).fillna("The whole method"))
    return tests.sort_values(["changed", "difference"], ascending=[True, False])


def _tests_sheet(tests: pd.DataFrame, entries: Sequence[Entry]) -> Sheet:
    headings = {one.method: one.heading for one in entries}
    return Sheet.from_frame(
        f"What a change of one stage adds to F1 (%), on {describe_run(entries)}. The pair that is changed is "
        f"{headings[tests['reference'].iloc[0]]} (canceller + detector). "
        f"Each record is scored on {named_leads(entries[0].rows)}.",
        tests,
        {
            "Changed": "{changed}",
            "Canceller + detector": lambda test: headings[test["method"]],
            **test_columns(tests, ".1f"),
        },
        [TEST_NOTE, *mark_notes(entries)],
        stubs=2,
        rule_by="changed",
    )


def write_cancellers(
    table: pd.DataFrame, folder: Path, config: Mapping[str, Any], show: Show = show_nothing
) -> dict[str, float]:
    """The `cancellers` experiment: write cancellation.* for each dataset and number of leads."""
    cancellers = _pairs(config)["canceller"]
    shown = _names("canceller", list(cancellers))
    names = {str(label): shown[one] for label, one in cancellers.items() if cancellers.is_unique}
    metrics: dict[str, float] = {}
    for name, rows in split(primary_rows(table)):
        with relabelled(names):  # The detector has no part in these scores.
            found = write_cancellation(entries_of(rows), folder / folder_name(name), show)
        metrics |= {f"{name}/{key}".lstrip("/"): value for key, value in found.items()}
    if not metrics:
        raise InputError("This report needs residuals of a simulated dataset, such as dataset=semireal.")
    return metrics


def write_cancellation(entries: Sequence[Entry], folder: Path, show: Show = show_nothing) -> dict[str, float]:
    """Write cancellation.* if some method's residual was scored against the truth, and return the means.

    Args:
        entries: the methods of one dataset, protocol and number of leads.
        folder: where to write.
        show: is handed the table.
    """
    entries = primary_entries(entries)
    if FETUS_LOST_CLEAR.key not in entries[0].rows:
        return {}
    estimates = estimate(pd.concat(one.rows for one in entries), _OWN_SCORES)
    if estimates.empty:
        return {}
    cells = {(one["method"], one["measure"]): _cell(one) for one in estimates.to_dict("records")}
    entries = [one for one in entries if one.method in set(estimates["method"])]
    measures = [one for one in _OWN_SCORES if one.key in set(estimates["measure"])]
    sheet = Sheet(
        f"What cancelling the mother left of her and lost of the fetus, on {describe_run(entries)}.",
        ["Method", *(measure.header for measure in measures)],
        [[one.heading, *(cells.get((one.method, m.key), "–") for m in measures)] for one in entries],
        [
            *(ColumnNote(measure.definition, measure.header) for measure in measures),
            f"{_OWN_SCORES_NOTE} {spread_note(estimates)}".strip(),
            *mark_notes(entries),
        ],
    )
    write_sheet(sheet, estimates[["method", "measure", *_STORED]], folder / "cancellation")
    show(sheet)
    return as_metrics(estimates)
