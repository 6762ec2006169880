"""What runs inside a worker process: load a case, extract from some of its channels, and score."""

import hashlib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from fecgbench.bench.work.cache import Cache, entry_key
from fecgbench.bench.work.channels import Channels, channels_label
from fecgbench.bench.work.entrants import BeatFiles, Entrant
from fecgbench.bench.work.plan import Cohort, Scoring
from fecgbench.bench.work.scoring import Scores, count_reference, score
from fecgbench.errors import InputError, SignalWarning
from fecgbench.values import Case, Extraction


@dataclass(frozen=True)
class Task:
    cohort: Cohort
    record: str
    channels: Channels
    entrant: Entrant
    identity: str
    """The entrant's, when the run began."""
    scoring: Scoring
    cache: Cache | None


@dataclass(frozen=True)
class CaseFacts:
    subject: str
    channel_count: int
    reference_count: float | None
    digest: str
    warnings: tuple[str, ...]
    """What the reader warned of."""


@dataclass
class Outcome:
    scores: Scores
    from_cache: bool = False
    warnings: list[str] = field(default_factory=list)


_last_loaded: list[tuple[Cohort, str, Case]] = []


def inspect_case(cohort: Cohort, record: str) -> CaseFacts:
    with _collected_warnings() as messages:
        case = _load(cohort, record)
    digest = hashlib.sha256(f"{float(case.recording.fs)!r} {case.unlabelled_s}".encode())
    for array in (case.recording.signals, case.fetal_beats, case.fetal_ecg):
        if array is not None:
            digest.update(np.ascontiguousarray(array, dtype=float).data)
    count = count_reference(case, cohort.trim_s)
    return CaseFacts(case.subject, len(case.recording.signals), count, digest.hexdigest(), tuple(messages))


def run_task(task: Task) -> Outcome:
    case = _load(task.cohort, task.record)
    with _collected_warnings() as messages:
        found, from_cache = _extraction(task, case)
        scores = score(case, task.channels, found, task.cohort.trim_s, task.scoring)
    return Outcome(scores, from_cache, messages)


@contextmanager
def _collected_warnings() -> Iterator[list[str]]:
    """Filled when the block ends. They go to the run's summary, since a worker may have no terminal."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True, action="always", category=SignalWarning) as caught:
        yield messages
    messages += dict.fromkeys(str(warning.message) for warning in caught)


def _load(cohort: Cohort, record: str) -> Case:
    """A record's tasks arrive one after another, so remembering one case is enough."""
    if not _last_loaded or _last_loaded[0][:2] != (cohort, record):
        _last_loaded[:] = [(cohort, record, cohort.dataset().load(record))]
    return _last_loaded[0][2]


def _extraction(task: Task, case: Case) -> tuple[Extraction, bool]:
    recording, with_waves = case.recording, bool(task.scoring.scorers)
    if max(task.channels) >= len(recording.signals):
        raise InputError(f"The record has only {len(recording.signals)} channels.")
    if isinstance(task.entrant, BeatFiles):
        return task.entrant.read(task.record, channels_label(task.channels), recording), False

    signals = recording.signals[list(task.channels)]
    key = entry_key(signals, recording.fs, task.identity)
    if task.cache and (stored := task.cache.load(key, with_waves)):
        return stored, True
    found = _as_if_stored(task.entrant.extract(signals, recording.fs))
    if task.cache and task.entrant.identity() != task.identity:
        warnings.warn(
            "Not cached: the worker's code differs from the code that the run began with.", stacklevel=1
        )
    elif task.cache:
        try:
            task.cache.store(key, found, with_waves)
        except OSError as error:
            warnings.warn(
                f"Not cached: {task.cache.folder} cannot be written ({error.strerror}).", stacklevel=1
            )
    return found, False


def _as_if_stored(found: Extraction) -> Extraction:
    """The cache keeps waveforms in single precision, and scores must not depend on its use."""
    return replace(
        found,
        fetal_ecg=found.fetal_ecg.astype(np.float32).astype(float),
        maternal_ecg=found.maternal_ecg.astype(np.float32).astype(float),
    )
