"""Run every task of a plan, and gather the scores in a fixed order."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from fecgbench.bench.table import beat_table, tidy_table
from fecgbench.bench.work.batches import Batch, BatchResult, plan_batches, unloaded_batch
from fecgbench.bench.work.channels import channel_sets
from fecgbench.bench.work.engines import open_engine
from fecgbench.bench.work.plan import Plan
from fecgbench.errors import InputError

Progress = Callable[[int, int], None]
"""Told how many batches are done, and of how many."""


@dataclass(frozen=True)
class GridResults:
    table: pd.DataFrame
    beats: pd.DataFrame
    data_digest: str
    """Of the samples and labels that were read."""
    from_cache: int
    warnings: Counter[str]


def run_grid(plan: Plan, progress: Progress) -> GridResults:
    finished: dict[int, BatchResult] = {}
    with open_engine(plan.engine) as engine:
        batches = plan_batches(plan, engine.worker_count)
        progress(0, len(batches))
        for index, result in engine.run(batches):
            finished[index] = result
            progress(len(finished), len(batches))
    pairs = [(batch, finished[index]) for index, batch in enumerate(batches)]
    _check_channels(plan, finished.values())
    results = [
        result if result.facts else _as_failed(batch, result.load_error, pairs) for batch, result in pairs
    ]
    digests = dict.fromkeys(result.facts.digest for result in results if result.facts)
    return GridResults(
        table=tidy_table([row for result in results for row in result.rows]),
        beats=beat_table([columns for result in results for columns in result.beats]),
        data_digest=hashlib.sha256("".join(digests).encode()).hexdigest(),
        from_cache=sum(result.from_cache for result in results),
        warnings=Counter(text for result in results for text in result.warnings),
    )


def _check_channels(plan: Plan, results: Iterable[BatchResult]) -> None:
    """Too few channels in one record cost its rows; in every record, they are a mistake in the request."""
    most = max((result.facts.channel_count for result in results if result.facts), default=0)
    needed = 1 + max(max(channels) for channels in channel_sets(plan.selections, 1))
    if 0 < most < needed:
        raise InputError(
            f"channels={plan.config['channels']} needs {needed} channels, but the records have {most}."
        )


def _as_failed(batch: Batch, error: str, pairs: Sequence[tuple[Batch, BatchResult]]) -> BatchResult:
    sibling = next(
        (result.facts for other, result in pairs if result.facts and other.cohort == batch.cohort), None
    )
    if sibling is None:
        raise InputError(f"No record of {batch.cohort.name} could be read. {batch.record}: {error}")
    return unloaded_batch(batch, error, sibling)
