"""What the user asked for: files of settings, with the command line's overrides on top."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

import yaml
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, RangeSweep
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from fecgbench.bench.plugins import describe
from fecgbench.errors import InputError
from fecgbench.io.decoding import read_settings_text

GROUPS = ("dataset", "method", "protocol", "engine")
OPEN_SECTIONS = ("manuscript.columns", "manuscript.labels")
"""The user names the keys of these. Any other key must be one that a config file has."""
YAML_SUFFIXES = (".yaml", ".yml")
Values = dict[str, list[Any]]
"""By dotted key. More than one value is a sweep."""

MOST_SWEPT = 10_000
"""The most combinations of settings in one run. On set A, that many already give millions of rows."""

_NAMES_A_METHOD = {"name", "label", "function", "command", "beats_dir"}
_SECTIONS = ("manuscript", *OPEN_SECTIONS, "hydra", "hydra.run", "hydra.sweep")
_OURS = ("_self_", "config", "/config")  # Entries of a defaults list that add nothing to our defaults.
_HOW_AND_WHERE = ("engine", "cache", "mlflow", "data_dir", "out")
_SAME_SCORES = ("report", "manuscript", *_HOW_AND_WHERE)
_TIME_LIMIT = "engine.timeout_s"  # Unlike the engine's other settings, it can change a score.

_PACKAGE = Path(__file__).resolve().parents[2]
SHIPPED = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent
"""Holds conf/ and experiments/: inside the package if it came from a wheel, else the checkout."""

_KEY = re.compile(r"\w+(\.\w+)*")
# Hydra's grammar refuses many characters that paths hold, so the values of these keys are taken as typed.
_TEXT_KEY = re.compile(
    r"out|data_dir|experiment|(cache|mlflow|engine|hydra)\.(\w+\.)?(dir|uri|address|experiment)"
    r"|\w+\.function|dataset\.(path|data_dir)|method\.(beats_dir|interpreter)"
)
# A user's parameter with such a name may be a path, but `n_out=3` and `held_out=false` are not.
_MAY_BE_PATH = re.compile(r"(.*[._])?((?P<surely>dir|path|file|folder)|out|uri|address|function|experiment)")
_LITERAL = re.compile(
    r"true|false|[-+]?((\d[\d_]*\.?\d*|\.\d+)(e[-+]?\d+)?|inf)|nan|\[.*\]|\{.*\}|(range|choice)\(.*\)",
    re.IGNORECASE,
)
_METHOD_FILE = re.compile(r"[^\[{,][^,]*\.(py:\w+|ya?ml|m)", re.IGNORECASE)


def check_sweep_size(combinations: int) -> None:
    """Refuse a sweep that is too large, before its combinations are listed."""
    if combinations > MOST_SWEPT:
        raise InputError(
            f"The sweep has more than {MOST_SWEPT:,} combinations of settings, which is the limit for one "
            "run. Give fewer values, or divide it among several runs."
        )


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
        is_nested = key in (*GROUPS, *_SECTIONS) and len(given) == 1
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


@dataclass
class Request:
    """The settings as they were given, before any is checked or has its default filled in."""

    values: Values = field(default_factory=dict)
    added_methods: list[Any] = field(default_factory=list)
    experiment: str | None = None
    changes_results: bool = False
    """Whether anything was given beside the experiment but how and where to run."""
    config_dirs: tuple[Path, ...] = ()
    removals: tuple[tuple[str, Any], ...] = ()
    """Each `~key`, with the value of a `~key=value` or None."""
    parts: dict[str, "Request"] = field(default_factory=dict)
    """The experiments whose tables this one joins, in place of running methods itself."""
    overrides: Values = field(default_factory=dict)
    """The values that were given beside the experiment, apart from those for the output and the engine."""

    @property
    def folders(self) -> tuple[Path, ...]:
        """Where the user's functions and files are sought."""
        return (*self.config_dirs, Path.cwd())


def parse_request(
    overrides: Sequence[str],
    multirun: bool = False,
    config_dirs: Sequence[Path] = (),
    config_name: str | None = None,
) -> Request:
    """Read a command line.

    Args:
        overrides: each `key=value`, `+method=name` or `~key`, in Hydra's syntax.
        multirun: as `-m`, which lets `key=a,b` be a sweep.
        config_dirs: as `--config-dir`.
        config_name: as `--config-name`.
    """
    given: Values = {}
    added_methods, removals = [], []
    for text in overrides:
        if text.startswith("~"):
            key, values = _parse_override(text[1:] if "=" in text else f"{text[1:]}=null", multirun=False)
            removals.append((key, values[0]))
            continue
        key, values = _parse_override(text, multirun)
        if text.startswith("+method="):
            added_methods += values
        elif _is_under(key, ("grid",)):
            grid = values[0] if key == "grid" else {key.removeprefix("grid."): values[0]}
            given |= as_values({"grid": grid}, text)
        else:
            given[key] = values
    return build_request(given, config_dirs, added_methods, removals, config_name)


def build_request(
    given: Values,
    config_dirs: Sequence[Path] = (),
    added_methods: Sequence[Any] = (),
    removals: Sequence[tuple[str, Any]] = (),
    config_name: str | None = None,
) -> Request:
    """Lay the given values over the experiment's, and those over the named config's."""
    for folder in config_dirs:
        if not folder.is_dir():
            raise InputError(f"The config folder {folder} does not exist.")
    folders = tuple(folder.resolve() for folder in config_dirs)
    base, folders = _named_config(config_name, folders) if config_name else ({}, folders)
    given = flattened(given)
    name, *others = given.pop("experiment", base.pop("experiment", [None]))
    if others:
        raise InputError("Give one experiment at a time; `dvc repro` runs them all.")
    keys = (*base, *given, *(key for key, _ in removals))
    changes_results = bool(added_methods) or any(_matters(key, _HOW_AND_WHERE) for key in keys)
    request = Request({}, list(added_methods), None, changes_results, folders, tuple(removals))
    request.overrides = {k: v for k, v in _overlaid(base, given).items() if _matters(k, _SAME_SCORES)}
    if name is None:
        return replace(request, values=_overlaid(base, given))
    path = _experiment_file(name, folders)
    own = read_settings(path)
    request.experiment = path.stem
    if "parts" in own:
        return _in_parts(request, path, own, _overlaid(base, given))
    return replace(request, values=_overlaid(base, {"method": [[]]} | own, given))


def experiment_files(config_dirs: Sequence[Path] = ()) -> dict[str, Path]:
    return {path.stem: path for path in group_files((SHIPPED, *reversed(config_dirs)), "experiment")}


def _overlaid(*layers: Values) -> Values:
    """Later layers win. Another dataset or report does not inherit the settings of the one it replaces."""
    values: Values = {}
    for layer in layers:
        for group in ("dataset", "report"):
            if group in values and layer.get(group, values[group]) != values[group]:
                values = {key: given for key, given in values.items() if not key.startswith(f"{group}.")}
        values |= layer
    return values


def _in_parts(request: Request, path: Path, own: Values, given: Values) -> Request:
    """The report, the folder and the MLflow run belong to the whole. All else is passed to each part."""
    parts = own.pop("parts")[0]
    if not isinstance(parts, dict) or not all(isinstance(one, dict | None) for one in parts.values()):
        raise InputError(f"{path}: `parts` must give each experiment's overrides, as in `one_channel: {{}}`.")
    shared = _overlaid(own, given)
    for_parts = {key: values for key, values in shared.items() if not _is_under(key, ("report", "out"))}
    for_whole = {key: values for key, values in shared.items() if _is_under(key, _SAME_SCORES)}
    removals = tuple(one for one in request.removals if not _is_under(one[0], ("report", "out")))
    requests = {}
    for name, overrides in parts.items():
        settings = read_settings(_experiment_file(name, request.config_dirs))
        if "parts" in settings:
            raise InputError(f"{path}: its part {name} has parts of its own; list those instead.")
        values = _overlaid(settings, as_values(overrides or {}, path), for_parts, {"report": [None]})
        requests[name] = replace(request, values=values, experiment=name, removals=removals)
    return replace(
        request,
        values={"method": [[]]} | for_whole,
        added_methods=[],
        removals=tuple(one for one in request.removals if _is_under(one[0], _SAME_SCORES)),
        parts=requests,
    )


def _is_under(key: str, names: Sequence[str]) -> bool:
    return key.partition(".")[0] in names


def _matters(key: str, harmless: Sequence[str]) -> bool:
    return key == _TIME_LIMIT or not _is_under(key, harmless)


def _parse_override(text: str, multirun: bool) -> tuple[str, list[Any]]:
    key, equals, value = text.lstrip("+").partition("=")
    if not equals or not _KEY.fullmatch(key):
        raise InputError(f"{text!r} is not a setting; write key=value, as in method=proposed.")
    is_plain = not value.startswith(("'", '"')) and value != "null" and not (multirun and "," in value)
    if is_plain and _is_text(key, value):
        return key, [value]
    try:
        override = OverridesParser.create().parse_override(f"{key}={value}")
        if not override.is_sweep_override():
            return key, [override.value()]
        if isinstance(values := override.value(), RangeSweep):  # Hydra would list it whole to shuffle it.
            check_sweep_size(sum(1 for _ in islice(values.range(), MOST_SWEPT + 1)))
        if not multirun:
            as_list = "" if value.endswith(")") else f", or write {key}=[{value}]"
            raise InputError(f"{text} has several values: add -m to sweep them{as_list}.")
        if isinstance(values, Glob):
            raise InputError(f"{text}: list the values, or write method=all.")
        parse = OverridesParser.create().parse_override
        return key, [parse(f"{key}={item}").value() for item in override.sweep_string_iterator()]
    except HydraException as error:
        reason = str(error).splitlines()[0]
        raise InputError(f"Cannot read {text!r} ({reason}). Text with symbols needs quotes.") from error


def _is_text(key: str, value: str) -> bool:
    """Whether the value is a path or an address, and so not in Hydra's grammar."""
    if _TEXT_KEY.fullmatch(key) or (key == "method" and _METHOD_FILE.fullmatch(value)):
        return True
    if not (name := _MAY_BE_PATH.fullmatch(key)):
        return False
    return not _LITERAL.fullmatch(value) or bool(name["surely"] and Path(value).exists())


def _experiment_file(name: object, config_dirs: Sequence[Path]) -> Path:
    known, path = experiment_files(config_dirs), Path(str(name))
    if str(name) in known:
        return known[str(name)]
    if is_yaml(path) and path.is_file():
        return path
    raise InputError(f"Unknown experiment {name!r}. Give a YAML file, or one of: {', '.join(known)}.")


def _named_config(name: str, config_dirs: tuple[Path, ...]) -> tuple[Values, tuple[Path, ...]]:
    """Return the file's settings, and the config folders with its own added, as Hydra would add it."""
    files = [name] if is_yaml(name) else [name + suffix for suffix in YAML_SUFFIXES]
    stem = Path(name).stem
    # Only a config folder replaces our config.yaml: the one in the working folder may be a run's record.
    for folder in config_dirs if name == "config" else (*config_dirs, Path.cwd(), Path.cwd() / "conf"):
        for path in (Path(folder, file).resolve() for file in files):
            if path.is_file() and path.parent not in (SHIPPED / "conf", SHIPPED / "experiments"):
                return read_settings(path), tuple(dict.fromkeys([*config_dirs, path.parent]))
    if stem == "config":
        return {}, config_dirs
    if stem in experiment_files(config_dirs):
        return {"experiment": [stem]}, config_dirs
    raise InputError(
        f"There is no config {files[0]} in the working folder, in conf/ or in a --config-dir, "
        "and no experiment of that name."
    )
