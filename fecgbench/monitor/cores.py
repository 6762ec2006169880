"""Sharing tasks between this process and a helper process for each further core.

This process works too, so nothing waits for a helper to start, and a short job starts none. The engines of
bench/engines do the opposite on purpose: they run every task in another process, so that a method that
crashes costs one row. Here a failure ends the analysis anyway, and the first result must come quickly.
"""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from functools import partial
from importlib import import_module
from multiprocessing import current_process
from numbers import Integral
from typing import Any, Self, TypeVar

from joblib import cpu_count
from threadpoolctl import threadpool_limits

from fecgbench.errors import InputError
from fecgbench.processes import ChildProcess

Item = TypeVar("Item")
Result = TypeVar("Result")

_START_S = 2.0  # What a helper takes to load the libraries and kernels.
_TASKS_PER_HELPER = 12  # About as many blocks as the default method does meanwhile.
_QUEUED = 2  # For each helper, so that it has its next task while this process is busy.
_IDLE_S = 60


class Cores:
    """The processes that share an analysis. Leaving it as a context stops the helpers."""

    def __init__(self, jobs: int | None = None) -> None:
        """`jobs` is the most processes to use, this one included. None is one for each core."""
        if jobs is not None and (not isinstance(jobs, Integral) or jobs < 1):
            raise InputError(f"jobs is {jobs!r}; it must be a whole number of at least 1.")
        self._jobs = 1 if current_process().daemon else jobs or cpu_count()  # A daemon may have no children.
        self._helpers: list[_Helper] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._helpers:
            self._helpers.pop().stop()

    def expect(self, tasks: int) -> bool:
        """Start as many helpers as so many tasks are worth. True if there are any."""
        self._start(tasks // _TASKS_PER_HELPER)
        return bool(self._helpers)

    def map(self, function: Callable[[Item], Result], items: Iterable[Item], count: int) -> Iterator[Result]:
        """Yield the results for `count` items, in their order. An item is only made when its turn is near.

        What a helper fails at is done here. So an error is raised as it would be on one core, and a
        function that cannot be sent to another process still works.
        """
        self.expect(count)
        pending: deque[tuple[Future[Result], Callable[[], Result] | None]] = deque()
        with threadpool_limits(1):
            for number, item in enumerate(items, 1):
                task = partial(function, item)
                if helper := self._free_helper():
                    pending.append((helper.submit(task), task))
                else:
                    started = time.thread_time()
                    pending.append((_finished(task()), None))
                    if time.thread_time() - started > _START_S:
                        self._start(count - number - 1)
                while pending and pending[0][0].done():
                    yield _result(*pending.popleft())
            while pending:
                yield _result(*pending.popleft())

    def aside(self, task: Callable[[], Result]) -> Callable[[], Result]:
        """Hand a task to a helper, if one is free. Calling the answer waits for it, or else does it here."""
        helper = self._free_helper()
        return partial(_result, helper.submit(task), task) if helper else task

    def _free_helper(self) -> "_Helper | None":
        return next((helper for helper in self._helpers if helper.has_room()), None)

    def _start(self, helpers: int) -> None:
        self._helpers += [_Helper() for _ in range(len(self._helpers), min(helpers, self._jobs - 1))]


class _Helper:
    def __init__(self) -> None:
        self._process = ChildProcess(_IDLE_S, partial(import_module, "fecgbench.methods.extraction"))
        self._loaded = self._process.submit(int)
        self._tasks: list[Future[Any]] = []

    def has_room(self) -> bool:
        """Not before it has started, nor once it has failed."""
        if not self._loaded.done() or any(t.done() and t.exception() for t in (self._loaded, *self._tasks)):
            return False
        self._tasks = [task for task in self._tasks if not task.done() or task.exception()]
        return len(self._tasks) < _QUEUED

    def submit(self, task: Callable[[], Result]) -> Future[Result]:
        try:
            self._tasks.append(self._process.submit(task))
        except RuntimeError as error:  # It died while it was idle.
            self._tasks.append(Future())
            self._tasks[-1].set_exception(error)
        return self._tasks[-1]

    def stop(self) -> None:
        self._process.stop()


def _finished(result: Result) -> Future[Result]:
    future: Future[Result] = Future()
    future.set_result(result)
    return future


def _result(future: Future[Result], again: Callable[[], Result] | None) -> Result:
    return again() if again and future.exception() else future.result()
