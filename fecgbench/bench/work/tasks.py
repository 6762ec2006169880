"""What runs inside a worker process: load a case, extract from some of its channels, and score."""

import hashlib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from fecgbench.bench.columns import Row
from fecgbench.bench.work.cache import Cache
from fecgbench.bench.work.channels import Channels, channels_label
from fecgbench.bench.work.diagnosis import diagnose
from fecgbench.bench.work.extracting import Extracted, Extractor
from fecgbench.bench.work.methods import AnyMethod, BeatFiles, BuiltIn, Identity
from fecgbench.bench.work.plan import Condition, Scoring
from fecgbench.bench.work.scoring import Scores, count_reference, score_extraction
from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.registry import METHODS
from fecgbench.values import Case, Floats, Indices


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
    """A hash of all that scoring reads."""
    training_digest: str
    """Also hashes the mother's beats and waveform, which only a method that learns is given."""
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
    scored = case.recording.signals, case.fetal_beats, case.fetal_ecg, case.twin_beats
    digest = _digest(f"{float(case.recording.fs)!r} {case.unlabelled_s}", *scored)
    training_digest = _digest(digest, case.maternal_beats, case.maternal_ecg)
    count = count_reference(case, condition.trim_s)
    return CaseFacts(case.subject, len(scored[0]), count, digest, training_digest, tuple(messages))


def _digest(text: str, *arrays: Floats | Indices | None) -> str:
    digest = hashlib.sha256(text.encode())
    for array in arrays:
        if array is not None:
            digest.update(np.ascontiguousarray(array, dtype=float).data)
    return digest.hexdigest()


def run_task(task: Task) -> TaskResult:
    """Load the record, extract from the task's channels or read the cache, and score the result."""
    case = _load(task.condition, task.record)
    with collected_warnings() as messages:
        extracted = _extraction(task, case)
        scores = score_extraction(case, task.channels, extracted.found, task.condition.trim_s, task.scoring)
    if _is_users(task.method):
        signals = case.recording.signals[list(task.channels)]
        if amiss := diagnose(extracted.found, signals, case.recording.fs, case.fetal_beats):
            messages.append(f"{task.method.label} {amiss}")
    for row in scores.rows:
        row["cpu_s"] = extracted.cpu_s
    return TaskResult(scores, extracted.from_cache, messages)


def _is_users(method: AnyMethod) -> bool:
    return not isinstance(method, BuiltIn) and method.label not in METHODS


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Filled when the block ends. They go to the run's summary, since a worker may have no terminal."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True, action="always", category=SignalWarning) as caught:
        yield messages
    messages += dict.fromkeys(str(warning.message) for warning in caught)


def forget_case() -> None:
    _last_loaded.clear()


def _load(condition: Condition, record: str) -> Case:
    """A record's tasks arrive one after another, so remembering one case is enough."""
    if not _last_loaded or _last_loaded[0][:2] != (condition, record):
        _last_loaded[:] = [(condition, record, condition.dataset().load(record))]
    return _last_loaded[0][2]


def _extraction(task: Task, case: Case) -> Extracted:
    recording = case.recording
    if max(task.channels) >= len(recording.signals):
        raise InputError(f"The record has only {len(recording.signals)} channels.")
    if isinstance(task.method, BeatFiles):
        found = task.method.read(task.record, channels_label(task.channels), recording)
        return Extracted(found, cpu_s=np.nan, from_cache=False)
    with_waves = bool(task.scoring.scorers)
    extractor = Extractor(task.method, task.identity, task.cache, with_waves, task.only_cached)
    return extractor.extract(recording.signals[list(task.channels)], recording.fs)
