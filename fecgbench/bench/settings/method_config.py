"""From the `method` settings to the entrants of a run."""

import dataclasses
import inspect
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from fecgbench.bench.plugins import MISSING, find_path, find_plugin, keyword_defaults
from fecgbench.bench.settings.catalogue import Catalogue, resolved
from fecgbench.bench.work.entrants import BeatFiles, BuiltIn, Entrant, OwnFunction
from fecgbench.errors import InputError
from fecgbench.io.beats.series import UNITS
from fecgbench.methods.registry import METHOD_NAMES, build_params, default_params

_RESERVED = ("name", "label", "citation", "function", "beats_dir")
_BEAT_FILE_SETTINGS = {"suffix": None, "unit": None}


def choose_entrants(
    chosen: Sequence[Any], changes: Mapping[str, list[Any]], catalogue: Catalogue, folders: Sequence[Path]
) -> list[tuple[Entrant, dict[str, Any]]]:
    """Each entrant with its resolved settings.

    A change goes to every method that has that setting. With several values it makes a variant for each.
    """
    methods = [_with_defaults(_settings(one, catalogue), folders) for one in _listed(chosen)]
    for key in changes:
        if not any(key in method for method in methods):
            known = dict.fromkeys(name for method in methods for name in method if name not in _RESERVED)
            raise InputError(f"There is no setting method.{key}. There are: {', '.join(known) or 'none'}.")
    entrants = []
    for method in methods:
        own = {key: values for key, values in changes.items() if key in method}
        for values in product(*own.values()):
            variant = method | dict(zip(own, values, strict=True))
            if swept := [f"{key}={variant[key]}" for key in own if len(own[key]) > 1]:
                variant["label"] = f"{variant['label']}({', '.join(swept)})"
            variant = resolved(variant, "method.")
            entrants.append((_entrant(variant, folders), variant))
    labels = [entrant.label for entrant, _ in entrants]
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise InputError(f"Two methods are called {twice}; give one of them a `label`.")
    return entrants


def _listed(chosen: Sequence[Any]) -> list[Any]:
    """Flat, with `all` spelled out, and each name once."""
    methods: list[Any] = []
    for item in chosen:
        for one in _listed(item) if isinstance(item, list) else METHOD_NAMES if item == "all" else [item]:
            if one not in methods:
                methods.append(one)
    return methods


def _settings(chosen: object, catalogue: Catalogue) -> dict[str, Any]:
    given = dict(chosen) if isinstance(chosen, dict) else {"name": chosen}
    name = given.pop("name", given.get("label"))
    if name is None:
        raise InputError(f"The method {chosen} needs a `name`.")
    if "function" in given or "beats_dir" in given:
        return {"name": name, "label": name} | given
    entry = catalogue.entry("method", name)
    is_own = "function" in entry or "beats_dir" in entry
    return {"label": entry["name"] if is_own else name} | entry | given


def _with_defaults(method: dict[str, Any], folders: Sequence[Path]) -> dict[str, Any]:
    takes_any = False
    if "function" in method:
        function = find_plugin(resolved({"function": method["function"]}, "method.")["function"], folders)
        parameters = list(function.parameters().values())
        kinds = [parameter.kind for parameter in parameters]
        if len(parameters) < 2 and inspect.Parameter.VAR_POSITIONAL not in kinds:
            raise InputError(f"{method['function']} must take the signals and their rate: (signals, fs).")
        defaults, takes_any = keyword_defaults(parameters[2:]), inspect.Parameter.VAR_KEYWORD in kinds
        known = [parameter.name for parameter in parameters[2:]]
    else:
        if "beats_dir" not in method and method["name"] not in METHOD_NAMES:
            raise InputError(
                f"The method {method['label']} needs a `function`, a `beats_dir` or a built-in `name`."
            )
        defaults = _BEAT_FILE_SETTINGS if "beats_dir" in method else default_params(method["name"])
        known = list(defaults)
    for key in method:
        if key not in (*_RESERVED, *known) and not takes_any:
            raise InputError(
                f"{method['label']} has no parameter {key!r}. It has: {', '.join(known) or 'none'}."
            )
    return method | {key: value for key, value in defaults.items() if key not in method}


def _entrant(method: dict[str, Any], folders: Sequence[Path]) -> Entrant:
    label = str(method["label"])
    params = {key: value for key, value in method.items() if key not in _RESERVED}
    if "function" in method:
        function = find_plugin(method["function"], folders)
        # A default that went through YAML may have changed its type, so the function supplies its own.
        defaults = keyword_defaults(function.parameters().values())
        unchanged = resolved({key: value for key, value in defaults.items() if value != MISSING}, "method.")
        return OwnFunction(
            label, function, {k: v for k, v in params.items() if (k, v) not in unchanged.items()}
        )
    if "beats_dir" in method:
        folder = find_path(str(method["beats_dir"]), folders)
        if not folder.is_dir():
            raise InputError(f"{label}: beats_dir must be a folder, and {folder} is a file.")
        if params["unit"] not in (None, *UNITS):
            raise InputError(
                f"{label}: unit={params['unit']} is not allowed; give one of {', '.join(UNITS)}."
            )
        return BeatFiles(label, folder, params["suffix"] and str(params["suffix"]), params["unit"])
    return BuiltIn(label, method["name"], dataclasses.asdict(build_params(method["name"], params)))
