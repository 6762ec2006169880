"""A digest of a function or object in memory, the same in every session that defines it alike.

Its pickle will not do: that holds file names, line numbers and random tags.
"""

import dis
import functools
import hashlib
import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from fecgbench.bench.work.source import FRONT_DOOR, is_installed, library_version

_IMMUTABLE_TYPE = 1 << 8  # The flag of a class that is written in C.
_MEMOISED = type(functools.cache(len))
_GLOBAL_READS = ("LOAD_GLOBAL", "LOAD_NAME")
_CLASS_BOOKKEEPING = {
    "__dict__", "__doc__", "__firstlineno__", "__module__", "__slotnames__", "__weakref__", "_abc_impl",
}  # fmt: skip


@dataclass(frozen=True)
class Fingerprint:
    digest: str
    """Hashes the object's data, the code that travels with it, and the versions of its libraries."""
    modules: tuple[str, ...]
    """The user's and ours, which it needs by name. Their files are not in the digest."""
    homeless: tuple[str, ...]
    """Modules that it comes from, but that no other process could import."""


def fingerprint(thing: object) -> Fingerprint:
    stream = io.BytesIO()
    walker = _Walker(stream)
    walker.dump(thing)
    tops = {name.partition(".")[0] for name in walker.modules} - {"", *sys.stdlib_module_names}
    libraries = {top for top in tops if top != FRONT_DOOR and is_installed(top)}
    digest = hashlib.sha256(stream.getbuffer())
    digest.update(str([(name, library_version(name)) for name in sorted(libraries)]).encode())
    modules = [name for name in walker.modules if name.partition(".")[0] in tops - libraries]
    return Fingerprint(digest.hexdigest(), tuple(sorted(modules)), tuple(sorted(walker.homeless)))


def is_memoised(thing: object) -> bool:
    """Whether this is a function under `functools.cache`, which pickle would send by its name alone."""
    return type(thing) is _MEMOISED


class _Walker(cloudpickle.Pickler):  # type: ignore[misc]
    """Writes what tells one object from another. Nothing ever reads it back."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.modules: set[str] = set()
        self.homeless: set[str] = set()

    def persistent_id(self, thing: Any) -> bytes | None:
        if type(thing) is str:  # Pickle would also note which equal texts are one object.
            return ascii(thing).encode()
        if type(thing) in (set, frozenset) and all(type(item) in (str, int, float) for item in thing):
            return str(sorted(map(ascii, thing))).encode()  # Their order differs from process to process.
        return None

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, ModuleType):
            if not self._has_home(thing.__name__):
                return _described({k: v for k, v in vars(thing).items() if not k.startswith("__")})
            return _described(thing.__name__)
        if isinstance(thing, CodeType):
            return _described(*_code_parts(thing))
        if isinstance(thing, FunctionType) and not self._goes_by_name(thing):
            self.modules.update(_imports(thing.__code__))
            used = [step.argval for step in _steps(thing.__code__) if step.opname in _GLOBAL_READS]
            known = {name: thing.__globals__[name] for name in used if name in thing.__globals__}
            defaults = (thing.__defaults__, thing.__kwdefaults__)
            return _described(thing.__code__, defaults, thing.__closure__, known, vars(thing))
        if is_memoised(thing) and not self._goes_by_name(thing):
            return _described(thing.__wrapped__)
        if isinstance(thing, type) and not self._goes_by_name(thing):
            if thing.__flags__ & _IMMUTABLE_TYPE:
                return _described(thing.__module__, thing.__name__)
            members = {name: one for name, one in vars(thing).items() if name not in _CLASS_BOOKKEEPING}
            return _described(thing.__name__, thing.__bases__, members)
        if type(thing).__module__.startswith("torch") and hasattr(type(thing), "detach"):
            with suppress(TypeError, RuntimeError):  # A tensor's own pickle holds its address in memory.
                return _described(thing.detach().cpu().numpy())
        return NotImplemented

    def _goes_by_name(self, thing: Any) -> bool:
        with suppress(AttributeError, KeyError):
            found = reduce(getattr, thing.__qualname__.split("."), sys.modules[thing.__module__])
            return found is thing and self._has_home(thing.__module__)
        return False

    def _has_home(self, module: str) -> bool:
        if module == "__main__":
            return False
        top = module.partition(".")[0]
        found = module in self.modules or any(finder.find_spec(top, None) for finder in sys.meta_path)
        (self.modules if found else self.homeless).add(module)
        return found


def _described(*parts: object) -> tuple[Any, ...]:
    """As an object's state, which pickle lets refer back to the object."""
    return pickle.PickleError, (), parts


def _code_parts(code: CodeType) -> tuple[object, ...]:
    """All but its file and lines. Constants that no instruction uses, such as a docstring, are left out."""
    steps = [
        (step.opname, code.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.argval)
        for step in dis.get_instructions(code)
    ]
    return steps, code.co_varnames, code.co_argcount, code.co_flags, code.co_exceptiontable


def _imports(code: CodeType) -> Iterator[str]:
    """What may be a module in each import statement. `from a import b` gives both a and a.b."""
    module = ""
    for step in _steps(code):
        if step.opname == "IMPORT_NAME":
            yield (module := step.argval)
        elif step.opname == "IMPORT_FROM":
            yield f"{module}.{step.argval}"


def _steps(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _steps(constant)
