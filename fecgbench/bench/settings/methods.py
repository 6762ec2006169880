"""From the `method` settings to the methods of a run, and to how they are trained."""

import dataclasses
import inspect
import math
import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import Any

from fecgbench.bench.beat_files import BeatFiles, Leads, check_counting, forget_file_names
from fecgbench.bench.code_hash import Pickled
from fecgbench.bench.methods import AnyMethod, BuiltIn, OwnMethod
from fecgbench.bench.plan import Learner, Records, Selection, parse_selections
from fecgbench.bench.plugins import (
    MISSING,
    Plugin,
    SettingType,
    as_list,
    find_path,
    find_plugin,
    keyword_defaults,
    located,
    setting_types,
)
from fecgbench.bench.programs import Program
from fecgbench.bench.settings.catalogue import Catalogue, resolved
from fecgbench.bench.settings.programs import (
    MATLAB_SETTINGS,
    CommandCode,
    MatlabCode,
    ProgramCode,
    is_matlab_file,
)
from fecgbench.bench.settings.request import (
    SHIPPED,
    Request,
    check_sweep_size,
    experiment_files,
    group_files,
    group_folders,
    is_yaml,
    read_settings,
)
from fecgbench.bench.stages import ROLES, StageChoice, Staged, is_stages, sources_of
from fecgbench.bench.training import BY_RECORD, BY_SUBJECT
from fecgbench.datasets.facts import facts_of
from fecgbench.errors import InputError
from fecgbench.methods.own import detector, method_name
from fecgbench.methods.registry import (
    METHOD_NAMES,
    METHODS,
    STAGE_INPUTS,
    STAGES,
    build_params,
    default_params,
)
from fecgbench.report.entries import tuned_on

# What a user's function, class or object takes, and the method that it makes.


class OwnCode:
    """A user's function, class or object, loaded and checked, with the parameters that it takes."""

    def __init__(self, given: object, folders: Sequence[Path], is_stage: bool = False) -> None:
        """`given` names the method or the stage as a config does, or is the thing itself."""
        self._folders, self._inputs = folders, STAGE_INPUTS if is_stage else 2
        self.source: Plugin | Pickled
        if isinstance(given, str):
            if is_matlab_file(given) or is_matlab_file(given.rpartition(":")[0]):
                raise InputError(f"{given}: a MATLAB function can only be a whole method, as method=FILE.m.")
            self.source = find_plugin(resolved({"function": given}, "method.")["function"], folders)
        else:
            self.source = Pickled.of(given)
        self.reference = given if isinstance(given, str) else f"<{self.source.name}>"
        self._target: Any = self.source.load()
        self.learns = hasattr(self._target, "fit")
        self.is_class = inspect.isclass(self._target)
        if is_stage and (
            self.is_class or not callable(self._target) or not _accepts(self._target, STAGE_INPUTS)
        ):
            raise InputError(
                f"The stage {self.reference} must be a function of (samples, fs, maternal_beats)."
            )
        self._check()
        parameters = self._parameters()
        self.parameter_names = [one.name for one in parameters]
        self.defaults = keyword_defaults(parameters)
        self.kinds = setting_types(parameters)
        self._paths = {one.name: one.default for one in parameters if isinstance(one.default, Path)}
        self.takes_any = any(one.kind is one.VAR_KEYWORD for one in parameters)
        self.defaults |= {key: str(path) for key, path in self._paths.items()}
        self.trained_on = getattr(getattr(self._target, "__self__", self._target), "trained_on", None)

    def method(self, label: str, params: dict[str, Any]) -> OwnMethod:
        files: list[str] = []
        folders = [Path.cwd(), *self._folders]
        folders += map(Path, self.source.folders if isinstance(self.source, Plugin) else ())
        # A parameter whose default is a Path gets one, whether it is given or not.
        paths = {key: Path(one) for key, one in params.items() if key in self._paths and isinstance(one, str)}
        settings = self.source.workspace().settings
        params = located(self._paths | params | paths, folders, files, bool(settings and settings.folder))
        # A default that went through YAML may have changed its type, so the method supplies its own.
        unchanged = resolved({key: v for key, v in self.defaults.items() if v != MISSING}, "method.")
        unchanged |= self._paths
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
        return [one for i, one in enumerate(parameters) if i >= self._inputs or one.kind is one.VAR_KEYWORD]


def _accepts(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind_partial(*[None] * count)
    except TypeError:
        return False
    return True


# From a method's settings to how it is trained, or was.

SCORED = "scored"
TRAINING_DEFAULTS = {
    "train_on": SCORED,
    "train_channels": SCORED,
    "folds": 5,
    "fold_by": BY_SUBJECT,
    "fold_seed": 0,
}
FindRecords = Callable[[object], Records]
"""From a dataset's name, or its name and settings."""


def as_learner(untrained: OwnMethod, method: Mapping[str, Any], find_records: FindRecords) -> Learner:
    train_on, channels, folds, fold_by, seed = (method[key] for key in TRAINING_DEFAULTS)
    for key, is_allowed, wanted in (
        ("train_on", bool(train_on), f"{SCORED}, a dataset, or a list of them"),
        ("train_channels", channels in (SCORED, "all"), f"{SCORED} or all"),
        ("folds", type(folds) is int and folds >= 2, "a count from 2"),
        ("fold_by", fold_by in (BY_SUBJECT, BY_RECORD), f"{BY_SUBJECT} or {BY_RECORD}"),
        ("fold_seed", type(seed) is int and 0 <= seed < 2**32, "a whole number from 0"),
    ):
        if not is_allowed:
            raise InputError(f"{untrained.label}: {key}={method[key]} is not allowed; give {wanted}.")
    datasets = tuple(None if one == SCORED else find_records(one) for one in as_list(train_on))
    return Learner(untrained, datasets, channels == "all", folds, fold_by, seed)


def seen_datasets(
    method: AnyMethod | Learner, settings: Mapping[str, Any], catalogue: Catalogue
) -> tuple[str, ...]:
    """Return the datasets that a method was tuned or trained on, and warn of any unknown name."""
    names = as_list(settings.get("trained_on"))
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{settings['label']}: trained_on={names} is not allowed; give names of datasets.")
    for name in names:
        if name not in (known := catalogue.choices("dataset")):
            warnings.warn(
                f"{settings['label']} was trained on {name!r}, which is none of {', '.join(known)}; "
                "no row is marked in-sample for it.",
                stacklevel=1,
            )
    sources = sources_of(settings) or ([method.name] if isinstance(method, BuiltIn) else [])
    return (*names, *dict.fromkeys(dataset for source in sources for dataset in tuned_on(source)))


# From a method's settings to its beat files, and to the cases that they enter.

_BEAT_FILE_SETTINGS = {"suffix": None, "unit": None, "first_sample": 0, "channels": None, "dataset": None}


def _beat_files(label: str, method: Mapping[str, Any], folders: Sequence[Path]) -> BeatFiles:
    forget_file_names()
    folder = find_path(str(method["beats_dir"]), [*folders, SHIPPED / "conf/method"])
    if not folder.is_dir() and folder.suffix.lower() != ".zip":
        raise InputError(f"{label}: beats_dir must be a folder or a .zip file, and {folder} is neither.")
    check_counting(label, method["unit"], method["first_sample"])
    leads: list[Leads] = []
    for one in [] if method["channels"] is None else parse_selections(method["channels"]):
        if isinstance(one, int):
            raise InputError(
                f"{label}: channels={one} does not say which leads the beats were found on. "
                "List them, as in [1,4] or [2], or write all."
            )
        leads.append(one)
    dataset = {"name": method["dataset"]} if isinstance(method["dataset"], str) else method["dataset"]
    if dataset is not None and not (isinstance(dataset, dict) and "name" in dataset):
        raise InputError(
            f"{label}: dataset={dataset} is not allowed; give a name, or a name and settings as in "
            "{name: synthetic, snr_db: 5}."
        )
    suffix = method["suffix"] and str(method["suffix"])
    return BeatFiles(label, folder, suffix, method["unit"], method["first_sample"], tuple(leads), dataset)


def placed_in_run(
    method: AnyMethod | Learner,
    conditions: Sequence[Records],
    selections: Sequence[Selection],
    request: Request,
) -> AnyMethod | Learner:
    """Let beat files that state no dataset or leads take the run's, if the user chose just one of each.

    A shipped experiment's dataset and channels were not chosen for these files, so they say nothing of them.
    """
    if not isinstance(method, BeatFiles):
        return method
    is_ours = request.experiment in experiment_files()
    names = {condition.name for condition, _ in conditions}
    if method.dataset is None and len(names) == 1 and (not is_ours or "dataset" in request.overrides):
        method = dataclasses.replace(method, dataset={"name": names.pop()})
    if not method.leads and len(selections) == 1 and (not is_ours or "channels" in request.overrides):
        records = frozenset(record for _, records in conditions for record in records)
        if isinstance(selections[0], tuple) and "all" in method.stated_leads(records):
            method = dataclasses.replace(method, leads=(selections[0],))
    fitting = [
        one for one, _ in conditions if method.fits(one.name, one.settings, facts_of(one.name).is_simulated)
    ]
    if any((one.name, one.settings) != (fitting[0].name, fitting[0].settings) for one in fitting):
        raise InputError(
            f"{method.label}: one folder of beat files cannot serve several datasets, or several settings of "
            "one. State the one that they were made for, as in method.dataset=cinc2013 or "
            '"method.dataset={name: synthetic, snr_db: 5}".'
        )
    return method


# From the `method` settings to the methods of a run.

_RESERVED = ("name", "label", "citation", "function", "beats_dir", "trained_on")
_NAMES_CODE = {"function", "command", "beats_dir"}
Code = OwnCode | ProgramCode | StageChoice


def choose_methods(
    chosen: Sequence[Any],
    changes: Mapping[str, list[Any]],
    catalogue: Catalogue,
    folders: Sequence[Path],
    find_records: FindRecords,
) -> tuple[list[tuple[AnyMethod | Learner, dict[str, Any]]], list[str]]:
    """Return each method with its resolved settings, and the keys that are swept.

    A change goes to every method that has that setting. With several values it makes a variant for each.
    """
    chosen = _listed(chosen)
    entries = _told_apart([_settings(one, catalogue) for one in _named(chosen)], chosen)
    homes = {
        str(entry["label"]): _own_folders(one, folders) for entry, one in zip(entries, chosen, strict=True)
    }
    methods = [
        _stages(one, changes, homes[str(one["label"])])
        if is_stages(one)
        else _with_defaults(one, homes[str(one["label"])])
        for one in _installed(entries)
    ]
    for key in changes:
        if not any(key in method for method, _ in methods):
            known = dict.fromkeys(name for method, _ in methods for name in method if name not in _RESERVED)
            raise InputError(f"There is no setting method.{key}. There are: {', '.join(known) or 'none'}.")
    variants: list[tuple[AnyMethod | Learner, dict[str, Any]]] = []
    swept = []
    for method, code in methods:
        kinds, home = _kinds(method, code), homes[str(method["label"])]
        # A list in a built-in method's own entry is a sweep of that method alone.
        is_ours = not isinstance(code, OwnCode | ProgramCode)
        listed = {key: [method[key]] for key in kinds if is_ours and isinstance(method.get(key), list)}
        own = {
            key: kinds.get(key, SettingType()).swept(values)
            for key, values in (listed | dict(changes)).items()
            if key in method
        }
        varied = [key for key in own if len(own[key]) > 1]
        swept += [f"method.{key}" for key in varied]
        check_sweep_size(len(variants) + math.prod(map(len, own.values())))
        for values in product(*own.values()):
            variant = method | dict(zip(own, values, strict=True))
            if varied:
                variant["label"] = f"{variant['label']}({', '.join(f'{k}={variant[k]}' for k in varied)})"
            variant |= {key: kind.read(variant[key]) for key, kind in kinds.items() if key in variant}
            variant = resolved(variant, "method.")
            its_code = _code(variant, home) if {"function", "command"} & own.keys() else code
            origin = {"variant_of": str(method["label"]), "varied": varied} if varied else {}
            variants.append((_runnable(variant, its_code, home, find_records), variant | origin))
    labels = [runnable.label for runnable, _ in variants]
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise InputError(f"Two methods are called {twice}; give one of them a `label`.")
    return variants, list(dict.fromkeys(swept))


def own_method(reference: str) -> tuple[str, OwnMethod | Staged | Program]:
    """Load a user's method, with its label, from `file.py:name`, `module.name`, a .m or a YAML file."""
    path, folders = Path(reference).expanduser().absolute(), [Path.cwd()]
    given: dict[str, Any] = {"function": reference}
    if is_yaml(path):
        given = {"label": path.stem} | {key: values[0] for key, values in read_settings(path).items()}
        folders = [path.parent, path.parent.parent, *folders]
    if is_stages(given):
        settings, choice = _stages(given, {}, folders)
        if any(isinstance(settings[role], list) for role in ROLES):
            raise InputError(f"{reference} names several stages; give one canceller and one detector.")
        return str(given["label"]), choice.staged(
            str(given["label"]), _params(resolved(settings, "method."), choice)
        )
    if not {"function", "command"} & given.keys():
        raise InputError(f"{reference} must name the method's code, as in `function: my.py:detect`.")
    method, code = _with_defaults({"label": reference} | given, folders)
    if code is None or (isinstance(code, OwnCode) and code.learns and code.is_class):
        raise InputError(
            f"{reference} has yet to be fitted; name a fitted object, or a function that loads one."
        )
    label = str(given.get("label", code.source.name if isinstance(code, OwnCode) else path.stem))
    return label, code.method(label, _params(resolved(method, "method."), code))


def _own_folders(chosen: object, folders: Sequence[Path]) -> list[Path]:
    """Return where a method's files are sought. Its own YAML file's folder comes before any other's."""
    name = chosen.get("name") if isinstance(chosen, dict) else chosen
    files = [path for path in group_files(folders, "method") if isinstance(name, str) and name == path.stem]
    if isinstance(name, str) and is_yaml(name):
        files = [Path(name).expanduser().absolute()]
    first, last = [], []
    for file in files[:1]:
        is_in_group = file.parent in group_folders(file.parent.parent, "method")
        first = [file.parent.parent, file.parent] if is_in_group else [file.parent]
        last = [file.parent.parent]
    usual = [*folders, *last]
    return list(
        dict.fromkeys([*first, *usual, *(one for top in usual for one in group_folders(top, "method"))])
    )


def _listed(chosen: Sequence[Any]) -> list[Any]:
    """Return one flat list of methods, with `all` spelled out and no name twice."""
    methods: list[Any] = []
    for item in chosen:
        is_all = isinstance(item, str) and item == "all"
        for one in _listed(item) if isinstance(item, list | tuple) else METHOD_NAMES if is_all else [item]:
            if not any(
                one is other or (_is_config(one) and _is_config(other) and one == other) for other in methods
            ):
                methods.append(one)
    return methods


def _is_config(chosen: object) -> bool:
    """Whether this could stand in a YAML file, unlike a function or an object given in Python."""
    return chosen is None or isinstance(chosen, str | dict | int | float)


def _named(methods: Sequence[Any]) -> list[Any]:
    """Give each Python function or object its own name, with a number if that is taken."""
    named, uses = [], Counter(one for one in methods if isinstance(one, str))
    for one in methods:
        method = one if _is_config(one) else {"function": one}
        if isinstance(method, dict) and not _is_config(code := method.get("function")):
            name = method_name(code)
            if "name" not in method and "label" not in method:
                uses[name] += 1
            numbered = f"{name} {uses[name]}" if uses[name] > 1 else name
            method = {"name": method.get("label", numbered)} | method
        named.append(method)
    return named


def _settings(chosen: object, catalogue: Catalogue) -> dict[str, Any]:
    given = dict(chosen) if isinstance(chosen, dict) else {"name": chosen}
    name: Any = given.pop("name", given.get("label"))
    if name is None:
        raise InputError(f"The method {chosen} needs a `name`.")
    if _NAMES_CODE & given.keys():
        return {"name": name, "label": name} | given
    entry = catalogue.entry("method", name)
    if _NAMES_CODE & entry.keys():
        return {"label": entry["name"]} | entry | given
    # In a variant of a built-in method, `name` says which method it is, so the file's name is the label.
    return {"label": Path(name).stem if is_yaml(name) else name} | entry | given


def _told_apart(methods: Sequence[dict[str, Any]], chosen: Sequence[Any]) -> list[dict[str, Any]]:
    """Where a method's name is that of another, put its file's name before it, and then its folder's."""
    uses = Counter(method["label"] for method in methods)
    told = []
    for method, given in zip(methods, chosen, strict=True):
        label = method["label"]
        is_unclear = uses[label] > 1 or label in (*METHODS, STAGES)
        if is_unclear and isinstance(given, str) and given == method.get("function"):
            file = Path(given).absolute()
            is_namesake = sum(isinstance(one, str) and Path(one).name == file.name for one in chosen) > 1
            label = file.stem if is_matlab_file(given) else file.name.replace(".py:", ".")
            needs_folder = is_namesake or is_matlab_file(given)
            method = method | {"label": f"{file.parent.name}.{label}" if needs_folder else label}
        told.append(method)
    return told


def _stages(
    method: dict[str, Any], changes: Mapping[str, list[Any]], folders: Sequence[Path]
) -> tuple[dict[str, Any], StageChoice]:
    choice = StageChoice(method, changes, partial(OwnCode, folders=folders, is_stage=True))
    if taken := next((key for key in choice.kinds if key in (*_RESERVED, *_NAMES_CODE)), None):
        raise InputError(f"A stage has a parameter `{taken}`, which is a setting of fecgbench. Rename it.")
    return choice.settings(method, changes, _RESERVED), choice


def _kinds(method: Mapping[str, Any], code: Code | None) -> dict[str, SettingType]:
    if code:  # `train_on` takes a list of datasets, which is no sweep.
        training = {key: SettingType(value) for key, value in TRAINING_DEFAULTS.items() if key != "train_on"}
        return code.kinds | (training if code.learns else {})
    defaults = {} if "beats_dir" in method else default_params(method["name"])
    return {key: SettingType(value) for key, value in defaults.items()}


def _installed(methods: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """Leave out a built-in method whose library is missing, since a score of 0 would be unfair to it."""
    optional = {one.dotted_path: (name, one.requires) for name, one in METHODS.items() if one.requires}
    kept, lacks = [], []
    for method in methods:
        code = method.get("function")
        extra, library = optional.get(code if isinstance(code, str) else "", ("", ""))
        if library and find_spec(library) is None:
            lacks.append(f"{method['label']} needs {library}, from `pip install 'fecgbench[{extra}]'`")
        else:
            kept.append(method)
    if lacks and not kept:
        raise InputError(f"{lacks[0]}.")
    for lack in lacks:
        warnings.warn(f"{lack}, and is left out.", stacklevel=1)
    return kept


def _code(method: Mapping[str, Any], folders: Sequence[Path]) -> OwnCode | ProgramCode | None:
    """Load the code that the settings name. Beside a `function`, a `command` is only its parameter."""
    key = next((key for key in ("function", "command") if key in method), None)
    if key is None:
        return None
    if "beats_dir" in method:
        raise InputError(f"{method['label']} has both `beats_dir` and `{key}`; keep one.")
    if key == "command":
        return CommandCode(method, folders)
    return MatlabCode(method, folders) if is_matlab_file(method[key]) else OwnCode(method[key], folders)


def _runners_keys(code: Code | None) -> tuple[str, ...]:
    """Return the keys of a method's settings that its code does not get."""
    if isinstance(code, CommandCode):
        return (*_RESERVED, "command")
    return (*_RESERVED, *(TRAINING_DEFAULTS if code and code.learns else ()))


def _warn_of_hidden_parameters(label: str, code: OwnCode | MatlabCode) -> None:
    is_matlab = isinstance(code, MatlabCode)
    taken = (*_runners_keys(code), *(MATLAB_SETTINGS if is_matlab else ()))
    for name in code.parameter_names:
        if name in taken:
            warnings.warn(
                f"{label} has a parameter `{name}`, which is also a setting of fecgbench, so it is never "
                "given a value. Rename it if you want to set it.",
                stacklevel=1,
            )


def _with_defaults(
    method: dict[str, Any], folders: Sequence[Path]
) -> tuple[dict[str, Any], OwnCode | ProgramCode | None]:
    code = _code(method, folders)
    if isinstance(code, OwnCode | MatlabCode):
        _warn_of_hidden_parameters(method["label"], code)
    if isinstance(code, ProgramCode):
        defaults = code.defaults | {"trained_on": None}
    elif code:
        method = method | {"function": code.reference}
        defaults = (
            code.defaults | (TRAINING_DEFAULTS if code.learns else {}) | {"trained_on": code.trained_on}
        )
    elif "beats_dir" in method:
        defaults = _BEAT_FILE_SETTINGS | {"trained_on": None}
    elif method["name"] in METHOD_NAMES:
        defaults = default_params(method["name"])
    else:
        raise InputError(
            f"The method {method['label']} needs a `function`, a `beats_dir` or a built-in `name`, "
            "or else a `command`."
        )
    known = [key for key in dict.fromkeys([*(code.kinds if code else ()), *defaults]) if key not in _RESERVED]
    for key in method:
        if key not in (*_runners_keys(code), *known) and not (code and code.takes_any):
            raise InputError(
                f"{method['label']} has no parameter {key!r}. It has: {', '.join(known) or 'none'}."
            )
    return method | {key: value for key, value in defaults.items() if key not in method}, code


def _params(method: dict[str, Any], code: Code | None) -> dict[str, Any]:
    return {key: value for key, value in method.items() if key not in _runners_keys(code)}


def _runnable(
    method: dict[str, Any],
    code: Code | None,
    folders: Sequence[Path],
    find_records: FindRecords,
) -> AnyMethod | Learner:
    label, params = str(method["label"]), _params(method, code)
    if isinstance(code, StageChoice):
        return code.staged(label, params).as_run()
    if isinstance(code, ProgramCode):
        return code.method(label, params)
    if code:
        runnable = code.method(label, params)
        return as_learner(runnable, method, find_records) if code.learns else runnable
    if "beats_dir" in method:
        return _beat_files(label, method, folders)
    return BuiltIn(label, method["name"], dataclasses.asdict(build_params(method["name"], params)))
