"""Where batches run. Every engine gives each of its threads a `Worker` and calls `run_batch`."""

import threading
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

from joblib import Parallel, cpu_count, delayed

from fecgbench.bench.batches import Batch, BatchResult, run_batch
from fecgbench.bench.worker import Surroundings, Worker
from fecgbench.errors import InputError

# By run and thread. A run never reuses another's process, which may hold older code.
_workers: dict[tuple[str, int], Worker] = {}


class Engine(Protocol):
    worker_count: int

    def run(self, batches: Sequence[Batch]) -> Iterator[tuple[int, BatchResult]]:
        """Each batch's position and result, as they finish."""
        ...

    def close(self) -> None: ...


@contextmanager
def open_engine(settings: dict[str, Any]) -> Iterator[Engine]:
    workers = cpu_count() if settings.get("workers") is None else settings["workers"]
    if type(workers) is not int or workers < 1:
        raise InputError(
            f"engine.workers={workers} is not allowed; give a count from 1, or null for all cores."
        )
    engine: Engine
    if settings["name"] == "local":
        engine = LocalEngine(workers)
    elif settings["name"] == "dask":
        from fecgbench.bench.dask_engine import DaskEngine

        engine = DaskEngine(settings.get("address"), workers, settings["wait_s"])
    else:
        raise InputError(f"engine.name={settings['name']} is not allowed; give local or dask.")
    try:
        yield engine
    finally:
        engine.close()


class LocalEngine:
    def __init__(self, worker_count: int) -> None:
        self.worker_count = worker_count
        self._run_id = uuid.uuid4().hex

    def run(self, batches: Sequence[Batch]) -> Iterator[tuple[int, BatchResult]]:
        here = Surroundings()
        # The threads only wait for their worker processes.
        parallel = Parallel(
            self.worker_count, backend="threading", return_as="generator_unordered", batch_size=1
        )
        yield from parallel(
            delayed(run_on_this_thread)(self._run_id, here, *item) for item in enumerate(batches)
        )

    def close(self) -> None:
        close_workers(self._run_id)


def run_on_this_thread(
    run_id: str, surroundings: Surroundings, index: int, batch: Batch
) -> tuple[int, BatchResult]:
    worker = _workers.setdefault((run_id, threading.get_ident()), Worker(surroundings))
    return index, run_batch(batch, worker)


def close_workers(run_id: str) -> None:
    for key in [key for key in list(_workers) if key[0] == run_id]:
        _workers.pop(key).close()
