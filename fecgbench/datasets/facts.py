"""What a dataset or a report declares about itself, so that no other module has to know it by name."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from importlib import import_module
from importlib.util import find_spec
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Facts:
    """Each field is an optional attribute of a dataset's class. One that is left out has the default here."""

    title: str = ""
    """What a caption calls the dataset, in the middle of a sentence. By default it is the dataset's name."""
    references: tuple[str, ...] = ()
    """The BibTeX keys of the works to cite for the data."""
    databases: tuple[str, ...] = ()
    """The databases that the dataset reads from the data folder, named as in `fecgbench data list`."""
    is_simulated: bool = False
    """Whether the fetus is simulated. The mother and the noise may still be recorded."""
    simulator_version: int = 0
    """Raised whenever the same settings and files would give other cases. 0 means that none is stated."""
    subjects: frozenset[str] = frozenset()
    """The dataset's subjects that another dataset holds too. A method tuned on either has seen them."""
    simulated_subjects: frozenset[str] = frozenset()
    """The subjects that are not women, although the dataset's other subjects are."""


_in_use: dict[str, object] = {}


def facts_of(dataset: object) -> Facts:
    """Look up what a dataset declares.

    Args:
        dataset: a dataset, or its name as the `dataset` column of a table of scores has it.

    Returns:
        The facts. An unknown name gets the defaults, with the name as its title.
    """
    if isinstance(dataset, str):
        name, dataset = dataset, _in_use.get(dataset) or _built_in(dataset)
    else:
        name = type(dataset).__name__
    declared: dict[str, Any] = {"title": name}
    for field in fields(Facts):
        value = getattr(dataset, field.name, None)
        kind: type = type(field.default)
        # A user's class may have a method or a setting of the same name, which means something else.
        if isinstance(value, tuple | list | set | frozenset if kind in (tuple, frozenset) else kind):
            declared[field.name] = kind(value)
    return Facts(**declared)


def remember(name: str, dataset: object) -> None:
    """Let `facts_of` find a user's dataset by the name that it has in this run's tables."""
    if type(dataset).__module__ == f"{__package__}.{name}":
        _in_use.pop(name, None)
    else:
        _in_use[name] = dataset


def _built_in(name: str) -> object:
    """Return the dataset in this package's module of that name, with its default settings, or None."""
    if not name.isidentifier() or find_spec(path := f"{__package__}.{name}") is None:
        return None
    for kind in vars(import_module(path)).values():
        if isinstance(kind, type) and kind.__module__ == path and hasattr(kind, "load"):
            try:
                return kind()
            except TypeError:  # It has a setting without a default, such as a folder's path.
                return kind
    return None


def reads(*databases: str, results: Iterable[str] = ()) -> Callable[[_Function], _Function]:
    """Declare what a report reads apart from the rows and the dataset that the run gives it.

    `make results` and `fecgbench verify` go by this. It sets the function's attributes `databases` and
    `results`.

    Args:
        databases: the databases without which the report cannot be written.
        results: the experiments whose committed rows it is given, as its parameter `committed`.
    """

    def declare(function: _Function) -> _Function:
        vars(function).update(databases=databases, results=tuple(results))
        return function

    return declare
