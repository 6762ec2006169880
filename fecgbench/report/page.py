"""A run's report.html: one file, with its script and data inside."""

import base64
import math
import re
import shlex
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import pandas as pd

from fecgbench.analysis.measures import F1
from fecgbench.analysis.mistakes import CAUSES, CAUSES_NOTE, ON_MOTHER, Mistakes, explain_mistakes
from fecgbench.datasets.facts import facts_of
from fecgbench.report.boxplots import BOXPLOTS_FILE
from fecgbench.report.entries import Entry, counted, entries_of, folder_name, number, split
from fecgbench.report.estimates import estimate
from fecgbench.report.excerpts import Evidence, Excerpts
from fecgbench.report.html import templates
from fecgbench.report.sheet import Bold, Sheet
from fecgbench.report.summary import overview

WORST_RECORDS = 5
_SIMULATED_REMARK = (
    "The dataset does not say so, but we infer from its signals that this record is simulated."
)
_MOST_BOXPLOTS = 12  # A sweep has a figure of about 100 kB for each point.
TableRow = Mapping[Hashable, Any]
EvidenceOf = Callable[[TableRow], Evidence | None]


class _Case(NamedTuple):
    row: TableRow
    evidence: Evidence | None
    mistakes: Mistakes | None
    """None if the method failed."""


def scores_page(
    title: str,
    table: pd.DataFrame,
    evidence_of: EvidenceOf,
    folder: Path,
    figures: Sequence[Path] = (),
    sheets: Sequence[Sheet] = (),
) -> str:
    """Return the page of a run with scores.

    Args:
        title: the run's name.
        table: the tidy table.
        evidence_of: finds what lies behind a row.
        folder: where the reports have written the boxplots.
        figures: PNG files to begin with.
        sheets: tables to begin with.
    """
    groups: list[dict[str, Any]] = []
    rankings = []
    for name, group in split(table):
        entries = _best_first(group)
        sheet = overview(entries)[0]
        methods = []
        for entry, cells in zip(entries, filter(None, sheet.rows), strict=True):
            cases = _cases(entry, evidence_of)
            rankings.append([(case, _case_data(case)) for case in _worst(cases)])
            known = [case.mistakes for case in cases if case.mistakes]
            methods.append(
                {
                    "cells": list(cells),
                    "bold": [isinstance(cell, Bold) for cell in cells],
                    "cases": [data for _, data in rankings[-1]],
                    "causes": _cause_cells(known),
                    "findings": _findings(known),
                }
            )
        boxplots = folder / folder_name(name) / BOXPLOTS_FILE
        has_room = sum(bool(one["boxplots"]) for one in groups) < _MOST_BOXPLOTS
        groups.append(
            {
                "name": name,
                "title": sheet.title,
                "header": list(sheet.header),
                "notes": list(sheet.notes),
                "methods": methods,
                "boxplots": _in_base_64(boxplots) if has_room and boxplots.exists() else None,
            }
        )

    excerpts = Excerpts()
    # Every method's worst record first, in case there is no room for all.
    for case, data in (pair for rank in zip_longest(*rankings) for pair in rank if pair):
        if case.evidence and excerpts.has_room_for(case.evidence.record):
            channels = [int(one) - 1 for one in case.row["channels"].split("+")]
            try:
                data["excerpt"] = excerpts.add(case.evidence, channels)
            except (OSError, ValueError) as error:  # A cluster's workers may see files that we do not.
                data["remark"] = f"The record could not be read for this page: {error}"
    own = [sheet for sheet in sheets if not any(sheet.title.endswith(group["title"]) for group in groups)]
    return _rendered(
        title, figures, {"groups": groups, "leads": excerpts.leads, "causes": CAUSES}, sheets=own
    )


def figures_page(title: str, folder: Path) -> str:
    """Return the page of a run that scores nothing: the figures and tables that its report wrote."""
    tables = [path.read_text(encoding="utf-8", errors="replace") for path in sorted(folder.rglob("*.md"))]
    return _rendered(title, sorted(folder.rglob("*.png")), tables=tables)


def _best_first(group: pd.DataFrame) -> list[Entry]:
    """Sort the methods by F1 at the widest window. Each keeps its oracle and its other windows beside it."""
    estimates = estimate(group[~group["oracle"]], F1).sort_values("window_ms", kind="stable")
    f1 = dict(zip(estimates["method"], estimates["by_subject"], strict=True))
    return sorted(entries_of(group), key=lambda entry: -f1.get(entry.method, -math.inf))


def _cases(entry: Entry, evidence_of: EvidenceOf) -> list[_Case]:
    """Return the scored cases, the worst first. An oracle has none, because its beats are not kept."""
    scored = entry.rows.iloc[:0] if entry.oracle else entry.rows.dropna(subset="f1")
    cases = []
    for row in scored.sort_values("f1", kind="stable").to_dict("records"):
        one, mistakes = evidence_of(row), None
        if one:
            # Finding the mother may mean reading the record, and without a mistake she explains nothing.
            maternal_s = one.maternal_s() if len(one.false_s) + len(one.missed_s) else one.false_s
            beats = (one.found_s, one.missed_s, one.correct_s, one.false_s, maternal_s)
            mistakes = explain_mistakes(*beats, row["window_ms"] / 1000)
        cases.append(_Case(row, one, mistakes))
    return cases


def _worst(cases: Sequence[_Case]) -> list[_Case]:
    """Return the worst records, each by its worst set of leads."""
    by_record: dict[str, _Case] = {}
    for case in cases:
        by_record.setdefault(case.row["record"], case)
    return list(by_record.values())[:WORST_RECORDS]


def _cause_cells(cases: Sequence[Mistakes]) -> list[str]:
    """Return the number of mistakes and each cause's count. A dash stands for what cannot be told."""
    if not cases:
        return []
    counts = sum((case.causes for case in cases), Counter[str]())
    can_tell = not counts or any(case.knows_mother for case in cases)
    return [
        str(counts.total()),
        *(str(counts[one]) if can_tell or one != ON_MOTHER else "–" for one in CAUSES),
    ]


def _findings(cases: Sequence[Mistakes]) -> list[str]:
    """Return a sentence on each fault that some of a method's cases have."""

    def in_cases(count: int) -> str:
        return f" in {count} of {len(cases)} cases" if len(cases) > 1 else ""

    sentences = []
    if following := sum(case.follows_mother for case in cases):
        sentences.append(
            f"It follows the mother{in_cases(following)}: most false detections keep time with her beats."
        )
    for sign, word in ((1, "late"), (-1, "early")):
        if delays := [sign * case.delay_ms for case in cases if case.delay_ms and sign * case.delay_ms > 0]:
            sentences.append(
                f"It has a constant delay{in_cases(len(delays))}: "
                f"its detections are {median(delays):.0f} ms {word}."
            )
    if unknown := sum(bool(case.causes) and not case.knows_mother for case in cases):
        where = f" in {counted(unknown, 'case')} with mistakes" if len(cases) > 1 else ""
        sentences.append(f"The mother's beats are not known{where}, so none of those is put down to her.")
    return sentences


def _case_data(case: _Case) -> dict[str, Any]:
    row, mistakes = case.row, [case.mistakes] if case.mistakes else []
    verdict = ("yes" if row["fetal_detected"] else "no") if row.get("own_verdict", True) and mistakes else "–"
    is_simulated = row["subject"] in facts_of(row["dataset"]).simulated_subjects
    record = f"{row['record']} (simulated)" if is_simulated else row["record"]
    counts = [number(row[name], ".0f") for name in ("fn", "fp")]
    causes = case.mistakes.causes.most_common(2) if case.mistakes else []
    cells = [record, row["channels"], number(row["f1"]), *counts, verdict]
    remarks = _findings(mistakes)
    if row["error"]:
        remarks.append(f"{'A scorer' if mistakes else 'This case'} failed: {row['error']}")
    return {
        "cells": [*cells, "; ".join(f"{cause}: {count}" for cause, count in causes) or "–"],
        "remark": " ".join([*remarks, *[_SIMULATED_REMARK] * is_simulated]),
        "can_be_shown": case.evidence is not None,
        "alone": records_setting(row["record"]),
    }


def records_setting(record: str) -> str:
    """Return the setting that selects one record, as it is typed in a shell."""
    if re.fullmatch(r"[A-Za-z]+[0-9]\w*", record, re.ASCII):
        return f'"records=[{record}]"'
    # Quotes keep Hydra from reading a name such as 007 as a number, or splitting it at a comma.
    setting = "records=['" + record.replace("'", r"\'") + "']"
    return shlex.quote(setting) if re.search(r'["$`!\\]', setting) else f'"{setting}"'


def _in_base_64(path: Path) -> str:
    return base64.b64encode(path.read_bytes()).decode()


def _rendered(
    title: str,
    figures: Sequence[Path],
    data: Mapping[str, Any] | None = None,
    tables: Sequence[str] = (),
    sheets: Sequence[Sheet] = (),
) -> str:
    images = {path.name: _in_base_64(path) for path in figures}
    page = templates(__package__).get_template("page.html")
    return page.render(
        title=title,
        data=data,
        figures=images,
        tables=tables,
        sheets=sheets,
        causes_note=CAUSES_NOTE,
        is_bold=lambda cell: isinstance(cell, Bold),
    )
