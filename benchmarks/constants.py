"""The named constants of `matched`, each with the origin that its comment gives, and a way to move them."""

import ast
import importlib
import inspect
import pkgutil
import re
import sys
from collections.abc import Iterator, Mapping
from numbers import Real
from types import ModuleType
from typing import Any, NamedTuple

from fecgbench.methods import matched

_ORIGIN = re.compile(r"# (Physiology|Structure|Fitted on [^:]+):")


class Constant(NamedTuple):
    name: str
    """With its module, as in "templates._NOISE_DOF"."""
    origin: str
    """"Physiology", "Structure" or "Fitted on DATA". It is empty if the comment says none of these."""


def constants() -> Iterator[Constant]:
    """Yield each number, or tuple of numbers, that a module sets. The comment is beside it or just above."""
    for module in _modules():
        lines = inspect.getsource(module).splitlines()
        for statement in _top_level(module):
            if not isinstance(statement, ast.Assign) or not _is_written_out(statement.value):
                continue
            first = statement.lineno - 1
            while lines[first - 1].startswith("#"):
                first -= 1
            origin = _ORIGIN.search("\n".join(lines[first : statement.end_lineno]))
            for name in _targets(statement):
                if isinstance(getattr(module, name), Real | tuple):
                    yield Constant(_full_name(module, name), origin[1] if origin else "")


def scale_constants(factors: Mapping[str, float]) -> None:
    """Multiply the named constants by these factors, and give all others their written values again.

    Each module's assignments and imports are run again, so whatever is made from a constant follows it.
    """
    for module in _modules():
        for statement in _top_level(module):
            exec(compile(ast.Module([statement], []), module.__name__, "exec"), vars(module))
            for name in _targets(statement) if isinstance(statement, ast.Assign) else ():
                if factor := factors.get(_full_name(module, name)):
                    setattr(module, name, _scaled(getattr(module, name), factor))


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, tuple):
        return tuple(_scaled(item, factor) for item in value)
    return round(value * factor) if isinstance(value, int) else value * factor


def _modules() -> list[ModuleType]:
    """Return the modules, each after those that it imports: the order in which they finish loading."""
    for found in pkgutil.walk_packages(matched.__path__, f"{matched.__name__}."):
        importlib.import_module(found.name)
    return [module for name, module in sys.modules.items() if name.startswith(f"{matched.__name__}.")]


def _top_level(module: ModuleType) -> list[ast.stmt]:
    body = ast.parse(module.__loader__.get_source(module.__name__)).body
    return [statement for statement in body if isinstance(statement, ast.Assign | ast.ImportFrom)]


def _is_written_out(value: ast.expr) -> bool:
    """Whether a value holds a number of its own. An enumeration by `range` has none."""
    numbers = (node.value for node in ast.walk(value) if isinstance(node, ast.Constant))
    return any(isinstance(number, Real) for number in numbers) and not ast.unparse(value).startswith("range(")


def _targets(statement: ast.Assign) -> list[str]:
    return [node.id for node in ast.walk(statement.targets[0]) if isinstance(node, ast.Name)]


def _full_name(module: ModuleType, name: str) -> str:
    return f"{module.__name__.removeprefix(f'{matched.__name__}.')}.{name}"
