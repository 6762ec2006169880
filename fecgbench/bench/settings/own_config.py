"""What a user's function, class or object takes, and the method that it makes."""

import inspect
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from fecgbench.bench.plugins import MISSING, Plugin, find_plugin, keyword_defaults
from fecgbench.bench.settings.catalogue import resolved
from fecgbench.bench.settings.kinds import setting_types
from fecgbench.bench.work.methods import OwnMethod
from fecgbench.bench.work.pickled import Pickled
from fecgbench.errors import InputError
from fecgbench.methods.own import detector

_FOLDER_KEYS = ("dir", "folder", "path")


class OwnCode:
    """A user's function, class or object, loaded and checked, with the parameters that it takes."""

    def __init__(self, given: object, folders: Sequence[Path]) -> None:
        """`given` names the method as a config does, or is the method itself."""
        self._folders = folders
        self.source: Plugin | Pickled
        if isinstance(given, str):
            self.source = find_plugin(resolved({"function": given}, "method.")["function"], folders)
        else:
            self.source = Pickled.of(given)
        self.reference = given if isinstance(given, str) else f"<{self.source.name}>"
        self._target: Any = self.source.load()
        self.learns = hasattr(self._target, "fit")
        self.is_class = inspect.isclass(self._target)
        self._check()
        parameters = self._parameters()
        self.defaults = keyword_defaults(parameters)
        self.kinds = setting_types(parameters)
        self.takes_any = any(one.kind is one.VAR_KEYWORD for one in parameters)
        self.trained_on = getattr(getattr(self._target, "__self__", self._target), "trained_on", None)

    def method(self, label: str, params: dict[str, Any]) -> OwnMethod:
        files: list[str] = []
        params = self._located("", params, files)
        # A default that went through YAML may have changed its type, so the method supplies its own.
        unchanged = resolved({key: v for key, v in self.defaults.items() if v != MISSING}, "method.")
        changed = {key: value for key, value in params.items() if (key, value) not in unchanged.items()}
        return OwnMethod(label, self.source, changed, tuple(files), self.is_class)

    def _check(self) -> None:
        target, name = self._target, self.source.name
        if (self.learns or self.is_class) and not hasattr(target, "predict"):
            raise InputError(
                f"{name} needs a method predict(self, signals, fs), which returns the fetal beats."
            )
        if not self.is_class and not _accepts(detector(target, {}), 2):
            raise InputError(f"{self.reference} must take the signals and their rate: (signals, fs).")

    def _parameters(self) -> list[inspect.Parameter]:
        if self.is_class:
            return list(inspect.signature(self._target).parameters.values())
        parameters = inspect.signature(detector(self._target, {})).parameters.values()
        return [one for i, one in enumerate(parameters) if i >= 2 or one.kind is one.VAR_KEYWORD]

    def _located(self, key: str, value: Any, files: list[str]) -> Any:
        """Replace each file's name in the value by a path that opens, and add those to `files`."""
        if isinstance(value, dict):
            return {name: self._located(str(name), one, files) for name, one in value.items()}
        if isinstance(value, list):
            return [self._located(key, one, files) for one in value]
        if (path := self._path_named(key, value)) is None:
            return value
        files.append(str(path))
        return value if path == Path.cwd() / value else str(path)

    def _path_named(self, key: str, value: object) -> Path | None:
        """Find the file that a parameter names: in the working folder, or beside its YAML or code."""
        if not isinstance(value, str) or not value:
            return None
        code_folders = map(Path, self.source.folders if isinstance(self.source, Plugin) else ())
        for folder in (Path.cwd(), *self._folders, *code_folders):
            with suppress(OSError, ValueError, RuntimeError):  # It is other text.
                path = folder / Path(value).expanduser()
                if path.is_file() or (path.is_dir() and key.endswith(_FOLDER_KEYS)):
                    return path
        return None


def _accepts(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind_partial(*[None] * count)
    except TypeError:
        return False
    return True
