"""From the `dataset`, `protocol` and `records` settings to a condition."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fecgbench.bench.columns import RESERVED_COLUMNS
from fecgbench.bench.plugins import Plugin, describe, find_plugin, keyword_defaults
from fecgbench.bench.settings.catalogue import Catalogue, updated
from fecgbench.bench.settings.kinds import SettingType, setting_types
from fecgbench.bench.settings.settings_file import Values
from fecgbench.bench.work.plan import Condition
from fecgbench.datasets.store.locations import MissingDatabaseError
from fecgbench.errors import InputError

_NOT_FOR_THE_CLASS = ("name", "citation", "_target_")
_ALL_SCORED: dict[str, Any] = {"trim_s": 0, "exclude": {}}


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
        present = list(condition.dataset().names())
    except MissingDatabaseError:
        raise
    except (TypeError, ValueError, AttributeError) as error:
        raise InputError(f"The dataset {condition.name} cannot be used. {describe(error)}") from error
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
    return {key.partition(".")[2]: value for key, value in values.items() if key.startswith(f"{group}.")}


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
