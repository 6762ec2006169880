"""The ways to enter the tables: a built-in method, a user's own, another program, and beat files."""

import json
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from fecgbench.bench.beat_files import BeatFiles
from fecgbench.bench.code_hash import FRONT_DOOR, Pickled, code_digest, file_digest, import_closure
from fecgbench.bench.plugins import Plugin
from fecgbench.methods.own import checked_result, detector
from fecgbench.methods.registry import METHOD_NAMES, load_method, module_name
from fecgbench.methods.separation import MAX_LEADS, REDUCTION_MODULE
from fecgbench.values import Extraction, Floats

Loaded = Callable[[Floats, float], Extraction]
"""A method that is ready to be called with signals and their rate."""

_EXTRACT = "fecgbench.methods.extraction"
_PREPARATION = "fecgbench.methods.preparation"
_CHECKS = checked_result.__module__  # A result is cached as they leave it.


@dataclass(frozen=True)
class Identity:
    """A method's part of a cache key. It differs whenever the same samples could give another result."""

    method: str = ""
    reduction: str = ""
    """The digest of the code that combines many leads for a built-in method."""

    def for_leads(self, count: int) -> str:
        return self.method + self.reduction if count > MAX_LEADS else self.method


@dataclass(frozen=True)
class BuiltIn:
    """A method from `methods.registry`, with all its parameters."""

    label: str
    name: str
    params: dict[str, Any]

    def identity(self) -> Identity:
        parts = [self.name, self.params, code_digest([module_name(self.name), _PREPARATION])]
        return Identity(json.dumps(parts, sort_keys=True), code_digest([REDUCTION_MODULE]))

    def load(self) -> Loaded:
        return load_method(self.name, self.params)


@dataclass(frozen=True)
class OwnMethod:
    """A function, class or object, as `methods.own` takes them."""

    label: str
    source: Plugin | Pickled
    params: dict[str, Any]
    files: tuple[str, ...] = ()
    """Those that its parameters name, such as trained weights."""
    is_class: bool = False
    """If so the parameters are for building it, and otherwise for calling it."""

    def modules(self) -> list[str]:
        own = [self.source.module] if isinstance(self.source, Plugin) else list(self.source.modules)
        with self.source.workspace().own_imports():
            reached = import_closure(own)[0]
        is_ours = all(name.startswith(f"{FRONT_DOOR}.") for name in own)
        if _EXTRACT in reached or (FRONT_DOOR in reached and not is_ours):
            # It may call `fecgbench.extract`, which picks its method at run time.
            return [*own, _EXTRACT, REDUCTION_MODULE, *map(module_name, METHOD_NAMES)]
        return own

    def identity(self) -> Identity:
        with self.source.workspace().own_imports():
            code = code_digest([*self.modules(), _CHECKS])
        parts = [str(self.source), self.params, [file_digest(file) for file in self.files], code]
        return Identity(json.dumps(parts, sort_keys=True, default=str))

    def own_files(self) -> dict[str, Path]:
        """Return the user's source files that the method imports, by their names within its folder."""
        own = [self.source.module] if isinstance(self.source, Plugin) else self.source.modules
        with self.source.workspace().own_imports():
            files = import_closure(own)[0]
        return {
            "/".join(path.parts[-name.count(".") - 1 - (path.stem == "__init__") :]): path
            for name, path in sorted(files.items())
            if name.partition(".")[0] != FRONT_DOOR and path.suffix == ".py"
        }

    def entered(self) -> AbstractContextManager[None]:
        """Return a context that gives the user's code its own imports, and then restores the process."""
        return self.source.workspace().entered("The method")

    def detector(self) -> Callable[..., Any]:
        """Built once for a series of calls, since a model may take long to load."""
        if not _last_built or _last_built[0][0] != self:
            loaded = self.source.load()
            with self.entered():
                _last_built[:] = [(self, detector(loaded, self.params))]
        return partial(self._call, _last_built[0][1])

    def _call(self, function: Callable[..., Any], *inputs: object) -> Any:
        with self.entered():
            return function(*inputs)

    def load(self) -> Loaded:
        self.detector()
        return self

    def __call__(self, signals: Floats, fs: float) -> Extraction:
        return checked_result(self.detector()(signals.copy(), fs), signals.shape[1], fs)


_last_built: list[tuple[OwnMethod, Callable[[Floats, float], Any]]] = []


def forget_detector() -> None:
    _last_built.clear()


class OtherProgram(Protocol):
    """A method that runs outside Python. See `programs.py`."""

    @property
    def label(self) -> str: ...

    def identity(self) -> Identity: ...

    def load(self) -> Loaded: ...


Computed = BuiltIn | OwnMethod | OtherProgram
AnyMethod = Computed | BeatFiles
