"""The built-in methods and their parameters.

To add one, write its module and give it a line in `METHODS`. The module holds a frozen dataclass `Params`,
the only place where its defaults are written, and `separate(signals, params) -> Separation`.
"""

import dataclasses
import math
from collections.abc import Mapping
from importlib import import_module
from numbers import Integral, Real
from types import ModuleType
from typing import Any, Literal

from fecgbench.errors import InputError

DEFAULT_METHOD = "matched"
_SET_A = (
    "cinc2013",
    "adfecgdb",
    "transplant",
)  # It holds excerpts of the second, and the third is made from it.


@dataclasses.dataclass(frozen=True)
class BuiltInMethod:
    module: str
    """Its path below `fecgbench.methods`."""
    label: str
    """Its name in tables and figures."""
    family: Literal["ours", "paper", "peer", "learned"]
    """`paper` is the paper's method and its baselines, and `peer` another published method."""
    tuned_on: tuple[str, ...] = ()
    """The datasets on which we or its authors tuned it. Its scores there are marked in-sample."""


METHODS = {
    "matched": BuiltInMethod("matched.hearts", "Matched", "ours", (*_SET_A, "semireal")),
    "proposed": BuiltInMethod("paper.proposed", "Proposed", "paper"),
    "svd_top1": BuiltInMethod("paper.svd_top1", "SVD top-1", "paper"),
    "ts_pca": BuiltInMethod("paper.ts_pca", "TS-PCA", "paper"),
    "ts_c": BuiltInMethod("paper.ts_c", "TS-c", "paper"),
    "lms": BuiltInMethod("paper.lms", "LMS", "paper"),
    "rls": BuiltInMethod("paper.rls", "RLS", "paper"),
    "esn": BuiltInMethod("paper.esn", "ESN", "paper"),
    "ekf": BuiltInMethod("paper.ekf", "EKF", "paper"),
    "jade": BuiltInMethod("paper.jade", "JADE", "paper", _SET_A),
    "saver": BuiltInMethod("paper.saver", "SAVER", "paper", _SET_A),
    "su_wu": BuiltInMethod("paper.su_wu", "Su and Wu", "paper"),
    "eoptshrink": BuiltInMethod("paper.eoptshrink", "eOptShrink", "peer"),
    "varanini": BuiltInMethod("peers.varanini", "Varanini", "peer", _SET_A),
    "power_mf": BuiltInMethod("peers.power_mf", "Power-MF", "peer", _SET_A),
    "deflation": BuiltInMethod("peers.deflation", "Deflation", "peer", _SET_A),  # By Varanini's detectors.
    "stream": BuiltInMethod("live", "Matched, live", "ours", (*_SET_A, "semireal")),
    "unet": BuiltInMethod("learned.unet", "U-Net", "learned"),
}
METHOD_NAMES = tuple(name for name, method in METHODS.items() if method.family != "learned")
"""Those that `extract` takes. A method that learns must be fitted first, which a run does."""
# Where `Params` can be had without loading numba, which a run that the cache serves never needs.
_LIGHT_PARAMS = {"fecgbench.methods.matched.hearts": "fecgbench.methods.matched.params"}


def module_name(name: str) -> str:
    if not isinstance(name, str) or name not in METHOD_NAMES:
        raise InputError(f"Unknown method {name!r}. Choose from: {', '.join(METHOD_NAMES)}.")
    return f"fecgbench.methods.{METHODS[name].module}"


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
