"""Run a seeded sample of an experiment's committed rows again, and tell rounding from a change.

No fixed tolerance can do that. Where a method is torn between two answers, the last bit of a sum decides,
and another processor has moved one case's F1 from 41 to 100. On most cases it changes nothing. So a
row that comes out otherwise is run again on its recording with a trace of noise. If that moves the row too,
the case is one that rounding decides. If it does not, the code no longer gives the committed row.

A change of the code may also touch only such cases. But rounding moves few of a method's cases, and in both
directions, so there is also a limit on how many of them move, and on how far their mean F1 does.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.bench.columns import RUN_FACTS, TRUSTED_COUNTS
from fecgbench.bench.engines.base import Engine
from fecgbench.bench.grid import run_grid
from fecgbench.bench.plan import Condition, Learner, Plan
from fecgbench.bench.tuning import as_stored
from fecgbench.bench.verification.result import Verification
from fecgbench.datasets.base import Dataset
from fecgbench.values import Case

_CASES = 2  # Every method is run on this many cases of each experiment, or of each of its parts.
_SLOW_CASE_CPU_S = 10  # One case is enough if it took all the methods longer than this.
# The noise of each trial, relative to each sample. The least is a hundred times the rounding of float32.
# Where rounding only rarely tips a choice, it takes the largest, which is about a recorder's own step.
_NUDGES = (1e-5,) * 8 + (1e-4,) * 8 + (1e-3,) * 8
# Another processor changes F1 on up to a quarter of a method's cases, and their mean by under a point.
ROUNDED_SHARE = 1 / 3
_ROUNDED_MEAN_F1 = 1
# A small sample can hold more than its share of such cases, and two whose F1 moves by its whole range.
_UNLUCKY_CASES = 4
_UNLUCKY_F1 = 2 * 100
_COUNTS = frozenset({"tp", "fp", "fn", "fetal_detected"})
_ROW_KEYS = ("record", "channels", "method", "oracle", "window_ms")
# A sample cannot show whether a method ever gives a verdict.
_NOT_COMPARED = ("format_version", "own_verdict", *RUN_FACTS)

_Key = tuple[str, ...]
_Row = Mapping[Any, Any]


def rerun_sample(
    plan: Plan, table: pd.DataFrame, engine: Engine, rng: np.random.Generator, result: Verification
) -> None:
    """Run every method on a few cases of each part of the plan, without the cache, and compare the rows."""
    for grid in plan.grids():
        stored = table[table["part"] == grid.name] if plan.parts else table
        if {record for _, records in grid.conditions for record in records} != set(stored["record"]):
            result.differences.append(f"results/{plan.name} holds other records than {grid.name} runs today.")
            continue
        methods = tuple(one for one in grid.methods if not isinstance(one, Learner))
        channels = str(rng.choice(stored["channels"].unique()))
        selection = tuple(int(number) - 1 for number in channels.split("+"))
        sample = replace(grid, methods=methods, selections=(selection,), cache=None)
        result.methods_not_rerun |= set(stored["method"]) - set(sample.row_labels())
        cases = [(condition, (record,)) for condition, records in grid.conditions for record in records]
        one_of_each = stored[stored["channels"] == channels].groupby("method")["cpu_s"].median()
        count = 1 if one_of_each.sum() > _SLOW_CASE_CPU_S else _CASES
        for index in rng.permutation(len(cases))[:count] if methods else ():
            _compare(plan.name, replace(sample, conditions=(cases[index],)), stored, engine, result)


def check_drift(result: Verification) -> None:
    """Fail a method whose rows could each be rounding, if together they moved more than rounding does."""
    for method, changes in result.f1_changes.items():
        cases, moved = len(changes), np.count_nonzero(changes)
        too_many = moved > ROUNDED_SHARE * cases + _UNLUCKY_CASES
        too_far = abs(sum(changes)) > _ROUNDED_MEAN_F1 * cases + _UNLUCKY_F1
        if (too_many or too_far) and method not in result.changed_methods:
            result.differences.append(
                f"{method} has another F1 on {moved} of the {cases} cases that were run again, and its mean "
                f"moved by {np.mean(changes):+.1f}. That is more than rounding does."
            )


def _compare(name: str, case: Plan, stored: pd.DataFrame, engine: Engine, result: Verification) -> None:
    """Run the plan of one case, and judge each row that is not as committed."""
    committed = _by_key(stored[stored["record"].isin(case.conditions[0][1])], case)
    for key, (row, *_) in _run(case, stored, engine).items():
        result.rerun_rows += 1
        method, same = row["method"], committed.get(key, [])
        place = f"results/{name}/scores.csv, {method} on {row['record']}, channels {row['channels']}"
        if len(same) != 1:
            result.differences.append(f"{place}: there are {len(same)} such rows, not one.")
            continue
        changed = _changed(same[0], row)
        if not row["oracle"] and row["window_ms"] == max(case.scoring.windows_ms):  # One row for each case.
            moved = row["f1"] - same[0]["f1"] if "f1" in changed else 0
            result.f1_changes[method].append(float(np.nan_to_num(moved)))
        if changed:
            cells = ", ".join(
                f"{one} is {_shown(row[one])}, not {_shown(same[0].get(one))}" for one in changed[:4]
            )
            # Once a method is known to have changed, trying its other rows would only cost time.
            trials = () if method in result.changed_methods else _nudged(case, method, stored, engine)
            if any(_explains(trial[key][0], row, same[0]) for trial in trials if key in trial):
                result.rounded.append(f"{place}: {cells}.")
            else:
                result.changed_methods.add(method)
                result.differences.append(f"{place}: {cells}.")


def _explains(nudged: _Row, fresh: _Row, committed: _Row) -> bool:
    """Whether a nudge changed which beats are found, or took the first changed score at least half as far."""
    moved, score = _changed(fresh, nudged), _changed(committed, fresh)[0]
    if _COUNTS.intersection(moved):
        return True
    by_nudge, here, stored = (_number(row.get(score)) or 0 for row in (nudged, fresh, committed))
    return score in moved and not abs(by_nudge - here) < abs(stored - here) / 2  # True also for NaN.


def _run(case: Plan, stored: pd.DataFrame, engine: Engine) -> dict[_Key, list[_Row]]:
    fresh = run_grid(case, lambda *progress: None, engine).table
    return _by_key(as_stored(fresh, case, stored), case) if len(fresh) else {}


def _nudged(case: Plan, label: str, stored: pd.DataFrame, engine: Engine) -> Iterator[dict[_Key, list[_Row]]]:
    """Yield the rows of one method on the case, each time with another trace of noise."""
    ((condition, records),) = case.conditions
    labels = {label, *(name for name, variant in case.variants().items() if variant.tuned_label == label)}
    methods = tuple(one for one in case.methods if one.label in labels)
    for seed, size in enumerate(_NUDGES):
        nudged = _NudgedCondition(**vars(condition), seed=seed, size=size)
        yield _run(replace(case, conditions=((nudged, records),), methods=methods), stored, engine)


@dataclass(frozen=True)
class _NudgedCondition(Condition):
    seed: int = 0
    size: float = 0

    def dataset(self) -> Dataset:
        return _NudgedDataset(super().dataset(), self.seed, self.size)


@dataclass(frozen=True)
class _NudgedDataset:
    original: Dataset
    seed: int
    size: float

    def names(self) -> list[str]:
        return list(self.original.names())

    def load(self, name: str) -> Case:
        case = self.original.load(name)
        signals = case.recording.signals
        factors = np.random.default_rng(self.seed).normal(1, self.size, signals.shape)
        return replace(case, recording=replace(case.recording, signals=signals * factors))


def _by_key(table: pd.DataFrame, plan: Plan) -> dict[_Key, list[_Row]]:
    """Group rows by what identifies them, which is the same whether they were read from a file or not."""
    columns = ("dataset", "protocol", *plan.scoring.settings, *_ROW_KEYS)
    rows: dict[_Key, list[_Row]] = {}
    for row in table.to_dict("records"):
        rows.setdefault(tuple(_shown(row.get(column)) for column in columns), []).append(row)
    return rows


def _changed(old: _Row, new: _Row) -> list[str]:
    ignored = (*_NOT_COMPARED, *(() if new.get("own_verdict") else TRUSTED_COUNTS))
    return [name for name in new if name not in ignored and not _agree(old.get(name), new[name])]


def _agree(old: object, new: object) -> bool:
    """Whether two cells are equal, but for the last digits of a score."""
    first, second = _number(old), _number(new)
    if first is None or second is None:
        return str(old) == str(new)
    return bool(np.isclose(first, second, rtol=1e-3, atol=1e-3, equal_nan=True))


def _shown(cell: object) -> str:
    number = _number(cell)
    return str(cell) if number is None else f"{number:.6g}"


def _number(cell: Any) -> float | None:
    """Return None for text. An empty cell is NaN, and a truth value is 0 or 1 even if it is written out."""
    try:
        return float({"None": np.nan, "": np.nan, "True": 1, "False": 0}.get(str(cell), cell))
    except (TypeError, ValueError):
        return None
