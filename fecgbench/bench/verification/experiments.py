"""Check each folder in results/ against the code, and the manual against those folders."""

import json
import zlib
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from fecgbench.bench.engines.choice import open_engine
from fecgbench.bench.grid import Progress
from fecgbench.bench.output import CONFIG_FILE, TABLE_FILE, rows_digest
from fecgbench.bench.plan import Plan
from fecgbench.bench.settings.planning import make_reports, plan_experiment
from fecgbench.bench.table import read_table
from fecgbench.bench.verification.data import unusable_data
from fecgbench.bench.verification.quotes import check_quotes
from fecgbench.bench.verification.result import Verification
from fecgbench.bench.verification.rows import most_changed_rows, rerun_sample
from fecgbench.bench.verification.tables import check_tables, rerun_reports
from fecgbench.errors import InputError

# Not decided by an experiment's file: where the data lies, and what a run records of itself.
_NOT_SETTINGS = ("data_dir", "data_digest", "files", "format_version", "scores_sha256", "citation")


def verify(root: Path, names: list[str], seed: int, rerun: bool, progress: Progress) -> Verification:
    """Check that the results in a clone follow from its code, and that its manual quotes them rightly.

    Args:
        root: the clone's folder.
        names: the experiments to check. If there are none, all that are committed.
        seed: chooses the cases that are run again.
        rerun: whether to run any case again. The other checks need no recordings.
        progress: told what is under way.

    Raises:
        InputError: there are no such results.
    """
    committed = {path.parent.name: path.parent for path in sorted(root.glob(f"results/*/{CONFIG_FILE}"))}
    if not committed:
        raise InputError(f"{root.resolve()} has no results/ to check. Run this in a clone of fecgbench.")
    if unknown := [name for name in names if name not in committed]:
        raise InputError(f"There is no results/{unknown[0]}. Choose from: {', '.join(committed)}.")
    result, chosen = Verification(), names or list(committed)
    progress(0, 0, "checking the data")
    unusable = unusable_data(root)
    with closing(open_engine({"name": "local"})) as engine:
        for done, name in enumerate(chosen):
            progress(done, len(chosen), f"checking {name}")
            folder, lacks = committed[name], unusable.get(name, [])
            config = yaml.safe_load((folder / CONFIG_FILE).read_text(encoding="utf-8"))
            if (table := _check_rows(folder, config, result)) is not None:
                _check_tables(folder, config, table, not lacks, result)
            if lacks:
                result.skip(
                    name, f"running again, since {' or '.join(lacks)} is absent here or has other files"
                )
            elif rerun and _check_settings(
                plan := plan_experiment(str(root / "experiments" / f"{name}.yaml")), config, result
            ):
                rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
                if table is not None:
                    rerun_sample(plan, table, engine, rng, result)
                elif not plan.grids():
                    rerun_reports(folder, plan, rng, result)
    if len(result.changed_rows) > most_changed_rows(result.rerun_rows):
        result.differences += result.changed_rows
        result.changed_rows = []
    check_quotes(root, result)
    return result


def _check_rows(folder: Path, config: dict[str, Any], result: Verification) -> pd.DataFrame | None:
    """Return the committed rows, if the experiment has any and they can be read."""
    path = folder / TABLE_FILE
    if TABLE_FILE not in config["files"]:
        return None
    if not path.exists() or rows_digest(path) != config.get("scores_sha256"):
        result.differences.append(f"results/{folder.name}/{TABLE_FILE} is not the file that its run wrote.")
    try:
        return read_table(path)
    except (OSError, ValueError):  # Reported just above.
        return None


def _check_tables(
    folder: Path, config: dict[str, Any], table: pd.DataFrame, has_data: bool, result: Verification
) -> None:
    for report in make_reports(config["report"]):
        if report.takes("beats"):
            result.skip(folder.name, "tables that need every beat, since beats are not committed")
        elif has_data or not report.takes("data_dir"):
            check_tables(folder, report, table, config, result)


def _check_settings(plan: Plan, config: dict[str, Any], result: Verification) -> bool:
    """Return whether the experiment's file and the code's defaults are still those of the committed run."""
    today, stored = (_settings(json.loads(json.dumps(one, default=str))) for one in (plan.config, config))
    for key in sorted(today.keys() | stored.keys()):
        if today.get(key) != stored.get(key):
            result.differences.append(
                f"results/{plan.name} was made with {key}={stored.get(key)}, and it is now {today.get(key)}."
            )
            return False
    return True


def _settings(value: Any, key: str = "") -> dict[str, Any]:
    """Flatten a config, with each method under its label. Those that learn are absent without PyTorch."""
    if isinstance(value, dict):
        parts = [(name, one) for name, one in value.items() if name not in _NOT_SETTINGS]
    elif isinstance(value, list) and all(isinstance(one, dict) for one in value):
        parts = [(one.get("label", index), one) for index, one in enumerate(value) if "train_on" not in one]
    else:
        return {key: value}
    return {k: v for name, one in parts for k, v in _settings(one, f"{key}.{name}".lstrip(".")).items()}
