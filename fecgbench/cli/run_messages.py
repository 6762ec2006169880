"""What `fecgbench run` prints."""

import json
import shlex
import shutil
import sys
import traceback
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import yaml
from rich.console import Console
from rich.progress import Progress as Bar
from rich.progress import TimeElapsedColumn

from fecgbench.bench.output import PAGE_FILE, TRACEBACKS_FILE
from fecgbench.bench.run import Finished, execute
from fecgbench.bench.settings.catalogue import GROUPS, Catalogue
from fecgbench.bench.settings.request import experiment_files
from fecgbench.bench.table import cohort_columns
from fecgbench.bench.tracking.tracker import DEFAULT_STORE
from fecgbench.bench.work.grid import GridResults, Progress
from fecgbench.bench.work.plan import Plan
from fecgbench.errors import InputError
from fecgbench.io.safe_text import one_line
from fecgbench.passwords import without_passwords
from fecgbench.report.summary import summary_text
from fecgbench.report.tables.entries import IN_SAMPLE_MARK, IN_SAMPLE_NOTE, split
from fecgbench.report.tables.sheet import as_text

ALL_FAILED = 1
_MAX_FULL_SUMMARIES = 4  # Past this a sweep gets a line for each point.
_MAX_NOTES = 5
_TABLE_WIDTH = 130  # In less, the leaderboard's headings are cut short.


def show_choices(config_dirs: Sequence[Path]) -> int:
    print(f"experiment: {', '.join(experiment_files(config_dirs))}")
    for group in GROUPS:
        print(f"{group}: {', '.join(Catalogue(config_dirs).choices(group))}")
    return 0


def show_settings(plan: Plan, package: str | None) -> int:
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
    plain = json.loads(json.dumps(shown, default=str))
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    print(yaml.safe_dump(plain, sort_keys=False, allow_unicode=is_unicode), end="")
    return 0


def run(plan: Plan) -> int:
    if plan.engine["name"] == "debug":
        finished = _execute_in_debugger(plan)
    else:
        with _progress(plan.name) as progress:
            finished = execute(plan, progress)
    if finished is None:
        return ALL_FAILED
    for sheet in finished.sheets:
        print(as_text(sheet, shutil.get_terminal_size((_TABLE_WIDTH, 24)).columns), end="\n\n")
    if finished.results:
        if finished.sheets:
            pass
        elif plan.parts and (tables := _tables(finished.folder)):
            _print_tables(tables)
        else:
            _print_scores(finished.results.table)
        _print_counts(finished.results)
    _print_places(finished)
    return ALL_FAILED if finished.results and (finished.results.table["error"] != "").all() else 0


def _execute_in_debugger(plan: Plan) -> Finished | None:
    try:
        return execute(plan, lambda done, total: None)
    except InputError:
        raise
    except Exception as error:
        import pdb

        traceback.print_exc()
        pdb.post_mortem(error.__traceback__)
        return None


@contextmanager
def _progress(name: str) -> Iterator[Progress]:
    """A bar on a terminal, and a line for each tenth in a log."""
    console = Console(stderr=True)
    columns = (*Bar.get_default_columns()[1:], TimeElapsedColumn())
    with Bar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)

        def show(done: int, total: int) -> None:
            bar.update(task, completed=done, total=total)
            if not console.is_terminal and done * 10 // total != (done - 1) * 10 // total:
                print(f"{one_line(name)}: {100 * done // total} %", file=sys.stderr)

        yield show


def _print_scores(table: pd.DataFrame) -> None:
    if len(list(split(table))) <= _MAX_FULL_SUMMARIES or table["f1"].isna().all():
        print(summary_text(table), end="\n\n")
        return
    keys = [
        key
        for key in (*cohort_columns(table), "n_channels", "window_ms")
        if table[key].nunique(dropna=False) > 1
    ]
    means = table[~table["oracle"]].groupby([*keys, "method"], sort=False, dropna=False)["f1"].mean()
    marked = {label: label + IN_SAMPLE_MARK for label in table.loc[table["in_sample"], "method"]}
    shown = means.unstack().rename(columns=marked).round(1).to_string()
    print("Mean F1 (%)", shown, *[IN_SAMPLE_NOTE] * bool(marked), sep="\n", end="\n\n")


def _tables(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.md"))


def _print_tables(tables: Sequence[Path]) -> None:
    """The rows of several experiments share no columns, so only their report can sum them up."""
    from rich.markdown import Markdown  # Slow to load.

    console = Console(width=max(Console().width, _TABLE_WIDTH))
    for table in tables:
        console.print(Markdown(table.read_text(encoding="utf-8")), "")


def _print_counts(results: GridResults) -> None:
    table = results.table
    tasks = table.drop_duplicates([*cohort_columns(table), "record", "channels", "method"])
    failed = tasks[tasks["error"] != ""]
    print(f"{len(tasks)} extractions: {results.from_cache} from the cache, {len(failed)} failed.")
    if len(results.fits):
        print(
            f"Models: {len(results.fits)}, of which {int(results.fits['from_cache'].sum())} from the cache."
        )
    errors = Counter(f"{row.method}: {row.error}" for row in failed.itertuples())
    for kind, counts in (("failed", errors), ("warning", results.warnings)):
        for text, count in counts.most_common(_MAX_NOTES):
            print(f"  {kind} ({count}×) {one_line(text)}", file=sys.stderr)
    for place, text in list(results.tracebacks.items())[:1]:
        others = f" The others are in {TRACEBACKS_FILE}." * (len(results.tracebacks) > 1)
        advice = f"Add engine=debug to run in this process and stop in the debugger.{others}"
        print(f"\nThe first error, of {one_line(place)}:\n{text.rstrip()}\n{advice}\n", file=sys.stderr)


def _print_places(finished: Finished) -> None:
    print(f"Results: {finished.folder}")
    if tables := _tables(finished.folder):
        print(f"Tables:  {', '.join(table.name for table in tables)} in that folder")
    print(f"Page:    {finished.folder / PAGE_FILE}")
    if (tracker := finished.tracker) and tracker.run_id:
        if tracker.uri == f"sqlite:///{Path(DEFAULT_STORE).resolve().as_posix()}":
            print(f"MLflow:  run {tracker.run_id}; see it with `mlflow ui` in this folder")
        elif tracker.uri.startswith("sqlite:"):
            command = f"mlflow ui --backend-store-uri {shlex.quote(tracker.uri)}"
            print(f"MLflow:  run {tracker.run_id}; see it with `{command}`")
        else:
            print(f"MLflow:  run {tracker.run_id} on the tracking server")
