"""The built-in methods and their parameters.

A method is a module that `_MODULES` names. It holds a frozen dataclass `Params`, the only
place where its defaults are written, and `separate(signals, params) -> Separation`.
"""

import dataclasses
import math
from collections.abc import Mapping
from importlib import import_module
from numbers import Integral, Real
from types import ModuleType
from typing import Any

from fecgbench.errors import InputError

DEFAULT_METHOD = "matched"
_PAPER = ("proposed", "svd_top1", "ts_pca", "ts_c", "lms", "rls", "esn", "ekf", "jade", "saver", "su_wu")
_PEERS = ("varanini", "power_mf", "deflation")
_MODULES = {
    "matched": "matched.method",
    **{name: f"paper.{name}" for name in (*_PAPER, "eoptshrink")},
    **{name: f"peers.{name}" for name in _PEERS},
    "stream": "live.method",
}
METHOD_NAMES = tuple(_MODULES)
# Where `Params` can be had without loading numba, which a run that the cache serves never needs.
_LIGHT_PARAMS = {"fecgbench.methods.matched.method": "fecgbench.methods.matched.params"}


def module_name(name: str) -> str:
    if not isinstance(name, str) or name not in METHOD_NAMES:
        raise InputError(f"Unknown method {name!r}. Choose from: {', '.join(METHOD_NAMES)}.")
    return f"fecgbench.methods.{_MODULES[name]}"


def method_module(name: str) -> ModuleType:
    return import_module(module_name(name))


def default_params(name: str) -> dict[str, Any]:
    return dataclasses.asdict(_params_class(name)())


def build_params(name: str, overrides: Mapping[str, Any]) -> Any:
    """The method's `Params`, with each override checked against the type of its default."""
    defaults = default_params(name)
    for key, value in overrides.items():
        if key not in defaults:
            raise InputError(f"{name} has no parameter {key!r}. It has: {', '.join(defaults)}.")
        if not _same_kind(value, defaults[key]):
            raise InputError(f"{name}: {key}={value!r} is not allowed; give a value like {defaults[key]!r}.")
    values = {key: type(defaults[key])(value) for key, value in overrides.items()}
    return _params_class(name)(**values)


def _params_class(name: str) -> Any:
    module = module_name(name)
    return import_module(_LIGHT_PARAMS.get(module, module)).Params


def _same_kind(value: object, default: object) -> bool:
    if isinstance(default, tuple):
        return isinstance(value, list | tuple) and all(_same_kind(item, default[0]) for item in value)
    if isinstance(default, bool | str) or isinstance(value, bool):
        return type(value) is type(default)
    if isinstance(default, int):
        return isinstance(value, Integral)
    return isinstance(value, Real) and math.isfinite(value)
