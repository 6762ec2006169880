"""Fit one model, or take it from the cache."""

import hashlib
import json
import random
import sys
import time
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fecgbench.bench.work.cache import FORMAT_VERSION, Cache
from fecgbench.bench.work.channels import Channels
from fecgbench.bench.work.engines.base import CallFailed, Worker
from fecgbench.bench.work.learning.folds import KnownRecord
from fecgbench.bench.work.methods import Identity, OwnMethod
from fecgbench.bench.work.pickled import Pickled, dumped
from fecgbench.bench.work.tasks import collected_warnings
from fecgbench.values import Case, Recording

TrainingSet = tuple[tuple[KnownRecord, tuple[Channels, ...]], ...]
"""Each record with the channel sets to cut from it."""


@dataclass(frozen=True)
class Fit:
    untrained: OwnMethod
    identity: Identity
    training_set: TrainingSet
    seed: int
    cache: Cache | None

    def key(self) -> str:
        data = [
            (one.record, one.facts.subject, one.facts.training_digest, sets)
            for one, sets in self.training_set
        ]
        parts = ["model", FORMAT_VERSION, self.identity.method, self.seed, data]
        return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()


@dataclass(frozen=True)
class Fitted:
    method: OwnMethod
    cpu_s: float = np.nan
    from_cache: bool = False
    error: CallFailed | None = None
    warnings: list[str] = field(default_factory=list)


def fit_model(fit: Fit, worker: Worker) -> Fitted:
    if not fit.training_set:
        return Fitted(fit.untrained, error=CallFailed("No training record has that many channels."))
    if fit.cache and (stored := fit.cache.load(fit.key())):
        return Fitted(_as_method(fit, stored["model"].tobytes()), float(stored["cpu_s"]), from_cache=True)
    try:
        return worker.call(_fit, fit)
    except CallFailed as error:
        return Fitted(fit.untrained, error=CallFailed(f"In fit: {error}", error.trace))
    finally:
        worker.restart()  # What `fit` kept in a global or a class must not reach another fold.


def _fit(fit: Fit) -> Fitted:
    with collected_warnings() as messages:
        cases = []
        for known, channel_sets in fit.training_set:
            case = known.condition.dataset().load(known.record)
            cases += [_cut(case, channels) for channels in channel_sets]
        source = fit.untrained.source.load()
        _seed_libraries(fit.seed)
        model: Any = source(**fit.untrained.params) if fit.untrained.is_class else deepcopy(source)
        start = time.process_time()
        model.fit(cases)
        cpu_s = time.process_time() - start
        content = dumped(model)
        if fit.cache:
            arrays = {"model": np.frombuffer(content, np.uint8), "cpu_s": cpu_s}
            fit.cache.offer(fit.key(), arrays, fit.untrained.identity() == fit.identity)
    return Fitted(_as_method(fit, content, model), cpu_s, warnings=messages)


def _as_method(fit: Fit, content: bytes, model: Any = None) -> OwnMethod:
    untrained = fit.untrained
    digest = hashlib.sha256(fit.key().encode() + content).hexdigest()
    source = Pickled("fitted", digest, tuple(untrained.modules()), untrained.source.folders, content, model)
    return OwnMethod(untrained.label, source, {} if untrained.is_class else untrained.params)


def _cut(case: Case, channels: Channels) -> Case:
    rows, whole = list(channels), case.recording
    names, units = (tuple(one[row] for row in rows if one) for one in (whole.channel_names, whole.units))
    return replace(
        case,
        recording=Recording(whole.signals[rows], whole.fs, names, units),
        fetal_ecg=None if case.fetal_ecg is None else case.fetal_ecg[rows],
        maternal_ecg=None if case.maternal_ecg is None else case.maternal_ecg[rows],
    )


def _seed_libraries(seed: int) -> None:
    """For methods that draw from the global generators."""
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002
    if torch := sys.modules.get("torch"):
        torch.manual_seed(seed)
