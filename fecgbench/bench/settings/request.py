"""What the user asked for: an experiment's file, with the command line's overrides on top."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from fecgbench.bench.plugins import describe
from fecgbench.errors import InputError
from fecgbench.io.text.decoding import read_text

_PACKAGE = Path(__file__).resolve().parents[2]
SHIPPED = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent
"""Holds conf/ and experiments/: inside the package if it came from a wheel, else the checkout."""

# Taken as typed, since Hydra's grammar refuses many characters that paths hold.
_PATH_KEY = re.compile(r"(.*[._])?(dir|path|out|uri|address|function|experiment)")
_HOW_AND_WHERE = ("engine", "cache", "mlflow", "data_dir", "out")


@dataclass
class Request:
    values: dict[str, list[Any]] = field(default_factory=dict)
    """By dotted key. More than one value is a sweep."""
    added_methods: list[Any] = field(default_factory=list)
    experiment: str | None = None
    changes_results: bool = False
    """Whether the command line gave anything but how and where to run."""
    config_dirs: tuple[Path, ...] = ()

    @property
    def folders(self) -> tuple[Path, ...]:
        """Where the user's functions and files are sought."""
        return (*self.config_dirs, Path.cwd())


def parse_request(
    overrides: Sequence[str], multirun: bool = False, config_dirs: Sequence[Path] = ()
) -> Request:
    for folder in config_dirs:
        if not folder.is_dir():
            raise InputError(f"The config folder {folder} does not exist.")
    request = Request(config_dirs=tuple(folder.resolve() for folder in config_dirs))
    given: dict[str, list[Any]] = {}
    for text in overrides:
        key, values = _parse_override(text, multirun)
        if text.startswith("+method="):
            request.added_methods += values
        else:
            given[key] = values
        request.changes_results |= key.partition(".")[0] not in ("experiment", *_HOW_AND_WHERE)

    if "experiment" in given:
        name, *others = given.pop("experiment")
        if others:
            raise InputError("Give one experiment at a time; `dvc repro` runs them all.")
        path = _experiment_file(name, request.config_dirs)
        request.experiment, request.values = path.stem, _read_experiment(path)
        if given.get("dataset", request.values.get("dataset")) != request.values.get("dataset"):
            request.values = {key: v for key, v in request.values.items() if not key.startswith("dataset.")}
    request.values |= _dataset_flattened(given)
    return request


def experiment_files(config_dirs: Sequence[Path] = ()) -> dict[str, Path]:
    folders = (SHIPPED, *reversed(config_dirs))
    return {path.stem: path for folder in folders for path in sorted(folder.glob("experiments/*.yaml"))}


def _parse_override(text: str, multirun: bool) -> tuple[str, list[Any]]:
    key, equals, value = text.lstrip("+").partition("=")
    if not equals or not re.fullmatch(r"\w+(\.\w+)*", key):
        raise InputError(f"{text!r} is not a setting; write key=value, as in method=proposed.")
    is_plain = not value.startswith(("'", '"')) and value != "null" and not (multirun and "," in value)
    if _PATH_KEY.fullmatch(key) and is_plain:
        return key, [value]
    try:
        override = OverridesParser.create().parse_override(f"{key}={value}")
        if not override.is_sweep_override():
            return key, [override.value()]
        if not multirun:
            raise InputError(f"{text} has several values: add -m to sweep them, or write {key}=[{value}].")
        if isinstance(override.value(), Glob):
            raise InputError(f"{text}: list the values, or write method=all.")
        parse = OverridesParser.create().parse_override
        return key, [parse(f"{key}={item}").value() for item in override.sweep_string_iterator()]
    except HydraException as error:
        reason = str(error).splitlines()[0]
        raise InputError(f"Cannot read {text!r} ({reason}). Text with symbols needs quotes.") from error


def _experiment_file(name: str | None, config_dirs: Sequence[Path]) -> Path:
    known = experiment_files(config_dirs)
    if name in known:
        return known[name]
    if name and Path(name).suffix in (".yaml", ".yml") and Path(name).is_file():
        return Path(name)
    raise InputError(f"Unknown experiment {name!r}. Give a YAML file, or one of: {', '.join(known)}.")


def _read_experiment(path: Path) -> dict[str, list[Any]]:
    try:
        content = OmegaConf.to_container(OmegaConf.create(read_text(path)), resolve=False)
    except (yaml.YAMLError, OmegaConfBaseException, AssertionError) as error:
        raise InputError(f"{path} cannot be read: {describe(error)}") from error
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold settings, as in `dataset: cinc2013`.")
    grid = content.pop("grid", None) or {}
    if not isinstance(grid, dict) or not all(isinstance(values, list) and values for values in grid.values()):
        raise InputError(f"{path}: `grid` must give a list of values for each key.")
    return _dataset_flattened({"method": [[]]} | {str(key): [value] for key, value in content.items()}) | grid


def _dataset_flattened(values: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """`dataset: {name: a, b: 1}` means `dataset=a dataset.b=1`."""
    first, *others = values.get("dataset", [None])
    if others or not isinstance(first, dict):
        return values
    return values | {
        "dataset" if key == "name" else f"dataset.{key}": [value] for key, value in first.items()
    }
