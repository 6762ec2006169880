"""A run from its plan to its files and its MLflow record."""

import hashlib
from collections import Counter
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.bench import evidence, output
from fecgbench.bench.cache import BYTES_PER_GB
from fecgbench.bench.columns import COLUMNS
from fecgbench.bench.committed import committed_tables, stored_rows
from fecgbench.bench.digest import DIGEST_VERSION
from fecgbench.bench.drawings import cached_drawer
from fecgbench.bench.environment import UsersCode, environment_text
from fecgbench.bench.grid import GridResults, Progress, check_entered, run_grid
from fecgbench.bench.plan import Plan, Report
from fecgbench.bench.sweep import Sweep, sweep_of
from fecgbench.bench.table import condition_columns, write_table
from fecgbench.bench.tracking.description import run_name, run_outcome, run_params, run_title
from fecgbench.bench.tracking.tracker import Tracker
from fecgbench.bench.tuning import tuned
from fecgbench.files import atomic_path, write_text
from fecgbench.io.safe_text import write_csv
from fecgbench.report.entries import has_error, labels, relabelled
from fecgbench.report.layout import laid_out
from fecgbench.report.methods_section import write_methods_section
from fecgbench.report.sheet import Sheet
from fecgbench.report.summary import write_summary
from fecgbench.report.sweep import CURVES_FILE, write_sweep

_CODE_FOLDER = "code"  # Among the artifacts in MLflow.


@dataclass
class Reported:
    """What the reports gave back, beside their files."""

    metrics: dict[str, float] = field(default_factory=dict)
    sheets: list[Sheet] = field(default_factory=list)
    """The tables to print, if the reports chose any."""
    sweep: Sweep | None = None
    """Set if curves were drawn."""


@dataclass(frozen=True)
class Finished:
    """A run whose files are in place."""

    folder: Path
    results: GridResults | None
    """None if the experiment only draws figures."""
    tracker: Tracker | None
    sheets: list[Sheet]


def execute(plan: Plan, progress: Progress) -> Finished:
    """Run the methods, write the reports, put the folder in place and log it to MLflow.

    Args:
        plan: what to run, from `settings.planning`.
        progress: told how much is done, of how much, and what is under way.

    Raises:
        InputError: the folder or MLflow's store cannot be used, or no record can be read.
    """
    folder = output.choose_folder(plan.out, plan.name)
    code = UsersCode.of(plan)
    tracker = Tracker(plan.mlflow, run_name(plan, code), run_params(plan)) if plan.mlflow["enabled"] else None

    def watched(done: int, total: int, activity: str = "") -> None:
        if tracker:
            tracker.check()
        progress(done, total, activity)

    with output.scratch_folder() as scratch, tracker or nullcontext(), relabelled(plan.labels, plan.config):
        files = scratch / "run"
        files.mkdir()
        results, config = _run_methods(plan, watched)
        progress(0, 0, "writing tables and figures")
        reported = _write_files(plan, results, config, code, files)
        if plan.cache and results:
            with suppress(OSError):  # Someone else's cache may be read but not trimmed.
                plan.cache.trim(plan.cache_max_gb * BYTES_PER_GB)
        if tracker:
            progress(0, 0, "logging to MLflow")
            tracker.check(wait=True)
        output.publish(files, folder)
        if tracker:
            if not plan.mlflow["log_page"]:
                (files / output.PAGE_FILE).unlink()
            if plan.mlflow["log_code"]:
                _copy_code(code, files / _CODE_FOLDER)
            tracker.finish(
                run_outcome(plan, results, reported.metrics, reported.sheets, reported.sweep, files, scratch)
            )
    return Finished(folder, results, tracker, reported.sheets)


def _copy_code(code: UsersCode, folder: Path) -> None:
    for label, files in code.sources.items():
        for name, content in files.items():
            with atomic_path(folder.joinpath(*map(output.file_name, (label, *Path(name).parts)))) as target:
                target.write_bytes(content)


def _run_methods(plan: Plan, progress: Progress) -> tuple[GridResults | None, dict[str, Any]]:
    """Return the results, and the settings with digests of the data that was read."""
    if not plan.grids():
        return None, plan.config | {"data_digest": None}
    config = dict(plan.config)
    if plan.parts:
        grids = plan.grids()
        parts = {
            part.name: tuned(run_grid(part, _labelled(progress, f"part {number} of {len(grids)}")), part)
            for number, part in enumerate(grids, 1)
        }
        digests = {name: {"data_digest": part.data_digest} for name, part in parts.items()}
        config["parts"] = {name: part | digests.get(name, {}) for name, part in config["parts"].items()}
        results = _joined(parts)
    else:
        results = tuned(run_grid(plan, progress), plan)
    check_entered(plan, results)
    # What one report is told to mark goes into the table, so that every other output marks it too.
    for told in (report.options.get("in_sample") for report in plan.reports):
        table = results.table
        table["in_sample"] |= told if isinstance(told, bool) else table["method"].isin(labels(told))
    return results, config | {"data_digest": results.data_digest, "digest_version": DIGEST_VERSION}


def _joined(parts: Mapping[str, GridResults]) -> GridResults:
    """Return the results of several experiments as one, in which the column `part` tells them apart."""
    table = _stacked({name: part.table for name, part in parts.items()})
    # Reports take the columns before `record` for the settings that must not be averaged over.
    settings = [name for part in parts.values() for name in condition_columns(part.table)]
    order = dict.fromkeys([*COLUMNS[: COLUMNS.index("record")], "part", *settings, *table.columns])
    digests = "".join(part.data_digest for part in parts.values())
    return GridResults(
        table=table[list(order)],
        beats=_stacked({name: part.beats for name, part in parts.items()}),
        marks=[mark | {"part": name} for name, part in parts.items() for mark in part.marks],
        fits=_stacked({name: part.fits for name, part in parts.items()}),
        data_digest=hashlib.sha256(digests.encode()).hexdigest(),
        extractions=sum(part.extractions for part in parts.values()),
        from_cache=sum(part.from_cache for part in parts.values()),
        failures=sum((part.failures for part in parts.values()), Counter()),
        warnings=sum((part.warnings for part in parts.values()), Counter()),
        warning_places={
            text: f"{place}, in the part {name}"
            for name, part in reversed(list(parts.items()))
            for text, place in part.warning_places.items()
        },
        tracebacks={
            f"{place}, in the part {name}": text
            for name, part in parts.items()
            for place, text in part.tracebacks.items()
        },
        tuning=_stacked({name: part.tuning for name, part in parts.items()}),
    )


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    # An empty table, as of beat files that were made for another part, would turn numbers into objects.
    filled = {name: table for name, table in tables.items() if len(table)} or tables
    return pd.concat([table.assign(part=name) for name, table in filled.items()], ignore_index=True)


def _labelled(progress: Progress, label: str) -> Progress:
    def report(done: int, total: int, activity: str = "") -> None:
        progress(done, total, f"{label}, {activity or 'extracting'}")

    return report


def _write_files(
    plan: Plan, results: GridResults | None, config: dict[str, Any], code: UsersCode, folder: Path
) -> Reported:
    """Write all the files of a run's folder."""
    if results:
        _write_results(results, folder)
    reported = write_reports(plan, results, config, folder)
    if results:
        write_methods_section(results.table, config, folder)
    if not (folder / output.PAGE_FILE).exists():  # A user's report may write its own.
        page = evidence.run_page(run_title(plan), plan, results, folder, reported.sheets)
        write_text(folder / output.PAGE_FILE, page)
    write_text(folder / output.ENVIRONMENT_FILE, environment_text(code))
    output.write_records(
        folder, config | ({"shown_names": plan.labels} if plan.labels else {}), reported.metrics
    )
    return reported


def write_reports(plan: Plan, results: GridResults | None, config: dict[str, Any], folder: Path) -> Reported:
    """Write the tables and figures that follow from a run's results: its reports', and those of a sweep.

    Args:
        plan: the run's plan.
        results: None if the experiment runs no method.
        config: the settings with their digests, as they go into config.yaml.
        folder: where to write.
    """
    reported = Reported()
    inputs: dict[str, Any] = {"folder": folder, "data_dir": plan.data_dir, "config": config}
    inputs["show"] = reported.sheets.append
    figure_cache = cached_drawer(plan.cache) if plan.cache else None
    if figure_cache:
        inputs["drawer"] = figure_cache
    if results:
        reported.metrics["failed_rows"] = int(has_error(results.table).sum())
    with laid_out(plan.layout, folder, figure_cache):
        for report in plan.reports:
            reported.metrics |= _write_report(report, plan, results, inputs)
        if results and (sweep := sweep_of(plan, results.table)):
            if not _has_own_report(plan) and not (folder / CURVES_FILE).exists():
                reported.sheets = [write_sweep(sweep.table, list(sweep.keys), folder)]
            reported.sweep = sweep if (folder / CURVES_FILE).exists() else None
    return reported


def _has_own_report(plan: Plan) -> bool:
    """Whether this is an experiment whose grid is shown by a report that was written for it."""
    functions = [report.function.load() for report in plan.reports]
    return bool(plan.config["experiment"] and functions) and write_summary not in functions


def _write_results(results: GridResults, folder: Path) -> None:
    write_table(results.table, folder / output.TABLE_FILE)
    evidence.write_beats(results, folder)
    if len(results.fits):
        write_csv(results.fits.drop(columns="from_cache"), folder / output.FITS_FILE)
    if len(results.tuning):
        write_csv(results.tuning, folder / output.TUNING_FILE)
    if results.tracebacks:
        texts = (f"{place}\n{text.rstrip()}\n" for place, text in results.tracebacks.items())
        write_text(folder / output.TRACEBACKS_FILE, "\n".join(texts))


def _write_report(
    report: Report, plan: Plan, results: GridResults | None, shared_inputs: dict[str, Any]
) -> dict[str, float]:
    """Call the report with the inputs that it names, and return its metrics."""
    inputs = dict(shared_inputs)
    if results:
        inputs |= {"table": results.table.copy(), "beats": results.beats, "marks": results.marks}
        # The run that makes the committed rows must not take any from the one before.
        if report.takes("stored") and plan.out != f"results/{plan.name}":
            inputs["stored"] = stored_rows(plan.name, results.table, inputs["config"])
    if report.takes("committed"):
        inputs["committed"] = committed_tables(report, plan.name)
    if plan.conditions:
        inputs["dataset"] = plan.conditions[0][0].dataset()
    return report.write(inputs)
