"""The run's side of logging. MLflow takes seconds to load, so it does so in a process beside the work."""

import os
import pickle
import subprocess
import sys
import warnings
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from fecgbench.bench.tracking.location import chosen_uri
from fecgbench.errors import InputError
from fecgbench.passwords import without_passwords

Status = Literal["FINISHED", "FAILED", "KILLED"]


@dataclass(frozen=True)
class Opening:
    """The first message to the writer: which store to use, and the run to start in it."""

    uri: str
    experiment: str
    wait_s: float
    """How long another program may keep an SQLite store locked."""
    name: str
    params: dict[str, str]


@dataclass(frozen=True)
class RunOutcome:
    """The last message to the writer: how the run ended, and all that is to be logged."""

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
    outcome: RunOutcome


@dataclass(frozen=True)
class Reply:
    """The writer's answer to either message."""

    run_id: str = ""
    problem: str = ""
    may_pass: bool = False
    """Whether the problem is a lock, and so no mistake in the settings."""


_waiting_writers: list[subprocess.Popen[bytes]] = []


@contextmanager
def writer_started_early() -> Iterator[None]:
    """Let MLflow load while the run's own libraries do. The writer is ended if no `Tracker` takes it."""
    _waiting_writers.append(_start_writer())
    try:
        yield
    finally:
        if _waiting_writers:
            with _waiting_writers.pop() as unused:
                unused.kill()


def _start_writer() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "fecgbench.bench.tracking.writer"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # MLflow's own messages quote SQL and passwords.
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )


class Tracker:
    """Starts the writer's process and opens a run in MLflow.

    As a context manager, it closes a run that an exception cuts short.

    Args:
        settings: the `mlflow` section of conf/config.yaml.
        name: the run's name.
        params: the run's parameters.
    """

    def __init__(self, settings: Mapping[str, Any], name: str, params: dict[str, str]) -> None:
        wait_s = settings["wait_s"]
        if type(wait_s) not in (int, float) or not 0 <= wait_s < 10**6:
            raise InputError(f"mlflow.wait_s={wait_s} is not allowed; give seconds, from 0.")
        self._uri = chosen_uri(settings["uri"])
        self.uri = without_passwords(self._uri, self._uri)
        self.run_id = ""
        """Empty until the run is logged, and if it could not be."""
        self._process = _waiting_writers.pop() if _waiting_writers else _start_writer()
        self._thread = ThreadPoolExecutor(1)
        opening = Opening(self._uri, str(settings["experiment"]), wait_s, name, params)
        self._opened = self._thread.submit(self._ask, opening)
        self._closed = False

    def __enter__(self) -> "Tracker":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if not self._closed:
            self._close(RunOutcome("KILLED" if kind is KeyboardInterrupt else "FAILED"))

    def check(self, wait: bool = False) -> None:
        """Raise if the store has proved unusable. One that is only locked is tried again at the end."""
        reply = self._opened.result() if wait or self._opened.done() else Reply()
        if reply.problem and not reply.may_pass:
            raise InputError(f"{self._trouble(reply)} Set mlflow.uri, or mlflow.enabled=false.")

    def finish(self, outcome: RunOutcome) -> None:
        """The results are in their folder by now, so trouble with the store is only a warning."""
        reply = self._close(outcome)
        if reply.problem:
            advice = "The results are kept. To log them, give the same command again."
            warnings.warn(f"{self._trouble(reply)} {advice}", stacklevel=1)
        else:
            self.run_id = reply.run_id

    def _close(self, outcome: RunOutcome) -> Reply:
        self._closed = True
        with self._process, self._thread:
            return self._thread.submit(self._ask, outcome).result()

    def _ask(self, message: Opening | RunOutcome) -> Reply:
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()
            reply: Reply = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            with suppress(OSError):
                self._process.stdin.close()
            return Reply(problem="the process that writes to it ended early")
        return reply

    def _trouble(self, reply: Reply) -> str:
        return f"MLflow cannot use {self.uri} ({without_passwords(reply.problem, self._uri)})."
