"""What MLflow is told of a run: its name, parameters and outcome."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.bench.output import TABLE_FILE
from fecgbench.bench.table import write_table
from fecgbench.bench.tracking.metrics import method_metrics
from fecgbench.bench.tracking.record import Child, Outcome, Status
from fecgbench.bench.work.channels import channels_label
from fecgbench.bench.work.grid import GridResults
from fecgbench.bench.work.plan import Plan
from fecgbench.report.tables.entries import counted

_MOST_NAMED = 3


def run_name(plan: Plan) -> str:
    """As in `matched, proposed on cinc2013, 2 channels, 74 records`, after the name of any experiment."""
    grids = plan.grids()
    if not grids:
        return plan.name
    methods = _named([entrant.label for grid in grids for entrant in grid.entrants], "method")
    return f"{plan.name}: " * bool(plan.config["experiment"]) + f"{methods} on {_data(grids)}"


def run_params(plan: Plan, label: str | None = None) -> dict[str, str]:
    """Flat, as they would be typed, of the run or of one method. A swept setting has a list of values."""
    grids = [grid for grid in plan.grids() or [plan] if label is None or _settings_of(label, grid)]
    labels = list(dict.fromkeys([label] if label else [one.label for grid in grids for one in grid.entrants]))
    pairs = [("experiment", plan.config["experiment"]), ("engine", plan.engine["name"])]
    for grid in grids:
        pairs += [(key, grid.config[key]) for key in ("channels", "window_ms", "records")]
        for cohort in grid.config["cohorts"]:
            pairs += [pair for group, settings in cohort.items() for pair in _dotted(group, settings)]
        pairs += (
            _dotted("method", _settings_of(labels[0], grid)) if len(labels) == 1 else [("method", labels)]
        )
    seen: dict[str, list[Any]] = {}
    for key, value in pairs:
        if value not in seen.setdefault(key, []):
            seen[key].append(value)
    return {key: _text(values[0] if len(values) == 1 else values) for key, values in seen.items()}


def run_outcome(
    plan: Plan, results: GridResults | None, metrics: dict[str, float], files: Path, scratch: Path
) -> Outcome:
    """With a child for each method, whose rows of the table are written in the scratch folder."""
    datasets = _dataset_names(plan.grids() or [plan])
    if results is None:
        return Outcome("FINISHED", str(files), metrics, datasets=datasets)
    children, figures = [], method_metrics(results.table)
    for index, (key, rows) in enumerate(results.table.groupby("method", sort=False)):
        label, folder = str(key), scratch / str(index)
        grids = [grid for grid in plan.grids() if _settings_of(label, grid)]
        write_table(rows, folder / TABLE_FILE)
        own = Outcome(_status(rows), str(folder), figures[label], results.data_digest, _dataset_names(grids))
        children.append(Child(f"{label} on {_data(grids)}", run_params(plan, label), own))
    return Outcome(
        _status(results.table), str(files), metrics, results.data_digest, datasets, tuple(children)
    )


def _status(rows: pd.DataFrame) -> Status:
    return "FAILED" if (rows["error"] != "").all() else "FINISHED"


def _dataset_names(grids: Iterable[Plan]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(cohort.name for grid in grids for cohort, _ in grid.cohorts))


def _settings_of(label: str, grid: Plan) -> dict[str, Any]:
    both = zip(grid.entrants, grid.config["methods"], strict=True)
    return next((settings for entrant, settings in both if entrant.label == label), {})


def _data(grids: Sequence[Plan]) -> str:
    selections = list(dict.fromkeys(one for grid in grids for one in grid.selections))
    counts = [str(one) for one in selections if not isinstance(one, tuple)]
    sets = [channels_label(one) for one in selections if isinstance(one, tuple)]
    records = {(cohort.name, name) for grid in grids for cohort, names in grid.cohorts for name in names}
    swept = dict.fromkeys(key for grid in grids for cohort, _ in grid.cohorts for key in cohort.columns)
    phrases = [
        _named(_dataset_names(grids), "dataset") + f" by {' and '.join(swept)}" * bool(swept),
        f"{'/'.join(counts)} channel{'s' * (counts != ['1'])}" if counts else "",
        f"channels {_named(sets, 'set')}" if sets else "",
        counted(len(records), "record"),
    ]
    return ", ".join(filter(None, phrases))


def _named(names: Sequence[str], noun: str) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct) if len(distinct) <= _MOST_NAMED else counted(len(distinct), noun)


def _dotted(group: str, settings: dict[str, Any]) -> list[tuple[str, Any]]:
    return [(group if key == "name" else f"{group}.{key}", value) for key, value in settings.items()]


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, default=str)
