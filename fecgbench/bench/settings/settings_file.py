"""A YAML file of settings: an experiment, or the config that `--config-name` names."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from fecgbench.bench.plugins import describe
from fecgbench.errors import InputError
from fecgbench.io.text.decoding import read_settings_text

GROUPS = ("dataset", "method", "protocol", "engine")
YAML_SUFFIXES = (".yaml", ".yml")
Values = dict[str, list[Any]]
"""By dotted key. More than one value is a sweep."""

_NAMES_A_METHOD = {"name", "label", "function", "beats_dir"}
_OURS = ("_self_", "config", "/config")  # Entries of a defaults list that add nothing to our defaults.


def is_yaml(path: str | Path) -> bool:
    return Path(path).suffix.lower() in YAML_SUFFIXES


def group_folders(config_dir: Path, group: str) -> list[Path]:
    """Return the group's folders in a config folder: `method/`, and also `methods/` or `Methods/`."""
    folders = sorted(config_dir.glob("*/"))
    return [folder for folder in folders if folder.name.lower() in (group, f"{group}s")]


def group_files(config_dirs: Iterable[Path], group: str) -> list[Path]:
    folders = (folder for config_dir in config_dirs for folder in group_folders(config_dir, group))
    return [path for folder in folders for path in sorted(folder.glob("[!.]*")) if is_yaml(path)]


def read_settings(path: Path) -> Values:
    try:
        content = OmegaConf.to_container(OmegaConf.create(read_settings_text(path)), resolve=False)
    except (yaml.YAMLError, OmegaConfBaseException, AssertionError) as error:
        raise InputError(f"{path} cannot be read: {describe(error)}") from error
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold settings, as in `dataset: cinc2013`.")
    return _chosen_groups(content.pop("defaults", None) or [], path) | as_values(content, path)


def as_values(settings: Mapping[Any, Any], origin: Path | str) -> Values:
    grid = settings.get("grid") or {}
    if not isinstance(grid, dict) or not all(isinstance(values, list) and values for values in grid.values()):
        raise InputError(f"{origin}: `grid` must give a list of values for each key.")
    return flattened({str(key): [value] for key, value in settings.items() if key != "grid"}) | grid


def flattened(values: Values) -> Values:
    """`dataset: {name: a, b: 1}` means `dataset=a dataset.b=1`. A method that has a name stays whole."""
    flat: Values = {}
    for key, given in values.items():
        is_nested = key in (*GROUPS, "hydra", "hydra.run", "hydra.sweep") and len(given) == 1
        if (
            is_nested
            and isinstance(given[0], dict)
            and not (key == "method" and _NAMES_A_METHOD & {*given[0]})
        ):
            flat |= flattened({key if k == "name" else f"{key}.{k}": [v] for k, v in given[0].items()})
        elif key in ("hydra.run.dir", "hydra.sweep.dir"):
            flat["out"] = given
        elif key.partition(".")[0] == "hydra":
            raise InputError(
                f"{key} has no effect here. Of Hydra's own settings only hydra.run.dir is used, as out; "
                "engine= takes the place of its launchers."
            )
        else:
            flat[key] = given
    return flat


def _chosen_groups(defaults: object, path: Path) -> Values:
    """Read the choices in a Hydra defaults list, with entries such as `override /dataset: cinc2013`."""
    chosen: Values = {}
    for entry in defaults if isinstance(defaults, list) else [defaults]:
        if entry in _OURS:
            continue
        key, name = next(iter(entry.items())) if isinstance(entry, dict) and entry else (entry, None)
        group = str(key).removeprefix("override ").strip(" /")
        if group not in (*GROUPS, "experiment") or (name is None and group != "experiment"):
            raise InputError(
                f"{path}: `defaults` cannot hold {entry}. It chooses one each of {', '.join(GROUPS)} "
                "and experiment, as in `- dataset: cinc2013`."
            )
        if name is not None:
            chosen[group] = [name]
    return chosen
