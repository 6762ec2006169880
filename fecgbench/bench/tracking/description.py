"""What MLflow is told of a run: its name, parameters, metrics and description."""

import hashlib
import json
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import F1
from fecgbench.bench.environment import UsersCode
from fecgbench.bench.grid import GridResults
from fecgbench.bench.output import PAGE_FILE, TABLE_FILE
from fecgbench.bench.plan import Plan, channels_label
from fecgbench.bench.sweep import Sweep
from fecgbench.bench.table import write_table
from fecgbench.bench.tracking.tracker import Child, RunOutcome, Status
from fecgbench.report.entries import IN_SAMPLE_MARK, counted, entries_of, has_error, split
from fecgbench.report.estimates import method_metrics
from fecgbench.report.sheet import Sheet, as_text
from fecgbench.report.summary import overview
from fecgbench.report.sweep import LEADING_FIGURES

_MOST_NAMED = 3
_IN_EVERY_NAME = ("dataset", "method", "channels", "tune")
_ABOUT_VARIANTS = ("variant_of", "varied", "tuned_as")
_LONGEST_VALUE = 30
_HASH_LENGTH = 6
_DESCRIPTION_WIDTH = 130
_MOST_LINKED = 4  # A run's description covers this many of its subfolders.


def run_title(plan: Plan) -> str:
    """Return a title such as `proposed on cinc2013, 2 channels, 74 records, noise_factor=2`."""
    grids = plan.grids()
    if not grids:
        return plan.name
    methods = _named([label for grid in grids for label in grid.row_labels()], "method")
    experiment = f"{plan.name}: " if plan.config["experiment"] else ""
    return ", ".join([f"{experiment}{methods} on {_data(grids)}", *_overrides(plan, run_params(plan))])


def run_name(plan: Plan, code: UsersCode) -> str:
    """Return the title with a short hash of the settings and the user's code, which a title cannot hold."""
    content = json.dumps([plan.config, code.digests], default=str, sort_keys=False)
    return f"{run_title(plan)} [{hashlib.sha256(content.encode()).hexdigest()[:_HASH_LENGTH]}]"


def _overrides(plan: Plan, params: Mapping[str, str]) -> list[str]:
    """Return the given settings that a name does not show otherwise, each as `key=value`."""
    swept = {key for grid in plan.grids() for key in grid.config.get("swept", ())}
    shown = []
    for key, values in plan.overrides.items():
        is_count = key == "records" and not isinstance(values[0], list | str)
        is_for_another = key.startswith("method.") and "method.label" in params and key not in params
        if key not in (*_IN_EVERY_NAME, *swept) and not is_count and not is_for_another:
            text = _text(values[0] if len(values) == 1 else values).replace('"', "")
            text = text if len(text) <= _LONGEST_VALUE else f"…{text[-_LONGEST_VALUE:]}"
            shown.append(f"{key.removeprefix('method.').removeprefix('dataset.')}={text}")
    return shown


def run_params(plan: Plan, label: str | None = None) -> dict[str, str]:
    """Return the settings of the run, or of one method, as they would be typed. A swept one has a list."""
    grids = [grid for grid in plan.grids() or [plan] if label is None or _settings_of(label, grid)]
    labels = list(dict.fromkeys([label] if label else [one for grid in grids for one in grid.row_labels()]))
    pairs = [("experiment", plan.config["experiment"]), ("engine", plan.engine["name"])]
    for grid in grids:
        pairs += [(key, grid.config[key]) for key in ("channels", "window_ms", "records")]
        for condition in grid.config["cohorts"]:
            pairs += [pair for group, settings in condition.items() for pair in _dotted(group, settings)]
        pairs += [("tune", True)] if grid.config.get("tune") else []
        pairs += [("engine.timeout_s", grid.config["timeout_s"])] if "timeout_s" in grid.config else []
        pairs += (
            _dotted("method", _settings_of(labels[0], grid)) if len(labels) == 1 else [("method", labels)]
        )
    seen: dict[str, list[Any]] = {}
    for key, value in pairs:
        if value not in seen.setdefault(key, []):
            seen[key].append(value)
    return {key: _text(values[0] if len(values) == 1 else values) for key, values in seen.items()}


def run_outcome(
    plan: Plan,
    results: GridResults | None,
    metrics: dict[str, float],
    sheets: Sequence[Sheet],
    sweep: Sweep | None,
    files: Path,
    scratch: Path,
) -> RunOutcome:
    """Return what is logged when the run ends. The description shows `sheets`, or else the overview."""
    figures = sorted(files.glob("*.png"), key=lambda path: (path.name not in LEADING_FIGURES, path.name))
    below = sorted(files.glob("*/boxplots.png"))[:_MOST_LINKED]
    leading = [path for path in (*figures, *below, files / PAGE_FILE) if path.exists()]
    outcome = RunOutcome(
        "FINISHED",
        str(files),
        metrics,
        datasets=_dataset_names(plan.grids() or [plan]),
        description=_markdown(sheets),
        leading_files=tuple(path.relative_to(files).as_posix() for path in leading),
    )
    if results is None:
        return outcome
    children = _point_children(plan, sweep) if sweep else _method_children(plan, results, scratch)
    return replace(
        outcome,
        status=_status(results.table),
        data_digest=results.data_digest,
        children=tuple(children),
        description=outcome.description or _markdown(_overviews(results.table)),
    )


def _method_children(plan: Plan, results: GridResults, scratch: Path) -> Iterator[Child]:
    """Yield a run for each method. Its rows of the table are written in the scratch folder."""
    metrics = method_metrics(results.table)
    for index, (key, rows) in enumerate(results.table.groupby("method", sort=False)):
        label, folder = str(key), scratch / str(index)
        grids = [grid for grid in plan.grids() if _settings_of(label, grid)]
        write_table(rows, folder / TABLE_FILE)
        own = RunOutcome(
            _status(rows), str(folder), metrics[label], results.data_digest, _dataset_names(grids)
        )
        params = run_params(plan, label)
        name = ", ".join([f"{label}{_score(own, rows)} on {_data(grids)}", *_overrides(plan, params)])
        yield Child(name, params, own)


def _point_children(plan: Plan, sweep: Sweep) -> Iterator[Child]:
    """Yield a run for each method and point, so that MLflow's charts can plot f1 against a swept setting."""
    columns = list(sweep.keys)
    params_of = cache(partial(run_params, plan))
    for (method, *values), rows in sweep.table.groupby(["method", *columns], sort=False, dropna=False):
        point = {
            sweep.keys[column]: one for column, one in zip(columns, values, strict=True) if pd.notna(one)
        }
        swept = {key: f"{one:g}" if isinstance(one, float) else str(one) for key, one in point.items()}
        params = params_of(rows["variant"].iloc[0]) | swept | {"method": str(method)}
        metrics = method_metrics(rows.drop(columns=[one for one in columns if one.startswith("method.")]))
        own = RunOutcome(_status(rows), metrics=metrics[str(method)])
        settings = [f"{key.split('.')[-1]}={text}" for key, text in swept.items()]
        yield Child(
            ", ".join([f"{method}{_score(own, rows)}", *settings, *_overrides(plan, params)]), params, own
        )


def _score(outcome: RunOutcome, rows: pd.DataFrame) -> str:
    """Return the F1 by subject for a run's name, if it has just one. MLflow's lists hide the metrics."""
    f1 = outcome.metrics.get(F1.stored_as("by_subject"))
    mark = IN_SAMPLE_MARK if rows["in_sample"].any() else ""
    return "" if f1 is None else f" (F1 by subject {f1:.1f}{mark})"


def _overviews(table: pd.DataFrame) -> list[Sheet]:
    return [overview(entries_of(group))[0] for _, group in islice(split(table), _MOST_LINKED)]


def _markdown(sheets: Sequence[Sheet]) -> str:
    """Return the tables as a block of code, since MLflow leaves no space between a Markdown table's cells."""
    return textwrap.indent("\n\n".join(as_text(sheet, _DESCRIPTION_WIDTH) for sheet in sheets), " " * 4)


def _status(rows: pd.DataFrame) -> Status:
    return "FAILED" if has_error(rows).all() else "FINISHED"


def _dataset_names(grids: Iterable[Plan]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(condition.name for grid in grids for condition, _ in grid.conditions))


def _settings_of(label: str, grid: Plan) -> dict[str, Any]:
    """Return the settings of the method with this label. A tuned one has a list for each swept parameter."""
    found = [one for one in grid.config["methods"] if str(one.get("tuned_as", one["label"])) == label]
    if not found:
        return {}
    settings = {key: value for key, value in found[0].items() if key not in _ABOUT_VARIANTS}
    if "tuned_as" in found[0]:
        for key in found[0]["varied"]:
            values = [one[key] for one in found]
            settings[key] = [value for place, value in enumerate(values) if value not in values[:place]]
    return settings | {"label": label}


def _data(grids: Sequence[Plan]) -> str:
    selections = list(dict.fromkeys(one for grid in grids for one in grid.selections))
    counts = [str(one) for one in selections if not isinstance(one, tuple)]
    sets = [channels_label(one) for one in selections if isinstance(one, tuple)]
    records = {
        (condition.name, name) for grid in grids for condition, names in grid.conditions for name in names
    }
    swept = dict.fromkeys(
        key for grid in grids for condition, _ in grid.conditions for key in condition.columns
    )
    phrases = [
        _named(_dataset_names(grids), "dataset") + (f" by {' and '.join(swept)}" if swept else ""),
        f"{'/'.join(counts)} channel{'' if counts == ['1'] else 's'}" if counts else "",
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
