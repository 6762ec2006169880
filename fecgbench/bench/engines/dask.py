"""Jobs on dask.distributed."""

import logging
import time
import uuid
from asyncio import CancelledError
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from fecgbench.bench.engines.base import Item, Job, Result
from fecgbench.bench.engines.local import WorkerEnv, close_workers, run_on_this_thread
from fecgbench.bench.plugins import describe
from fecgbench.errors import InputError

try:
    import distributed
except ImportError as error:
    raise InputError("engine=dask needs dask.distributed: pip install 'fecgbench[dask]'.") from error

_CONNECT_S = 10
_POLL_S = 1
_MAX_SUBMITTED = 2000  # More than most clusters have cores, and few enough to keep memory flat.


class DaskEngine:
    """The scheduler hands a lost worker's jobs to the others."""

    runs_jobs_here = False

    def __init__(self, address: str | None, local_workers: int, wait_s: float) -> None:
        if type(wait_s) not in (int, float) or not wait_s > 0:
            raise InputError(f"engine.wait_s={wait_s} is not allowed; give seconds above 0.")
        self._run_id = uuid.uuid4().hex
        self._wait_s = wait_s
        self._exits = ExitStack()
        dask: Any = distributed
        if address is None:  # Threads are enough, since each starts a process of its own.
            cluster = dask.LocalCluster(
                n_workers=local_workers,
                threads_per_worker=1,
                processes=False,
                protocol="tcp",
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # Else it listens on every interface.
                memory_limit=0,
                silence_logs=logging.ERROR,
            )
            address = self._exits.enter_context(cluster)
        try:
            self._client = dask.Client(address, timeout=_CONNECT_S, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No dask scheduler answers at {address} ({describe(error)}).") from error
        self._exits.enter_context(self._client)
        self.worker_count = max(sum(self._client.nthreads().values()), 1)

    def run(self, job: Job[Item, Result], items: Sequence[Item]) -> Iterator[tuple[int, Result]]:
        here = WorkerEnv()
        done: SimpleQueue[Any] = SimpleQueue()
        submitted: set[Any] = set()
        waiting = enumerate(items)
        for _ in items:
            for index, item in islice(waiting, _MAX_SUBMITTED - len(submitted)):
                future = self._client.submit(
                    run_on_this_thread, self._run_id, here, job, index, item, pure=False
                )
                future.add_done_callback(done.put)
                submitted.add(future)
            future = self._next_done(done)
            submitted.remove(future)
            try:
                yield future.result()
            except (Exception, CancelledError) as error:
                raise InputError(
                    f"The cluster could not run a job ({describe(error)}). Its workers need this "
                    "version of fecgbench. Running again goes on from what was finished."
                ) from error

    def close(self) -> None:
        with self._exits, suppress(Exception):  # What cannot be reached ends by itself when idle.
            self._client.run(close_workers, self._run_id, on_error="ignore")

    def _next_done(self, done: SimpleQueue[Any]) -> Any:
        had_workers = time.monotonic()
        while True:
            with suppress(Empty):
                return done.get(timeout=_POLL_S)
            if self._client.nthreads():
                had_workers = time.monotonic()
            elif time.monotonic() - had_workers > self._wait_s:
                raise InputError(f"The scheduler has had no worker for {self._wait_s} s (engine.wait_s).")
