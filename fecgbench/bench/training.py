"""Train a plan's learners, and give each scored record the models that have not seen its subject."""

import hashlib
import json
import random
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fecgbench.bench.cache import FORMAT_VERSION, Cache, is_current, relying_on
from fecgbench.bench.code_hash import Pickled, dumped
from fecgbench.bench.columns import Row
from fecgbench.bench.engines.base import LONGEST_LIMIT_S, CallFailed, Engine, Worker, loading_limit_s
from fecgbench.bench.methods import Identity, OwnMethod
from fecgbench.bench.plan import Channels, Condition, Learner, Plan, Records, Selection, channel_sets
from fecgbench.bench.tasks import Assignment, CaseFacts, collected_warnings, inspect_case, load_case
from fecgbench.bench.workspace import data_files_read
from fecgbench.errors import InputError
from fecgbench.processes import children_cpu_s
from fecgbench.values import Case, Recording

# Which records each model may learn from.

BY_SUBJECT, BY_RECORD = "subject", "record"


@dataclass(frozen=True)
class KnownRecord:
    """A record that has been read once."""

    condition: Condition
    record: str
    facts: CaseFacts


class Folds:
    """The training records, dealt into folds. Subjects of the same name are one woman, in any dataset.

    The deal depends on the training data alone, so the same models serve every dataset that they score.
    """

    def __init__(self, learner: Learner, datasets: Sequence[Sequence[KnownRecord]]) -> None:
        self._by = learner.fold_by
        self._records = [known for dataset in datasets for known in dataset]
        self._fold_of: dict[Hashable, int] = {}
        for index, dataset in enumerate(datasets):
            units = [unit for unit in map(self._unit, dataset) if unit not in self._fold_of]
            dealt = deal(units, learner.folds, learner.fold_seed)
            self._fold_of |= {unit: index * learner.folds + fold for unit, fold in dealt.items()}

    def fold_of(self, scored: KnownRecord) -> int | None:
        """None for a stranger to the training data, whom the model of all of it may score."""
        return self._fold_of.get(self._unit(scored))

    def without(self, fold: int | None) -> list[KnownRecord]:
        return [known for known in self._records if self.fold_of(known) != fold]

    def within(self, fold: int | None) -> list[KnownRecord]:
        return [known for known in self._records if self.fold_of(known) == fold]

    def _unit(self, known: KnownRecord) -> Hashable:
        return known.facts.subject if self._by == BY_SUBJECT else (known.facts.subject, known.record)


def deal(units: Sequence[Hashable], folds: int, seed: int) -> dict[Hashable, int]:
    """A fold for each unit, listed once for each of its records. The largest go first, to the emptiest."""
    sizes = Counter(units)
    filled, fold_of = [0] * min(folds, len(sizes)), {}
    for unit in sorted(
        sizes, key=lambda one: (-sizes[one], hashlib.sha256(f"{seed} {one}".encode()).digest())
    ):
        fold_of[unit] = filled.index(min(filled))
        filled[fold_of[unit]] += sizes[unit]
    return fold_of


# Fit one model, or take it from the cache.

TrainingSet = tuple[tuple[KnownRecord, tuple[Channels, ...]], ...]
"""Each record with the channel sets to cut from it."""


@dataclass(frozen=True)
class Fit:
    untrained: OwnMethod
    identity: Identity
    training_set: TrainingSet
    seed: int
    cache: Cache | None
    timeout_s: float | None
    """The time that it may take for each of its cases."""

    @property
    def case_count(self) -> int:
        return sum(len(sets) for _, sets in self.training_set)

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
    if fit.cache and (stored := fit.cache.load(fit.key())) and is_current(stored, fit.untrained):
        return Fitted(_as_method(fit, stored["model"].tobytes()), float(stored["cpu_s"]), from_cache=True)
    try:
        if not fit.timeout_s:
            return worker.call(_fit, fit)
        worker.call(_load_code, fit, limit_s=loading_limit_s(fit.timeout_s))
        return worker.call(_fit, fit, limit_s=min(fit.timeout_s * fit.case_count, LONGEST_LIMIT_S))
    except CallFailed as error:
        return Fitted(fit.untrained, error=CallFailed(f"In fit: {error}", error.trace))
    finally:
        worker.restart()  # What `fit` kept in a global or a class must not reach another fold.


def _load_code(fit: Fit) -> None:
    """Import the method and a dataset's reader, so that a time limit need not count that."""
    first, _ = fit.training_set[0]
    with collected_warnings():  # The fit reads this record again.
        load_case(first.condition, first.record)
    fit.untrained.source.load()


def _fit(fit: Fit) -> Fitted:
    with collected_warnings() as messages:
        cases = []
        for known, selections in fit.training_set:
            case = load_case(known.condition, known.record)
            cases += [_cut(case, channels) for channels in selections]
        source = fit.untrained.source.load()
        with data_files_read() as stamps, fit.untrained.entered():
            _seed_libraries(fit.seed)
            model: Any = source(**fit.untrained.params) if fit.untrained.is_class else deepcopy(source)
            start_s = children_cpu_s() + time.process_time()
            model.fit(cases)
            cpu_s = time.process_time() + children_cpu_s() - start_s
            content = dumped(model)
        if fit.cache:
            arrays: dict[str, Any] = {"model": np.frombuffer(content, np.uint8), "cpu_s": cpu_s}
            arrays |= relying_on(stamps, fit.untrained)
            fit.cache.offer(fit.key(), arrays, fit.untrained.identity() == fit.identity)
    return Fitted(_as_method(fit, content, model), cpu_s, warnings=messages)


def _as_method(fit: Fit, content: bytes, model: Any = None) -> OwnMethod:
    untrained = fit.untrained
    digest = hashlib.sha256(fit.key().encode() + content).hexdigest()
    given, modules = untrained.source, tuple(untrained.modules())
    home = given.home if isinstance(given, Pickled) else given.module
    source = Pickled("fitted", digest, modules, given.folders, content, model, home)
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


Place = tuple[int, str, str]
"""The number of a plan's condition, a record in it, and a learner's label."""


@dataclass
class Training:
    assignments: dict[Place, list[Assignment]] = field(default_factory=lambda: defaultdict(list))
    """One for each count of channels, and none if the record cannot be read."""
    fits: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Need:
    """A model, and one record's channel sets that it is to score."""

    place: Place
    channel_sets: tuple[Channels, ...]
    fit: Fit
    held_out: list[KnownRecord]


def train(plan: Plan, engine: Engine, progress: Callable[[int, int, str], None]) -> Training:
    """Fit each model that the plan needs once, and assign it the records whose woman it has not seen."""
    training, reader = Training(), _RecordReader(engine)
    needs = [
        need
        for learner in plan.methods
        if isinstance(learner, Learner)
        for need in _needs(plan, learner, reader)
    ]
    keys = [need.fit.key() for need in needs]
    distinct = dict(zip(keys, needs, strict=True))
    models = dict(
        zip(distinct, _fit_all([one.fit for one in distinct.values()], engine, progress), strict=True)
    )
    identities = {key: model.method.identity() for key, model in models.items()}
    for key, need in zip(keys, needs, strict=True):
        method = replace(models[key].method, label=need.place[2])
        seen = frozenset(known.facts.subject for known, _ in need.fit.training_set)
        assignment = Assignment(method, identities[key], need.channel_sets, seen, error=models[key].error)
        training.assignments[need.place].append(assignment)
    by_method = {(need.place[2], key): need for key, need in zip(keys, needs, strict=True)}
    training.fits = [_fit_row(need, models[key]) for (_, key), need in by_method.items()]
    training.warnings = reader.warnings + [
        f"While {model.method.label} was fitted: {text}"
        for model in models.values()
        for text in model.warnings
    ]
    return training


class _RecordReader:
    """Reads each set of records once, on the engine, to learn their subjects and digests."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._read: list[tuple[Records, list[KnownRecord]]] = []
        self.warnings: list[str] = []

    def known_records(self, records: Records) -> list[KnownRecord]:
        for read, known_records in self._read:
            if read == records:
                return known_records
        condition, names = records
        results = dict(self._engine.run(_inspect, [(condition, name) for name in names]))
        ordered = [results[index] for index in range(len(names))]
        errors = [one for one in ordered if isinstance(one, str)]
        if len(errors) == len(names):
            raise InputError(f"No record of {condition.name} could be read. {errors[0]}")
        self.warnings += [f"Not trained on {error}" for error in errors]
        self._read.append((records, [one for one in ordered if isinstance(one, KnownRecord)]))
        return self._read[-1][1]

    def labelled(self, records: Records) -> list[KnownRecord]:
        if known_records := [
            one for one in self.known_records(records) if one.facts.reference_count is not None
        ]:
            return known_records
        raise InputError(
            f"{records[0].name} has no labelled beats to learn from. "
            "Name a dataset that has, as in method.train_on=synthetic."
        )


def _inspect(item: tuple[Condition, str], worker: Worker) -> KnownRecord | str:
    try:
        return KnownRecord(*item, worker.call(inspect_case, *item))
    except CallFailed as error:
        return f"{item[1]}: {error}"


def _needs(plan: Plan, learner: Learner, reader: _RecordReader) -> list[_Need]:
    identity, timeout_s, needs = learner.untrained.identity(), plan.engine.get("timeout_s"), []
    for index, records in enumerate(plan.conditions):
        folds = Folds(learner, [reader.labelled(one or records) for one in learner.train_on])
        for scored in reader.known_records(records):
            fold = folds.fold_of(scored)
            if not (training_records := folds.without(fold)):
                raise InputError(
                    f"{learner.label} has nothing to learn from once the {learner.fold_by} of "
                    f"{scored.record} is held out. Give more records, or another dataset as method.train_on."
                )
            for size, sets in _by_size(channel_sets(plan.selections, scored.facts.channel_count)).items():
                training_set = (
                    _whole(training_records)
                    if learner.all_channels
                    else _cut_records(training_records, plan.selections, size)
                )
                fit = Fit(learner.untrained, identity, training_set, learner.fold_seed, plan.cache, timeout_s)
                needs.append(_Need((index, scored.record, learner.label), sets, fit, folds.within(fold)))
    return needs


def _by_size(sets: Sequence[Channels]) -> dict[int, tuple[Channels, ...]]:
    return {size: tuple(one for one in sets if len(one) == size) for size in dict.fromkeys(map(len, sets))}


def _whole(training_records: Sequence[KnownRecord]) -> TrainingSet:
    return tuple((known, (tuple(range(known.facts.channel_count)),)) for known in training_records)


def _cut_records(
    training_records: Sequence[KnownRecord], selections: Sequence[Selection], size: int
) -> TrainingSet:
    """The run's channel sets of one size. A record with more channels than the scored `all` gives several."""
    sized = [size if selection == "all" else selection for selection in selections]
    training_set = []
    for known in training_records:
        count = known.facts.channel_count
        if sets := tuple(one for one in channel_sets(sized, count) if len(one) == size and max(one) < count):
            training_set.append((known, sets))
    return tuple(training_set)


def _fit_all(fits: Sequence[Fit], engine: Engine, progress: Callable[[int, int, str], None]) -> list[Fitted]:
    done: dict[int, Fitted] = {}
    progress(0, len(fits), "fitting models")
    for index, fitted in engine.run(fit_model, fits):
        done[index] = fitted
        progress(len(done), len(fits), "fitting models")
    return [done[index] for index in range(len(fits))]


def _fit_row(need: _Need, model: Fitted) -> Row:
    return {
        "method": need.place[2],
        "n_channels": max((len(sets[0]) for _, sets in need.fit.training_set), default=0),
        "held_out": " ".join(dict.fromkeys(known.record for known in need.held_out)),
        "cases": need.fit.case_count,
        "cpu_s": model.cpu_s,
        "from_cache": model.from_cache,
        "error": str(model.error or ""),
    }
