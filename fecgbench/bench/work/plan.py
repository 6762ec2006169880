"""What a run will do, checked and with every default filled in."""

from dataclasses import dataclass
from typing import Any

from fecgbench.bench.plugins import Plugin
from fecgbench.bench.work.cache import Cache
from fecgbench.bench.work.channels import Selection
from fecgbench.bench.work.entrants import Entrant
from fecgbench.datasets.base import Dataset


@dataclass(frozen=True)
class Cohort:
    """One dataset, with one choice of its settings, under one protocol."""

    name: str
    target: Plugin
    settings: dict[str, Any]
    protocol: str
    trim_s: float
    columns: dict[str, Any]
    """The settings that tell it from the run's other cohorts."""

    def dataset(self) -> Dataset:
        built: Dataset = self.target.load()(**self.settings)
        return built


@dataclass(frozen=True)
class Scoring:
    windows_ms: tuple[float, ...]
    scorers: tuple[Plugin, ...]
    keep_beats: bool
    """Whether a report wants a row for each beat."""


@dataclass(frozen=True)
class Report:
    function: Plugin
    options: dict[str, Any]

    def takes(self, name: str) -> bool:
        """Whether the function wants this from the runner."""
        return name in self.function.parameters() and name not in self.options


@dataclass(frozen=True)
class Plan:
    name: str
    cohorts: tuple[tuple[Cohort, tuple[str, ...]], ...]
    """Each with the records to take from it."""
    entrants: tuple[Entrant, ...]
    """Empty in an experiment that only draws figures."""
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
