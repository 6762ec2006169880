"""A function or object that workers cannot import, such as a notebook's or a fitted model, as bytes."""

import functools
import io
import linecache
import marshal
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from types import CodeType
from typing import Any

import cloudpickle

from fecgbench.bench.plugins import describe, search_also
from fecgbench.bench.work.fingerprint import fingerprint, is_memoised
from fecgbench.errors import InputError
from fecgbench.methods.own import method_name


@dataclass(frozen=True)
class Pickled:
    name: str
    digest: str
    """Tells it from any other, together with the code of `modules`."""
    modules: tuple[str, ...]
    folders: tuple[str, ...]
    """Searched for the modules after the installed packages."""
    content: bytes = field(repr=False, compare=False)
    original: Any = field(default=None, repr=False, compare=False)
    """Used where it was defined, since unpickling a class there would rewrite it."""

    @classmethod
    def of(cls, thing: object) -> "Pickled":
        name = method_name(thing)
        try:
            marks = fingerprint(thing)
            content = dumped(thing, marks.homeless)
        except Exception as error:
            raise InputError(
                f"{name} cannot be sent to the worker processes ({describe(error)}). "
                "Let it open files and connections when it is called, not before."
            ) from error
        folders = (Path(folder).resolve() for folder in sys.path)
        own = [str(one) for one in folders if not any(map(one.is_relative_to, (sys.prefix, sys.base_prefix)))]
        return cls(name, marks.digest, marks.modules, tuple(own), content, thing)

    def __str__(self) -> str:
        return f"<{self.name} {self.digest}>"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"original": None}

    def load(self) -> Any:
        if self.original is not None:
            return self.original
        search_also(self.folders)
        try:
            return cloudpickle.loads(self.content)
        except Exception as error:
            raise InputError(
                f"{self.name} uses something that a worker process cannot rebuild ({describe(error)}). "
                'Put the method in a file, and give it as "file.py:name".'
            ) from error


def dumped(thing: object, homeless: tuple[str, ...] = ()) -> bytes:
    names = set(homeless) - cloudpickle.list_registry_pickle_by_value()
    modules = [sys.modules[name] for name in names if name in sys.modules]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        _Pickler(stream := io.BytesIO()).dump(thing)
        return stream.getvalue()
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Keeps the name and the lines of a function's file or cell, so that a worker's traceback shows them."""

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, CodeType):
            return _restored_code, (marshal.dumps(thing), linecache.getlines(thing.co_filename))
        by_value = {"__main__", *cloudpickle.list_registry_pickle_by_value()}
        if is_memoised(thing) and (thing.__module__ in by_value or "<locals>" in thing.__qualname__):
            return _memoised, (thing.__wrapped__, thing.cache_parameters())
        return super().reducer_override(thing)


def _memoised(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _restored_code(content: bytes, lines: list[str]) -> CodeType:
    code: CodeType = marshal.loads(content)
    linecache.cache[code.co_filename] = (len(lines), None, lines, code.co_filename)
    return code
