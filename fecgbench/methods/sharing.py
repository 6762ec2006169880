"""Let the methods that run on one record reuse each other's steps, and still charge each in full.

Most of the paper's baselines clean the same leads and find the same mother. Inside `sharing()`, a step
marked `@shared` is computed once for the same arguments. Outside it, the mark does nothing.
"""

import dataclasses
import hashlib
import pickle
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Holds the steps of every channel set of a one-minute record. Beyond it, steps are computed again.
_MAX_BYTES = 200 * 10**6


@dataclasses.dataclass
class _Store:
    results: dict[bytes, tuple[bytes, float]] = dataclasses.field(default_factory=dict)
    """Each step's pickled result and its CPU time, by a digest of its name and arguments."""
    size: int = 0
    saved_s: float = 0.0
    """The CPU time that reuse has saved, less what the store itself has cost."""
    is_open: bool = False


_store = _Store()


@contextmanager
def sharing() -> Iterator[None]:
    """Reuse shared steps inside this block. Their results are kept until `forget_shared`."""
    was_open, _store.is_open = _store.is_open, True
    try:
        yield
    finally:
        _store.is_open = was_open


def forget_shared() -> None:
    """Free the stored results, as when a worker moves on to another record."""
    _store.results.clear()
    _store.size = 0


def charged_cpu_s() -> float:
    """Read a clock of this process's CPU time, which runs as if no step had been reused."""
    return time.process_time() + _store.saved_s


def shared(step: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a function whose result depends only on its arguments, and which warns of nothing.

    Its arguments and its result must be picklable. Each caller gets its own copy of the result.
    """

    @wraps(step)
    def reusing(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if not _store.is_open:
            return step(*args, **kwargs)
        entered_s = charged_cpu_s()
        key = hashlib.sha256(pickle.dumps((step.__module__, step.__qualname__, args, kwargs))).digest()
        if key in _store.results:
            pickled, cost_s = _store.results[key]
            result: Result = pickle.loads(pickled)
        else:
            started_s = charged_cpu_s()
            result = step(*args, **kwargs)
            cost_s = charged_cpu_s() - started_s
            _keep(key, result, cost_s)
        _store.saved_s += entered_s + cost_s - charged_cpu_s()
        return result

    return reusing


def narrowed(params: Any, base: type[Result]) -> Result:
    """Return only those parameters that a base class has, so that other methods can pass equal ones."""
    names = [one.name for one in dataclasses.fields(base)]  # type: ignore[arg-type]
    return base(**{name: getattr(params, name) for name in names})


def _keep(key: bytes, result: object, cost_s: float) -> None:
    pickled = pickle.dumps(result)
    if _store.size + len(pickled) <= _MAX_BYTES:
        _store.results[key] = pickled, cost_s
        _store.size += len(pickled)
