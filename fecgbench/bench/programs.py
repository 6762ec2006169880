"""Methods that are other programs: a MATLAB function in Octave or MATLAB, and any command."""

import atexit
import json
import math
import os
import re
import shutil
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from fecgbench.bench.beat_files import beats_in_file
from fecgbench.bench.code_hash import file_digest
from fecgbench.bench.methods import Identity, Loaded
from fecgbench.bench.program_files import files_in_reach
from fecgbench.errors import InputError
from fecgbench.methods import own
from fecgbench.processes import ONE_THREAD, kill_descendants, temporary_folder
from fecgbench.values import Extraction, Floats, Indices

CHALLENGE_ENTRY = "physionet2013"
"""The name of every entry of the 2013 Challenge. Such a function takes (tm, ECG)."""
PLACEHOLDER = re.compile(r"\{([A-Za-z_]\w*)\}")

_SERVER = Path(__file__).with_name("fecgbench_serve.m")
_USUAL_PACKAGES = ("signal", "statistics")  # MATLAB programs take these toolboxes for granted.
# Without a terminal, Octave would wait for a key for ever. MATLAB's batch mode refuses these itself.
_STAND_INS = {
    "keyboard": "function keyboard(varargin)\nerror('keyboard cannot be used without a terminal');\n",
    "pause": "function varargout = pause(varargin)\n"
    "if nargin, [varargout{1:nargout}] = builtin('pause', varargin{:}); end\n",
}
_KEPT_BYTES = 4000  # Of what a program prints. The end shows why it stopped.
_MOST_OUTSIDE = 0.1  # A tracker may run a beat or two past the end. More beats there mean a wrong unit.
_LONGEST_POLL_S = 0.01


class ProgramError(InputError):
    """A program failed. `trace` has its calls and the end of what it printed."""

    def __init__(self, message: str, trace: str = "") -> None:
        super().__init__(message)
        self.trace = trace


@dataclass(frozen=True)
class MatlabFunction:
    """A function in a .m file."""

    label: str
    file: Path
    params: dict[str, Any]
    arguments: tuple[Any, ...]
    """The values of `params` in the order in which the function takes them."""
    files: tuple[str, ...]
    """Those that its parameters name."""
    path: tuple[Path, ...]
    packages: tuple[str, ...] | None
    interpreter: str
    unit: str | None
    first_sample: int

    def identity(self) -> Identity:
        reached = files_in_reach([self.file], self.path, every_function=True)
        files: list[str | Path] = [*reached.values(), *self.files, _executable(self.interpreter), *_OWN_CODE]
        parts = [self.file.name, self.arguments, self.packages, self.unit, self.first_sample, list(reached)]
        return Identity(json.dumps([*parts, [file_digest(file) for file in files]], default=str))

    def own_files(self) -> dict[str, Path]:
        reached = files_in_reach([self.file], self.path)
        return {name: file for name, file in reached.items() if file.suffix == ".m"}

    def load(self) -> Loaded:
        self._running()
        return self

    def __call__(self, signals: Floats, fs: float) -> Extraction:
        values = self._running().call(self, signals, fs)
        length = signals.shape[1]
        return own.checked_result(self._samples(values, length, fs), length, fs)

    def _running(self) -> "_Interpreter":
        """Return this process's interpreter for the function. A sweep's variants share it."""
        key = (self.interpreter, self.file.parent, self.path, self.packages)
        if key not in _interpreters or not _interpreters[key].is_ready():
            if key in _interpreters:
                _interpreters.pop(key).close()
            _interpreters[key] = _Interpreter(self)
        return _interpreters[key]

    def _samples(self, values: Floats, length: int, fs: float) -> Indices:
        """Return the function's beats as samples from 0."""
        is_entry = self.file.stem == CHALLENGE_ENTRY
        values = values[np.isfinite(values)] if is_entry else values
        if not len(values):
            return np.zeros(0, np.int64)
        seen = f"{self.file.name} returned {len(values)} values from {values.min():g} to {values.max():g}"
        if not np.isfinite(values).all():
            raise InputError(f"{self.file.name} returned NaN or Inf among its beats.")
        if len(values) == length:
            raise InputError(f"{seen}, one for each sample. Return the beats' indices, as find(mask) does.")
        are_seconds = np.median(values) <= length / fs and (len(values) > 1 or values[0] % 1 > 0)
        if are_seconds and not (is_entry or self.unit):
            raise InputError(f"{seen}, which look like seconds. Return indices, or set method.unit=seconds.")
        unit = self.unit or ("seconds" if are_seconds else "samples")
        per_unit = {"seconds": fs, "milliseconds": fs / 1000, "samples": 1}[unit]
        samples = np.rint(values * per_unit) - (self.first_sample if unit == "samples" else 0)
        is_inside = (samples >= 0) & (samples <= length)
        if np.mean(~is_inside) > (_MOST_OUTSIDE if is_entry else 0):
            raise InputError(
                f"{seen}, but the record has {length} samples at {fs:g} Hz. They were read as {unit}"
                + (f", counted from {self.first_sample}." if unit == "samples" else ".")
            )
        return np.asarray(samples[is_inside], np.int64)


@dataclass(frozen=True)
class Command:
    """A program that reads a CSV file of samples × channels and writes a beat file."""

    label: str
    words: tuple[str, ...]
    """The program and its arguments, with {signals}, {fs} and {beats} still to be filled in."""
    params: dict[str, Any]
    files: tuple[str, ...]
    """Those that its words name, and those that the user asked to have watched."""
    suffix: str
    unit: str | None
    first_sample: int

    def identity(self) -> Identity:
        # It runs in the working folder, so that is where it finds what it names.
        reached = files_in_reach([Path(file) for file in self.files], [Path.cwd()], " ".join(self.words))
        files: list[str | Path] = [*reached.values(), *self.files, _executable(self.words[0]), *_OWN_CODE]
        parts = [self.words, self.suffix, self.unit, self.first_sample, list(reached)]
        return Identity(json.dumps([*parts, [file_digest(file) for file in files]]))

    def own_files(self) -> dict[str, Path]:
        return files_in_reach([Path(file) for file in self.files], only_code=True)

    def load(self) -> Loaded:
        import fecgbench.io.beats.files  # noqa: F401  Loading the readers is not the program's time.

        return self

    def __call__(self, signals: Floats, fs: float) -> Extraction:
        name, folder = Path(self.words[0]).name, temporary_folder()
        try:
            given = {"signals": folder / "signals.csv", "beats": folder / f"beats{self.suffix}"}
            rows = (",".join(map(repr, row)) for row in signals.T.tolist())
            given["signals"].write_text("\n".join(rows).replace("nan", "NaN") + "\n", encoding="ascii")
            values = {key: str(path) for key, path in given.items()} | {"fs": f"{fs:.15g}"}
            program = _Program([filled(word, values) for word in self.words])
            try:
                program.process.wait()
            finally:
                program.stop()
            if program.process.returncode:
                raise program.failure(f"{name} {program.how_it_ended()}.")
            # Some writers add their own suffix to the name that they are given.
            written = sorted(folder.glob("beats*"))
            if not written:
                raise program.failure(f"{name} wrote no file at {{beats}}.")
            beats = beats_in_file(written[0], fs, self.unit, self.first_sample)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
        return own.checked_result(beats, signals.shape[1], fs)


Program = MatlabFunction | Command
_OWN_CODE = (__file__, _SERVER, own.__file__)  # What turns a program's output into a cached result.


def filled(word: str, values: Mapping[str, str]) -> str:
    """Replace each `{name}` that has a value. Other braces stay, since they may be the program's own."""
    return PLACEHOLDER.sub(lambda match: values.get(match[1], match[0]), word)


def is_matlab(interpreter: str) -> bool:
    return "matlab" in Path(interpreter).name.lower()


def _executable(name: str) -> str:
    return shutil.which(name) or name


class _Program:
    """A running program. It gets no input, and only the end of what it prints is kept."""

    def __init__(self, words: Sequence[str]) -> None:
        try:
            self.process = subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env=os.environ | ONE_THREAD,
            )
        except OSError as error:
            raise InputError(f"{words[0]} cannot be started: {error.strerror}.") from error
        self.printed = b""
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as output:
            while chunk := os.read(output.fileno(), 1 << 16):
                self.printed = (self.printed + chunk)[-_KEPT_BYTES:]

    def stop(self) -> None:
        if self.process.poll() is None:
            kill_descendants(self.process.pid)
            self.process.kill()
        self.process.wait()
        self._reader.join(0.2)  # What it left running in the background may keep the pipe open.

    def how_it_ended(self) -> str:
        status = self.process.returncode
        return f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"

    def failure(self, message: str, calls: Sequence[str] = ()) -> ProgramError:
        """Return the error. If the program gave no calls to blame, its last line joins the message."""
        lines = [line for line in self.printed.decode(errors="replace").splitlines() if line.strip()]
        # Octave 7 prints this line whenever it exits.
        lines = [line for line in lines if "while preparing to exit" not in line]
        trace = [
            *calls,
            *(["The end of what it printed:", *(f"  {line}" for line in lines)] if lines else []),
        ]
        last = f" Its last line was: {lines[-1].strip()[:200]}" if lines and not calls else ""
        return ProgramError(message + last, "\n".join([message, *trace]) if trace else "")


class _Interpreter:
    """Octave or MATLAB, running fecgbench_serve.m with one function's folders on its path."""

    def __init__(self, function: MatlabFunction) -> None:
        self._name = "MATLAB" if is_matlab(function.interpreter) else "Octave"
        self._own_folders = (function.file.parent, *function.path)
        self._folder = temporary_folder()
        shutil.copy(_SERVER, self._folder)
        start = f"addpath({literal(self._folder)}); {_SERVER.stem}({literal(self._folder)})"
        flags = ["--no-init-file", "--no-history", "--no-window-system", "--quiet", "--eval"]
        if is_matlab(function.interpreter):
            flags = ["-singleCompThread", "-batch"]
        else:
            for name, text in _STAND_INS.items():
                (self._folder / f"{name}.m").write_text(text, encoding="ascii")
        self._program = _Program([_executable(function.interpreter), *flags, start])
        self._is_idle = False
        self._ask(
            {
                "home": function.file.parent,
                "path": _Cells(function.path),
                "packages": _Cells(function.packages or ()),
                "packages_if_installed": _Cells(_USUAL_PACKAGES if function.packages is None else ()),
            },
            f"{self._name} could not start: it",
        )

    def is_ready(self) -> bool:
        return self._is_idle and self._program.process.poll() is None

    def call(self, function: MatlabFunction, signals: Floats, fs: float) -> Floats:
        np.ascontiguousarray(signals, float).tofile(self._folder / "signals")  # MATLAB fills columns first.
        job = {
            "home": function.file.parent,
            "name": function.file.stem,
            "size": list(signals.shape[::-1]),
            "fs": float(fs),
            "takes_times": function.file.stem == CHALLENGE_ENTRY,
            "parameters": _Cells(function.arguments),
        }
        self._ask(job, f"{function.file.name} did not return: {self._name}")
        return np.fromfile(self._folder / "beats")

    def close(self) -> None:
        self._is_idle = False
        self._program.stop()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _ask(self, job: Mapping[str, Any], if_it_ends: str) -> None:
        """Send a job and wait until it is done. An interpreter that ends meanwhile is closed."""
        done, error = self._folder / "done", self._folder / "error"
        for stale in (done, error, self._folder / "beats"):
            stale.unlink(missing_ok=True)
        self._is_idle, self._program.printed = False, b""
        statements = "".join(f"job.{key} = {literal(value)};\n" for key, value in job.items())
        (self._folder / "draft").write_text(statements, encoding="utf-8", errors="surrogateescape")
        (self._folder / "draft").replace(self._folder / "request")
        started = time.monotonic()
        try:
            while not done.exists() and self._program.process.poll() is None:
                time.sleep(min(0.001 + (time.monotonic() - started) / 50, _LONGEST_POLL_S))
            self._is_idle = done.exists()
            if self._is_idle and error.exists():
                self._is_idle = "name" in job  # One that could not be set up is of no use.
                raise self._failure(error.read_bytes().decode(errors="replace"))
        finally:
            if not self._is_idle:
                self.close()
        if not self._is_idle:
            raise self._program.failure(f"{if_it_ends} {self._program.how_it_ended()}.")

    def _failure(self, report: str) -> ProgramError:
        """Return the interpreter's message, with the innermost line that lies in the user's own files."""
        message, *frames = report.split("\0")
        places = [(Path(file), line) for line, _, file in (frame.partition(" ") for frame in frames)]
        places = [(file, line) for file, line in places if file.name not in ("", _SERVER.name)]
        message = " ".join(message.split())
        time.sleep(_LONGEST_POLL_S)  # For the last of its output to be read.
        if len(places) == 1 and _is_unset_output(message, places[0][0]):
            return self._program.failure(f"{places[0][0].name} returned without setting its beats.")
        if missing := re.search(r"package (\w+) is not installed|belongs to the (\w+) package", message):
            package = missing[1] or missing[2]
            message = (
                f"{message.partition(' The ')[0].rstrip('.')}. Install Octave's package {package} "
                f"(on Debian, octave-{package}), and name it in method.packages"
            )
        for file, line in places:
            if any(map(file.is_relative_to, self._own_folders)):
                message += f" ({file.name}, line {line})"
                break
        calls = [f"  {file}, line {line}" for file, line in places]
        return self._program.failure(message, [f"Calls in {self._name}, the innermost first:", *calls])


def _is_unset_output(message: str, file: Path) -> bool:
    """Whether Octave misses the function's output, as when an entry has caught an error and printed it."""
    name = re.match(r"'(\w+)' undefined near line (\d+)", message)
    lines = file.read_text(encoding="utf-8", errors="replace").splitlines() if name else []
    line = "".join(lines[int(name[2]) - 1 : int(name[2])]) if name else ""
    return bool(name and re.match(rf"\W*function[\s\[]+{name[1]}\b", line))


_interpreters: dict[object, _Interpreter] = {}


@atexit.register
def close_interpreters() -> None:
    while _interpreters:
        _interpreters.popitem()[1].close()


class _Cells(tuple[Any, ...]):
    """Values that make a cell array even if they are all numbers."""


def literal(value: Any) -> str:
    """Return MATLAB's way to write a setting's value. A list of numbers is a row, and None is []."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return repr(value) if math.isfinite(value) else repr(value).title().replace("Nan", "NaN")
    if isinstance(value, dict):
        fields = (f"{literal(str(key))}, {{{literal(one)}}}" for key, one in value.items())
        return f"struct({', '.join(fields)})"
    if isinstance(value, list | tuple):
        items = [literal(one) for one in value]
        if not isinstance(value, _Cells):
            with suppress(ValueError):  # The rows differ in length.
                if (array := np.array(value)).dtype.kind in "biuf" and array.ndim <= 2:
                    return f"[{(', ' if array.ndim == 1 else '; ').join(items)}]"
        return f"{{{', '.join(items)}}}"
    if value is None:
        return "[]"
    lines = ["'" + line.replace("'", "''") + "'" for line in re.split(r"\r\n?|\n", str(value))]
    return lines[0] if len(lines) == 1 else f"[{', char(10), '.join(lines)}]"
