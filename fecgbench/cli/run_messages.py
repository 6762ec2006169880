"""What `fecgbench run` prints."""

import shlex
import shutil
import sys
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path

import yaml

from fecgbench.bench.grid import GridResults
from fecgbench.bench.output import PAGE_FILE, TRACEBACKS_FILE, as_plain
from fecgbench.bench.plan import Plan
from fecgbench.bench.run import Finished, execute
from fecgbench.bench.settings.catalogue import Catalogue
from fecgbench.bench.settings.request import GROUPS, experiment_files
from fecgbench.bench.tracking.location import chosen_uri
from fecgbench.bench.tuning import choices_in_brief
from fecgbench.cli import status
from fecgbench.datasets.store import DATABASES, MissingDatabaseError
from fecgbench.errors import InputError
from fecgbench.io.safe_text import one_line
from fecgbench.passwords import without_passwords
from fecgbench.report.entries import has_error, has_failed, relabelled
from fecgbench.report.sheet import as_text
from fecgbench.report.summary import summary_text

ALL_FAILED = 1
_LEADING_FIGURES = ("curves.png", "boxplots.png", "*/boxplots.png", "*.png")
_TABLE_WIDTH = 130  # For output that is no terminal. The leaderboard fits in it.


def show_choices(config_dirs: Sequence[Path]) -> int:
    """Print the names of the experiments, and of each group's choices."""
    print(f"experiment: {', '.join(experiment_files(config_dirs))}")
    for group in GROUPS:
        print(f"{group}: {', '.join(Catalogue(config_dirs).choices(group))}")
    return 0


def show_settings(plan: Plan, package: str | None) -> int:
    """Print the plan's settings as YAML, or only those under the key `package`."""
    cache = {
        "enabled": bool(plan.cache),
        "dir": plan.cache and plan.cache.folder,
        "max_gb": plan.cache_max_gb,
    }
    uri = plan.mlflow["uri"] and without_passwords(str(plan.mlflow["uri"]), str(plan.mlflow["uri"]))
    where = {"data_dir": plan.data_dir, "out": plan.out, "engine": plan.engine, "cache": cache}
    shown = plan.config | where | {"mlflow": plan.mlflow | {"uri": uri}}
    if package:
        by_group = {group: [one[group] for one in shown["cohorts"]] for group in ("dataset", "protocol")}
        by_group["method"] = shown["methods"]
        shown |= {group: found[0] if len(found) == 1 else found for group, found in by_group.items()}
        if package not in shown:
            raise InputError(f"--package {package} names no setting. There are: {', '.join(shown)}.")
        shown = shown[package]
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    print(yaml.safe_dump(as_plain(shown), sort_keys=False, allow_unicode=is_unicode), end="")
    return 0


def offering_downloads(command: Callable[[], int]) -> int:
    """Call the command. If it lacks a public database, and the user is there to ask, offer to fetch that."""
    fetched = set()
    while True:
        try:
            return command()
        except MissingDatabaseError as error:
            if error.database in fetched or not _agrees_to_download(error.database, error.root):
                raise
            from fecgbench.cli.data import fetch  # Slow to load.

            fetch(error.database, error.root, None)
            fetched.add(error.database)


def _agrees_to_download(name: str, root: Path) -> bool:
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    with status.paused():
        question = f"{name} ({DATABASES[name].title}) is not in {root}.\nDownload it there now? [Y/n] "
        print(question, end="", file=sys.stderr, flush=True)
        answer = sys.stdin.readline()
        print(file=sys.stderr)
    return bool(answer) and answer.strip().lower() in ("", "y", "yes")


def run_and_print(plan: Plan) -> int:
    """Carry out the plan, print its tables and where its files are, and return the exit status."""
    finished = _execute_in_debugger(plan) if plan.engine["name"] == "debug" else execute(plan, _show_progress)
    if finished is None:
        return ALL_FAILED
    table = finished.results.table if finished.results else None
    if table is None or not has_failed(table).all():  # Tables of zeros would only hide the error.
        with relabelled(plan.labels, plan.config):
            _print_scores(plan, finished)
    if finished.results:
        _print_counts(finished.results)
    _print_places(finished)
    return ALL_FAILED if table is not None and has_error(table).all() else 0


def _execute_in_debugger(plan: Plan) -> Finished | None:
    with status.paused():  # The method may have a breakpoint of its own.
        try:
            return execute(plan, _show_progress)
        except InputError:
            raise
        except Exception as error:
            import pdb

            traceback.print_exc()
            pdb.post_mortem(error.__traceback__)
            return None


def _show_progress(done: int, total: int, activity: str = "") -> None:
    status.report(activity or "extracting", done, total)


def _print_scores(plan: Plan, finished: Finished) -> None:
    """Print the tables that the reports chose, or else the usual summary. For a sweep that is too long."""
    if finished.sheets:
        width = shutil.get_terminal_size((_TABLE_WIDTH, 24)).columns
        print(*(as_text(sheet, width) for sheet in finished.sheets), sep="\n\n", end="\n\n")
    elif (plan.parts or "swept" in plan.config) and (tables := _tables(finished.folder)):
        print(*(table.read_text(encoding="utf-8") for table in tables), sep="\n")
    elif finished.results:
        print(summary_text(finished.results.table), end="\n\n")


def _tables(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.md"))


def _print_counts(results: GridResults) -> None:
    failed = results.failures.total()
    print(f"{results.extractions} extractions: {results.from_cache} from the cache, {failed} failed.")
    if len(results.fits):
        print(
            f"Models: {len(results.fits)}, of which {int(results.fits['from_cache'].sum())} from the cache."
        )
    for line in choices_in_brief(results.tuning):
        print(one_line(line))
    for kind, lines in (("failed", results.failure_lines()), ("warning", results.warning_lines())):
        for line in lines:
            print(f"  {kind} {one_line(line)}", file=sys.stderr)
    if results.tracebacks:
        place, text = next(iter(results.tracebacks.items()))
        others = f" The others are in {TRACEBACKS_FILE}." if len(results.tracebacks) > 1 else ""
        advice = f"Add engine=debug to run in this process and stop in the debugger.{others}"
        print(f"\nThe first error, of {one_line(place)}:\n{text.rstrip()}\n{advice}\n", file=sys.stderr)


def _print_places(finished: Finished) -> None:
    print(f"Results: {finished.folder}")
    if tables := _tables(finished.folder):
        print(f"Tables:  {', '.join(table.name for table in tables)} in that folder")
    figures = (figure for pattern in _LEADING_FIGURES for figure in sorted(finished.folder.glob(pattern)))
    if figure := next(figures, None):
        print(f"Figure:  {figure}")
    print(f"Page:    {finished.folder / PAGE_FILE}")
    if (tracker := finished.tracker) and tracker.run_id:
        if tracker.uri.startswith("sqlite:"):
            store = "" if tracker.uri == chosen_uri(None) else f" --uri {shlex.quote(tracker.uri)}"
            print(f"MLflow:  run {tracker.run_id}; see it with `fecgbench ui{store}` in this folder")
        else:
            print(f"MLflow:  run {tracker.run_id} on the tracking server")
