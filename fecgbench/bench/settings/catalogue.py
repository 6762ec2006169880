"""The config groups, ours and the user's, as Hydra composes them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from copy import deepcopy
from functools import cache
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml
from hydra import compose, initialize_config_dir
from hydra.core.utils import setup_globals
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import (
    ConfigAttributeError,
    ConfigKeyError,
    MissingMandatoryValue,
    OmegaConfBaseException,
)

from fecgbench.bench.plugins import describe
from fecgbench.bench.settings.request import GROUPS, SHIPPED, group_files, group_folders, is_yaml
from fecgbench.errors import InputError
from fecgbench.files import write_text
from fecgbench.io.decoding import read_settings_text, read_text
from fecgbench.methods.registry import METHOD_NAMES

_ASKS_FOR_HYDRA = re.compile(r"\bdefaults\b|@package")


class Catalogue:
    """The choices for each config group: the files in conf/ and in the user's config folders."""

    def __init__(self, config_dirs: Sequence[Path] = ()) -> None:
        self._folders = list(dict.fromkeys([SHIPPED / "conf", *config_dirs]))

    def choices(self, group: str) -> list[str]:
        built_in = METHOD_NAMES if group == "method" else ()
        return sorted({*built_in, *(path.stem for path in group_files(self._folders, group))})

    def defaults(self) -> dict[str, Any]:
        """Return conf/config.yaml, with the name of the default choice for each group."""
        return deepcopy(_defaults())

    def entry(self, group: str, name: object) -> dict[str, Any]:
        """Return one choice's settings, with interpolations left for `resolved`.

        The name is that of a file in the group's folder. A method may also be given as the path of its YAML
        file, or as its code: `file.m`, `file.py:name` or `package.module.name`.
        """
        name, files = str(name), group_files(self._folders, group)
        found = [path for path in files if name in (path.stem, path.name)]
        if group == "method" and is_yaml(name) and Path(name).expanduser().is_file():
            found = [Path(name).expanduser().absolute()]
        elif group == "method" and not found and name.endswith(".m"):
            return {"name": Path(name).stem, "function": name}
        elif group == "method" and not found and not is_yaml(name) and set(".:") & set(name):
            return {"name": re.split("[.:]", name)[-1], "function": name}
        elif group == "method" and not found and name in METHOD_NAMES:
            return {"name": name}  # Its file, which adds only a citation, is optional.
        if not found:
            choices = ", ".join(self.choices(group))
            raise InputError(f"Unknown {group} {name!r}. Choose from: {choices}. {_advice(group, name)}")
        first, *shadowed = found
        if shadowed:
            raise InputError(
                f"Rename {shadowed[0]}: there is already a {group} called {name} in {first.parent}."
            )
        try:
            content = OmegaConf.to_container(self._load(group, first))
        except (
            HydraException,
            OmegaConfBaseException,
            yaml.YAMLError,
            ValueError,
            OSError,
            AssertionError,
        ) as error:
            raise InputError(f"{first} cannot be read: {describe(error)}") from error
        if not isinstance(content, dict):
            raise InputError(f"{first} must hold settings, as in `name: {name}`.")
        return {"name": first.stem} | {str(key): value for key, value in content.items()}

    def _load(self, group: str, path: Path) -> Any:
        """Read a file. Only one with a `defaults` list or `@package` needs Hydra, which takes 0.1 s."""
        text = read_settings_text(path)
        if not _ASKS_FOR_HYDRA.search(text):
            return OmegaConf.create(text)
        with TemporaryDirectory() as copies:
            self._copy_for_hydra(Path(copies))
            write_text(Path(copies, group, f"{path.stem}.yaml"), text)
            return _composed([Path(copies), *self._folders[1:]], f"{group}='{path.stem}'")[group]

    def _copy_for_hydra(self, target: Path) -> None:
        """Copy the user's files as GROUP/NAME.yaml in UTF-8, the only form that Hydra reads."""
        for config_dir, group in product(self._folders[1:], GROUPS):
            for folder in group_folders(config_dir, group):
                for path in filter(is_yaml, folder.rglob("*")):
                    with suppress(InputError, OSError):  # Reported if the file is chosen.
                        name = path.relative_to(folder).with_suffix(".yaml")
                        write_text(target / group / name, read_text(path))


def _advice(group: str, name: str) -> str:
    """Say how to use a file of that name near the working folder, or else where such a file goes."""
    stem, here = Path(name).stem, Path()
    for path in group_files([here, *here.glob("*/")], group):
        if path.stem == stem:
            return f"To use {path}, add --config-dir {path.parents[1]}."
    if group != "method":
        return f"Your own goes in FOLDER/{group}/NAME.yaml, with --config-dir FOLDER."
    if is_yaml(name):
        return f"There is also no file {name}."
    for path in sorted(here.glob("*.*")):
        if path.stem == stem and (is_yaml(path) or path.suffix in (".py", ".m")):
            return f"To use {path}, write method={path}{':FUNCTION' if path.suffix == '.py' else ''}."
    return "Give your own as method=file.py:name, or as FOLDER/method/NAME.yaml with --config-dir FOLDER."


def _composed(folders: Sequence[Path], *overrides: str) -> DictConfig:
    quoted = ",".join("'file://" + str(folder).replace("'", r"\'") + "'" for folder in folders)
    with initialize_config_dir(str(SHIPPED / "conf"), version_base="1.3"):
        return compose("config", [f"hydra.searchpath=[{quoted}]", *overrides])


@cache
def _defaults() -> dict[str, Any]:
    """Read conf/config.yaml as Hydra would, but without the fifth of a second that it takes to start."""
    setup_globals()  # Hydra's resolvers, such as ${now:...}.
    config = OmegaConf.create(read_settings_text(SHIPPED / "conf" / "config.yaml"))
    assert isinstance(config, DictConfig)
    chosen = [entry for entry in config.pop("defaults") if entry != "_self_"]
    return resolved(config, "") | {group: name for entry in chosen for group, name in entry.items()}


def updated(settings: Mapping[str, Any], changes: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    """Apply changes, by dotted key, to settings that must already exist, and resolve the result.

    `prefix` is what the user types before these keys, such as "dataset.". It is only for messages.
    """
    with _explained(prefix):
        config = OmegaConf.create(dict(settings), flags={"struct": True})
        for key, value in changes.items():
            try:
                OmegaConf.update(config, key, value, merge=key in ("cache", "mlflow"))
            except (ConfigKeyError, ConfigAttributeError) as error:
                section = key.partition(".")[0]
                inside = settings.get(section)
                names = [f"{section}.{name}" for name in inside] if isinstance(inside, dict) else settings
                known = ", ".join(prefix + name for name in names if not name.startswith("_"))
                raise InputError(
                    f"There is no setting {prefix}{error.full_key}. There are: {known}."
                ) from error
    return resolved(config, prefix)


def resolved(settings: dict[str, Any] | DictConfig, prefix: str) -> dict[str, Any]:
    """Return plain values, after OmegaConf has resolved each `${...}` and found no `???`."""
    with _explained(prefix):
        content: Any = OmegaConf.to_container(OmegaConf.create(settings), resolve=True, throw_on_missing=True)
    return dict(content)


@contextmanager
def _explained(prefix: str) -> Iterator[None]:
    """Turn OmegaConf's errors into short messages that name the key as the user types it."""
    try:
        yield
    except MissingMandatoryValue as error:
        raise InputError(
            f"Give a value for {prefix}{error.full_key}, as in {prefix}{error.full_key}=..."
        ) from error
    except OmegaConfBaseException as error:
        raise InputError(f"{prefix}{error.full_key}: {str(error).splitlines()[0]}") from error
