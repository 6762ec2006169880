"""Where settings act on each other: `~key`, `report.option=` and references such as `${dataset.name}`.

Hydra does these for a config with one choice in each group. A run has several methods and all the points of
a sweep at once, so a key may have several values, and a parameter's default may be in code.
"""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from fecgbench.bench.plugins import find_plugin, keyword_defaults
from fecgbench.bench.settings.catalogue import Catalogue
from fecgbench.bench.settings.request import GROUPS, Request, Values
from fecgbench.errors import InputError
from fecgbench.methods.registry import METHOD_NAMES, default_params

REPORT_INPUTS = (
    "folder",
    "table",
    "beats",
    "marks",
    "dataset",
    "data_dir",
    "config",
    "show",
    "drawer",
    "stored",
    "committed",
)
"""What a report function gets from the run, if it names them as parameters."""
_REFERENCE = re.compile(r"(?<!\\)\$\{(\w+(?:\.\w+)*|hydra:runtime\.cwd)\}")
_OVER_CODE = ("dataset", "method", "protocol")  # Groups whose files override defaults in the code.
# For these, `~key` means off, and not the default.
_SWITCHED_OFF: dict[str, Values] = {
    "report": {"report": [None]},
    "method": {"method": [[]]},
    "mlflow": {"mlflow.enabled": [False]},
    "cache": {"cache.enabled": [False]},
    "usual_protocol": {"usual_protocol": [{}]},
}


def compose(request: Request) -> tuple[Request, Catalogue]:
    """Apply a request's removals and references. Return it, and the config files changed likewise."""
    composition = _Composition(request)
    for key, value in request.removals:
        composition.remove(key, value)
    composition.give_reports_their_options()
    values = {key: composition.filled(given, key) for key, given in composition.values.items()}
    return replace(request, values=values, removals=()), composition


class _Composition(Catalogue):
    def __init__(self, request: Request) -> None:
        super().__init__(request.config_dirs)
        self.values = dict(request.values)
        self._user_folders = request.folders
        self._removed: set[str] = set()
        self._following: list[str] = []

    def entry(self, group: str, name: object) -> dict[str, Any]:
        stored = self._stored(group, name)
        return {key: self.filled(value, f"{group}.{key}") for key, value in stored.items()}

    def remove(self, key: str, value: Any) -> None:
        """Drop what a file or an override gave for the key, so that the default in the code applies."""
        group, _, name = key.partition(".")
        if key == "method" and value is not None:
            methods = self._choices("method")
            # A known method may be absent from one part of an experiment, or from one release's list.
            if value not in (*map(_label, methods), *self.choices("method")):
                raise InputError(f"~method={value}: the methods are {', '.join(map(_label, methods))}.")
            self.values["method"] = [[one for one in methods if _label(one) != value]]
            return
        if group == "report" and any(name in report for report in self._reports()):
            self.values["report"] = [[_without(report, name) for report in self._reports()]]
        elif group in _OVER_CODE and name != "name" and any(name in entry for entry in self._entries(group)):
            self._removed.add(key)
            if group == "method":
                methods = self._choices("method")
                self.values["method"] = [[_without(m, name) if isinstance(m, dict) else m for m in methods]]
        elif key not in self.values and not self._lookup(key):
            raise InputError(f"~{key} removes nothing: there is no such setting.")
        kept = {k: given for k, given in self.values.items() if k != key and not k.startswith(f"{key}.")}
        self.values = kept | _SWITCHED_OFF.get(key, {})

    def give_reports_their_options(self) -> None:
        """Among several reports, an option goes to each that has it."""
        for key in [key for key in self.values if key.startswith("report.") and len(self.values[key]) == 1]:
            name, reports = key.removeprefix("report."), self._reports()
            takers = [one for one in reports if name == "function" or name in self._options(one)]
            if not takers and name != "function":
                known = dict.fromkeys(f"report.{option}" for one in reports for option in self._options(one))
                raise InputError(f"There is no setting {key}. There are: {', '.join(known) or 'none'}.")
            option = {name: self.values.pop(key)[0]}
            changed = [one | option if one in takers else one for one in reports] or [option]
            self.values["report"] = [changed[0] if len(changed) == 1 else changed]

    def filled(self, value: Any, key: str) -> Any:
        """Replace references to other settings. OmegaConf later resolves the rest, such as `${now:}`."""
        if type(value) is list:
            return [self.filled(one, key) for one in value]
        if type(value) is dict:
            return {name: self.filled(one, key) for name, one in value.items()}
        if not isinstance(value, str):
            return value
        if whole := _REFERENCE.fullmatch(value):
            return self._referred(whole[1], key)
        return _REFERENCE.sub(lambda match: _as_text(self._referred(match[1], key)), value)

    def _referred(self, target: str, key: str) -> Any:
        group = key.partition(".")[0]
        if target == "hydra:runtime.cwd":
            return str(Path.cwd())
        is_neighbour = group in GROUPS and "." not in target and self._lookup(f"{group}.{target}")
        if is_neighbour or target.partition(".")[0] not in self.defaults():
            return f"${{{target}}}"
        if target in self._following:
            raise InputError(f"{key}: ${{{target}}} leads back to itself.")
        if not (found := self._lookup(target)):
            raise InputError(f"{key}: ${{{target}}} names no setting of this run.")
        self._following.append(target)
        found = self.filled(found, target)
        self._following.pop()
        distinct = [one for index, one in enumerate(found) if one not in found[:index]]
        return distinct[0] if len(distinct) == 1 else _as_text(distinct)

    def _lookup(self, key: str) -> list[Any]:
        """Return the key's value for each point of a sweep or each method; none if it is no setting."""
        group, _, name = key.partition(".")
        if key in GROUPS:
            return [_label(one) for one in self._choices(group)]
        if key in self.values:
            return self.values[key]
        if group not in GROUPS:
            given = _at({group: self.values[group][0]}, key) if group in self.values else []
            return given or _at(self.defaults(), key)
        entries = [self._code_defaults(group, entry) | entry for entry in self._entries(group)]
        return [value for entry in entries for value in _at(entry, name)]

    def _choices(self, group: str) -> list[Any]:
        defaults = self.defaults()
        usual = [defaults[group]]
        if group == "protocol":
            by_dataset = self._lookup("usual_protocol")[0]
            usual = [by_dataset.get(name, usual[0]) for name in self._lookup("dataset.name")]
        chosen = _flat(self.values.get(group, usual))
        return _flat([list(METHOD_NAMES) if one == "all" and group == "method" else one for one in chosen])

    def _entries(self, group: str) -> list[dict[str, Any]]:
        entries = []
        for choice in self._choices(group):
            given = choice if isinstance(choice, dict) else {"name": choice}
            has_file = not isinstance(choice, dict) or given.get("name") in self.choices(group)
            stored = self._stored(group, given["name"]) if has_file else {}
            entries.append(given | stored | _without(given, "name"))
        return entries

    def _stored(self, group: str, name: object) -> dict[str, Any]:
        entry = super().entry(group, name)
        return {key: value for key, value in entry.items() if f"{group}.{key}" not in self._removed}

    def _code_defaults(self, group: str, entry: dict[str, Any]) -> dict[str, Any]:
        defaults = {"label": _label(entry)} if group == "method" else {}
        if (code := entry.get("_target_", entry.get("function"))) and not str(code).endswith(".m"):
            return defaults | keyword_defaults(find_plugin(code, self._user_folders).parameters().values())
        return defaults | (default_params(entry["name"]) if entry.get("name") in METHOD_NAMES else {})

    def _reports(self) -> list[dict[str, Any]]:
        given = _flat(self.values.get("report", [self.defaults()["report"]]))
        return [one if isinstance(one, dict) else {"function": one} for one in given if one is not None]

    def _options(self, report: dict[str, Any]) -> list[str]:
        parameters = find_plugin(report.get("function"), self._user_folders).parameters()
        return [name for name in parameters if name not in REPORT_INPUTS or name == "data_dir"]


def _at(settings: Any, key: str) -> list[Any]:
    """Return a list with the value at a dotted key, or an empty list if there is none."""
    for name in key.split("."):
        if not isinstance(settings, dict) or name not in settings:
            return []
        settings = settings[name]
    return [settings]


def _flat(values: list[Any]) -> list[Any]:
    return [one for value in values for one in (_flat(value) if isinstance(value, list) else [value])]


def _without(settings: dict[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in settings.items() if key != name}


def _label(choice: Any) -> str:
    return str(choice.get("label", choice.get("name")) if isinstance(choice, dict) else choice)


def _as_text(value: Any) -> str:
    return "+".join(map(_as_text, value)) if isinstance(value, list) else str(value)
