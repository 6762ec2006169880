"""An experiment's committed rows, among which a run of other methods is ranked."""

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
import yaml

from fecgbench.bench.columns import FORMAT_VERSION
from fecgbench.bench.digest import DIGEST_VERSION, digest_version
from fecgbench.bench.output import CONFIG_FILE, TABLE_FILE, as_plain
from fecgbench.bench.plan import Report
from fecgbench.bench.settings.request import SHIPPED
from fecgbench.bench.table import condition_columns, read_table
from fecgbench.datasets.facts import facts_of
from fecgbench.errors import InputError
from fecgbench.report.leaderboard import StoredRows

RESULTS = SHIPPED / "results"
_SETTINGS = ("channels", "window_ms", "records", "scorers")
_WITHOUT_EFFECT = ("citation", "data_dir")


def stored_rows(experiment: str, table: pd.DataFrame, config: Mapping[str, Any]) -> StoredRows | None:
    """Return the committed rows of the methods that are not in a run, for the cases that are.

    Args:
        experiment: the name of the folder in results/.
        table: the run's tidy table.
        config: the run's settings with its digests, as they go into config.yaml.

    Returns:
        None, with a warning, if there are no such files or they cannot be read.
    """
    try:
        rows = read_table(RESULTS / experiment / TABLE_FILE)
        theirs = yaml.safe_load((RESULTS / experiment / CONFIG_FILE).read_bytes())
        differences = list(_differences(as_plain({"format_version": FORMAT_VERSION, **config}), theirs))
    except (OSError, ValueError, KeyError, TypeError, InputError, yaml.YAMLError) as error:
        warnings.warn(
            f"No stored rows of {experiment} can be read, so this run stands alone: {error}", stacklevel=1
        )
        return None
    others = rows[~rows["method"].isin(table["method"])]
    if others.empty:
        return None
    keys = [key for key in (*condition_columns(table), "record", "channels", "window_ms") if key in others]
    same_cases = others[_case_names(others[keys]).isin(_case_names(table[keys]))]
    if not differences:
        return StoredRows(others)  # Beat files enter only some cases, and get a dash in the others.
    outcome = "They are cut to the cases of this run." if len(same_cases) else "None shares a case with it."
    unlike = f"NOT COMPARABLE with the published {experiment}: this run differs from the stored rows in"
    return StoredRows(same_cases, [f"{unlike} {', '.join(dict.fromkeys(differences))}. {outcome}"])


def committed_tables(report: Report, experiment: str) -> dict[str, pd.DataFrame]:
    """Return the committed rows of each other experiment that a report declares with `reads(results=...)`."""
    tables = {}
    for name in getattr(report.function.load(), "results", ()):
        if name == experiment:  # Two experiments may share a report.
            continue
        try:
            tables[name] = read_table(RESULTS / name / TABLE_FILE)
        except (OSError, ValueError, InputError) as error:
            warnings.warn(
                f"The stored rows of {name} cannot be read, and are left out: {error}", stacklevel=1
            )
    return tables


def _differences(ours: Mapping[str, Any], theirs: Mapping[str, Any]) -> Iterator[str]:
    """Name each setting that differs. The data is named only where no setting explains its digest."""
    if ours["format_version"] != theirs["format_version"] or ours["report"] != theirs["report"]:
        yield "the version of the protocol"
    our_parts, their_parts = (config.get("parts") or {"": config} for config in (ours, theirs))
    if our_parts.keys() != their_parts.keys():
        yield "its parts"
    for name in (name for name in our_parts if name in their_parts):
        own, other = _settings(our_parts[name]), _settings(their_parts[name])
        changed = [key for key in own | other if own.get(key) != other.get(key)]
        yield from [key for key in ("dataset", "protocol") if key in changed] or changed
        if changed or our_parts[name]["data_digest"] == their_parts[name]["data_digest"]:
            continue
        datasets = "+".join(sorted(own["dataset"]))
        if not any(facts_of(one).simulator_version for one in own["dataset"]):
            yield f"the samples or labels of {datasets}"
        elif digest_version(theirs) == DIGEST_VERSION:
            yield f"the simulator's version or the source recordings of {datasets}"
        else:
            warnings.warn(
                f"The stored rows have a digest of version {digest_version(theirs)}, so it cannot be told "
                f"whether their cases of {datasets} came from the same simulator and recordings.",
                stacklevel=1,
            )


def _settings(part: Mapping[str, Any]) -> dict[str, Any]:
    """Return what decides a part's cases, by the key that a user would type."""
    settings = {key: part[key] for key in _SETTINGS}
    for condition in part["cohorts"]:
        for group, values in condition.items():
            for key, value in values.items():
                if key not in _WITHOUT_EFFECT:
                    settings.setdefault(group if key == "name" else f"{group}.{key}", set()).add(str(value))
    return settings


def _case_names(keys: pd.DataFrame) -> "pd.Series[int]":
    """Return one number for each row, the same whether its keys were read from a file or not."""
    as_numbers = keys.astype(dict.fromkeys(keys.select_dtypes("number"), float))
    return pd.util.hash_pandas_object(as_numbers.astype(object).fillna("").astype(str), index=False)
