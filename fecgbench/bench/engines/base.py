"""What every engine offers. It calls a job for each item, and lends the job a worker to compute in."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

LONGEST_LIMIT_S = 1_000_000  # Within what every system can wait for.
_LEAST_LOADING_S = 120  # MATLAB can take this long to start.


def loading_limit_s(timeout_s: float) -> float:
    """Return how long a record and a method may take to load, if a case has this time limit."""
    return max(timeout_s, _LEAST_LOADING_S)


class CallFailed(Exception):
    """The call raised, or its process died. The message says which."""

    def __init__(self, message: str, trace: str = "") -> None:
        super().__init__(message)
        self.trace = trace
        """The traceback, unless the message says all."""


class Worker(Protocol):
    """A place to compute in. If a call raises or crashes there, `call` raises `CallFailed`."""

    def call(
        self, function: Callable[..., Result], *arguments: object, limit_s: float | None = None
    ) -> Result:
        """A call that takes longer than `limit_s` fails, and every process that it started is ended."""
        ...

    def restart(self) -> None:
        """Let nothing that earlier calls left in memory reach later ones."""


Job = Callable[[Item, Worker], Result]


class Engine(Protocol):
    """Hands out jobs. To add one, implement this, and name it in `choice.py` and in `conf/engine/`."""

    worker_count: int
    runs_jobs_here: bool
    """Whether jobs run on threads of this process. If not, they must be picklable."""

    def run(self, job: Job[Item, Result], items: Sequence[Item]) -> Iterator[tuple[int, Result]]:
        """Each item's position and result, as they finish."""
        ...

    def close(self) -> None: ...


class InlineEngine:
    """Runs jobs in this very process, one at a time. A breakpoint stops there, and an error ends the run."""

    worker_count = 1
    runs_jobs_here = True

    def run(self, job: Job[Item, Result], items: Sequence[Item]) -> Iterator[tuple[int, Result]]:
        return enumerate(job(item, self) for item in items)

    def call(
        self, function: Callable[..., Result], *arguments: object, limit_s: float | None = None
    ) -> Result:
        """Nothing can be stopped here, so there is no limit."""
        return function(*arguments)

    def restart(self) -> None:
        """There is no other process to turn to."""

    def close(self) -> None:
        """Nothing was opened."""
