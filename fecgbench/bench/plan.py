"""What a run will do, checked and with every default filled in."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, Literal

from fecgbench.bench.cache import Cache
from fecgbench.bench.methods import AnyMethod, OwnMethod
from fecgbench.bench.plugins import Plugin
from fecgbench.datasets.base import Dataset
from fecgbench.errors import InputError
from fecgbench.report.layout import Layout

Channels = tuple[int, ...]
"""Rows of a recording's signals, counted from 0."""
Selection = int | Channels | Literal["all"]
"""Every set of that size, one set, or the set of all."""

_MOST_SETS = 100_000  # Of one record's leads. At a second for each, that is already more than a day.


def parse_selections(value: object) -> list[Selection]:
    """From a config's `channels`, where they are counted from 1."""
    if value == "all":
        return ["all"]
    if _is_count(value):
        return [int(str(value))]
    if isinstance(value, list) and value:
        sets = value if isinstance(value[0], list) else [value]
        if all(isinstance(s, list) and s and all(map(_is_count, s)) and len(set(s)) == len(s) for s in sets):
            return [tuple(sorted(number - 1 for number in numbers)) for numbers in sets]
    raise InputError(
        f"channels={value} is not allowed. Give a count (2 is every pair), "
        "different channel numbers from 1 ([1,4]), a list of such sets, or all."
    )


def channel_sets(selections: Sequence[Selection], available: int) -> list[Channels]:
    """A set that needs more channels than there are is listed too, to become a failed row."""
    sets: list[Channels] = []
    for selection in selections:
        if isinstance(selection, tuple):
            sets.append(selection)
        else:
            size = available if selection == "all" else selection
            if (count := math.comb(available, size)) > _MOST_SETS:
                raise InputError(
                    f"channels={size} means every set of {size} among {available} leads. There are "
                    f"{count:,}, and the limit is {_MOST_SETS:,}. List the sets, as in channels=[1,4]."
                )
            sets += combinations(range(max(available, size)), size)
    return list(dict.fromkeys(sets))


def channels_label(channels: Channels) -> str:
    return "+".join(str(index + 1) for index in channels)


def _is_count(value: object) -> bool:
    return type(value) is int and 1 <= value <= 1024  # More than any abdominal array has.


@dataclass(frozen=True)
class Condition:
    """One dataset, with one choice of its settings, under one protocol."""

    name: str
    target: Plugin
    settings: dict[str, Any]
    protocol: str
    trim_s: float
    columns: dict[str, Any]
    """The settings that tell it from the run's other conditions."""

    def dataset(self) -> Dataset:
        built: Dataset = self.target.load()(**self.settings)
        return built


Records = tuple[Condition, tuple[str, ...]]
"""A condition with the records to take from it."""


@dataclass(frozen=True)
class Learner:
    """A method with `fit` and `predict`, and how it is to be trained."""

    untrained: OwnMethod
    train_on: tuple[Records | None, ...]
    """None stands for the records that are being scored."""
    all_channels: bool
    """Whether one model learns from whole records, and not one for each size of the run's channel sets."""
    folds: int
    fold_by: str
    fold_seed: int

    @property
    def label(self) -> str:
        return self.untrained.label


@dataclass(frozen=True)
class Scoring:
    """How each extraction is scored: the matching windows, and functions that add columns."""

    windows_ms: tuple[float, ...]
    scorers: tuple[Plugin, ...]
    keep_beats: bool
    """Whether a report wants a row for each beat."""
    settings: tuple[str, ...] = ()
    """The columns of the swept settings."""


@dataclass(frozen=True)
class Report:
    """A function that writes tables and figures, with its options."""

    function: Plugin
    options: dict[str, Any]

    def takes(self, name: str) -> bool:
        """Whether the function wants this from the runner."""
        return name in self.function.parameters() and name not in self.options

    def write(self, inputs: Mapping[str, Any]) -> dict[str, float]:
        """Call the function with those of the inputs that it names, and return its metrics."""
        wanted = {name: value for name, value in inputs.items() if self.takes(name)}
        returned = self.function.load()(**wanted, **self.options)
        if not isinstance(returned, dict):
            return {}
        metrics = {}
        for name, value in returned.items():
            try:
                metrics[str(name)] = float(value)
            except (TypeError, ValueError):
                warnings.warn(
                    f"{self.function}: the metric {name} is no number, and is left out.", stacklevel=1
                )
        return metrics


@dataclass(frozen=True)
class Variant:
    """One setting of a method whose parameters are swept."""

    of: str
    """The method's own label."""
    values: dict[str, Any]
    """The swept parameters."""

    @property
    def setting(self) -> str:
        return ", ".join(f"{key}={value}" for key, value in self.values.items())

    @property
    def tuned_label(self) -> str:
        return f"{self.of}(tuned)"


def variants_among(methods: Sequence[Mapping[str, Any]]) -> dict[str, Variant]:
    """Return the variants by their labels, from the resolved settings of a run's methods."""
    return {
        str(one["label"]): Variant(one["variant_of"], {key: one[key] for key in one["varied"]})
        for one in methods
        if "variant_of" in one
    }


@dataclass(frozen=True)
class Plan:
    """A whole run: which methods on which records and channels, how they are scored, and where it goes."""

    name: str
    conditions: tuple[Records, ...]
    methods: tuple[AnyMethod | Learner, ...]
    """Empty in an experiment that only draws figures."""
    trained_on: dict[str, tuple[str, ...]]
    """By label, the datasets on which a method was tuned, or trained elsewhere."""
    selections: tuple[Selection, ...]
    scoring: Scoring
    reports: tuple[Report, ...]
    config: dict[str, Any]
    """The resolved settings that decide the results. The fields below only decide how and where."""
    data_dir: str | None
    out: str | None
    cache: Cache | None
    cache_max_gb: float
    engine: dict[str, Any]
    mlflow: dict[str, Any]
    parts: dict[str, "Plan"] = field(default_factory=dict)
    """The experiments whose tables this one joins."""
    layout: Layout = field(default_factory=Layout)
    labels: dict[str, str] = field(default_factory=dict)
    """By a method's label, the name that tables and figures show for it."""
    overrides: dict[str, list[Any]] = field(default_factory=dict)
    """The values that were given beside the experiment and can change a score, by their dotted keys."""

    def grids(self) -> list["Plan"]:
        """Those of this plan and its parts that run methods."""
        return [plan for plan in (self, *self.parts.values()) if plan.methods]

    def variants(self) -> dict[str, Variant]:
        """Return the variants of the methods whose parameters are swept, by their labels."""
        return variants_among(self.config["methods"])

    def row_labels(self) -> list[str]:
        """Return the methods' labels as the table has them. A tuned method's variants share one."""
        tuned = {str(one["label"]): one.get("tuned_as") for one in self.config["methods"]}
        return list(dict.fromkeys(tuned.get(method.label) or method.label for method in self.methods))
