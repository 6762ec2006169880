"""Batches on this machine's threads, each with a `Worker`. A cluster's machines do the same."""

import threading
import uuid
from collections.abc import Iterator, Sequence

from joblib import Parallel, delayed

from fecgbench.bench.work.batches import Batch, BatchResult, run_batch
from fecgbench.bench.work.worker import Surroundings, Worker

# By run and thread. A run never reuses another's process, which may hold older code.
_workers: dict[tuple[str, int], Worker] = {}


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
