"""The built-in methods: every fact that other modules need of one, and its parameters.

To add a method, write its code and give it an entry in `METHODS`. The code is a module, or an object in
one, with two names. `Params` is a frozen dataclass, and the only place where the defaults are written.
`separate(leads, params)` returns a `Separation`.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Literal

from fecgbench.errors import InputError

if TYPE_CHECKING:
    from fecgbench.values import Extraction, Floats

DEFAULT_METHOD = "matched"
PAPER_METHOD = "proposed"

# Set A holds excerpts of adfecgdb, and transplant is made from set A.
_SET_A = ("cinc2013", "adfecgdb", "transplant")


@dataclasses.dataclass(frozen=True)
class BuiltInMethod:
    """The facts of one method. Reading them loads none of its code."""

    code: str
    """Where it lies below `fecgbench.methods`: `module`, or `module:object`."""
    label: str
    """Its name in tables and figures."""
    family: Literal["ours", "paper", "peer", "learned"]
    """`paper` is the paper's method and its baselines, and `peer` another published method."""
    detector: str
    """Whose detector finds its fetal beats, as the leaderboard shows it."""
    citations: tuple[str, ...]
    """The BibTeX keys of the works that describe it."""
    tuned_on: tuple[str, ...] = ()
    """The datasets on which we or its authors tuned it. Its scores there are marked in-sample."""
    stress: str = ""
    """Why figures stress it, in words that can follow its label. Empty if they do not."""
    paper_label: str = ""
    """Its name in the paper's own tables, where that is not `label`."""
    has_canceller: bool = False
    """Whether `method=stages` offers its canceller of the mother, under the method's name."""
    can_resume: bool = False
    """Whether it can start from the fetal beats that it found in an overlapping block."""
    requires: str = ""
    """An optional library that it needs. The package's extra with the method's name installs it."""
    params_module: str = ""
    """A module that gives `Params` without loading numba, which a run served by the cache never needs."""

    @property
    def learns(self) -> bool:
        """Whether it must be fitted before it can predict. Its code is then a class, as a user's is."""
        return self.family == "learned"

    @property
    def module(self) -> str:
        return f"{__package__}.{self.code.partition(':')[0]}"

    @property
    def dotted_path(self) -> str:
        """Its code as a method's `function` setting names it."""
        return f"{__package__}.{self.code.replace(':', '.')}"


def _in_pipeline(code: str, label: str, *citations: str, **facts: Any) -> BuiltInMethod:
    """Declare a method that finds its beats with the paper's detector."""
    facts = {"family": "paper", "has_canceller": True, **facts}
    return BuiltInMethod(code, label, detector="Su et al.", citations=(*citations, "su2019"), **facts)


METHODS = {
    "matched": BuiltInMethod(
        "matched.hearts",
        "Matched",
        "ours",
        detector="Matched",
        citations=("fecgbench",),
        tuned_on=(*_SET_A, "semireal"),
        stress="ours",
        can_resume=True,
        params_module="matched.params",
    ),
    "proposed": _in_pipeline("paper.proposed", "Su et al.", stress="the paper's", paper_label="Proposed"),
    "svd_top1": _in_pipeline("paper.templates:svd_top1", "SVD top-1", "kanjilal1997"),
    "ts_pca": _in_pipeline("paper.templates:ts_pca", "TS-PCA", "kanjilal1997", "andreotti2016"),
    "ts_c": _in_pipeline("paper.templates:ts_c", "TS-c", "cerutti1986", "andreotti2016"),
    "lms": _in_pipeline("paper.adaptive:lms", "LMS", "widrow1975", "behar2014"),
    "rls": _in_pipeline("paper.adaptive:rls", "RLS", "behar2014"),
    "esn": _in_pipeline("paper.adaptive:esn", "ESN", "behar2014"),
    "ekf": _in_pipeline("paper.ekf:ekf", "EKF", "sameni2008thesis", "andreotti2016"),
    "jade": _in_pipeline("paper.jade", "JADE", "cardoso1993", tuned_on=_SET_A, has_canceller=False),
    "saver": _in_pipeline("paper.saver:saver", "SAVER", "li2017", tuned_on=_SET_A),
    "su_wu": _in_pipeline("paper.templates:su_wu", "Su and Wu", "suwu2017"),
    "eoptshrink": _in_pipeline("paper.templates:eoptshrink", "eOptShrink", "suwu2025", family="peer"),
    "varanini": BuiltInMethod(
        "peers.varanini", "Varanini", "peer", "Varanini", ("varanini2014",), _SET_A, has_canceller=True
    ),
    "power_mf": BuiltInMethod("peers.power_mf", "Power-MF", "peer", "Power-MF", ("jaeger2024",), _SET_A),
    # It counts as tuned because Varanini's detectors were.
    "deflation": BuiltInMethod(
        "peers.deflation", "Deflation", "peer", "Varanini", ("sameni2008", "sameni2010"), _SET_A
    ),
    "stream": BuiltInMethod(
        "live", "Matched, live", "ours", "Matched", ("fecgbench",), (*_SET_A, "semireal")
    ),
    "unet": BuiltInMethod(
        "learned.unet:UNet", "U-Net", "learned", "U-Net", ("ronneberger2015",), requires="torch"
    ),
}
METHOD_NAMES = tuple(name for name, method in METHODS.items() if not method.learns)
"""Those that `extract` takes. A method that learns must be fitted first, which a run does."""
STRESSED = tuple(name for name, method in METHODS.items() if method.stress)
"""Those that figures always draw in colour."""

STAGES = "stages"
"""The method that joins any canceller to any detector."""
STAGE_INPUTS = 3
"""A stage takes the samples, their rate and the maternal beats. Further arguments are its parameters."""
CANCELLERS = tuple(name for name, method in METHODS.items() if method.has_canceller)
PAPER_DETECTOR = "paper"
DETECTORS = {
    PAPER_DETECTOR: PAPER_METHOD,
    "varanini": "varanini",
    "power_mf": "power_mf",
    "matched": "matched",
}
"""Each built-in detector, with the method that it comes from."""


def module_name(name: str) -> str:
    """Return the module that holds a method's code, without loading it."""
    return _declared(name).module


def method_object(name: str) -> Any:
    """Load a method's code: the module or object that has its `Params` and `separate`."""
    module, attribute = import_module(module_name(name)), METHODS[name].code.partition(":")[2]
    return getattr(module, attribute) if attribute else module


def load_method(name: str, overrides: Mapping[str, Any]) -> "Callable[[Floats, float], Extraction]":
    """Return a method as a function of signals and their rate, as a run calls it.

    The function returns what the method itself says. Unlike `extract`, it lends the method no verdict.

    Raises:
        InputError: the method or a parameter is unknown, or a value is not allowed.
    """
    from fecgbench.methods.preparation import run_method  # Loads scipy, which a cached run does not need.

    return partial(run_method, partial(method_object(name).separate, params=build_params(name, overrides)))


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
    light = _declared(name).params_module
    return (import_module(f"{__package__}.{light}") if light else method_object(name)).Params


def _declared(name: str) -> BuiltInMethod:
    if not isinstance(name, str) or name not in METHOD_NAMES:
        raise InputError(f"Unknown method {name!r}. Choose from: {', '.join(METHOD_NAMES)}.")
    return METHODS[name]


def _same_kind(value: object, default: object) -> bool:
    if isinstance(default, tuple):
        return isinstance(value, list | tuple) and all(_same_kind(item, default[0]) for item in value)
    if isinstance(default, bool | str) or isinstance(value, bool):
        return type(value) is type(default)
    if isinstance(default, int):
        return isinstance(value, Integral)
    return isinstance(value, Real) and math.isfinite(value)
