"""What passes between a run and the process that writes to MLflow for it."""

from dataclasses import dataclass, field
from typing import Literal

Status = Literal["FINISHED", "FAILED", "KILLED"]


@dataclass(frozen=True)
class Opening:
    uri: str
    experiment: str
    wait_s: float
    """How long another program may keep an SQLite store locked."""
    name: str
    params: dict[str, str]


@dataclass(frozen=True)
class Outcome:
    status: Status
    folder: str | None = None
    """Its files become the run's artifacts."""
    metrics: dict[str, float] = field(default_factory=dict)
    data_digest: str | None = None
    datasets: tuple[str, ...] = ()
    children: tuple["Child", ...] = ()
    description: str = ""
    """In Markdown."""
    leading_files: tuple[str, ...] = ()
    """The artifacts that the description links to."""


@dataclass(frozen=True)
class Child:
    name: str
    params: dict[str, str]
    outcome: Outcome


@dataclass(frozen=True)
class Reply:
    run_id: str = ""
    problem: str = ""
    may_pass: bool = False
    """Whether the problem is a lock, and so no mistake in the settings."""
