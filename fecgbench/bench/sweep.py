"""A run's table as a sweep, with a column for each setting that varies."""

from dataclasses import dataclass

import pandas as pd

from fecgbench.bench.plan import Plan
from fecgbench.bench.settings.planning import setting_cell, setting_column


@dataclass(frozen=True)
class Sweep:
    table: pd.DataFrame
    """The tidy table. A method's variants share one label, and their parameters have columns.

    The column `variant` has each row's full label.
    """
    keys: dict[str, str]
    """For each varying column, the setting as it is typed: `{"snr_db": "dataset.snr_db"}`."""


def sweep_of(plan: Plan, table: pd.DataFrame) -> Sweep | None:
    """Return None unless a setting other than the method was swept, and there are scores to compare."""
    swept = plan.config.get("swept", [])
    if not swept or table["f1"].isna().all():
        return None
    keys = {}
    for key in swept:
        if key.startswith(("dataset.", "protocol.")):
            keys[setting_column(key)] = key
        elif key in ("dataset", "protocol") or key.startswith("method."):
            keys[key] = key
    table = _with_parameters(table, plan)
    # Scores at different windows, or with different numbers of channels, must never be averaged.
    sets_are_swept = "channels" in swept and all(isinstance(one, tuple) for one in plan.selections)
    keys |= {"channels" if sets_are_swept else "n_channels": "channels", "window_ms": "window_ms"}
    keys = {column: key for column, key in keys.items() if column in table and table[column].nunique() > 1}
    return Sweep(table, keys) if keys else None


def _with_parameters(table: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """Give a variant's rows its method's label, and a column for each of its swept parameters."""
    variants = {
        label: {"method": one.of, **{f"method.{key}": setting_cell(v) for key, v in one.values.items()}}
        for label, one in plan.variants().items()
    }
    columns = pd.DataFrame([variants.get(label, {"method": label}) for label in table["method"]], table.index)
    return table.assign(variant=table["method"], **{str(name): one for name, one in columns.items()})
