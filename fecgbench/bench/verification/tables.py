"""Write an experiment's tables again, and compare them with the committed ones."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.bench.grid import GridResults
from fecgbench.bench.output import METRICS_FILE, scratch_folder
from fecgbench.bench.plan import Plan, Report
from fecgbench.bench.run import write_reports
from fecgbench.bench.verification.data import declared
from fecgbench.bench.verification.result import Verification
from fecgbench.bench.verification.rows import ROUNDED_SHARE
from fecgbench.report.entries import relabelled
from fecgbench.report.style import without_figures

_TABLE_SUFFIXES = (".md", ".csv")
_NUMBER = re.compile(r"(?<![\w.])([-−+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\w.]\w)")
_RELATIVE_ERROR = 1e-3  # The committed rows have six digits, and a difference of two means loses some.


def check_tables(
    folder: Path,
    plan: Plan,
    table: pd.DataFrame,
    config: Mapping[str, Any],
    has_data: bool,
    result: Verification,
) -> None:
    """Make an experiment's tables and metrics from the committed rows. They must equal the committed ones."""
    reports = tuple(report for report in plan.reports if report.takes("table") or report.takes("beats"))
    if lack := next(filter(None, (_lack(report, has_data) for report in reports)), ""):
        result.skip(folder.name, f"making tables again that need {lack}")
        return
    rows = GridResults(table, pd.DataFrame(), [], pd.DataFrame(), "", 0, 0, Counter(), Counter(), {})
    with scratch_folder() as scratch, without_figures(), relabelled(plan.labels, plan.config):
        metrics = write_reports(
            replace(plan, reports=reports, cache=None), rows, dict(config), scratch
        ).metrics
        for name, fresh, stored in _pairs(scratch, folder, result):
            result.tables += 1
            for number, (new, old) in enumerate(zip_longest(fresh, stored, fillvalue=""), 1):
                if not _says_the_same(new, old):
                    result.differences.append(f"{name}:{number} has\n  {old}\nbut the rows give\n  {new}")
                    break
    _check_metrics(folder, metrics, result)


def _lack(report: Report, has_data: bool) -> str:
    """Name what a report needs, beside the rows, and cannot be given. The text is empty if there is none."""
    if report.takes("beats"):
        return "every beat, which is not committed"
    if not has_data and (report.takes("dataset") or declared(report, "databases")):
        return "the recordings"
    return ""


def _check_metrics(folder: Path, metrics: Mapping[str, float], result: Verification) -> None:
    try:
        committed = json.loads((folder / METRICS_FILE).read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        result.differences.append(f"results/{folder.name}/{METRICS_FILE} cannot be read: {error}")
        return
    for name, value in metrics.items():
        old = committed.get(name, math.nan)
        if math.isfinite(value) and not math.isclose(
            value, old, rel_tol=_RELATIVE_ERROR, abs_tol=_RELATIVE_ERROR
        ):
            result.differences.append(
                f"results/{folder.name}/{METRICS_FILE}: {name} is {old}, but the rows give {value:.6g}."
            )


def rerun_reports(folder: Path, plan: Plan, rng: np.random.Generator, result: Verification) -> None:
    """Run reports that read recordings themselves, for one of their methods, and look up each row."""
    inputs: dict[str, Any] = {"data_dir": plan.data_dir, "config": plan.config, "show": lambda sheet: None}
    if plan.conditions:
        inputs["dataset"] = plan.conditions[0][0].dataset()
    if not any(folder.glob("*.csv")):  # They only draw.
        return
    rows, changed = 0, []
    for report in plan.reports:
        options = report.options
        if methods := options.get("methods"):
            options = options | {"methods": [methods[rng.integers(len(methods))]]}
        with scratch_folder() as scratch, without_figures():
            replace(report, options=options).write({"folder": scratch, **inputs})
            for name, fresh, stored in _pairs(scratch, folder, result):
                # The headings and notes of a Markdown table depend on which methods it holds.
                for row in fresh[1:] if name.endswith(".csv") else ():
                    rows += 1
                    if not any(_says_the_same(row, old) for old in stored):
                        changed.append(f"{name} lacks the row {row}")
    result.rerun_rows += rows
    # These recordings cannot be nudged as in rows.py, so only the share counts. Another processor moves the
    # QT interval in a tenth of the scalp experiment's rows. A changed method moves most of them.
    (result.rounded if len(changed) <= ROUNDED_SHARE * rows else result.differences).extend(changed)


def _pairs(scratch: Path, folder: Path, result: Verification) -> Iterator[tuple[str, list[str], list[str]]]:
    """Yield the name, the fresh lines and the committed lines of each table that is committed."""
    for fresh in sorted(path for path in scratch.rglob("*") if path.suffix in _TABLE_SUFFIXES):
        stored = folder / fresh.relative_to(scratch)
        name = f"results/{folder.name}/{fresh.relative_to(scratch).as_posix()}"
        if stored.exists():
            yield (
                name,
                fresh.read_text(encoding="utf-8").splitlines(),
                stored.read_text(encoding="utf-8").splitlines(),
            )
        elif fresh.suffix == ".md":  # Some CSV files only repeat a Markdown table, and are not committed.
            result.differences.append(f"{name} is missing.")


def _says_the_same(fresh: str, stored: str) -> bool:
    """Whether two lines have the same words, and the same numbers but for the last of many digits."""
    new, old = _NUMBER.split(fresh), _NUMBER.split(stored)
    same_words = [one.split() for one in new[::2]] == [one.split() for one in old[::2]]
    return same_words and all(map(_is_same_number, new[1::2], old[1::2]))


def _is_same_number(fresh: str, stored: str) -> bool:
    new, old = (float(text.replace("−", "-")) for text in (fresh, stored))
    decimals = max(len(text.partition(".")[2]) for text in (fresh, stored))
    has_all_digits = decimals > 0 and max(sum(map(str.isdigit, one)) for one in (fresh, stored)) >= 6
    if decimals > 2 or has_all_digits or "e" in stored + fresh:
        return math.isclose(new, old, rel_tol=_RELATIVE_ERROR, abs_tol=_RELATIVE_ERROR * 1.001)
    # Rows are stored with six digits, which now and then rounds a second decimal the other way.
    return math.isclose(new, old, abs_tol=0.0101 if decimals == 2 else 0)
