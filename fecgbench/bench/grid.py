"""Run every task of a plan, and gather the scores in a fixed order."""

import hashlib
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import zip_longest

import pandas as pd

from fecgbench.bench.beat_files import BeatFiles
from fecgbench.bench.columns import COLUMNS, RUN_FACTS, Row
from fecgbench.bench.engines.base import CallFailed, Engine, InlineEngine
from fecgbench.bench.engines.choice import open_engine
from fecgbench.bench.methods import Identity, forget_detector
from fecgbench.bench.plan import Learner, Plan, channel_sets, channels_label
from fecgbench.bench.programs import close_interpreters
from fecgbench.bench.table import beat_table, condition_columns, tidy_table
from fecgbench.bench.tasks import (
    Assignment,
    Batch,
    BatchResult,
    forget_case,
    score_batch,
    spread,
    unloaded_batch,
)
from fecgbench.bench.training import Training, train
from fecgbench.datasets.facts import facts_of
from fecgbench.errors import InputError
from fecgbench.report.entries import has_error

Progress = Callable[[int, int, str], None]
"""Told how much is done, of how much, and what is under way. Any thread may call it."""

_MAX_NOTES = 5  # A summary shows this many kinds of failure, and of warning.
_SERVE_CPU_S = 3  # About what starting workers costs. Past it they are the quicker way through a cache.


@dataclass(frozen=True)
class GridResults:
    """All that a run's methods gave. `table` is what scores.csv holds."""

    table: pd.DataFrame
    beats: pd.DataFrame
    marks: list[Row]
    fits: pd.DataFrame
    """A row for each model of each method that learns."""
    data_digest: str
    """A hash of the samples and labels that were read."""
    extractions: int
    """How many times a method was applied to a set of channels, or its result taken from the cache."""
    from_cache: int
    failures: Counter[str]
    """How many of the extractions failed, by method and error."""
    warnings: Counter[str]
    tracebacks: dict[str, str]
    """One for each distinct error, by where it first occurred."""
    tuning: pd.DataFrame = field(default_factory=pd.DataFrame)
    """With `tune=true`, a row for each subject and setting: its F1 on the others, and whether it won."""
    warning_places: dict[str, str] = field(default_factory=dict)
    """Where each warning first arose, if that was on a record."""

    def failure_lines(self) -> list[str]:
        """Return the commonest failures, each with its count."""
        return _commonest(self.failures, {})

    def warning_lines(self) -> list[str]:
        """Return the commonest warnings, each with its count and the first case that gave it."""
        return _commonest(self.warnings, self.warning_places)


def _commonest(counts: Counter[str], places: Mapping[str, str]) -> list[str]:
    ranked, lines = counts.most_common(), []
    for text, count in ranked[:_MAX_NOTES]:
        place = f" [{'first: ' if count > 1 else ''}{places[text]}]" if text in places else ""
        lines.append(f"({count}×) {text}{place}")
    if rest := ranked[_MAX_NOTES:]:
        lines.append(f"({sum(count for _, count in rest)}×) Rarer messages, which are not shown.")
    return lines


def run_grid(plan: Plan, progress: Progress, shared_engine: Engine | None = None) -> GridResults:
    """Fit the methods that learn, run every method on every case, and score the results.

    Args:
        plan: what to run.
        progress: told how much is done.
        shared_engine: an engine to use, and to leave open, in place of the plan's.

    Raises:
        InputError: no record can be read, or none has the channels that were asked for.
    """
    with ExitStack() as exits:
        exits.callback(forget_case)  # The next run in this process may find other files.
        exits.callback(forget_detector)
        exits.callback(close_interpreters)
        engine = cache(lambda: shared_engine or exits.enter_context(closing(open_engine(plan.engine))))
        learns = any(isinstance(method, Learner) for method in plan.methods)
        training = train(plan, engine(), progress) if learns else Training()
        pairs = _run_all(list(_batches(plan, training)), engine, progress)
    _check_channels(plan, (result for _, result in pairs))
    results = [
        result if result.facts else _as_failed(batch, result.load_error, pairs) for batch, result in pairs
    ]
    digests = dict.fromkeys(result.facts.digest for result in results if result.facts)
    rows = [row for result in results for row in result.rows]
    table = tidy_table(list(_with_every_oracle(rows, plan.scoring.settings)))
    tasks = table.drop_duplicates([*condition_columns(table), "record", "channels", "method"])
    # A record that several batches share is read for each of them, but its warnings count once.
    warned = dict.fromkeys((batch.condition.protocol, *one) for batch, done in pairs for one in done.warnings)
    return GridResults(
        table=table,
        beats=beat_table([columns for result in results for columns in result.beats]),
        marks=[one for result in results for one in result.marks],
        fits=pd.DataFrame(training.fits),
        data_digest=hashlib.sha256("".join(digests).encode()).hexdigest(),
        extractions=len(tasks),
        from_cache=sum(result.from_cache for result in results),
        failures=Counter(
            f"{plan.labels.get(method, method)}: {error}"
            for method, error in tasks.loc[has_error(tasks), ["method", "error"]].to_numpy()
        ),
        warnings=Counter([*training.warnings, *(text for *_, text in warned)]),
        warning_places={text: place for _, place, text in reversed(warned)},
        tracebacks=_tracebacks(result for _, result in pairs),
    )


def check_entered(plan: Plan, results: GridResults) -> None:
    """Warn of beat files that entered no row of a run, and refuse a run that has no row at all."""
    entered = set(results.table["method"])
    for grid in plan.grids():
        for one in grid.methods:
            if isinstance(one, BeatFiles) and one.label not in entered and one.label not in grid.variants():
                entered.add(one.label)
                dataset = ", ".join(map(str, one.dataset.values())) if one.dataset else "a recorded dataset"
                records = frozenset(record for _, names in grid.conditions for record in names)
                leads = [x if x == "all" else channels_label(x) for x in one.stated_leads(records)]
                message = (
                    f"{one.label} has no row: its beat files are for {dataset}, channels {', '.join(leads)}. "
                    "Run it on those, or correct method.dataset and method.channels."
                )
                if results.table.empty:
                    raise InputError(message)
                results.warnings[message] += 1


def _batches(plan: Plan, training: Training) -> Iterator[Batch]:
    """One for each record, in the table's order."""
    # A learner's assignment here serves only for the failed rows of a record that cannot be read.
    usual = {
        one.label: Assignment(
            one.untrained, Identity(), plan.selections, error=CallFailed("It could not be read.")
        )
        if isinstance(one, Learner)
        else Assignment(one, Identity() if isinstance(one, BeatFiles) else one.identity(), plan.selections)
        for one in plan.methods
    }
    timeout_s = plan.engine.get("timeout_s")
    for index, (condition, records) in enumerate(plan.conditions):
        for one in plan.methods:
            if isinstance(one, BeatFiles):
                fits = one.fits(condition.name, condition.settings, facts_of(condition.name).is_simulated)
                only = one.stated_leads(frozenset(records)) if fits else ()
                usual[one.label] = replace(usual[one.label], only=only)
        for record in records:
            assignments = [
                _with_training_data(assignment, plan.trained_on.get(label, ()), condition.name)
                for label in usual
                for assignment in training.assignments.get((index, record, label), [usual[label]])
            ]
            yield Batch(condition, record, tuple(assignments), plan.scoring, plan.cache, timeout_s=timeout_s)


def _with_training_data(assignment: Assignment, trained_on: tuple[str, ...], dataset: str) -> Assignment:
    # Looking a dataset up imports it, which is slow, so that is done only where it can matter.
    may_overlap = dataset not in trained_on and facts_of(dataset).subjects
    seen = assignment.seen_subjects.union(*(facts_of(name).subjects for name in trained_on if may_overlap))
    return replace(assignment, seen_subjects=seen, seen_datasets=trained_on)


def _run_all(
    batches: Sequence[Batch], engine: Callable[[], Engine], progress: Progress
) -> list[tuple[Batch, BatchResult]]:
    total = sum(len(batch.assignments) for batch in batches)
    done, activity = 0, "extracting"
    progress(done, total, activity)

    def announce(label: str) -> None:
        nonlocal activity
        activity = f"running {label}"
        progress(done, total, activity)

    def counted(batch: Batch, result: BatchResult) -> tuple[Batch, BatchResult]:
        nonlocal done
        done += len(batch.assignments)
        progress(done, total, activity)
        return batch, result

    served = [counted(*pair) for pair in _served_here(batches)]
    if len(served) == len(batches):
        return served
    rest = spread(batches[len(served) :], engine().worker_count)
    job = partial(score_batch, announce=announce) if engine().runs_jobs_here else score_batch
    finished = {index: counted(rest[index], result) for index, result in engine().run(job, rest)}
    return served + [finished[index] for index in range(len(rest))]


def _served_here(batches: Sequence[Batch]) -> Iterator[tuple[Batch, BatchResult]]:
    """The first batches, for as long as the cache holds them whole. Those need no worker."""
    start = time.thread_time()
    for batch in batches:
        if not _cannot_crash(batch) or time.thread_time() - start > _SERVE_CPU_S:
            return
        try:
            result = score_batch(replace(batch, only_cached=True), InlineEngine())
        except Exception:  # A miss, or a failure that a worker will meet again and report.
            return
        yield batch, result


def _cannot_crash(batch: Batch) -> bool:
    """A user's code and a user's files are left to the workers."""
    module = batch.condition.target.module
    is_public = module.startswith("fecgbench.datasets.") and module != "fecgbench.datasets.folder"
    return is_public and batch.cache is not None and not batch.scoring.scorers


def _with_every_oracle(rows: Sequence[Row], settings: Sequence[str]) -> Iterator[Row]:
    """Where a case failed or gave no alternatives, the method's own score stands for its oracle's."""
    with_oracle = {(row["method"], row["n_channels"]) for row in rows if row["oracle"]}
    shared = {*COLUMNS, *RUN_FACTS, *settings}
    for row, following in zip_longest(rows, rows[1:]):
        yield row
        has_one = row["oracle"] or (following and following["oracle"])
        if not has_one and "f1" in row and (row["method"], row["n_channels"]) in with_oracle:
            yield {name: value for name, value in row.items() if name in shared} | {"oracle": True}


def _tracebacks(results: Iterable[BatchResult]) -> dict[str, str]:
    places: dict[str, tuple[str, str]] = {}
    for place, error in (failure for result in results for failure in result.failures):
        if error.trace:
            places.setdefault(str(error), (place, error.trace))
    return dict(places.values())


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
        (result.facts for other, result in pairs if result.facts and other.condition == batch.condition), None
    )
    if sibling is None:
        raise InputError(f"No record of {batch.condition.name} could be read. {batch.record}: {error}")
    return unloaded_batch(batch, error, sibling)
