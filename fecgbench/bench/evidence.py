"""From a row of the table back to its recording and its beats, for the run's page."""

import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.bench.columns import Row
from fecgbench.bench.grid import GridResults
from fecgbench.bench.plan import Plan
from fecgbench.report.page import Evidence, EvidenceOf, TableRow, figures_page, scores_page
from fecgbench.report.sheet import Sheet
from fecgbench.report.sweep import LEADING_FIGURES
from fecgbench.values import Recording

_TIMES = ("correct_s", "false_s", "missed_s")
_TASK = ("record", "channels", "method", "window_ms")
_RECORDINGS_KEPT = 4  # Methods often fail on the same record, but a recording may be large.


def evidence_finder(plan: Plan, marks: list[Row]) -> EvidenceOf:
    """Return a function from a row of scores to its beats' times and a way to read its recording."""
    by_task = defaultdict(list)
    for mark in marks:
        by_task[tuple(mark[key] for key in _TASK)].append(mark)
    conditions = [
        ({"dataset": condition.name, "protocol": condition.protocol, **condition.columns, **part}, condition)
        for grid in plan.grids()
        for part in [{"part": grid.name} if plan.parts else {}]
        for condition, _ in grid.conditions
    ]

    @lru_cache(_RECORDINGS_KEPT)
    def read(place: int, record: str) -> tuple[Recording, list[tuple[float, float]]]:
        condition = conditions[place][1]
        with warnings.catch_warnings(action="ignore"):  # The run has counted them.
            case = condition.dataset().load(record)
        length_s = case.recording.signals.shape[1] / case.recording.fs
        unscored = [(0, condition.trim_s), (length_s - condition.trim_s, length_s), *case.unlabelled_s]
        return case.recording, [
            (max(0.0, float(start)), min(length_s, float(stop))) for start, stop in unscored
        ]

    def evidence_of(row: TableRow) -> Evidence | None:
        place = next(index for index, (keys, _) in enumerate(conditions) if _has(row, keys))
        for mark in by_task[tuple(row[key] for key in _TASK)]:
            if _has(mark, conditions[place][0]):
                record = (place, row["record"])
                return Evidence(record, partial(read, *record), *(mark[name] for name in _TIMES))
        return None

    return evidence_of


def _has(row: Mapping[Any, Any], keys: Mapping[str, Any]) -> bool:
    return all(
        pd.isna(row.get(key)) if pd.isna(value) else row.get(key) == value for key, value in keys.items()
    )


def run_page(
    title: str, plan: Plan, results: GridResults | None, folder: Path, sheets: Sequence[Sheet]
) -> str:
    """Return a run's report.html. The reports must have written their figures to `folder`."""
    if results is None:
        return figures_page(title, folder)
    figures = [folder / name for name in (*LEADING_FIGURES, "leaderboard.png") if (folder / name).exists()]
    return scores_page(title, results.table, evidence_finder(plan, results.marks), figures, sheets)
