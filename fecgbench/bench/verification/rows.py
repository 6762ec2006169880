"""Run a seeded sample of an experiment's committed rows again."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fecgbench.bench.columns import RUN_FACTS, TRUSTED_COUNTS
from fecgbench.bench.engines.base import Engine
from fecgbench.bench.grid import run_grid
from fecgbench.bench.plan import Learner, Plan
from fecgbench.bench.verification.result import Verification

CHANGED_BY_ROUNDING = 1 / 600
"""The share of rows in which another processor's rounding moves a beat."""
_CASES = 2  # Every method is run on this many cases of each experiment, or of each of its parts.
_FALSE_ALARM = 0.001
_ROW_KEYS = ["record", "channels", "method", "oracle", "window_ms"]
# A sample cannot show whether a method ever gives a verdict.
_NOT_COMPARED = ("format_version", "own_verdict", *RUN_FACTS)


def rerun_sample(
    plan: Plan, table: pd.DataFrame, engine: Engine, rng: np.random.Generator, result: Verification
) -> None:
    """Run every method on a few cases of each part of the plan, without the cache, and compare the rows."""
    for grid in plan.grids():
        stored = table[table["part"] == grid.name] if plan.parts else table
        methods = tuple(one for one in grid.methods if not isinstance(one, Learner))
        if set(stored["method"]) - {one.label for one in methods}:
            result.skip(plan.name, "running methods that learn, since each fit takes minutes")
        channels = tuple(int(number) - 1 for number in rng.choice(stored["channels"].unique()).split("+"))
        cases = [(condition, (record,)) for condition, records in grid.conditions for record in records]
        chosen = tuple(cases[index] for index in rng.permutation(len(cases))[:_CASES])
        sample = replace(grid, conditions=chosen, methods=methods, selections=(channels,), cache=None)
        fresh = run_grid(sample, lambda *progress: None, engine).table
        _compare(plan.name, fresh, stored, list(grid.scoring.settings), result)


def most_changed_rows(rerun_rows: int) -> int:
    """Return how many rows rounding may change. It changes more in one verification of a thousand."""
    from scipy import stats  # Slow to load.

    return int(stats.binom.isf(_FALSE_ALARM, rerun_rows, CHANGED_BY_ROUNDING))


def _compare(
    name: str, fresh: pd.DataFrame, stored: pd.DataFrame, settings: list[str], result: Verification
) -> None:
    keys = ["dataset", "protocol", *settings, *_ROW_KEYS]
    for row in fresh.to_dict("records"):
        same = stored
        for key in reversed(keys):
            same = same[[_agree(cell, row[key]) for cell in same[key]]]
        place = f"results/{name}/scores.csv, {row['method']} on {row['record']}, channels {row['channels']}"
        result.rerun_rows += 1
        if len(same) != 1:
            result.differences.append(f"{place}: there are {len(same)} such rows, not one.")
            continue
        old = same.iloc[0]
        ignored = (*_NOT_COMPARED, *(() if row.get("own_verdict") else TRUSTED_COUNTS))
        changed = [str(key) for key in row if key not in ignored and not _agree(old.get(key), row[key])]
        if changed:
            cells = ", ".join(f"{key} is {row[key]}, not {old.get(key)}" for key in changed[:3])
            result.changed_rows.append(f"{place}: {cells}.")


def _agree(stored: object, fresh: object) -> bool:
    """Whether two cells are equal, but for the last digits of a score."""
    try:
        old, new = (np.nan if cell is None else float(cell) for cell in (stored, fresh))  # type: ignore[arg-type]
    except ValueError:
        return str(stored) == str(fresh)
    return bool(np.isclose(old, new, rtol=1e-3, atol=1e-3, equal_nan=True))
