"""Which code a function runs: the files that it imports, directly or not, and a digest of them."""

import ast
import hashlib
import site
import sys
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from importlib import invalidate_caches, metadata
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, resolve_name
from pathlib import Path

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
            meaning = _meaning(content) if path.suffix == ".py" else content
            digest.update(name.encode() + hashlib.sha256(meaning).digest())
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
                waiting.extend(_imported_names(files[name].read_bytes(), spec.parent or ""))
    return files, libraries


def forget_locations() -> None:
    """Between two runs in one process, files may have come, gone or moved."""
    invalidate_caches()
    _spec.cache_clear()
    is_installed.cache_clear()


@cache
def _spec(name: str) -> ModuleSpec | None:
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
def _meaning(source: bytes) -> bytes:
    """The syntax tree, without the statements that do nothing."""
    try:
        tree = ast.parse(source)
    except SyntaxError:
        return source
    for node in ast.walk(tree):
        for block in ("body", "orelse", "finalbody"):
            if isinstance(statements := getattr(node, block, None), list):
                statements[:] = [one for one in statements if not _does_nothing(one)]
    return ast.dump(tree).encode()


def _does_nothing(node: ast.AST) -> bool:
    return isinstance(node, ast.Pass) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))


@lru_cache(maxsize=1024)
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
