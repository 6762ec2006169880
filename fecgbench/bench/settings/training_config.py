"""From a method's settings to how it is trained, or was."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

from fecgbench.bench.settings.catalogue import Catalogue
from fecgbench.bench.work.learning.folds import BY_RECORD, BY_SUBJECT
from fecgbench.bench.work.methods import AnyMethod, BuiltIn, OwnMethod
from fecgbench.bench.work.plan import Learner, Records
from fecgbench.errors import InputError
from fecgbench.report.tables.labels import tuned_on

SCORED = "scored"
TRAINING_DEFAULTS = {
    "train_on": SCORED,
    "train_channels": SCORED,
    "folds": 5,
    "fold_by": BY_SUBJECT,
    "fold_seed": 0,
}
FindRecords = Callable[[object], Records]
"""From a dataset's name, or its name and settings."""


def as_learner(untrained: OwnMethod, method: Mapping[str, Any], find_records: FindRecords) -> Learner:
    train_on, channels, folds, fold_by, seed = (method[key] for key in TRAINING_DEFAULTS)
    for key, is_allowed, wanted in (
        ("train_on", bool(train_on), f"{SCORED}, a dataset, or a list of them"),
        ("train_channels", channels in (SCORED, "all"), f"{SCORED} or all"),
        ("folds", type(folds) is int and folds >= 2, "a count from 2"),
        ("fold_by", fold_by in (BY_SUBJECT, BY_RECORD), f"{BY_SUBJECT} or {BY_RECORD}"),
        ("fold_seed", type(seed) is int and 0 <= seed < 2**32, "a whole number from 0"),
    ):
        if not is_allowed:
            raise InputError(f"{untrained.label}: {key}={method[key]} is not allowed; give {wanted}.")
    datasets = tuple(None if one == SCORED else find_records(one) for one in _as_list(train_on))
    return Learner(untrained, datasets, channels == "all", folds, fold_by, seed)


def seen_datasets(
    method: AnyMethod | Learner, settings: Mapping[str, Any], catalogue: Catalogue
) -> tuple[str, ...]:
    """Return the datasets that a method was tuned or trained on, and warn of any unknown name."""
    names = _as_list(settings.get("trained_on"))
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{settings['label']}: trained_on={names} is not allowed; give names of datasets.")
    for name in names:
        if name not in (known := catalogue.choices("dataset")):
            warnings.warn(
                f"{settings['label']} was trained on {name!r}, which is none of {', '.join(known)}; "
                "no row is marked in-sample for it.",
                stacklevel=1,
            )
    return (*names, *(tuned_on(method.name) if isinstance(method, BuiltIn) else ()))


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]
