"""A batch is one record's tasks. It is the unit that an engine hands out."""

from dataclasses import dataclass, field, replace

from fecgbench.bench.columns import Row
from fecgbench.bench.work.cache import Cache
from fecgbench.bench.work.channels import Channels, Selection, channel_sets, channels_label
from fecgbench.bench.work.entrants import BeatFiles, Entrant, Identity
from fecgbench.bench.work.plan import Cohort, Plan, Scoring
from fecgbench.bench.work.scoring import failure
from fecgbench.bench.work.tasks import CaseFacts, Outcome, Task, inspect_case, run_task
from fecgbench.bench.work.worker import CallFailed, Worker

_BATCHES_PER_WORKER = 8  # With fewer, workers stand idle while the last batches finish.


@dataclass(frozen=True)
class Batch:
    cohort: Cohort
    record: str
    entrants: tuple[tuple[Entrant, Identity], ...]
    """Each with its identity."""
    selections: tuple[Selection, ...]
    scoring: Scoring
    cache: Cache | None


@dataclass
class BatchResult:
    facts: CaseFacts | None = None
    load_error: str = ""
    rows: list[Row] = field(default_factory=list)
    beats: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    from_cache: int = 0

    def add(self, batch: Batch, subject: str, entrant: Entrant, channels: Channels, outcome: Outcome) -> None:
        keys = {
            "dataset": batch.cohort.name,
            "protocol": batch.cohort.protocol,
            **batch.cohort.columns,
            "record": batch.record,
            "subject": subject,
            "channels": channels_label(channels),
            "n_channels": len(channels),
            "method": entrant.label,
        }
        self.rows += [keys | row for row in outcome.scores.rows]
        self.beats += [keys | columns for columns in outcome.scores.beats]
        self.warnings += outcome.warnings
        self.from_cache += outcome.from_cache


def plan_batches(plan: Plan, worker_count: int) -> list[Batch]:
    """In the table's order. Where records are few for the workers, each method gets a batch of its own."""
    entrants = tuple(
        (one, Identity() if isinstance(one, BeatFiles) else one.identity()) for one in plan.entrants
    )
    batches = [
        Batch(cohort, record, entrants, plan.selections, plan.scoring, plan.cache)
        for cohort, records in plan.cohorts
        for record in records
    ]
    if len(batches) >= _BATCHES_PER_WORKER * worker_count:
        return batches
    return [replace(batch, entrants=(one,)) for batch in batches for one in entrants]


def run_batch(batch: Batch, worker: Worker) -> BatchResult:
    try:
        facts = worker.call(inspect_case, batch.cohort, batch.record)
    except CallFailed as error:
        return BatchResult(load_error=str(error))
    result = BatchResult(facts, warnings=list(facts.warnings))
    for entrant, identity in batch.entrants:
        for channels in channel_sets(batch.selections, facts.channel_count):
            task = Task(batch.cohort, batch.record, channels, entrant, identity, batch.scoring, batch.cache)
            try:
                outcome = worker.call(run_task, task)
            except CallFailed as error:
                outcome = Outcome(failure(str(error), facts.reference_count, batch.scoring))
            result.add(batch, facts.subject, entrant, channels, outcome)
    return result


def unloaded_batch(batch: Batch, error: str, sibling: CaseFacts) -> BatchResult:
    """The failed rows of a record that could not be read, taken to be like another of its dataset."""
    result = BatchResult()
    unknown_count = None if sibling.reference_count is None else float("nan")
    for entrant, _ in batch.entrants:
        for channels in channel_sets(batch.selections, sibling.channel_count):
            result.add(
                batch, batch.record, entrant, channels, Outcome(failure(error, unknown_count, batch.scoring))
            )
    return result
