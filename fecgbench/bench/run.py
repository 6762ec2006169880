"""A run from its plan to its files and its MLflow record."""

import warnings
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fecgbench.bench import output
from fecgbench.bench.drawings import cached_drawer
from fecgbench.bench.evidence import evidence_finder
from fecgbench.bench.parts import joined
from fecgbench.bench.table import write_table
from fecgbench.bench.tracking.description import run_name, run_outcome, run_params
from fecgbench.bench.tracking.tracker import Tracker
from fecgbench.bench.work.cache import BYTES_PER_GB
from fecgbench.bench.work.grid import GridResults, Progress, run_grid
from fecgbench.bench.work.plan import Plan, Report
from fecgbench.files import write_text
from fecgbench.report.page.html import figures_page, scores_page
from fecgbench.report.tables.entries import labels
from fecgbench.report.tables.sheet import Sheet, write_csv


@dataclass(frozen=True)
class Finished:
    folder: Path
    results: GridResults | None
    """None if the experiment only draws figures."""
    tracker: Tracker | None
    sheets: list[Sheet]
    """The tables that the reports asked to have printed."""


def execute(plan: Plan, progress: Progress) -> Finished:
    folder = output.choose_folder(plan.out, plan.name)
    tracker = Tracker(plan.mlflow, run_name(plan), run_params(plan)) if plan.mlflow["enabled"] else None

    def watched(done: int, total: int) -> None:
        if tracker:
            tracker.check()
        progress(done, total)

    with output.scratch_folder() as scratch, tracker or nullcontext():
        files = scratch / "run"
        files.mkdir()
        results, config = _results(plan, watched)
        sheets: list[Sheet] = []
        metrics = _write_files(plan, results, config, files, sheets.append)
        if tracker:
            tracker.check(wait=True)
        output.publish(files, folder)
        if tracker:
            if not plan.mlflow["log_page"]:
                (files / output.PAGE_FILE).unlink()
            tracker.finish(run_outcome(plan, results, metrics, files, scratch))
    if plan.cache and results:
        with suppress(OSError):  # Someone else's cache may be read but not trimmed.
            plan.cache.trim(plan.cache_max_gb * BYTES_PER_GB)
    return Finished(folder, results, tracker, sheets)


def _results(plan: Plan, progress: Progress) -> tuple[GridResults | None, dict[str, Any]]:
    """Run the methods. Return their results, and the settings with digests of the data that was read."""
    if not plan.grids():
        return None, plan.config | {"data_digest": None}
    config = dict(plan.config)
    if plan.parts:
        parts = {part.name: run_grid(part, progress) for part in plan.grids()}
        digests = {name: {"data_digest": part.data_digest} for name, part in parts.items()}
        config["parts"] = {name: part | digests.get(name, {}) for name, part in config["parts"].items()}
        results = joined(parts)
    else:
        results = run_grid(plan, progress)
    # What one report is told to mark goes into the table, so that every other output marks it too.
    for told in (report.options.get("in_sample") for report in plan.reports):
        table = results.table
        table["in_sample"] |= told if isinstance(told, bool) else table["method"].isin(labels(told))
    return results, config | {"data_digest": results.data_digest}


def _write_files(
    plan: Plan,
    results: GridResults | None,
    config: dict[str, Any],
    folder: Path,
    show: Callable[[Sheet], None],
) -> dict[str, float]:
    metrics: dict[str, float] = {}
    if results:
        _write_results(results, folder)
        metrics["failed_rows"] = int((results.table["error"] != "").sum())
    for report in plan.reports:
        metrics |= _write_report(report, plan, results, {"folder": folder, "config": config, "show": show})
    if not (folder / output.PAGE_FILE).exists():  # A user's report may write its own.
        write_text(folder / output.PAGE_FILE, _page(plan, results, folder))
    output.write_records(folder, config, metrics)
    return metrics


def _write_results(results: GridResults, folder: Path) -> None:
    write_table(results.table, folder / output.TABLE_FILE)
    if len(results.fits):
        write_csv(results.fits.drop(columns="from_cache"), folder / output.FITS_FILE)
    if results.tracebacks:
        texts = (f"{place}\n{text.rstrip()}\n" for place, text in results.tracebacks.items())
        write_text(folder / output.TRACEBACKS_FILE, "\n".join(texts))


def _write_report(
    report: Report, plan: Plan, results: GridResults | None, inputs: dict[str, Any]
) -> dict[str, float]:
    inputs = inputs | {"data_dir": plan.data_dir}
    if results:
        inputs |= {"table": results.table.copy(), "beats": results.beats}
    if plan.cache:
        inputs["drawer"] = cached_drawer(plan.cache)
    if plan.cohorts:
        inputs["dataset"] = plan.cohorts[0][0].dataset()
    wanted = {name: value for name, value in inputs.items() if report.takes(name)}
    figures = report.function.load()(**wanted, **report.options)
    metrics = {}
    for name, value in figures.items() if isinstance(figures, dict) else ():
        try:
            metrics[str(name)] = float(value)
        except (TypeError, ValueError):
            warnings.warn(
                f"{report.function}: the metric {name} is no number, and is left out.", stacklevel=1
            )
    return metrics


def _page(plan: Plan, results: GridResults | None, folder: Path) -> str:
    if results is None:
        return figures_page(run_name(plan), folder)
    evidence_of = evidence_finder(plan, results.marks)
    return scores_page(run_name(plan), results.table, evidence_of)
