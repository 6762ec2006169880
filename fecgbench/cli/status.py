"""A line on stderr that says what a command is doing whenever it has been quiet for a moment."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from fecgbench.dsp.compile_status import is_compiling, watch_compiling
from fecgbench.io.safe_text import one_line

LOG_EVERY_S = 2.0  # In a log each status is a new line, so they are few.
_TERMINAL_AFTER_S = 0.5
_TICK_S = 0.1

_work: tuple[str, int, int] = ("working", 0, 0)
_paused = threading.Event()


def report(activity: str, done: int = 0, total: int = 0) -> None:
    """Say what is under way and, if `total` is given, how much is done. Any thread may call this."""
    global _work
    _work = (activity, done, total)


@contextmanager
def shown(command: str) -> Iterator[None]:
    """Show the status while the block runs: as one line that rewrites itself, or as lines in a log."""
    line, stop = _StatusLine(command, sys.stderr), threading.Event()
    report("working")

    def tick() -> None:
        with suppress(OSError, ValueError):  # Nobody reads stderr any more.
            while not stop.wait(_TICK_S):
                line.refresh()

    ticker = threading.Thread(target=tick, daemon=True)
    out: Any = _Watched(sys.stdout, line)
    err: Any = _Watched(sys.stderr, line)
    with watch_compiling(), redirect_stdout(out), redirect_stderr(err):
        ticker.start()
        try:
            yield
        finally:
            stop.set()
            ticker.join()
            line.erase()


@contextmanager
def paused() -> Iterator[None]:
    """Show no status, because the command waits for the user."""
    _paused.set()
    sys.stderr.write("")  # Erases the line.
    try:
        yield
    finally:
        _paused.clear()


class _StatusLine:
    def __init__(self, command: str, stream: TextIO) -> None:
        self._command, self._stream = command, stream
        self._is_terminal = stream.isatty()
        self._start = self._last_output = time.monotonic()
        self._width = 0
        """How much of the terminal's line the status takes up."""
        self._is_in_a_line = False
        self._lock = threading.RLock()

    def refresh(self) -> None:
        with self._lock:
            now = time.monotonic()
            patience_s = _TERMINAL_AFTER_S if self._is_terminal else LOG_EVERY_S
            if _paused.is_set() or self._is_in_a_line or now - self._last_output < patience_s:
                return
            text = self._text(now - self._start)
            if self._is_terminal:
                text = text[: shutil.get_terminal_size().columns - 1]
                self._stream.write(f"\r{text:{self._width}}")
                self._width = len(text)
            else:
                self._stream.write(f"{text}\n")
                self._last_output = now
            self._stream.flush()

    def erase(self) -> None:
        if self._width:
            self._stream.write(f"\r{'':{self._width}}\r")
            self._stream.flush()
            self._width = 0

    def make_way(self, stream: TextIO, text: str) -> int:
        """Write the command's own output, which the status must not break into."""
        with self._lock:
            self.erase()
            if text:
                self._last_output, self._is_in_a_line = time.monotonic(), not text.endswith("\n")
            return stream.write(text)

    def _text(self, elapsed_s: float) -> str:
        activity, done, total = _work
        if is_compiling():
            activity = "compiling (first use only)"
        share = f", {100 * done // total} %" if total else ""
        return f"fecgbench {self._command}: {one_line(activity)}{share}, {elapsed_s:.0f} s"


class _Watched:
    """A stream that tells the status line of all that is written to it."""

    def __init__(self, stream: TextIO, line: _StatusLine) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        return self._line.make_way(self._stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
