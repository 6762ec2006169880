"""Jobs on this machine's threads, each with a worker process. A cluster's machines do the same."""

import threading
import uuid
from collections.abc import Iterator, Sequence

from joblib import Parallel, delayed

from fecgbench.bench.work.engines.base import Item, Job, Result
from fecgbench.bench.work.engines.worker import ProcessWorker, Surroundings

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
