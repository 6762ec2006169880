"""Child processes, and the settings of a whole process that a user's code may change."""

import os
import shutil
import signal
import sys
import tempfile
import threading
import time
import traceback
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import psutil

from fecgbench.errors import InputError, SignalWarning

Result = TypeVar("Result")
Kind = TypeVar("Kind", bound=Warning)

ONE_THREAD = dict.fromkeys(
    (
        "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS", "NUMEXPR_NUM_THREADS",
    ),
    "1",
)  # fmt: skip
"""The environment of every child. How a sum is rounded depends on the number of threads that share it."""

_PARENT_CHECK_S = 0.5
_is_child = False  # Both are set inside a `ChildProcess`.
_own_scratch: Path | None = None


class ChildProcess:
    """A Python process that runs one call at a time. Stopping it also ends whatever its calls started.

    It leads a process group of its own, so Ctrl-C reaches only its parent. It leaves if its parent dies.
    """

    def __init__(self, idle_s: float, set_up: Callable[[], object]) -> None:
        """The process leaves after `idle_s` without a call, and is replaced when the next one comes."""
        from joblib.externals.loky import ProcessPoolExecutor  # Slow to load.

        self._scratch = Path(tempfile.gettempdir(), f"fecgbench-{uuid.uuid4().hex}")
        start = (os.getpid(), self._scratch, set_up)
        self._executor = ProcessPoolExecutor(
            1, timeout=idle_s, initializer=_init_child, initargs=start, env=ONE_THREAD
        )

    def submit(self, function: Callable[..., Result], *arguments: object) -> Future[Result]:
        # Loky replaces a process that has idled or grown, which loses nothing.
        warnings.filterwarnings("ignore", "A worker stopped while some jobs were given")
        future: Future[Result] = self._executor.submit(function, *arguments)
        return future

    def stop(self) -> None:
        self._executor.shutdown(kill_workers=True)
        for note in self._scratch.glob("*.pid"):  # Each names a process that led a group.
            # A number cannot be reused while its group has members. So if it is in use, the group is gone.
            if not psutil.pid_exists(int(note.stem)):
                kill_group(int(note.stem))
        shutil.rmtree(self._scratch, ignore_errors=True)


def _init_child(parent_pid: int, scratch: Path, set_up: Callable[[], object]) -> None:
    global _is_child, _own_scratch
    _is_child = True
    if hasattr(os, "setsid"):
        os.setsid()
    else:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(OSError):  # Only programs need a temporary folder, and they will say so.
        scratch.mkdir(mode=0o700, exist_ok=True)
        (scratch / f"{os.getpid()}.pid").touch()
        _own_scratch = scratch
    threading.Thread(target=_leave_with, args=(parent_pid, scratch), daemon=True).start()
    set_up()


def _leave_with(parent_pid: int, scratch: Path) -> None:
    with suppress(psutil.Error):
        parent = psutil.Process(parent_pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_PARENT_CHECK_S)
    kill_descendants(os.getpid())
    shutil.rmtree(scratch, ignore_errors=True)
    kill_group(os.getpid())
    os._exit(1)


def in_child_process() -> bool:
    return _is_child


def temporary_folder() -> Path:
    """Make a temporary folder. Inside a `ChildProcess` it is removed even if the process is killed."""
    return Path(tempfile.mkdtemp(prefix="fecgbench-", dir=_own_scratch))


def descendants(pid: int | None = None) -> list[psutil.Process]:
    """Return the children of a process, their children, and so on. By default it is this process."""
    try:
        return list(psutil.Process(pid).children(recursive=True))
    except psutil.Error:
        return []


def kill_descendants(pid: int) -> None:
    for process in descendants(pid):
        with suppress(psutil.Error):
            process.kill()


def kill_group(leader_pid: int) -> None:
    """End a process group. That reaches programs that were left running in the background."""
    if hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(leader_pid, signal.SIGKILL)


def children_cpu_s() -> float:
    """Return the CPU time of this process's descendants so far, whether they have ended or still run."""
    total = 0.0
    for process in descendants():
        with suppress(psutil.Error):
            times = process.cpu_times()
            total += times.user + times.system + times.children_user + times.children_system
    ended = os.times()
    return total + ended.children_user + ended.children_system


@contextmanager
def caught_warnings(kind: type[Kind]) -> Iterator[list[Kind]]:
    """Yield a list that is filled, on leaving, with each warning of a kind, once. Others pass on."""
    ours: list[Kind] = []
    with warnings.catch_warnings(record=True, action="always", category=SignalWarning) as caught:
        yield ours
    for warning in {(one.category, repr(one.message)): one for one in caught}.values():
        if isinstance(warning.message, kind):
            ours.append(warning.message)
        else:
            warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)


@dataclass(frozen=True)
class ProcessSettings:
    """What a script sets for the whole process when it is imported, and then relies on."""

    folder: str | None = None
    """Its working folder, if it went to another."""
    warning_filters: tuple[Any, ...] = ()
    numpy_errors: tuple[tuple[str, Any], ...] = ()

    @classmethod
    def changed_by(cls, action: Callable[[], object]) -> "ProcessSettings":
        """Run the action, and return what it has set."""
        folder, filters, errors = Path.cwd(), list(warnings.filters), np.geterr()
        action()
        return cls(
            None if Path.cwd() == folder else str(Path.cwd()),
            tuple(one for one in warnings.filters if one not in filters),
            tuple(one for one in np.geterr().items() if one not in errors.items()),
        )


@contextmanager
def contained(name: str, settings: ProcessSettings | None = None) -> Iterator[None]:
    """Run a user's code, and then undo what it did to the process.

    The working folder, the warning filters, NumPy's handling of errors and the output streams are put back.

    Args:
        name: what to call the code in a message.
        settings: those that the code made when it was imported. They hold inside the block.

    Raises:
        InputError: the code called `sys.exit`.
    """
    settings = settings or ProcessSettings()
    folder, streams = Path.cwd(), (sys.stdout, sys.stderr)
    try:
        with warnings.catch_warnings(), np.errstate(**dict(settings.numpy_errors)):
            warnings.filters[:0] = settings.warning_filters  # type: ignore[index]
            if settings.folder:
                os.chdir(settings.folder)
            yield
    except SystemExit as error:
        frames = traceback.extract_tb(error.__traceback__)
        place = next(one for one in reversed(frames) if not one.filename.startswith("<frozen"))
        given = "" if error.code is None else repr(error.code)
        raise InputError(
            f"{name} raised SystemExit({given}), as sys.exit does "
            f"({Path(place.filename).name}, line {place.lineno})."
        ) from error
    finally:
        sys.stdout, sys.stderr = streams
        os.chdir(folder)
