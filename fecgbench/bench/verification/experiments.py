"""Check each folder in results/ against the code, and the manual against those folders."""

import functools
import zlib
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

import fecgbench
from fecgbench.bench.digest import table_digests
from fecgbench.bench.engines.choice import open_engine
from fecgbench.bench.grid import Progress
from fecgbench.bench.output import CONFIG_FILE, METRICS_FILE, TABLE_FILE, as_plain, rows_digest
from fecgbench.bench.plan import Learner, Plan
from fecgbench.bench.settings.planning import plan_experiment
from fecgbench.bench.settings.request import SHIPPED
from fecgbench.bench.table import read_table
from fecgbench.bench.verification.data import databases_read, plan_without_data, why_unusable
from fecgbench.bench.verification.quotes import check_quotes
from fecgbench.bench.verification.result import Verification
from fecgbench.bench.verification.rows import check_drift, rerun_sample
from fecgbench.bench.verification.tables import check_tables, rerun_reports
from fecgbench.errors import InputError

_PACKAGE = Path(fecgbench.__file__).resolve().parent
_SOURCE_SUFFIXES = (".py", ".yaml", ".csv", ".zip")
# Not decided by an experiment's file: where the data lies, and what a run records of itself.
_NOT_SETTINGS = (
    "beats_dir", "citation", "data_digest", "data_dir", "digest_version", "file_digests", "files",
    "format_version", "scores_sha256", "shown_names",
)  # fmt: skip


def find_results(folder: Path) -> Path:
    """Return the folder if it holds results with their experiments, or else the installed package's folder.

    Any folder in which a shipped experiment was run has a results/, but nothing to check that against.
    """
    runs = (path.parent.name for path in folder.glob(f"results/*/{CONFIG_FILE}"))
    return folder.resolve() if any((folder / f"experiments/{one}.yaml").exists() for one in runs) else SHIPPED


def verify(root: Path, names: list[str], seed: int, rerun: bool, progress: Progress) -> Verification:
    """Check that committed results follow from the installed code, and that the manual quotes them rightly.

    Args:
        root: the folder that holds results/ and experiments/, from `find_results`.
        names: the experiments to check. If there are none, all that are committed.
        seed: chooses the cases that are run again.
        rerun: whether to run any case again. The other checks need no recordings.
        progress: told what is under way.

    Raises:
        InputError: there are no such results, or the clone's code is not the code that is running.
    """
    committed = [path.parent.name for path in sorted(root.glob(f"results/*/{CONFIG_FILE}"))]
    if not committed:
        raise InputError(f"{root} has no results/ to check. Run this in a clone of fecgbench.")
    if unknown := [name for name in names if name not in committed]:
        raise InputError(f"{root} has no results/{unknown[0]}. Choose from: {', '.join(committed)}.")
    _refuse_other_code(root)
    result = Verification(list(dict.fromkeys(names)) or committed)
    unusable = functools.cache(functools.partial(why_unusable, root))
    with closing(open_engine({"name": "local"})) as engine:
        for done, name in enumerate(result.experiments):
            progress(done, len(result.experiments), f"checking {name}")
            folder, file = root / "results" / name, root / "experiments" / f"{name}.yaml"
            config = _read_config(folder)
            is_whole = not root.is_relative_to(_PACKAGE)  # A wheel holds only the rows and their settings.
            table = _check_files(folder, config, is_whole, result)
            if not file.exists():
                result.not_rerun[name] = "there is no such file in experiments/"
                continue
            plan = plan_without_data(file)
            if not _check_settings(plan, config, result):
                result.not_rerun[name] = "the settings have changed"
                continue
            lacks = " and ".join(filter(None, map(unusable, databases_read(plan))))
            if table is not None and is_whole:
                check_tables(folder, plan, table, config, not lacks, result)
            rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
            before = result.rerun_rows
            if not rerun or lacks:
                result.not_rerun[name] = lacks if rerun else "--no-rerun was given"
            elif table is not None:
                rerun_sample(plan_experiment(str(file)), table, engine, rng, result)
            elif not plan.grids():
                rerun_reports(folder, plan_experiment(str(file)), rng, result)
            if result.rerun_rows == before:
                result.not_rerun.setdefault(name, "there are no rows to compare")
    check_drift(result)
    check_quotes(root, result)
    return result


def _refuse_other_code(root: Path) -> None:
    """A clone's results say nothing about its code if another copy of fecgbench does the checking."""
    if not (root / "fecgbench" / "__init__.py").exists():
        return
    for folder, installed in (
        ("fecgbench", _PACKAGE), ("conf", SHIPPED / "conf"), ("experiments", SHIPPED / "experiments"),
    ):  # fmt: skip
        if (root / folder).resolve() == installed:
            continue
        ours, theirs = _sources(root / folder), _sources(installed)
        if other := sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name)):
            raise InputError(
                f"This clone's {folder}/{other[0]} differs from the fecgbench that is running, in "
                f"{_PACKAGE}, so its code cannot be checked. Run `make verify`, which installs the clone."
            )


def _sources(folder: Path) -> dict[str, bytes]:
    paths = (path for path in folder.rglob("*") if path.suffix in _SOURCE_SUFFIXES)
    names = {path.relative_to(folder).as_posix(): path for path in paths}
    return {
        name: path.read_bytes().replace(b"\r\n", b"\n")
        for name, path in names.items()
        if not name.startswith("_shipped/")
    }


def _read_config(folder: Path) -> dict[str, Any]:
    try:
        config = yaml.safe_load((folder / CONFIG_FILE).read_bytes())
    except yaml.YAMLError:
        config = None
    if not isinstance(config, dict) or "files" not in config:
        raise InputError(f"{folder / CONFIG_FILE} is not the record of a run.")
    return config


def _check_files(
    folder: Path, config: Mapping[str, Any], is_whole: bool, result: Verification
) -> pd.DataFrame | None:
    """Compare the files with their run's digests. Return the rows, if there are any that can be read."""
    written, present = dict(config.get("file_digests", {})), table_digests(folder)
    if "file_digests" not in config:
        result.skip(folder.name, "the digests of tables and figures, which runs before 0.3.0 did not record")
    if TABLE_FILE in config["files"] and TABLE_FILE in present:
        written[TABLE_FILE], present[TABLE_FILE] = (
            config.get("scores_sha256"),
            rows_digest(folder / TABLE_FILE),
        )
    for name in sorted({*config["files"], *present}):
        place = f"results/{folder.name}/{name}"
        # Git keeps every Markdown table, but not every other form of it.
        is_kept = name == TABLE_FILE or (is_whole and (name.endswith(".md") or name == METRICS_FILE))
        if name not in present:
            if is_kept:
                result.differences.append(f"{place} is missing.")
        elif written.get(name, present[name]) != present[name] or (is_kept and name not in config["files"]):
            result.differences.append(f"{place} is not the file that its run wrote.")
    if TABLE_FILE not in config["files"]:  # Its reports read the recordings themselves.
        result.committed_rows += sum(len(one.read_bytes().splitlines()[1:]) for one in folder.glob("*.csv"))
        return None
    try:
        table = read_table(folder / TABLE_FILE)
    except (OSError, ValueError) as error:
        result.differences.append(f"results/{folder.name}/{TABLE_FILE} cannot be read: {error}")
        return None
    result.committed_rows += len(table)
    return table


def _check_settings(plan: Plan, config: Mapping[str, Any], result: Verification) -> bool:
    """Return whether the experiment's file and the code's defaults are still those of the committed run."""
    # Without PyTorch, a plan lacks the methods that learn.
    learns = any(isinstance(method, Learner) for grid in plan.grids() for method in grid.methods)
    today, stored = (_settings(as_plain(one), learns) for one in (plan.config, config))
    for key in sorted(today.keys() | stored.keys()):
        if today.get(key) != stored.get(key):
            result.differences.append(
                f"results/{plan.name} was made with {key}={stored.get(key)}, and it is now {today.get(key)}."
            )
            return False
    return True


def _settings(value: Any, with_learners: bool, key: str = "") -> dict[str, Any]:
    """Flatten a config, with each method under its label."""
    if isinstance(value, dict):
        parts = [(name, one) for name, one in value.items() if name not in _NOT_SETTINGS]
    elif isinstance(value, list) and all(isinstance(one, dict) for one in value):
        kept = [one for one in value if with_learners or "train_on" not in one]
        parts = [(one.get("label", index), one) for index, one in enumerate(kept)]
    else:
        return {key: value}
    flat = (_settings(one, with_learners, f"{key}.{name}".lstrip(".")) for name, one in parts)
    return {name: setting for one in flat for name, setting in one.items()}
