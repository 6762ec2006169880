"""The calls to MLflow. Only the writer's process imports this."""

import json
import platform
import re
import socket
import sqlite3
import subprocess
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from functools import cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil
from filelock import FileLock
from mlflow import MlflowClient
from mlflow.entities import Dataset, DatasetInput, InputTag, Metric, Param, RunTag

from fecgbench.bench.tracking.location import artifact_folder, follow_moved_artifacts, located, run_page
from fecgbench.bench.tracking.tracker import Opening, RunOutcome
from fecgbench.errors import InputError

_CHECKOUT = Path(__file__).resolve().parents[3]
_OWNER_TAG = "fecgbench.process"
_DIGEST_TAG = "fecgbench.data_digest"
_DESCRIPTION_TAG = "mlflow.note.content"
_MAX_TAG_LENGTH = 8000  # MLflow's limit. The paper's four tables and their links take over 5,000.
_START_TOLERANCE_S = 5  # Windows' time of boot moves by a second or two from one call to the next.
_MAX_PARAM_LENGTH = 6000  # MLflow's limit. config.yaml has the whole value.
_SHORT_DIGEST = 8  # As long as those that MLflow makes of datasets.
_LONGEST_TURN_S = 300  # Another run may be creating the store, on a slow disk.


class LoggedRun:
    """A run in the store, with the commit and the package versions that made it."""

    def __init__(self, opening: Opening) -> None:
        self._opening = opening
        self._uri, self._file = located(opening.uri)
        self._tags = {**_commit_tags(), _OWNER_TAG: process_mark()}
        self._packages = _package_versions()
        self._run_id = ""

    def open(self) -> str:
        with self._turn():
            if self._file:
                follow_moved_artifacts(self._file, self._opening.wait_s)
            self._close_abandoned_runs()
            self._run_id = self._start(self._opening.name, self._opening.params, {})
        return self._run_id

    def close(self, outcome: RunOutcome) -> str:
        run_id, status = self._run_id or self.open(), "FAILED"
        with self._turn():
            try:
                self._log(run_id, outcome)
                self._client.log_text(run_id, self._packages, "packages.txt")
                for child in outcome.children:
                    child_id = self._start(child.name, child.params, {"mlflow.parentRunId": run_id})
                    self._log(child_id, child.outcome)
                    self._client.set_terminated(child_id, child.outcome.status)
                status = outcome.status
            finally:
                self._client.set_terminated(run_id, status)
        return run_id

    @cached_property
    def _client(self) -> Any:
        return MlflowClient(self._uri)

    @cached_property
    def _experiment_id(self) -> str:
        name = self._opening.experiment
        if existing := self._client.get_experiment_by_name(name):
            if existing.lifecycle_stage != "active":
                raise InputError(f"its experiment {name!r} was deleted; restore it, or set mlflow.experiment")
            return str(existing.experiment_id)
        artifacts = artifact_folder(self._file).as_uri() if self._file else None
        kind = {"mlflow.experimentKind": "custom_model_development"}  # It holds runs, not traces.
        return str(self._client.create_experiment(name, artifacts, kind))

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Runs that share an SQLite file take turns, since MLflow races when it creates one."""
        if self._file is None:
            yield
            return
        with FileLock(f"{self._file}.lock", timeout=max(_LONGEST_TURN_S, self._opening.wait_s)):
            # MLflow would retry a locked or damaged file for minutes.
            with closing(sqlite3.connect(self._file, timeout=self._opening.wait_s)) as probe:
                probe.execute("BEGIN EXCLUSIVE")
            yield

    def _close_abandoned_runs(self) -> None:
        """Mark as killed this machine's runs that are still open though their process is gone."""
        for run in self._client.search_runs([self._experiment_id], "attributes.status = 'RUNNING'"):
            if has_ended(run.data.tags.get(_OWNER_TAG, "")):
                self._client.set_terminated(run.info.run_id, "KILLED")

    def _start(self, name: str, params: Mapping[str, Any], tags: Mapping[str, str]) -> str:
        run = self._client.create_run(self._experiment_id, tags={**self._tags, **tags}, run_name=name)
        entries = [Param(_key(key), text[:_MAX_PARAM_LENGTH]) for key, text in params.items()]
        self._client.log_batch(run.info.run_id, params=entries)
        return str(run.info.run_id)

    def _log(self, run_id: str, outcome: RunOutcome) -> None:
        now_ms = int(time.time() * 1000)
        metrics = [Metric(_key(key), value, now_ms, 0) for key, value in outcome.metrics.items()]
        tags = {_DIGEST_TAG: outcome.data_digest, _DESCRIPTION_TAG: self._description(run_id, outcome)}
        self._client.log_batch(
            run_id, metrics=metrics, tags=[RunTag(key, text) for key, text in tags.items() if text]
        )
        if outcome.datasets:
            digest = (outcome.data_digest or "unread")[:_SHORT_DIGEST]
            self._client.log_inputs(run_id, [_scored_on(name, digest) for name in outcome.datasets])
        if outcome.folder:
            self._client.log_artifacts(run_id, outcome.folder)

    def _description(self, run_id: str, outcome: RunOutcome) -> str:
        """Return links to the leading files, and then as many whole lines of the tables as fit."""
        pages = {name: run_page(self._experiment_id, run_id, name) for name in outcome.leading_files}
        links = " · ".join(f"[{_as_markdown(name)}]({page})" for name, page in pages.items())
        text = f"{links}\n\n{outcome.description}".strip("\n")
        return (
            text
            if len(text) <= _MAX_TAG_LENGTH
            else text[: _MAX_TAG_LENGTH - 3].rpartition("\n")[0] + "\n\n…"
        )


def _as_markdown(text: str) -> str:
    return re.sub(r"[][\\*`<]", r"\\\g<0>", text)


def _scored_on(name: str, digest: str) -> DatasetInput:
    source = json.dumps({"tags": {"fecgbench.dataset": name}})
    return DatasetInput(Dataset(name, digest, "code", source), [InputTag("mlflow.data.context", "eval")])


def _key(name: str) -> str:
    """Return a name that MLflow accepts: few symbols, and a normal relative path."""
    parts = (re.sub(r"[^\w\-. ]|^\.+", "_", part) or "_" for part in name.split("/"))
    return "/".join(parts)[-250:].lstrip("/.")


def _commit_tags() -> dict[str, str]:
    """Return fecgbench's commit, from its checkout or from what pip noted, and that of the working folder."""
    noted = json.loads(metadata.distribution("fecgbench").read_text("direct_url.json") or "{}")
    own = _commit(_CHECKOUT) if (_CHECKOUT / ".git").exists() else noted.get("vcs_info", {}).get("commit_id")
    tags = {
        "fecgbench.version": metadata.version("fecgbench"),
        "fecgbench.commit": own,
        "mlflow.source.git.commit": _commit(Path.cwd()) or own,
    }
    return {name: value for name, value in tags.items() if value}


def _package_versions() -> str:
    described = (package.metadata for package in metadata.distributions())
    lines = {f"{about['Name']}=={about['Version']}" for about in described}
    return "\n".join([f"# Python {platform.python_version()}", *sorted(lines, key=str.lower), ""])


def _commit(folder: Path) -> str | None:
    """Return the hash, with -dirty if tracked files have been changed."""
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def process_mark() -> str:
    """Return this process's host, number and start. The start tells it from a later one of that number."""
    process = psutil.Process()
    return f"{socket.gethostname()} {process.pid} {_start_s(process):.2f}"


def has_ended(mark: str) -> bool:
    """Whether the process with this mark was on this machine, and is gone."""
    host, *numbers = mark.rsplit(" ", 2)
    if host != socket.gethostname():
        return False
    try:
        process = psutil.Process(int(numbers[0]))
        is_another = abs(_start_s(process) - float(numbers[1])) > _START_TOLERANCE_S
        return is_another or process.status() == psutil.STATUS_ZOMBIE
    except psutil.Error as error:  # One that we may not look at could be another user's run.
        return isinstance(error, psutil.NoSuchProcess)


def _start_s(process: psutil.Process) -> float:
    """Count from boot, so that setting the clock changes nothing."""
    return float(process.create_time() - psutil.boot_time())
