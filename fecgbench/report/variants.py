"""Built-in methods for the reports that extract for themselves, under the same rules as in a run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from fecgbench.errors import InputError
from fecgbench.methods.preparation import prepare
from fecgbench.methods.registry import build_params, method_module
from fecgbench.values import Extraction, Floats

MethodOption = str | Mapping[str, Any]
"""A method's name, or a mapping with its `name` and some of its parameters."""


@dataclass(frozen=True)
class Variant:
    """A built-in method with its parameters."""

    name: str
    params: Any
    label: str
    """As in a sweep: `proposed`, or `proposed(nonlocal_neighbours=40)`."""

    @classmethod
    def of(cls, option: MethodOption) -> Self:
        """Read a report's option. A misspelt name or parameter is refused here, before anything is run."""
        changes = dict(option) if isinstance(option, Mapping) else {"name": option}
        if "name" not in changes:
            raise InputError(f"The report's method {changes} needs a `name`.")
        name = str(changes.pop("name"))
        settings = ", ".join(f"{key}={value}".lower() for key, value in changes.items())
        return cls(name, build_params(name, changes), f"{name}({settings})" if changes else name)

    def extract(self, signals: Floats, fs: float) -> Extraction:
        """Return what the method itself says. Unlike `fecgbench.extract`, this lends it no verdict."""
        prepared = prepare(signals, fs)
        return prepared.restore(method_module(self.name).separate(prepared.leads, self.params))


def gives_verdict(found: Extraction) -> bool:
    """Whether the method judged its own beats."""
    return bool(np.isfinite([*found.confidence, found.fetal_probability]).any())
