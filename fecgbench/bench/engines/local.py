"""Jobs on this machine's threads, each with a worker process of its own."""

import multiprocessing
import os
import signal
import threading
import time
import traceback
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import psutil
from joblib import Parallel, delayed
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor, process_executor

from fecgbench.bench.engines.base import CallFailed, Item, Job, Result
from fecgbench.bench.plugins import describe
from fecgbench.errors import InputError

# A process that runs one call at a time, so that a crash is known to belong to that call.

_ONE_THREAD = dict.fromkeys(
    (
        "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS", "NUMEXPR_NUM_THREADS",
    ),
    "1",
)  # fmt: skip
_RUNNER = "fecgbench.bench."
# Loky replaces a process that has grown by 300 MB, as PyTorch alone makes it do at every record.
# It has no public setting for that. The standard pool has no such limit, but lacks `env` and cloudpickle.
_GROWTH_BYTES = 2 * 10**9
_IDLE_S = 120  # A cluster's worker outlives a killed run; the process that it started for it should not.


@dataclass(frozen=True)
class Surroundings:
    """What relative paths and database names mean where the run began."""

    folder: str = field(default_factory=os.getcwd)
    data_dir: str | None = field(default_factory=lambda: os.environ.get("FECGBENCH_DATA"))


class ProcessWorker:
    """A `Worker` with a process of its own, which starts at the first call and again after a crash."""

    def __init__(self, surroundings: Surroundings) -> None:
        self._surroundings = surroundings
        self._executor: Any = None
        self._closed = False
        self._lock = threading.Lock()

    def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """A call whose process dies is tried once more, since the cause may have been outside it."""
        for _ in range(2):
            try:
                result: Result | CallFailed = self._submit(function, arguments).result()
            except BrokenProcessPool:
                self.restart()
                continue
            if isinstance(result, CallFailed):
                raise result
            return result
        raise CallFailed("The worker process crashed, or ran out of memory, twice.")

    def restart(self) -> None:
        with self._lock:
            executor, self._executor = self._executor, None
        if executor is not None:
            executor.shutdown(kill_workers=True)

    def close(self) -> None:
        self._closed = True
        self.restart()

    def _submit(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
        with self._lock:
            if self._closed:
                raise RuntimeError("The run has been stopped.")
            if self._executor is None:
                # Dask's workers are daemons, denied children for fear of orphans. Ours leave with them.
                multiprocessing.current_process().daemon = False
                # Loky replaces a process that has idled or grown, which loses nothing.
                warnings.filterwarnings("ignore", "A worker stopped while some jobs were given")
                start = (self._surroundings, os.getpid())
                self._executor = ProcessPoolExecutor(
                    1, timeout=_IDLE_S, initializer=_settle_in, initargs=start, env=_ONE_THREAD
                )
            return self._executor.submit(_guarded, function, arguments)


def _guarded(function: Callable[..., Result], arguments: tuple[object, ...]) -> Result | CallFailed:
    """Errors travel as text, since a user's exception may not survive pickling."""
    try:
        return function(*arguments)
    except BaseException as error:
        return CallFailed(describe(error), "" if isinstance(error, InputError) else _trace(error))


def _trace(error: BaseException) -> str:
    """From the first frame that is not the runner's own."""
    frames = error.__traceback__
    while frames and frames.tb_next and frames.tb_frame.f_globals.get("__name__", "").startswith(_RUNNER):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames))


def _settle_in(surroundings: Surroundings, parent_pid: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on.
    process_executor._MAX_MEMORY_LEAK_SIZE = _GROWTH_BYTES
    with suppress(OSError):  # A cluster may not share the folder; absolute paths still work.
        os.chdir(surroundings.folder)
    if surroundings.data_dir:
        os.environ["FECGBENCH_DATA"] = surroundings.data_dir
    threading.Thread(target=_leave_with, args=(parent_pid,), daemon=True).start()


def _leave_with(parent_pid: int) -> None:
    with suppress(psutil.Error):
        parent = psutil.Process(parent_pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)


# Jobs on this machine's threads, each with a worker process. A cluster's machines do the same.

# By run and thread. A run never reuses another's process, which may hold older code.
_workers: dict[tuple[str, int], ProcessWorker] = {}


class LocalEngine:
    runs_jobs_here = True

    def __init__(self, worker_count: int) -> None:
        self.worker_count = worker_count
        self._run_id = uuid.uuid4().hex

    def run(self, job: Job[Item, Result], items: Sequence[Item]) -> Iterator[tuple[int, Result]]:
        here = Surroundings()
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
    run_id: str, surroundings: Surroundings, job: Job[Item, Result], index: int, item: Item
) -> tuple[int, Result]:
    worker = _workers.setdefault((run_id, threading.get_ident()), ProcessWorker(surroundings))
    return index, job(item, worker)


def close_workers(run_id: str) -> None:
    for key in [key for key in list(_workers) if key[0] == run_id]:
        _workers.pop(key).close()
