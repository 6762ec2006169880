"""Jobs on this machine's threads, each with a worker process of its own."""

import multiprocessing
import os
import threading
import traceback
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from joblib import Parallel, delayed
from joblib.externals.loky import BrokenProcessPool, process_executor

from fecgbench.bench.engines.base import CallFailed, Item, Job, Result, loading_limit_s
from fecgbench.bench.methods import Computed
from fecgbench.bench.plugins import describe
from fecgbench.bench.workspace import lent_folders, mark_as_lent
from fecgbench.errors import InputError, SignalWarning
from fecgbench.processes import ChildProcess, caught_warnings
from fecgbench.values import Extraction, Floats

# A process that runs one call at a time, so that a crash is known to belong to that call.

_RUNNER = "fecgbench.bench."
# Loky replaces a process that has grown by 300 MB, as PyTorch alone makes it do at every record.
# It has no public setting for that. The standard pool has no such limit, but lacks `env` and cloudpickle.
_GROWTH_BYTES = 2 * 10**9
_IDLE_S = 120  # A cluster's worker outlives a killed run; the process that it started for it should not.


@dataclass(frozen=True)
class WorkerEnv:
    """What relative paths and database names mean where the run began."""

    folder: str = field(default_factory=os.getcwd)
    data_dir: str | None = field(default_factory=lambda: os.environ.get("FECGBENCH_DATA"))
    lent_folders: tuple[str, ...] = field(default_factory=lent_folders)


class ProcessWorker:
    """A `Worker` with a process of its own, which starts at the first call and again after a crash."""

    def __init__(self, env: WorkerEnv, limit_setting: str = "engine.timeout_s") -> None:
        self._env, self._limit_setting = env, limit_setting
        self._process: ChildProcess | None = None
        self._closed = False
        self._lock = threading.Lock()

    def call(
        self, function: Callable[..., Result], *arguments: object, limit_s: float | None = None
    ) -> Result:
        """A call whose process dies is tried once more, since the cause may have been outside it."""
        for _ in range(2):
            try:
                result: Result | CallFailed = self._submit(function, arguments).result(limit_s)
            except BrokenProcessPool:
                self.restart()
                continue
            except TimeoutError:
                self.restart()
                raise CallFailed(f"It was stopped after {limit_s:g} s ({self._limit_setting}).") from None
            if isinstance(result, CallFailed):
                raise result
            return result
        raise CallFailed("The worker process crashed, or ran out of memory, twice.")

    def restart(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process is not None:
            process.stop()

    def close(self) -> None:
        self._closed = True
        self.restart()

    def _submit(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
        with self._lock:
            if self._closed:
                raise RuntimeError("The run has been stopped.")
            if self._process is None:
                # Dask's workers are daemons, denied children for fear of orphans. Ours leave with them.
                multiprocessing.current_process().daemon = False
                self._process = ChildProcess(_IDLE_S, partial(_init_worker, self._env))
            return self._process.submit(_guarded, function, arguments)


def _guarded(function: Callable[..., Result], arguments: tuple[object, ...]) -> Result | CallFailed:
    """Errors travel as text, since a user's exception may not survive pickling."""
    try:
        return function(*arguments)
    except BaseException as error:
        # Our own message says all, unless it is that of a program, which brings its own trace.
        trace = getattr(error, "trace", "") if isinstance(error, InputError) else _trace(error)
        return CallFailed(describe(error), trace)


def _trace(error: BaseException) -> str:
    """From the first frame that is not the runner's own."""
    frames = error.__traceback__
    while frames and frames.tb_next and frames.tb_frame.f_globals.get("__name__", "").startswith(_RUNNER):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames))


def _init_worker(env: WorkerEnv) -> None:
    process_executor._MAX_MEMORY_LEAK_SIZE = _GROWTH_BYTES  # If loky renames it, workers only restart more.
    with suppress(OSError):  # A cluster may not share the folder; absolute paths still work.
        os.chdir(env.folder)
    if env.data_dir:
        os.environ["FECGBENCH_DATA"] = env.data_dir
    mark_as_lent(env.lent_folders)


# Jobs on this machine's threads, each with a worker process. A cluster's machines do the same.

# By run and thread. A run never reuses another's process, which may hold older code.
_workers: dict[tuple[str, int], ProcessWorker] = {}


class LocalEngine:
    runs_jobs_here = True

    def __init__(self, worker_count: int) -> None:
        self.worker_count = worker_count
        self._run_id = uuid.uuid4().hex

    def run(self, job: Job[Item, Result], items: Sequence[Item]) -> Iterator[tuple[int, Result]]:
        here = WorkerEnv()
        # The threads only wait for their worker processes.
        parallel = Parallel(
            self.worker_count, backend="threading", return_as="generator_unordered", batch_size=1
        )
        yield from parallel(
            delayed(run_on_this_thread)(self._run_id, here, job, *one) for one in enumerate(items)
        )

    def close(self) -> None:
        close_workers(self._run_id)


def run_on_this_thread(
    run_id: str, env: WorkerEnv, job: Job[Item, Result], index: int, item: Item
) -> tuple[int, Result]:
    worker = _workers.setdefault((run_id, threading.get_ident()), ProcessWorker(env))
    return index, job(item, worker)


def close_workers(run_id: str) -> None:
    for key in [key for key in list(_workers) if key[0] == run_id]:
        _workers.pop(key).close()


# The same time limit for `fecgbench extract`, which has no engine.


class TimeLimited:
    """A user's method that is called in a worker process, so that it can be stopped."""

    def __init__(self, method: Computed, limit_s: float) -> None:
        self._method, self._limit_s = method, limit_s
        self._worker = ProcessWorker(WorkerEnv(), "--timeout")

    def __call__(self, signals: Floats, fs: float) -> Extraction:
        try:
            self._worker.call(_load, self._method, limit_s=loading_limit_s(self._limit_s))
            found, caught = self._worker.call(_extract, self._method, signals, fs, limit_s=self._limit_s)
        except CallFailed as error:
            raise InputError(f"The method {self._method.label} failed: {error}") from error
        for warning in caught:
            warnings.warn(warning, stacklevel=1)
        return found

    def close(self) -> None:
        self._worker.close()


def _load(method: Computed) -> None:
    method.load()


def _extract(method: Computed, signals: Floats, fs: float) -> tuple[Extraction, list[SignalWarning]]:
    with caught_warnings(SignalWarning) as caught:
        found = method.load()(signals, fs)
    return found, caught
