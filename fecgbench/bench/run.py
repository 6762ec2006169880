"""A run from its plan to its files and its MLflow record."""

from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.bench import output
from fecgbench.bench.metrics import method_metrics
from fecgbench.bench.table import write_table
from fecgbench.bench.tracking import Tracker
from fecgbench.bench.work.cache import BYTES_PER_GB
from fecgbench.bench.work.grid import GridResults, Progress, run_grid
from fecgbench.bench.work.plan import Plan, Report


@dataclass(frozen=True)
class Finished:
    folder: Path
    results: GridResults | None
    """None if the experiment only draws figures."""
    tracker: Tracker | None


def execute(plan: Plan, progress: Progress) -> Finished:
    folder = output.choose_folder(plan.out, plan.name)
    tracker = Tracker(plan.mlflow) if plan.mlflow["enabled"] else None
    params = _run_params(plan)
    with tracker.run(plan.name, params) if tracker else nullcontext(), output.scratch_folder() as scratch:
        results = run_grid(plan, progress) if plan.entrants else None
        metrics: dict[str, float] = {}
        if results:
            write_table(results.table, scratch / output.TABLE_FILE)
            metrics["failed_rows"] = int((results.table["error"] != "").sum())
        for report in plan.reports:
            metrics |= _write_report(report, plan, results, scratch)
        digest = results.data_digest if results else None
        output.write_records(scratch, {**plan.config, "data_digest": digest}, metrics)
        output.publish(scratch, folder)
        if tracker:
            tracker.log_results(scratch, metrics, digest)
        if tracker and results:
            _log_methods(tracker, plan, results.table, params)
    if plan.cache and results:
        with suppress(OSError):  # Someone else's cache may be read but not trimmed.
            plan.cache.trim(plan.cache_max_gb * BYTES_PER_GB)
    return Finished(folder, results, tracker)


def _write_report(report: Report, plan: Plan, results: GridResults | None, scratch: Path) -> dict[str, float]:
    inputs: dict[str, Any] = {"folder": scratch, "data_dir": plan.data_dir}
    if results:
        inputs |= {"table": results.table.copy(), "beats": results.beats}
    if plan.cohorts:
        inputs["dataset"] = plan.cohorts[0][0].dataset()
    wanted = {name: value for name, value in inputs.items() if report.takes(name)}
    figures = report.function.load()(**wanted, **report.options)
    return {str(name): float(value) for name, value in figures.items()} if isinstance(figures, dict) else {}


def _run_params(plan: Plan) -> dict[str, Any]:
    """Flat, as they would be typed. A swept setting has the list of its values."""
    seen: dict[str, list[Any]] = {}
    for cohort in plan.config["cohorts"]:
        for group, settings in cohort.items():
            for key, value in _dotted(group, settings).items():
                seen[key] = seen.get(key, []) + ([] if value in seen.get(key, []) else [value])
    params = {key: values[0] if len(values) == 1 else values for key, values in seen.items()}
    params |= {key: plan.config[key] for key in ("experiment", "channels", "window_ms", "records")}
    methods = plan.config["methods"]
    params |= (
        _dotted("method", methods[0]) if len(methods) == 1 else {"method": [one["label"] for one in methods]}
    )
    return params | {"engine": plan.engine["name"]}


def _dotted(group: str, settings: dict[str, Any]) -> dict[str, Any]:
    return {group if key == "name" else f"{group}.{key}": value for key, value in settings.items()}


def _log_methods(tracker: Tracker, plan: Plan, table: pd.DataFrame, params: dict[str, Any]) -> None:
    metrics = method_metrics(table)
    with output.scratch_folder() as scratch:
        for entrant, settings in zip(plan.entrants, plan.config["methods"], strict=True):
            write_table(table[table["method"] == entrant.label], scratch / output.TABLE_FILE)
            own = params | _dotted("method", settings)
            tracker.log_method(entrant.label, own, metrics[entrant.label], scratch / output.TABLE_FILE)
