"""Lets a command tell whether it, or a worker that it started, is compiling. It does not load numba."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_FOLDER_VARIABLE = "FECGBENCH_COMPILE_MARKS"


@contextmanager
def watch_compiling() -> Iterator[Callable[[], bool]]:
    """Yield a function that says whether a kernel is being compiled at this moment.

    It sees this process and those started inside the block. Any thread may call it, as often as a
    progress bar is drawn.
    """
    with ExitStack() as stack:
        if _FOLDER_VARIABLE not in os.environ:
            with suppress(OSError):  # With no folder to write in, the answer is always no.
                made = tempfile.TemporaryDirectory(prefix="fecgbench-", ignore_cleanup_errors=True)
                os.environ[_FOLDER_VARIABLE] = stack.enter_context(made)
                stack.callback(os.environ.pop, _FOLDER_VARIABLE, None)
        yield is_compiling


def is_compiling() -> bool:
    """Whether a kernel is being compiled. Always false outside `watch_compiling`."""
    try:
        return any(Path(os.environ[_FOLDER_VARIABLE]).iterdir())
    except (KeyError, OSError):
        return False


@contextmanager
def mark_compiling() -> Iterator[None]:
    """Keep a file in the watcher's folder for as long as the block lasts."""
    with ExitStack() as stack:
        with suppress(KeyError, OSError):  # Nobody watches.
            stack.enter_context(tempfile.NamedTemporaryFile(dir=os.environ[_FOLDER_VARIABLE]))
        yield
