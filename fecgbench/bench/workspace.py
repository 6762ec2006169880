"""Give each user's file its own imports, so that two methods can each have a `utils.py`.

Python has one table of modules and one search path for a whole process. A `Workspace` remembers which
modules and folders belong to one user's file, and puts them in place while that file's code runs.
"""

import os
import site
import sys
import sysconfig
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from importlib import import_module
from importlib.util import cache_from_source
from pathlib import Path
from types import ModuleType
from typing import Any

from fecgbench.processes import ProcessSettings, contained, in_child_process

PACKAGE = "fecgbench"
_PACKAGE_FOLDER = Path(__file__).resolve().parents[1]
# Python's and numba's compiled code, and source files, which the cache follows by their imports.
_CODE_SUFFIXES = (".py", ".pyc", ".nbi", ".nbc")
_WRITES = os.O_WRONLY | os.O_RDWR

_workspaces: dict[tuple[str, tuple[str, ...]], "Workspace"] = {}
_entered: list["Workspace"] = []
_lock = threading.RLock()  # An engine's threads look for a model's code side by side.
_in_use: list[set["Workspace"]] = []
_lent_folders: set[str] = set()  # Those that are on `sys.path` only for a workspace.


class Workspace:
    """The modules, the search path and the process settings of one user's module."""

    def __init__(self, module: str, folders: tuple[str, ...]) -> None:
        self._module, self._folders = module, folders
        self._names = {name for folder in folders for name in _module_names(folder)}
        self._modules: dict[str, ModuleType] = {}
        self._stamps: dict[str, str] = {}
        self._path_before: list[str] = []
        self._path_after: list[str] = []
        self.settings: ProcessSettings | None = None
        """None until the module has been imported."""
        self.files_read: dict[str, str] = {}
        """The stamp of each data file when the code first read it. Only a worker process fills it."""
        self.files_written: set[str] = set()

    @contextmanager
    def entered(self, name: str) -> Iterator[None]:
        """Import the module if need be, and run a block of its code. `name` is for messages."""
        if self._module.startswith(f"{PACKAGE}."):
            yield
            return
        if in_child_process():
            _watch_opened_files()
        for used in _in_use:
            used.add(self)
        with self.own_imports(), contained(name, self.settings):
            if self.settings is None and self._module:
                self.settings = ProcessSettings.changed_by(lambda: import_module(self._module))
            yield

    @contextmanager
    def own_imports(self) -> Iterator[None]:
        """Put this workspace's modules and folders in place, and those of the others out of reach."""
        with _lock:
            is_in_place = self._module.startswith(f"{PACKAGE}.") or _entered[-1:] == [self]
            with nullcontext() if is_in_place else self._swapped():
                yield

    @contextmanager
    def _swapped(self) -> Iterator[None]:
        others = {
            key: sys.modules.pop(key)
            for space in _workspaces.values()
            for key, module in space._modules.items()
            if space is not self and sys.modules.get(key) is module
        }
        namesakes = {key: sys.modules.pop(key) for key in self._namesakes()}
        sys.modules.update(self._modules)
        known, outer_path = set(sys.modules), list(sys.path)
        common = [entry for entry in outer_path if entry not in _lent_folders]
        sys.path[:] = given = self._search_path(common)
        _entered.append(self)
        try:
            yield
        finally:
            _entered.pop()
            self._note_path(given)
            self._note_modules(set(sys.modules) - known)
            # A dataset or a report goes on importing after it is loaded, so its modules and folders stay.
            lent = [entry for entry in (*self._own_folders(), *outer_path) if entry not in common]
            _lent_folders.update(lent)
            sys.path[:] = [*common, *dict.fromkeys(lent)]
            sys.modules.update({key: one for key, one in others.items() if _top(key) not in self._modules})
            for key in [key for key in self._modules if _top(key) in namesakes]:
                sys.modules.pop(key, None)
            sys.modules.update(namesakes)

    def _namesakes(self) -> list[str]:
        """Return the modules that the caller has imported from elsewhere under the name of one of ours."""
        tops = {
            name
            for name in self._names & sys.modules.keys()
            if (homes := _homes(sys.modules[name]))
            and not any(is_library_folder(home) or _is_among(home, self._own_folders()) for home in homes)
        }
        return [key for key in sys.modules.copy() if _top(key) in tops] if tops else []

    def _search_path(self, common: list[str]) -> list[str]:
        """Our folders come after the installed libraries, but before any other folder with a namesake."""
        rivals = [
            entry
            for entry in common
            if not (is_library_folder(entry) or _is_among(entry, self._folders))
            and self._names & _module_names(str(Path(entry).absolute()))
        ]
        ahead = [entry for entry in common if entry not in rivals]
        return list(dict.fromkeys([*self._path_before, *ahead, *self._folders, *rivals, *self._path_after]))

    def _note_path(self, given: list[str]) -> None:
        """Remember the folders that the code has put on the search path itself."""
        start = Path((self.settings and self.settings.folder) or "")
        last_given = max((index for index, entry in enumerate(sys.path) if entry in given), default=0)
        for index, entry in enumerate(sys.path):
            folder = str((start / entry).absolute())
            if entry not in given and folder not in self._own_folders():
                (self._path_before if index < last_given else self._path_after).append(folder)

    def _note_modules(self, new: set[str]) -> None:
        folders = [folder for folder in self._own_folders() if not is_library_folder(folder)]
        tops = {
            top
            for top in set(map(_top, new)) - {PACKAGE}
            if top in self._modules
            or (top in new and any(_is_among(home, folders) for home in _homes(sys.modules[top])))
        }
        for key in (key for key in new if _top(key) in tops):
            self._modules[key] = sys.modules[key]
            if file := getattr(sys.modules[key], "__dict__", {}).get("__file__"):
                self._stamps[file] = file_stamp(file)

    def _own_folders(self) -> list[str]:
        return [*self._path_before, *self._folders, *self._path_after]

    def drop_if_edited(self) -> None:
        """Forget the modules if one of their files has changed, so that they are imported again."""
        if edited := [file for file, stamp in self._stamps.items() if file_stamp(file) != stamp]:
            for file in edited:  # Python trusts its bytecode after an edit of the same size and second.
                with suppress(OSError):
                    Path(cache_from_source(file)).unlink()
            for key, module in self._modules.items():
                if sys.modules.get(key) is module:
                    del sys.modules[key]
            del _workspaces[self._module, self._folders]


def workspace(module: str, folders: tuple[str, ...]) -> Workspace:
    """Return the workspace of a module that is sought in these folders. An object in memory has no module."""
    if (module, folders) not in _workspaces:
        _workspaces[module, folders] = Workspace(module, folders)
    return _workspaces[module, folders]


def forget_edited_modules() -> None:
    """Let a second run in this process, as from a notebook, see the files as they are then."""
    _module_names.cache_clear()
    for space in list(_workspaces.values()):
        space.drop_if_edited()


def lent_folders() -> tuple[str, ...]:
    """Return the folders that workspaces have left on `sys.path`."""
    with _lock:
        return tuple(_lent_folders)


def mark_as_lent(folders: Iterable[str]) -> None:
    """Tell a new worker which folders of the search path that it inherited belong to workspaces."""
    _lent_folders.update(folders)


@contextmanager
def data_files_read() -> Iterator[dict[str, str]]:
    """Yield a dictionary that is filled, on leaving, with the stamp of each file that the block relies on.

    Those are the data files that the users' code in the block has opened, now or earlier, as on its import.
    """
    stamps: dict[str, str] = {}
    _in_use.append(set())
    try:
        yield stamps
    finally:
        used = _in_use.pop()
    for space in used:
        for path, stamp in list(space.files_read.items()):
            if path in space.files_written or (stamp and not file_stamp(path)):  # The code's own scratch.
                del space.files_read[path]
            else:
                stamps[path] = stamp


@cache
def is_library_folder(folder: str) -> bool:
    """Whether a folder lies within the standard library or among installed packages."""
    path = Path(folder).absolute()
    homes = [*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib")]
    is_named_so = {"site-packages", "dist-packages"} & set(path.parts)  # As a cluster's modules are.
    return bool(is_named_so) or any(map(path.is_relative_to, homes)) or any(path.glob("*.dist-info"))


def file_stamp(path: str | Path) -> str:
    """Return a text that changes whenever the file is written, replaced or removed."""
    try:
        status = Path(path).stat()
    except OSError:
        return ""
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


@cache
def _watch_opened_files() -> None:
    """Note from now on which data files each workspace's code opens. This lasts until the process ends."""
    sys.addaudithook(_note_opening)


def _note_opening(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" or not _entered or isinstance(arguments[0], int):
        return
    with suppress(OSError, ValueError, TypeError):  # The code's own `open` will say what is wrong.
        path, space = Path(os.fsdecode(arguments[0])).absolute(), _entered[-1]
        if arguments[2] & _WRITES:
            space.files_written.add(str(path))
        elif path.suffix not in _CODE_SUFFIXES and str(path) not in space.files_read and _is_data(path):
            space.files_read[str(path)] = file_stamp(path)


def _is_data(path: Path) -> bool:
    is_the_systems = path.parts[1:2] in (("proc",), ("sys",), ("dev",), ("etc",))
    is_a_librarys = path.is_relative_to(_PACKAGE_FOLDER) or is_library_folder(str(path.parent))
    return not (is_the_systems or is_a_librarys or path.is_dir())


@cache
def _module_names(folder: str) -> frozenset[str]:
    """Return the names that could be imported from a folder."""
    names = set()
    with suppress(OSError), os.scandir(folder) as entries:
        names = {one.name.removesuffix(".py") for one in entries if one.name.endswith(".py") or one.is_dir()}
    return frozenset(name for name in names if name.isidentifier()) - {PACKAGE, "__main__", "__pycache__"}


def _homes(module: object) -> list[str]:
    """Return the folders in which a top-level module was found. A built-in module has none."""
    attributes = getattr(module, "__dict__", {})
    places = list(attributes.get("__path__") or filter(None, [attributes.get("__file__")]))
    return [str(Path(place).parent) for place in places]


def _is_among(folder: str, folders: list[str] | tuple[str, ...]) -> bool:
    return os.path.realpath(folder) in map(os.path.realpath, folders)


def _top(name: str) -> str:
    return name.partition(".")[0]
