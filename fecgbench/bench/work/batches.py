"""A batch is one record's tasks. It is the unit that an engine hands out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from fecgbench.bench.columns import Row
from fecgbench.bench.work.cache import Cache
from fecgbench.bench.work.channels import Channels, Selection, channel_sets, channels_label
from fecgbench.bench.work.engines.base import CallFailed, Worker
from fecgbench.bench.work.methods import AnyMethod, Identity
from fecgbench.bench.work.plan import Condition, Scoring
from fecgbench.bench.work.scoring import failure
from fecgbench.bench.work.tasks import CaseFacts, Task, TaskResult, inspect_case, run_task

_BATCHES_PER_WORKER = 8  # With fewer, workers stand idle while the last batches finish.


@dataclass(frozen=True)
class Assignment:
    """One method, on some channel sets of a batch's record."""

    method: AnyMethod
    identity: Identity
    selections: tuple[Selection, ...]
    seen_subjects: frozenset[str] = frozenset()
    """Those that it was trained on."""
    seen_datasets: tuple[str, ...] = ()
    error: CallFailed | None = None
    """Why it cannot run, if its training failed."""


@dataclass(frozen=True)
class Batch:
    condition: Condition
    record: str
    assignments: tuple[Assignment, ...]
    scoring: Scoring
    cache: Cache | None
    only_cached: bool = False


@dataclass
class BatchResult:
    facts: CaseFacts | None = None
    load_error: str = ""
    rows: list[Row] = field(default_factory=list)
    beats: list[Row] = field(default_factory=list)
    marks: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    failures: list[tuple[str, CallFailed]] = field(default_factory=list)
    """Each with the method and the place."""
    from_cache: int = 0

    def add(
        self, batch: Batch, subject: str, assignment: Assignment, channels: Channels, outcome: TaskResult
    ) -> None:
        keys = {
            "dataset": batch.condition.name,
            "protocol": batch.condition.protocol,
            **batch.condition.columns,
            "record": batch.record,
            "subject": subject,
            "channels": channels_label(channels),
            "n_channels": len(channels),
            "method": assignment.method.label,
        }
        in_sample = subject in assignment.seen_subjects or batch.condition.name in assignment.seen_datasets
        self.rows += [keys | row | {"in_sample": in_sample} for row in outcome.scores.rows]
        self.beats += [keys | columns for columns in outcome.scores.beats]
        self.marks += [keys | one for one in outcome.scores.marks]
        self.warnings += outcome.warnings
        self.from_cache += outcome.from_cache


def spread(batches: Sequence[Batch], worker_count: int) -> list[Batch]:
    """Where records are few for the workers, each method gets a batch of its own."""
    if len(batches) >= _BATCHES_PER_WORKER * worker_count:
        return list(batches)
    return [
        replace(batch, assignments=(assignment,)) for batch in batches for assignment in batch.assignments
    ]


def score_batch(batch: Batch, worker: Worker, announce: Callable[[str], None] | None = None) -> BatchResult:
    """Score every method on one record. A failure becomes a row. `announce` is told each method's label."""
    try:
        facts = worker.call(inspect_case, batch.condition, batch.record)
    except CallFailed as error:
        return BatchResult(load_error=str(error), failures=[(f"Loading {batch.record}", error)])
    result = BatchResult(facts, warnings=list(facts.warnings))
    for assignment in batch.assignments:
        if announce:
            announce(assignment.method.label)
        for channels in channel_sets(assignment.selections, facts.channel_count):
            try:
                outcome = _outcome(batch, assignment, channels, worker)
            except CallFailed as error:
                outcome = TaskResult(failure(str(error), facts.reference_count, batch.scoring))
                place = f"{assignment.method.label} on {batch.record}, channels {channels_label(channels)}"
                result.failures.append((place, error.with_traceback(None)))
            result.add(batch, facts.subject, assignment, channels, outcome)
    return result


def _outcome(batch: Batch, assignment: Assignment, channels: Channels, worker: Worker) -> TaskResult:
    if assignment.error:
        raise assignment.error
    how = (assignment.method, assignment.identity, batch.scoring, batch.cache, batch.only_cached)
    return worker.call(run_task, Task(batch.condition, batch.record, channels, *how))


def unloaded_batch(batch: Batch, error: str, sibling: CaseFacts) -> BatchResult:
    """The failed rows of a record that could not be read, taken to be like another of its dataset."""
    result = BatchResult()
    unknown: Row | None = None if sibling.reference_count is None else {}
    for assignment in batch.assignments:
        for channels in channel_sets(assignment.selections, sibling.channel_count):
            result.add(
                batch, batch.record, assignment, channels, TaskResult(failure(error, unknown, batch.scoring))
            )
    return result
