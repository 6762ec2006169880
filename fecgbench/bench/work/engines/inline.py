"""Jobs in this very process, one at a time. A breakpoint stops there, and an error ends the run."""

from collections.abc import Callable, Iterator, Sequence

from fecgbench.bench.work.engines.base import Item, Job, Result


class InlineEngine:
    """It is its own worker."""

    worker_count = 1

    def run(self, job: Job[Item, Result], items: Sequence[Item]) -> Iterator[tuple[int, Result]]:
        return enumerate(job(item, self) for item in items)

    def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        return function(*arguments)

    def restart(self) -> None:
        """There is no other process to turn to."""

    def close(self) -> None:
        """Nothing was opened."""
