"""What kind of value a setting takes, and so what a list or a fraction means when it is given one."""

import inspect
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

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
