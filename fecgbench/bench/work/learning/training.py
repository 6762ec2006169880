"""Train a plan's learners, and give each scored record the models that have not seen its subject."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from fecgbench.bench.columns import Row
from fecgbench.bench.work.batches import Assignment
from fecgbench.bench.work.channels import Channels, Selection, channel_sets
from fecgbench.bench.work.engines.base import CallFailed, Engine, Worker
from fecgbench.bench.work.learning.fitting import Fit, Fitted, TrainingSet, fit_model
from fecgbench.bench.work.learning.folds import Folds, KnownRecord
from fecgbench.bench.work.plan import Condition, Learner, Plan, Records
from fecgbench.bench.work.tasks import inspect_case
from fecgbench.errors import InputError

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
    training.warnings = [*reader.warnings, *(text for model in models.values() for text in model.warnings)]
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
    identity, needs = learner.untrained.identity(), []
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
                    else _cut(training_records, plan.selections, size)
                )
                fit = Fit(learner.untrained, identity, training_set, learner.fold_seed, plan.cache)
                needs.append(_Need((index, scored.record, learner.label), sets, fit, folds.within(fold)))
    return needs


def _by_size(sets: Sequence[Channels]) -> dict[int, tuple[Channels, ...]]:
    return {size: tuple(one for one in sets if len(one) == size) for size in dict.fromkeys(map(len, sets))}


def _whole(training_records: Sequence[KnownRecord]) -> TrainingSet:
    return tuple((known, (tuple(range(known.facts.channel_count)),)) for known in training_records)


def _cut(training_records: Sequence[KnownRecord], selections: Sequence[Selection], size: int) -> TrainingSet:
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
        "cases": sum(len(sets) for _, sets in need.fit.training_set),
        "cpu_s": model.cpu_s,
        "from_cache": model.from_cache,
        "error": str(model.error or ""),
    }
