"""The functions and classes that a config names, and the kinds of value that their settings take."""

import inspect
import re
import sys
import traceback
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from fecgbench.bench.workspace import Workspace, workspace
from fecgbench.errors import InputError

# Functions and classes that a config names.

MISSING = "???"
_RELATIVE_IMPORT = re.compile(rb"^\s*from +\.", re.MULTILINE)
_FOLDER_KEYS = ("dir", "folder", "path")


@dataclass(frozen=True)
class Plugin:
    """Where to find a callable. Unlike the callable, it can be sent to a worker that has yet to import it."""

    module: str
    name: str
    folders: tuple[str, ...] = ()
    """Searched for the module after the installed packages."""

    def __str__(self) -> str:
        return f"{self.module}.{self.name}"

    def workspace(self) -> Workspace:
        return workspace(self.module, self.folders)

    def load(self) -> Callable[..., Any]:
        try:
            with self.workspace().entered("it"):
                found: Callable[..., Any] = getattr(import_module(self.module), self.name)
        except Exception as error:
            raise InputError(f"Cannot load {self}: {describe(error)}{_place(error)}") from error
        if not callable(found) and not hasattr(found, "predict"):
            raise InputError(f"{self} is not a function or a class.")
        return found

    def signature(self) -> inspect.Signature:
        return inspect.signature(self.load())

    def parameters(self) -> dict[str, inspect.Parameter]:
        return dict(self.signature().parameters)


def _place(error: BaseException) -> str:
    """The line of the module that was being run when its import failed."""
    frames = (one for one in traceback.extract_tb(error.__traceback__) if one.name == "<module>")
    frame = None if isinstance(error, InputError) else next(frames, None)
    return f" ({Path(frame.filename).name}, line {frame.lineno})" if frame else ""


def find_plugin(reference: object, folders: Sequence[Path]) -> Plugin:
    """From `package.module.name` or `path/to/file.py:name`, sought in the folders too."""
    separator = ":" if ":" in str(reference) else "."
    where, _, name = str(reference).rpartition(separator)
    if not where or not name.isidentifier() or (separator, name) == (".", "py"):
        raise InputError(f"{reference!r} names no function; write file.py:name or package.module.name.")
    if not where.endswith(".py"):
        plugin = Plugin(where, name, tuple(map(str, folders)))
        plugin.load()
        return plugin
    file = find_path(where, folders)
    module, home = _as_module(file)
    plugin = Plugin(module, name, (str(home),))
    try:
        plugin.load()
    finally:  # A clash of names is the better explanation of a failure to load.
        with plugin.workspace().own_imports():
            loaded = sys.modules.get(module)
        if loaded and Path(getattr(loaded, "__file__", None) or "").resolve() != file:
            raise InputError(f"Rename {file}: another module is already called {module!r}.")
    return plugin


def _as_module(file: Path) -> tuple[str, Path]:
    """Return the name by which to import a file, and the folder in which that name is found."""
    names, home = [file.stem], file.parent
    if file.is_file() and _RELATIVE_IMPORT.search(file.read_bytes()):  # It only works inside its package.
        while home != home.parent and (len(names) == 1 or (home / "__init__.py").exists()):
            names, home = [home.name, *names], home.parent
    if dotted := next((name for name in names if "." in name), None):
        raise InputError(f"Rename {dotted} in {file}: Python cannot import a name with a dot in it.")
    return ".".join(names), home


def find_path(path: str, folders: Sequence[Path]) -> Path:
    """A relative path starts from the first of the folders that holds it."""
    candidates = list(dict.fromkeys(folder / Path(path).expanduser() for folder in folders))
    for candidate in candidates:
        if candidate.exists():
            return candidate.resolve()
    raise InputError(f"{path} was not found. Looked for: {', '.join(map(str, candidates))}.")


def located(
    value: Any, folders: Sequence[Path], files: list[str], absolute: bool = False, key: str = ""
) -> Any:
    """Replace each file's name in a parameter's value by a path that opens, and add those to `files`.

    A name is sought in the folders in turn. It may be a folder's only if its key ends in dir, folder or path.
    A name in the working folder stays as it is, unless `absolute` paths are wanted.
    """
    if isinstance(value, dict):
        return {name: located(one, folders, files, absolute, str(name)) for name, one in value.items()}
    if isinstance(value, list):
        return [located(one, folders, files, absolute, key) for one in value]
    for folder in folders if value and isinstance(value, str | Path) else ():
        with suppress(OSError, ValueError, RuntimeError):  # It is other text.
            path = folder / Path(value).expanduser()
            if path.is_file() or (path.is_dir() and key.endswith(_FOLDER_KEYS)):
                files.append(str(path))
                is_as_good = path == Path(value) or (path == Path.cwd() / value and not absolute)
                return value if is_as_good else path if isinstance(value, Path) else str(path)
    return value


def as_list(value: Any) -> list[Any]:
    """Return the values of a setting that takes none, one or a list."""
    return value if isinstance(value, list) else [] if value is None else [value]


def keyword_defaults(parameters: Iterable[inspect.Parameter]) -> dict[str, Any]:
    """The defaults that YAML can hold, and Hydra's mark of a missing value where there is no default."""
    return {
        one.name: MISSING if one.default is one.empty else one.default
        for one in parameters
        if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
        and (one.default is one.empty or _is_plain(one.default))
    }


def _is_plain(value: Any) -> bool:
    if type(value) in (list, tuple):
        return all(map(_is_plain, value))
    return value is None or type(value) in (bool, int, float, str)


def describe(error: BaseException) -> str:
    """One line for a table's `error` column or a message."""
    text = " ".join(str(error).split())
    return text if isinstance(error, InputError) else f"{type(error).__name__}: {text}".rstrip(": ")


# What kind of value a setting takes, and so what a list or a fraction means when it is given one.

_FRACTION = re.compile(r"(-?\d*\.?\d+) */ *(\d*\.?\d+)")
_CONTAINER = re.compile(r"list|tuple|sequence|iterable|collection|set|array|dict|mapping", re.IGNORECASE)
_SCALAR = re.compile(r"\b(int|float|str|bool)\b")


@dataclass(frozen=True)
class SettingType:
    """Read from a parameter's default and, where it has one, its annotation."""

    default: Any = None
    annotation: str = ""

    @property
    def is_scalar(self) -> bool:
        takes_one = type(self.default) in (int, float, str, bool) or bool(_SCALAR.search(self.annotation))
        takes_one |= isinstance(self.default, Path)
        return takes_one and not _CONTAINER.search(self.annotation)

    @property
    def is_number(self) -> bool:
        named = set(_SCALAR.findall(self.annotation)) or {type(self.default).__name__}
        return self.is_scalar and named <= {"int", "float"}

    def swept(self, values: list[Any]) -> list[Any]:
        """Return the values to try. A list, for a setting that takes one value, is a sweep as with `-m`."""
        is_list = len(values) == 1 and isinstance(values[0], list) and values[0]
        return list(values[0]) if self.is_scalar and is_list else values

    def read(self, value: Any) -> Any:
        """Return the number for a fraction such as 1/6, if the setting takes one, and else the value."""
        match = _FRACTION.fullmatch(value) if isinstance(value, str) and self.is_number else None
        return float(match[1]) / float(match[2]) if match and float(match[2]) else value


def setting_types(parameters: Iterable[inspect.Parameter]) -> dict[str, SettingType]:
    return {
        one.name: SettingType(
            None if one.default is one.empty else one.default,
            "" if one.annotation is one.empty else inspect.formatannotation(one.annotation),
        )
        for one in parameters
    }
