"""Which code a method runs, and a digest of that code for the cache's keys."""

import ast
import dis
import functools
import hashlib
import io
import json
import linecache
import marshal
import pickle
import site
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, lru_cache, reduce
from importlib import invalidate_caches, metadata
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import cache_from_source, find_spec, resolve_name
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from fecgbench.bench.plugins import describe
from fecgbench.bench.workspace import Workspace, file_stamp, forget_edited_modules, workspace
from fecgbench.errors import InputError
from fecgbench.files import write_text
from fecgbench.methods.own import method_name

# Which code a function runs: the files that it imports, directly or not, and a digest of them.

FRONT_DOOR = "fecgbench"  # Its __init__ only says where the public names live.


def code_digest(modules: Iterable[str]) -> str:
    """Changes with what any imported file does, and with the version of any library.

    Not with paths, comments, docstrings or formatting.
    """
    files, libraries = import_closure(modules)
    digest = hashlib.sha256()
    for name, path in sorted(files.items()):
        if name != FRONT_DOOR:
            content = path.read_bytes()
            own = _parsed(name, path, content)[0] if path.suffix == ".py" else _sha256(content)
            digest.update(name.encode() + bytes.fromhex(own))
    for name in sorted(libraries):
        digest.update(f"{name}=={library_version(name)}".encode())
    return digest.hexdigest()


def import_closure(modules: Iterable[str]) -> tuple[dict[str, Path], set[str]]:
    """The file of each module reached by import statements, and the installed libraries reached.

    Nothing is imported. Installed libraries are not entered, unless one of `modules` lies in them.
    """
    waiting = list(modules)
    entered = {FRONT_DOOR, *(name.partition(".")[0] for name in waiting)}
    files: dict[str, Path] = {}
    libraries: set[str] = set()
    seen: set[str] = set()
    while waiting:
        name = waiting.pop()
        top = name.partition(".")[0]
        if not name or name in seen or top in sys.stdlib_module_names:
            continue
        seen.add(name)
        if top not in entered and is_installed(top):
            libraries.add(top)
            continue
        waiting.append(name.rpartition(".")[0])  # Importing a module runs its package's __init__.
        spec = _spec(name)
        if spec and spec.origin and spec.has_location:
            files[name] = Path(spec.origin)
            if files[name].suffix == ".py" and name != FRONT_DOOR:
                waiting.extend(_parsed(name, files[name], files[name].read_bytes())[1])
    return files, libraries


def forget_locations() -> None:
    """Between two runs in one process, files may have come, gone or moved."""
    invalidate_caches()
    forget_edited_modules()
    _spec_on_path.cache_clear()
    is_installed.cache_clear()


def file_digest(path: str | Path) -> str | None:
    """Return a digest of a file or a folder, or None if it cannot be read. The method will then say so."""
    try:
        return _folder_digest(Path(path)) if Path(path).is_dir() else _content_digest(path, file_stamp(path))
    except OSError:
        return None


@lru_cache(maxsize=4096)
def _content_digest(path: str | Path, stamp: str) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _folder_digest(folder: Path) -> str:
    """By sizes and times, since a folder may be too large to read."""
    files = {path.relative_to(folder): path.stat() for path in folder.rglob("*") if path.is_file()}
    listing = [
        (str(name), one.st_size, one.st_mtime_ns) for name, one in files.items() if name.suffix != ".pyc"
    ]
    return hashlib.sha256(ascii(sorted(listing)).encode()).hexdigest()


def _spec(name: str) -> ModuleSpec | None:
    return _spec_on_path(name, tuple(sys.path))


@cache
def _spec_on_path(name: str, search_path: tuple[str, ...]) -> ModuleSpec | None:
    """Each workspace has its own search path, on which the same name may mean another file."""
    parent = name.rpartition(".")[0]
    if not parent:
        return None if name == "__main__" else find_spec(name)
    package = _spec(parent)
    if package is None or package.submodule_search_locations is None:
        return None
    # Sought by its last part alone, as a nested folder without __init__.py would need its parent imported.
    found = PathFinder.find_spec(name.rpartition(".")[2], list(package.submodule_search_locations))
    if found is not None:
        found.name = name
    return found


@cache
def is_installed(top: str) -> bool:
    spec = _spec(top)
    if spec is None:
        return False
    places = [spec.origin] if spec.origin else list(spec.submodule_search_locations or ())
    homes = [*site.getsitepackages(), site.getusersitepackages()]
    # A cluster's modules put further folders of packages on the path.
    homes += [folder for folder in sys.path if Path(folder).name == "site-packages"]
    return any(Path(place).is_relative_to(home) for place in places for home in homes)


@cache
def library_version(top: str) -> str:
    try:
        return metadata.version(top)
    except metadata.PackageNotFoundError:  # Its distribution has another name, as with sklearn.
        return ",".join(metadata.version(name) for name in metadata.packages_distributions().get(top, ()))


@lru_cache(maxsize=1024)
def _parsed(name: str, path: Path, source: bytes) -> tuple[str, list[str]]:
    """Return a digest of what a module does, and the names that it imports.

    Parsing our own modules would take a tenth of a cached run, so the answers are kept beside their bytecode.
    """
    key = _sha256(Path(__file__).read_bytes() + name.encode() + source)
    kept = Path(cache_from_source(str(path))).with_suffix(".json")
    with suppress(OSError, ValueError, KeyError, TypeError):
        digest, names = json.loads(kept.read_bytes())[key]
        return digest, names
    package = name if path.stem == "__init__" else name.rpartition(".")[0]
    parsed = _sha256(_meaning(source)), list(_imported_names(source, package))
    if name.partition(".")[0] == FRONT_DOOR:
        with suppress(OSError):  # The installation may be read-only.
            write_text(kept, json.dumps({key: parsed}))
    return parsed


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _meaning(source: bytes) -> bytes:
    """The syntax tree, without the statements that do nothing."""
    try:
        tree = ast.parse(source)
    except SyntaxError:
        return source
    _drop_idle_statements(tree)
    return ast.dump(tree).encode()


def _drop_idle_statements(node: ast.AST) -> None:
    """Only blocks are entered, since an expression holds no statement and most nodes are expressions."""
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        if isinstance(statements := getattr(node, block, None), list):
            statements[:] = [one for one in statements if not _does_nothing(one)]
            for statement in statements:
                _drop_idle_statements(statement)


def _does_nothing(node: ast.AST) -> bool:
    return isinstance(node, ast.Pass) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))


def _imported_names(source: bytes, package: str) -> tuple[str, ...]:
    """What may be a module in each import statement. `from a import b` gives both a and a.b."""
    names: list[str] = []
    try:
        statements = list(_import_statements(ast.parse(source)))
    except SyntaxError:  # Reported when, and if, the file is imported.
        return ()
    for node in statements:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif node.level <= (package.count(".") + 1 if package else 0):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names += [base, *(f"{base}.{alias.name}" for alias in node.names)]
    return tuple(names)


def _import_statements(node: ast.AST) -> Iterator[ast.Import | ast.ImportFrom]:
    if isinstance(node, ast.Import | ast.ImportFrom):
        yield node
    elif not isinstance(node, ast.expr):
        only_for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
        for child in getattr(node, "orelse", ()) if only_for_types else ast.iter_child_nodes(node):
            yield from _import_statements(child)


# A digest of a function or object in memory, the same in every session that defines it alike.
#
# Its pickle will not do: that holds file names, line numbers and random tags.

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


# A function or object that workers cannot import, such as a notebook's or a fitted model, as bytes.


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
    home: str = ""
    """For a fitted model, the module that its class was named in."""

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

    def workspace(self) -> Workspace:
        return workspace(self.home, self.folders)

    def load(self) -> Any:
        if self.original is not None:
            return self.original
        try:
            with self.workspace().entered(self.name):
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
