"""Compile sequential loops with numba, once for all processes.

Compiling is most of a first run's time, and its cost depends on what a kernel holds. A loop over
scalars takes a few tenths of a second. Sorting, a median, an array expression or an assignment of one
array to a slice of another takes seconds, because numba compiles its own version of each. So keep only
plain loops in a kernel, let NumPy allocate its results, and always pass it the same types.
"""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from filelock import FileLock, Timeout
from numba.extending import register_jitable

from fecgbench.dsp.compile_status import mark_compiling

try:
    from numba.core.caching import FunctionCache
    from numba.core.compiler_lock import global_compiler_lock
    from numba.core.registry import CPUDispatcher
except ImportError:  # They are private to numba. `kernel` does without them if they move.
    CPUDispatcher = FunctionCache = object

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    # Reordering lets sums vectorise. The other fast-math flags would break infinite sentinels.
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
_LONGEST_LOAD_S = 0.5  # A process that holds a kernel's lock for longer is compiling it.


def kernel(function: Function) -> Function:
    """Compile a function at its first call, and keep the machine code on disk.

    One process compiles it while the others wait, and then load it. It is compiled again when it
    changes, or when a function or a constant that it uses does, in whichever file.

    That relies on private parts of numba. If they have changed, numba's ordinary cache is used instead,
    which has no lock and watches only the kernel's own file.
    """
    if numba.config.DISABLE_JIT:
        return function
    try:
        return cast(Function, _Kernel(function, {}, {"nopython": True, "nogil": True, **_OPTIONS}))
    except (AttributeError, TypeError):
        return cast(Function, _plain_kernel(function))


def _plain_kernel(function: Callable[..., Any]) -> Any:
    """Compile a kernel by numba's public interface alone."""
    options = {"nogil": True, "fastmath": _OPTIONS["fastmath"], "error_model": _OPTIONS["error_model"]}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder can be written.
        return numba.njit(**options)(function)


def subroutine(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it stays plain Python.

    It compiles faster than a kernel, since it needs no entry from Python and no file of its own.
    """
    return cast(Function, register_jitable(**_OPTIONS)(function))


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        # Private names are looked up here, where `kernel` can still do without them, and not at a call.
        self._refresh_target = self.targetctx.refresh
        self._compiler.compile = mark_compiling()(self._compiler.compile)
        with suppress(RuntimeError):  # No folder can be written, as with a read-only install and no home.
            self._cache = _Cache(self.py_func)

    def compile(self, signature: Any) -> Any:
        # Threads take numba's lock before a file's, or two of them could wait for each other.
        with global_compiler_lock, ExitStack() as held:
            if isinstance(self._cache, _Cache):
                self._refresh_target()  # Slow the first time, so no other process should wait for it.
                held.enter_context(self._cache.locked())
            return super().compile(signature)


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's disk cache, which by itself has no lock and watches only the kernel's own file."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._function = function
        self._lock_path = Path(self.cache_path) / f"{self._impl.filename_base}.lock"

    @contextmanager
    def locked(self) -> Iterator[None]:
        lock = FileLock(self._lock_path)
        with ExitStack() as held:
            try:
                held.enter_context(lock.acquire(timeout=_LONGEST_LOAD_S, poll_interval=0.005))
            except Timeout:
                with mark_compiling():
                    held.enter_context(lock.acquire())
            except (OSError, NotImplementedError):
                pass  # Without file locks, each process compiles for itself.
            yield

    def _index_key(self, *args: Any) -> Any:
        signature, processor = super()._index_key(*args)[:2]
        described = repr((sorted(_OPTIONS["fastmath"]), _describe(self._function, frozenset())))
        return signature, processor, hashlib.sha256(described.encode()).hexdigest()


def _describe(value: Any, callers: frozenset[Any]) -> Any:
    """All that numba builds into the machine code for this value, in a form with a stable `repr`.

    It reads the loaded objects and not their files, which may have been edited since the import.
    """
    value = getattr(value, "py_func", value)
    if isinstance(value, FunctionType) and not _is_library(value.__module__):
        if value in callers:
            return value.__qualname__
        closure = [cell.cell_contents for cell in value.__closure__ or ()]
        names = _names(value.__code__)
        used = _look_up(names, [*closure, *(value.__globals__.get(name) for name in names)])
        return _describe((value.__code__, value.__defaults__, *used), callers | {value})
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, value.co_varnames, _describe(value.co_consts, callers)
    if isinstance(value, tuple):
        return getattr(value, "_fields", None), [_describe(item, callers) for item in value]
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, type):  # A named tuple's fields, or an enumeration's members.
        parts = ("_fields", "_field_defaults", "__members__")
        return value.__qualname__, [getattr(value, part, None) for part in parts]
    if isinstance(value, ModuleType) or callable(value):
        return getattr(value, "__name__", type(value).__name__)
    return repr(value)


def _names(code: CodeType) -> list[str]:
    """The global and attribute names in a function, and in those nested in it."""
    nested = [name for inner in code.co_consts if isinstance(inner, CodeType) for name in _names(inner)]
    return [*code.co_names, *nested]


def _look_up(names: list[str], values: list[Any]) -> list[Any]:
    """The values, and what the names mean in any module among them, as in `module.CONSTANT`."""
    found, opened = list(values), set()
    for value in found:  # The list grows as modules are opened.
        if isinstance(value, ModuleType) and value not in opened and not _is_library(value.__name__):
            opened.add(value)
            found.extend(vars(value).get(name) for name in names)
    return found


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in {"numpy", "numba", "math"}
