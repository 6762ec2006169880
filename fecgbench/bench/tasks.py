"""A run's tasks: load a case, extract from some of its channels, and score the result."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from fecgbench.bench.beat_files import BeatFiles
from fecgbench.bench.cache import Cache, entry_key, is_current, relying_on
from fecgbench.bench.columns import Row
from fecgbench.bench.digest import case_digest, training_digest
from fecgbench.bench.engines.base import CallFailed, Worker, loading_limit_s
from fecgbench.bench.findings import sketch, with_findings
from fecgbench.bench.methods import AnyMethod, BuiltIn, Computed, Identity, OwnMethod
from fecgbench.bench.plan import Channels, Condition, Scoring, Selection, channel_sets, channels_label
from fecgbench.bench.scoring import Scores, count_reference, failure, score_extraction
from fecgbench.bench.workspace import data_files_read
from fecgbench.errors import InputError
from fecgbench.methods.diagnosis import diagnose
from fecgbench.methods.registry import METHODS
from fecgbench.methods.sharing import charged_cpu_s, forget_shared, sharing
from fecgbench.processes import caught_warnings, children_cpu_s
from fecgbench.values import Case, Extraction, Floats

# Run one method on one set of leads, or take its result from the cache.
#
# Every method gets the same treatment. It is timed from the samples to its result, and no judge is lent to
# it.

_WAVES = ("fetal_ecg", "maternal_ecg", "residual")
_ALTERNATIVES = "alternative_beats"


class NotCached(Exception):
    """Only what is in the cache was asked for."""


@dataclass(frozen=True)
class Extracted:
    found: Extraction
    cpu_s: float
    """What the method took when it was computed."""
    from_cache: bool
    stored: str | Mapping[str, Any] | None = None
    """The key of its cache entry, or the entry's arrays if there is no cache."""


@dataclass(frozen=True)
class Extractor:
    method: Computed
    identity: Identity
    """The method's identity when the run began."""
    cache: Cache | None
    with_waves: bool
    only_cached: bool = False

    def extract(self, signals: Floats, fs: float) -> Extracted:
        key = entry_key(signals, fs, self.identity.for_leads(len(signals)))
        stored = self.cache.load(key) if self.cache else None
        if stored and (_WAVES[0] in stored or not self.with_waves) and is_current(stored, self.method):
            return Extracted(unpack(stored, self.with_waves), float(stored["cpu_s"]), True, key)
        if self.only_cached:
            raise NotCached
        with data_files_read() as stamps:
            found, cpu_s = self._timed(signals, fs)
        arrays = pack(found, cpu_s, self.with_waves) | sketch(found, fs) | relying_on(stamps, self.method)
        if self.cache:
            self.cache.offer(key, arrays, self.method.identity() == self.identity)
        # A fresh result takes the same round trip, so that no score depends on the cache's use.
        return Extracted(unpack(arrays, self.with_waves), cpu_s, False, key if self.cache else arrays)

    def _timed(self, signals: Floats, fs: float) -> tuple[Extraction, float]:
        """Return the result and its CPU time, with that of any child processes. Loading is not timed."""
        extract = self.method.load()
        # A built-in method starts no process, and looking for one takes milliseconds. `float()` is 0.
        others_s = float if type(self.method) is BuiltIn else children_cpu_s
        with sharing():
            others_before_s, start_s = others_s(), charged_cpu_s()
            found = extract(signals, fs)
            own_s = charged_cpu_s() - start_s
        return found, own_s + max(others_s() - others_before_s, 0)


def pack(found: Extraction, cpu_s: float, with_waves: bool) -> dict[str, Any]:
    """Return the arrays to cache. Waveforms are large, so they are optional and in single precision."""
    arrays = {name: value for name, value in vars(found).items() if name not in (*_WAVES, _ALTERNATIVES)}
    arrays |= {name: getattr(found, name).astype(np.float32) for name in _WAVES if with_waves}
    arrays |= {f"{_ALTERNATIVES}_{index}": beats for index, beats in enumerate(found.alternative_beats)}
    return arrays | {"cpu_s": cpu_s}


def unpack(arrays: Mapping[str, Any], with_waves: bool) -> Extraction:
    names = [one.name for one in fields(Extraction) if one.name not in (*_WAVES, _ALTERNATIVES)]
    values = {
        name: arrays[name] if np.ndim(arrays[name]) else np.array(arrays[name]).item() for name in names
    }
    values |= {name: arrays[name].astype(float) for name in _WAVES if with_waves}
    alternatives = tuple(beats for name, beats in arrays.items() if name.startswith(_ALTERNATIVES))
    return Extraction(**values, alternative_beats=alternatives)


# What runs inside a worker process: load a case, extract from some of its channels, and score.


@dataclass(frozen=True)
class Task:
    """One method on one set of channels of one record."""

    condition: Condition
    record: str
    channels: Channels
    method: AnyMethod
    identity: Identity
    """The method's, when the run began."""
    scoring: Scoring
    cache: Cache | None
    only_cached: bool


@dataclass(frozen=True)
class CaseFacts:
    """What the runner needs to know of a record. The samples stay in the worker."""

    subject: str
    channel_count: int
    reference_count: Row | None
    digest: str
    """Identifies the case on any machine."""
    training_digest: str
    """A hash of all that a method's `fit` is given."""
    warnings: tuple[str, ...]
    """What the reader warned of."""


@dataclass
class TaskResult:
    scores: Scores
    from_cache: bool = False
    warnings: list[str] = field(default_factory=list)


_last_loaded: list[tuple[Condition, str, Case]] = []


def inspect_case(condition: Condition, record: str) -> CaseFacts:
    with collected_warnings() as messages:
        case = _load(condition, record)
        digest = case_digest(condition.dataset(), case)
    count, channel_count = count_reference(case, condition.trim_s), len(case.recording.signals)
    return CaseFacts(case.subject, channel_count, count, digest, training_digest(case), tuple(messages))


def load_task(task: Task) -> None:
    """Load the record and the method, so that a time limit need not count that."""
    _load(task.condition, task.record)
    if not isinstance(task.method, BeatFiles):
        task.method.load()


def run_task(task: Task) -> TaskResult:
    """Load the record, extract from the task's channels or read the cache, and score the result."""
    case = _load(task.condition, task.record)
    with collected_warnings() as messages:
        extracted = _extraction(task, case)
        scores = score_extraction(case, task.channels, extracted.found, task.condition.trim_s, task.scoring)
    scores.marks = with_findings(scores.marks, case, extracted.found, extracted.stored)
    if _is_users(task.method):
        signals = case.recording.signals[list(task.channels)]
        is_python = isinstance(task.method, OwnMethod)
        if amiss := diagnose(extracted.found, signals, case.recording.fs, case.fetal_beats, is_python):
            messages.append(f"{task.method.label} {amiss}")
    for row in scores.rows:
        row["cpu_s"] = extracted.cpu_s
    return TaskResult(scores, extracted.from_cache, messages)


def _is_users(method: AnyMethod) -> bool:
    """Whether the beats come from the user's code or files."""
    if isinstance(method, BuiltIn):  # In a pair of stages, the detector may be the user's.
        return isinstance(getattr(method, "detector", None), OwnMethod)
    return method.label not in METHODS


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Filled when the block ends. They go to the run's summary, since a worker may have no terminal."""
    messages: list[str] = []
    with caught_warnings(Warning) as caught:
        yield messages
    messages += dict.fromkeys(map(str, caught))


def load_case(condition: Condition, record: str) -> Case:
    """Read a record. The case names its dataset, even if the dataset's class does not."""
    with condition.target.workspace().entered("The dataset"):
        return replace(condition.dataset().load(record), dataset=condition.name)


def forget_case() -> None:
    _last_loaded.clear()
    forget_shared()


def _load(condition: Condition, record: str) -> Case:
    """A record's tasks arrive one after another, so remembering one case is enough."""
    if not _last_loaded or _last_loaded[0][:2] != (condition, record):
        forget_case()
        _last_loaded[:] = [(condition, record, load_case(condition, record))]
    return _last_loaded[0][2]


def _extraction(task: Task, case: Case) -> Extracted:
    recording = case.recording
    if max(task.channels) >= len(recording.signals):
        raise InputError(f"The record has only {len(recording.signals)} channels.")
    if isinstance(task.method, BeatFiles):
        found = task.method.read(task.record, task.channels, recording)
        return Extracted(found, cpu_s=np.nan, from_cache=False)
    with_waves = bool(task.scoring.scorers) or case.fetal_ecg is not None or case.scalp_ecg is not None
    extractor = Extractor(task.method, task.identity, task.cache, with_waves, task.only_cached)
    return extractor.extract(recording.signals[list(task.channels)], recording.fs)


# A batch is one record's tasks. It is the unit that an engine hands out.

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
    only: tuple[Selection, ...] | None = None
    """For beat files, the sets that they were made for. The other sets get no row."""

    def channel_sets(self, available: int) -> list[Channels]:
        sets = channel_sets(self.selections, available)
        return (
            sets if self.only is None else [one for one in sets if one in channel_sets(self.only, available)]
        )


@dataclass(frozen=True)
class Batch:
    condition: Condition
    record: str
    assignments: tuple[Assignment, ...]
    scoring: Scoring
    cache: Cache | None
    only_cached: bool = False
    timeout_s: float | None = None
    """The longest that a method may take on one set of channels."""

    def place(self, label: str = "", channels: Channels = ()) -> str:
        """Name the record, and any method and channels, so that the user can run that case again."""
        settings = ", ".join(f"{key}={value}" for key, value in self.condition.columns.items())
        record = f"record {self.record} of {self.condition.name}" + (f" ({settings})" if settings else "")
        return f"{label} on {record}, channels {channels_label(channels)}" if label else record


@dataclass
class BatchResult:
    facts: CaseFacts | None = None
    load_error: str = ""
    rows: list[Row] = field(default_factory=list)
    beats: list[Row] = field(default_factory=list)
    marks: list[Row] = field(default_factory=list)
    warnings: list[tuple[str, str]] = field(default_factory=list)
    """Each after its place."""
    failures: list[tuple[str, CallFailed]] = field(default_factory=list)
    """Each after its place."""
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
        self.warnings += [(batch.place(assignment.method.label, channels), one) for one in outcome.warnings]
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
        return BatchResult(load_error=str(error), failures=[(f"Loading {batch.place()}", error)])
    result = BatchResult(facts, warnings=[(batch.place(), text) for text in facts.warnings])
    for assignment in batch.assignments:
        if announce:
            announce(assignment.method.label)
        lacks = _partly_entered(assignment, facts.channel_count)
        result.warnings += [(batch.place(), text) for text in lacks]
        for channels in assignment.channel_sets(facts.channel_count):
            try:
                outcome = _outcome(batch, assignment, channels, worker)
            except CallFailed as error:
                outcome = TaskResult(failure(str(error), facts.reference_count, batch.scoring))
                place = batch.place(assignment.method.label, channels)
                result.failures.append((place, error.with_traceback(None)))
            result.add(batch, facts.subject, assignment, channels, outcome)
    return result


def _partly_entered(assignment: Assignment, available: int) -> Iterator[str]:
    """Warn of beat files for only some sets of a size, since those may be the easier leads."""
    if assignment.only is None:
        return
    asked, entered = channel_sets(assignment.selections, available), assignment.channel_sets(available)
    for size in sorted({len(one) for one in entered}):
        if lacking := [channels_label(one) for one in asked if len(one) == size and one not in entered]:
            yield (
                f"{assignment.method.label} has no beat files for the channels {', '.join(lacking)}, so its "
                "mean cannot be compared with that of a method which ran on them too."
            )


def _outcome(batch: Batch, assignment: Assignment, channels: Channels, worker: Worker) -> TaskResult:
    if assignment.error:
        raise assignment.error
    how = (assignment.method, assignment.identity, batch.scoring, batch.cache, batch.only_cached)
    task = Task(batch.condition, batch.record, channels, *how)
    if batch.timeout_s and not batch.only_cached:
        worker.call(load_task, task, limit_s=loading_limit_s(batch.timeout_s))
    return worker.call(run_task, task, limit_s=batch.timeout_s)


def unloaded_batch(batch: Batch, error: str, sibling: CaseFacts) -> BatchResult:
    """The failed rows of a record that could not be read, taken to be like another of its dataset."""
    result = BatchResult()
    unknown: Row | None = None if sibling.reference_count is None else {}
    for assignment in batch.assignments:
        for channels in assignment.channel_sets(sibling.channel_count):
            result.add(
                batch, batch.record, assignment, channels, TaskResult(failure(error, unknown, batch.scoring))
            )
    return result
