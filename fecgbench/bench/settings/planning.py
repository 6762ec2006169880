"""From a request to a checked plan. Every mistake in the settings is found here, before any work."""

import math
import warnings
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from fecgbench.bench.cache import Cache
from fecgbench.bench.code_hash import forget_locations
from fecgbench.bench.columns import RESERVED_COLUMNS
from fecgbench.bench.engines.choice import DEBUG, checked_engine
from fecgbench.bench.plan import Condition, Plan, Records, Report, Scoring, parse_selections
from fecgbench.bench.plugins import (
    Plugin,
    SettingType,
    as_list,
    describe,
    find_plugin,
    keyword_defaults,
    setting_types,
)
from fecgbench.bench.settings.catalogue import Catalogue, updated
from fecgbench.bench.settings.composition import REPORT_INPUTS, compose
from fecgbench.bench.settings.methods import choose_methods, placed_in_run, seen_datasets
from fecgbench.bench.settings.request import (
    GROUPS,
    OPEN_SECTIONS,
    Request,
    Values,
    check_sweep_size,
    flattened,
    parse_request,
)
from fecgbench.bench.stages import shown_names
from fecgbench.bench.tuning import checked_for_tuning
from fecgbench.datasets.facts import remember
from fecgbench.datasets.store import MissingDatabaseError
from fecgbench.errors import InputError
from fecgbench.report.layout import Layout

_NOT_FOR_THE_CLASS = ("name", "citation", "_target_")
_ALL_SCORED: dict[str, Any] = {"trim_s": 0, "exclude": {}}
_SWITCHES = ("cache.enabled", "mlflow.enabled", "mlflow.log_page", "mlflow.log_code")
_PER_RECORD = ("channels", "window_ms")  # A sweep tries all their values while a record is loaded.


def condition_axes(
    values: Values, config: Mapping[str, Any], catalogue: Catalogue, folders: Sequence[Path]
) -> Values:
    """Return the values to try for the dataset, the protocol and each of their settings."""
    kinds = {"dataset": SettingType(""), "protocol": SettingType(""), "protocol.trim_s": SettingType(0)}
    for name in kinds["dataset"].swept(values.get("dataset", [config["dataset"]])):
        parameters = _dataset_class(catalogue.entry("dataset", name), folders).parameters().values()
        kinds |= {f"dataset.{key}": kind for key, kind in setting_types(parameters).items()}
    return {
        key: kinds.get(key, SettingType()).swept(given)
        for key, given in values.items()
        if key.partition(".")[0] in ("dataset", "protocol")
    }


def choose_condition(
    point: Mapping[str, Any],
    swept: Sequence[str],
    config: Mapping[str, Any],
    catalogue: Catalogue,
    folders: Sequence[Path],
) -> tuple[Condition, dict[str, Any]]:
    """Return the dataset and protocol at one point of the sweep, and their resolved settings."""
    dataset = catalogue.entry("dataset", point.get("dataset", config["dataset"]))
    target = _dataset_class(dataset, folders)
    defaults = keyword_defaults(target.parameters().values())
    dataset |= {key: value for key, value in defaults.items() if key not in dataset}
    dataset = updated(dataset, below("dataset", point), "dataset.")
    for key, kind in setting_types(target.parameters().values()).items():
        if key in dataset:
            dataset[key] = _checked(key, kind.read(dataset[key]), kind)
    settings = {key: _frozen(value) for key, value in dataset.items() if key not in _NOT_FOR_THE_CLASS}
    if "data_dir" in settings:
        settings["data_dir"] = dataset.pop("data_dir") or config["data_dir"]

    usual = config["usual_protocol"].get(dataset["name"], config["protocol"])
    entry = catalogue.entry("protocol", point.get("protocol", usual))
    protocol = updated(_ALL_SCORED | entry, below("protocol", point), "protocol.")
    if type(protocol["trim_s"]) not in (int, float) or not protocol["trim_s"] >= 0:
        raise InputError(f"protocol.trim_s={protocol['trim_s']} is not allowed; give seconds, from 0.")
    exclude = protocol["exclude"]
    if not isinstance(exclude, dict) or not all(isinstance(names, list) for names in exclude.values()):
        raise InputError(
            "protocol.exclude must give a list of records for each dataset, as in {cinc2013: [a54]}."
        )

    resolved = {"dataset": dataset, "protocol": protocol}
    columns = {}
    for key in swept:
        group, _, name = key.partition(".")
        columns[setting_column(key)] = setting_cell(resolved[group].get(name, point[key]))
    condition = Condition(
        str(dataset["name"]), target, settings, str(protocol["name"]), protocol["trim_s"], columns
    )
    return condition, resolved


def choose_records(condition: Condition, protocol: Mapping[str, Any], wanted: object) -> tuple[str, ...]:
    try:
        dataset = condition.dataset()
        present = list(dataset.names())
    except MissingDatabaseError:
        raise
    except (TypeError, ValueError, AttributeError) as error:
        raise InputError(f"The dataset {condition.name} cannot be used. {describe(error)}") from error
    remember(condition.name, dataset)
    excluded = set(map(str, protocol["exclude"].get(condition.name, ())))
    names = [name for name in present if name not in excluded]
    if not names:
        raise InputError(
            f"The dataset {condition.name} has no records under the protocol {condition.protocol}."
        )
    if wanted is None or (type(wanted) is int and wanted >= 1):
        return tuple(names[:wanted])
    if not wanted or not isinstance(wanted, str | list):
        raise InputError(
            f"records={wanted} is not allowed; give a count from 1, or names as in [{names[0]}]."
        )
    chosen = tuple(dict.fromkeys([wanted] if isinstance(wanted, str) else map(str, wanted)))
    for name in chosen:
        if name in excluded:
            raise InputError(
                f"The protocol {condition.protocol} leaves out {name}; add protocol=whole to score it."
            )
        if name not in names:
            raise InputError(
                f"{condition.name} has no record {name!r}; its records are {names[0]} to {names[-1]}."
            )
    return chosen


def below(group: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the group's own settings: `{"snr_db": 5}` from `{"dataset.snr_db": 5}`."""
    return {key[len(group) + 1 :]: value for key, value in values.items() if key.startswith(f"{group}.")}


def _dataset_class(dataset: Mapping[str, Any], folders: Sequence[Path]) -> Plugin:
    if "_target_" not in dataset:
        raise InputError(f"The dataset {dataset['name']} needs a `_target_`, the class that loads it.")
    return find_plugin(dataset["_target_"], folders)


def _checked(key: str, value: Any, kind: SettingType) -> Any:
    if kind.is_number and type(value) not in (int, float, type(None)):
        example = "" if kind.default is None else f" like {kind.default}"
        raise InputError(f"dataset.{key}={value} is not allowed; give a number{example}.")
    return value


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def setting_column(key: str) -> str:
    """Return the name of a swept setting's column, as snr_db for dataset.snr_db."""
    name = key.partition(".")[2]
    return key.replace(".", "_") if name in (*RESERVED_COLUMNS, "name") else name


def setting_cell(value: Any) -> Any:
    if isinstance(value, float):
        return float(f"{value:.6g}")  # As scores.csv has it, so that 1/6 gives short names to folders.
    return str(value) if isinstance(value, list | dict | bool) else value


def make_plan(request: Request, list_records: bool = True) -> Plan:
    """Check a request, fill in every default, and list the records and methods that it means.

    Without `list_records` the plan has no records and cannot be run, but making it needs no data.

    Raises:
        InputError: a setting is unknown or not allowed, or the data or code that it names is missing.
    """
    forget_locations()
    request, catalogue = compose(request)
    values = request.values
    parts = {name: make_plan(part, list_records) for name, part in request.parts.items()}
    config = _general_settings(values, catalogue)
    chosen = [*values.get("method", [config["method"]]), *request.added_methods]
    find_records = partial(
        _training_set, config=config, catalogue=catalogue, folders=request.folders, list_records=list_records
    )
    methods, swept = choose_methods(chosen, below("method", values), catalogue, request.folders, find_records)
    reports = make_reports(config["report"], request.folders)
    if (
        not methods
        and not parts
        and (not reports or any(r.takes("table") or r.takes("beats") for r in reports))
    ):
        raise InputError("There is no method to run; give one, as in method=proposed.")
    channels, windows = (values.get(key, [config[key]]) for key in _PER_RECORD)
    needs_records = methods or any(report.takes("dataset") for report in reports)
    axes = condition_axes(values, config, catalogue, request.folders) if needs_records else {}
    check_sweep_size(max(1, len(methods)) * math.prod(map(len, (*axes.values(), channels, windows))))
    conditions, condition_settings = (
        _conditions(request, config, catalogue, list_records) if needs_records else ([], [])
    )
    if methods:
        axes |= {"channels": channels, "window_ms": windows}
        swept = [key for key, given in axes.items() if len(given) > 1] + swept
    scoring = Scoring(
        _windows(windows),
        tuple(find_plugin(scorer, request.folders) for scorer in as_list(config["scorers"])),
        keep_beats=any(report.takes("beats") for report in reports),
        settings=tuple(dict.fromkeys(name for condition, _ in conditions for name in condition.columns)),
    )
    name = (
        request.experiment
        or "+".join(dict.fromkeys(condition.name for condition, _ in conditions))
        or "figures"
    )
    unchanged = request.experiment and not request.changes_results
    engine = _engine(values, config, catalogue)
    uses_cache = config["cache"]["enabled"] and engine["name"] != DEBUG
    selections = tuple(selection for value in channels for selection in parse_selections(value))
    names = shown_names([settings for _, settings in methods])
    names |= {label: name for part in parts.values() for label, name in part.labels.items()}
    plan = Plan(
        name=name,
        conditions=tuple(conditions),
        methods=tuple(placed_in_run(method, conditions, selections, request) for method, _ in methods),
        trained_on={one.label: seen_datasets(one, settings, catalogue) for one, settings in methods},
        selections=selections,
        scoring=scoring,
        reports=reports,
        config={
            "experiment": request.experiment,
            "cohorts": condition_settings,
            "methods": [settings for _, settings in methods],
            "channels": channels[0] if len(channels) == 1 else channels,
            "window_ms": list(scoring.windows_ms),
            **{key: config[key] for key in ("records", "scorers", "report")},
            **({"timeout_s": engine["timeout_s"]} if engine["timeout_s"] else {}),
            **({"swept": swept} if swept else {}),
            **({"parts": {name: part.config for name, part in parts.items()}} if parts else {}),
        },
        data_dir=config["data_dir"],
        out=config["out"] or (f"results/{name}" if unchanged else None),
        cache=Cache.at(config["cache"]["dir"]) if uses_cache else None,
        cache_max_gb=config["cache"]["max_gb"],
        engine=engine,
        mlflow=config["mlflow"],
        parts=parts,
        layout=Layout.from_settings(config["manuscript"]),
        labels=names | _labels(config["manuscript"].get("labels")),
        overrides=request.overrides,
    )
    return checked_for_tuning(plan) if config["tune"] and methods else plan


def plan_experiment(name: str, *overrides: str) -> Plan:
    """Return the plan of `fecgbench run experiment=NAME`, with overrides such as "records=2"."""
    return make_plan(parse_request([f"experiment={name}", *overrides]))


def make_dataset(request: Request) -> Records:
    """Return a request's one dataset, with the records that its protocol and `records` select."""
    request, catalogue = compose(request)
    conditions, _ = _conditions(request, _general_settings(request.values, catalogue), catalogue)
    return conditions[0]


def _training_set(
    chosen: object, config: dict[str, Any], catalogue: Catalogue, folders: Sequence[Path], list_records: bool
) -> Records:
    """Return all records of a dataset to train on, under its usual protocol."""
    point = {key: values[0] for key, values in flattened({"dataset": [chosen]}).items()}
    if "dataset" not in point:
        raise InputError(f"train_on={chosen} needs the dataset's `name`.")
    condition, settings = choose_condition(point, [], config, catalogue, folders)
    return condition, choose_records(condition, settings["protocol"], None) if list_records else ()


def _engine(values: dict[str, list[Any]], config: dict[str, Any], catalogue: Catalogue) -> dict[str, Any]:
    entry = {"timeout_s": None} | catalogue.entry("engine", values.get("engine", [config["engine"]])[0])
    changes = {key: given[0] for key, given in below("engine", values).items()}
    return checked_engine(updated(entry, changes, "engine."))


def _general_settings(values: dict[str, list[Any]], catalogue: Catalogue) -> dict[str, Any]:
    for key, given in values.items():
        if not given or (len(given) > 1 and key.partition(".")[0] not in (*GROUPS[:3], *_PER_RECORD)):
            raise InputError(f"{key} cannot be swept over {len(given)} values; give one.")
    changes = {key: given[0] for key, given in values.items() if key.partition(".")[0] not in GROUPS}
    for section in OPEN_SECTIONS:
        if named := below(section, changes):
            changes = {key: one for key, one in changes.items() if not key.startswith(f"{section}.")}
            changes[section] = named
    config = updated(catalogue.defaults(), changes, "")
    if not isinstance(config["manuscript"], dict):
        raise InputError("`manuscript` holds several settings; name one, as in manuscript.width=column.")
    for group, key in (switch.split(".") for switch in _SWITCHES):
        if not isinstance(config[group], dict) or not isinstance(config[group][key], bool):
            raise InputError(f"Write {group}.{key}=true or {group}.{key}=false.")
    if not isinstance(config["tune"], bool):
        raise InputError("Write tune=true or tune=false.")
    limit = config["cache"]["max_gb"]
    if type(limit) not in (int, float) or not limit >= 0:
        raise InputError(f"cache.max_gb={limit} is not allowed; give a number from 0.")
    return config


def _labels(given: object) -> dict[str, str]:
    names = given or {}
    if not isinstance(names, dict) or any(isinstance(one, list | dict | None) for one in names.values()):
        raise InputError("manuscript.labels gives methods other names, as in manuscript.labels.detect=Ours.")
    return {str(label): str(name) for label, name in names.items()}


def _conditions(
    request: Request, config: dict[str, Any], catalogue: Catalogue, list_records: bool = True
) -> tuple[list[Records], list[dict[str, Any]]]:
    axes = condition_axes(request.values, config, catalogue, request.folders)
    swept = [key for key, values in axes.items() if "." in key and len(values) > 1]
    conditions: list[Records] = []
    settings: dict[object, dict[str, Any]] = {}
    for values in product(*axes.values()):
        point = dict(zip(axes, values, strict=True))
        condition, resolved = choose_condition(point, swept, config, catalogue, request.folders)
        row_keys = (condition.name, condition.protocol, *condition.columns.items())
        if settings.get(row_keys) == resolved:
            continue
        if row_keys in settings:
            raise InputError(
                f"Two datasets with their protocols are both called {condition.name}, {condition.protocol}, "
                "so their rows could not be told apart. Give one of the files a different `name`."
            )
        records = choose_records(condition, resolved["protocol"], config["records"]) if list_records else ()
        conditions.append((condition, records))
        settings[row_keys] = resolved
    return conditions, list(settings.values())


def _windows(values: Sequence[Any]) -> tuple[float, ...]:
    windows = [window for value in values for window in as_list(value)]
    if not windows or not all(type(window) in (int, float) and 0 < window < math.inf for window in windows):
        raise InputError(f"window_ms={windows} is not allowed; give milliseconds above 0, as in [10,25,50].")
    if (least := min(windows)) < 1:
        warnings.warn(
            f"window_ms={least} is less than a millisecond, so almost no beat will count as found. "
            f"Did you mean window_ms={1000 * least:g}? The unit is milliseconds, not seconds.",
            stacklevel=1,
        )
    return tuple(dict.fromkeys(windows))


def make_reports(settings: Any, folders: Sequence[Path] = ()) -> tuple[Report, ...]:
    """Return the reports that the setting `report` names: none, one or a list."""
    return tuple(_report(one, folders) for one in as_list(settings))


def _report(settings: Any, folders: Sequence[Path]) -> Report:
    options = dict(settings) if isinstance(settings, dict) else {"function": settings}
    function = find_plugin(options.pop("function", None), folders)
    report = Report(function, options)
    try:
        function.signature().bind(**{name: None for name in REPORT_INPUTS if report.takes(name)} | options)
    except TypeError as error:
        raise InputError(
            f"The report {function.module}.{function.name} does not fit its options: {error}."
        ) from error
    return report
