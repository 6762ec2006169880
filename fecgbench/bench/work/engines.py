"""Where batches run. Every engine gives each of its threads a `Worker` and calls `run_batch`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

from joblib import cpu_count

from fecgbench.bench.work.batches import Batch, BatchResult
from fecgbench.bench.work.local_engine import LocalEngine
from fecgbench.errors import InputError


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
        from fecgbench.bench.work.dask_engine import DaskEngine

        engine = DaskEngine(settings.get("address"), workers, settings["wait_s"])
    else:
        raise InputError(f"engine.name={settings['name']} is not allowed; give local or dask.")
    try:
        yield engine
    finally:
        engine.close()
