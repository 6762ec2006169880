"""What `fecgbench run` prints."""

import json
import shlex
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import yaml
from rich.console import Console
from rich.progress import Progress as Bar
from rich.progress import TimeElapsedColumn

from fecgbench.bench.run import Finished, execute
from fecgbench.bench.settings.catalogue import GROUPS, Catalogue
from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import experiment_files, parse_request
from fecgbench.bench.table import cohort_columns
from fecgbench.bench.tracking import DEFAULT_STORE
from fecgbench.bench.work.grid import GridResults, Progress
from fecgbench.io.safe_text import one_line
from fecgbench.report.summary import summary_text
from fecgbench.report.tables.entries import split

ALL_FAILED = 1
_MAX_FULL_SUMMARIES = 4  # Past this a sweep gets a line for each point.
_MAX_NOTES = 5


def show_choices(config_dirs: Sequence[Path]) -> int:
    print(f"experiment: {', '.join(experiment_files(config_dirs))}")
    for group in GROUPS:
        print(f"{group}: {', '.join(Catalogue(config_dirs).choices(group))}")
    return 0


def run(overrides: Sequence[str], multirun: bool, config_dirs: Sequence[Path], only_show: bool) -> int:
    plan = make_plan(parse_request(overrides, multirun, config_dirs))
    if only_show:
        print(
            yaml.safe_dump(json.loads(json.dumps(plan.config)), sort_keys=False, allow_unicode=True), end=""
        )
        return 0
    with _progress(plan.name) as progress:
        finished = execute(plan, progress)
    if finished.results:
        _print_scores(finished.results.table)
        _print_counts(finished.results)
    _print_places(finished)
    return ALL_FAILED if finished.results and (finished.results.table["error"] != "").all() else 0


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
    print(f"Mean F1 (%)\n{means.unstack().round(1).to_string()}\n")


def _print_counts(results: GridResults) -> None:
    table = results.table
    tasks = table[~table["oracle"] & (table["window_ms"] == table["window_ms"].iloc[0])]
    failed = tasks[tasks["error"] != ""]
    print(f"{len(tasks)} extractions: {results.from_cache} from the cache, {len(failed)} failed.")
    errors = Counter(f"{row.method}: {row.error}" for row in failed.itertuples())
    for kind, counts in (("failed", errors), ("warning", results.warnings)):
        for text, count in counts.most_common(_MAX_NOTES):
            print(f"  {kind} ({count}×) {one_line(text)}", file=sys.stderr)


def _print_places(finished: Finished) -> None:
    print(f"Results: {finished.folder}")
    if tracker := finished.tracker:
        if tracker.uri == f"sqlite:///{Path(DEFAULT_STORE).resolve().as_posix()}":
            print(f"MLflow:  run {tracker.run_id}; see it with `mlflow ui` in this folder")
        elif tracker.uri.startswith("sqlite:"):
            command = f"mlflow ui --backend-store-uri {shlex.quote(tracker.uri)}"
            print(f"MLflow:  run {tracker.run_id}; see it with `{command}`")
        else:
            print(f"MLflow:  run {tracker.run_id} on the tracking server")
