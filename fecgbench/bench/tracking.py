"""Logging to MLflow: a parent run with the files, and a child for each method. Only this process writes."""

import json
import logging
import os
import re
import socket
import time
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

import psutil
from filelock import FileLock

from fecgbench.bench.plugins import describe
from fecgbench.bench.provenance import commit_tags, package_versions
from fecgbench.errors import InputError

DEFAULT_STORE = "mlflow.db"  # Where a plain `mlflow ui` looks.
_SQLITE = "sqlite:///"
_OWNER_TAG = "fecgbench.process"
_MAX_PARAM_LENGTH = 6000  # MLflow's limit. config.yaml has the whole value.


class Tracker:
    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.uri = _absolute(
            settings["uri"] or os.environ.get("MLFLOW_TRACKING_URI") or _SQLITE + DEFAULT_STORE
        )
        self._store = (
            Path(self.uri.removeprefix(_SQLITE).partition("?")[0]) if self.uri.startswith(_SQLITE) else None
        )
        self._mlflow = _quiet_mlflow()
        with self._writing():
            self._client = self._mlflow.MlflowClient(self.uri)
            self._experiment_id = self._open_experiment(str(settings["experiment"]))
            self._close_abandoned_runs()
        self._tags = {**commit_tags(), _OWNER_TAG: _process_mark(os.getpid())}
        self.run_id = ""

    @contextmanager
    def run(self, name: str, params: Mapping[str, Any]) -> Iterator[None]:
        with self._writing():
            self.run_id = self._start(name, params, {})
        status = "FAILED"
        try:
            yield
            status = "FINISHED"
        except KeyboardInterrupt:
            status = "KILLED"
            raise
        finally:
            with self._writing():
                self._client.set_terminated(self.run_id, status)

    def log_results(self, folder: Path, metrics: Mapping[str, float], data_digest: str | None) -> None:
        with self._writing():
            self._log_metrics(self.run_id, metrics)
            if data_digest:
                self._tags["fecgbench.data_digest"] = data_digest
                self._client.set_tag(self.run_id, "fecgbench.data_digest", data_digest)
            self._client.log_artifacts(self.run_id, str(folder))
            self._client.log_text(self.run_id, package_versions(), "packages.txt")

    def log_method(
        self, label: str, params: Mapping[str, Any], metrics: Mapping[str, float], table: Path
    ) -> None:
        with self._writing():
            child = self._start(label, params, {"mlflow.parentRunId": self.run_id})
            self._log_metrics(child, metrics)
            self._client.log_artifact(child, str(table))
            self._client.set_terminated(child)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        """Runs that share an SQLite file take turns, since MLflow races when it creates one."""
        turn: AbstractContextManager[Any] = FileLock(f"{self._store}.lock") if self._store else nullcontext()
        try:
            with turn:
                yield
        except Exception as error:
            store = re.sub(r"//[^/@]*@", "//", self.uri)  # Without any password.
            raise InputError(
                f"MLflow cannot use {store} ({describe(error)}). Set mlflow.uri, or mlflow.enabled=false."
            ) from error

    def _open_experiment(self, name: str) -> str:
        if existing := self._client.get_experiment_by_name(name):
            if existing.lifecycle_stage != "active":
                raise InputError(f"its experiment {name!r} was deleted; restore it, or set mlflow.experiment")
            return str(existing.experiment_id)
        artifacts = (self._store.parent / "mlartifacts").as_uri() if self._store else None
        kind = {"mlflow.experimentKind": "custom_model_development"}  # It holds runs, not traces.
        return str(self._client.create_experiment(name, artifacts, kind))

    def _close_abandoned_runs(self) -> None:
        """A run killed outright could not close itself. Only its own machine can tell that it is gone."""
        for run in self._client.search_runs([self._experiment_id], "attributes.status = 'RUNNING'"):
            mark = run.data.tags.get(_OWNER_TAG, "")
            host, _, process = mark.partition(" ")
            if host == socket.gethostname() and _process_mark(int(process.split()[0])) != mark:
                self._client.set_terminated(run.info.run_id, "KILLED")

    def _start(self, name: str, params: Mapping[str, Any], tags: Mapping[str, str]) -> str:
        run = self._client.create_run(self._experiment_id, tags={**self._tags, **tags}, run_name=name)
        texts = {
            _key(key): v if isinstance(v, str) else json.dumps(v, default=str) for key, v in params.items()
        }
        entries = [self._mlflow.entities.Param(key, text[:_MAX_PARAM_LENGTH]) for key, text in texts.items()]
        self._client.log_batch(run.info.run_id, params=entries)
        return str(run.info.run_id)

    def _log_metrics(self, run_id: str, metrics: Mapping[str, float]) -> None:
        now_ms = int(time.time() * 1000)
        entries = [
            self._mlflow.entities.Metric(_key(key), value, now_ms, 0) for key, value in metrics.items()
        ]
        self._client.log_batch(run_id, metrics=entries)


def _quiet_mlflow() -> Any:
    os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"  # Read on import.
    os.environ.setdefault("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "2")  # The default takes minutes to give up.
    import mlflow

    for name in ("mlflow", "alembic"):
        logging.getLogger(name).setLevel(logging.WARNING)
    return mlflow


def _absolute(uri: str) -> str:
    if uri.startswith(_SQLITE):
        return _SQLITE + Path(uri.removeprefix(_SQLITE)).expanduser().resolve().as_posix()
    return uri


def _key(name: str) -> str:
    """A name that MLflow accepts: few symbols, and a normal relative path."""
    parts = (re.sub(r"[^\w\-. ]|^\.+", "_", part) or "_" for part in name.split("/"))
    return "/".join(parts)[-250:].lstrip("/.")


def _process_mark(pid: int) -> str:
    """Empty unless the process lives. Its start, counted from boot, tells it from a later namesake."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        if process.status() != psutil.STATUS_ZOMBIE:
            return f"{socket.gethostname()} {pid} {process.create_time() - psutil.boot_time():.2f}"
    return ""
