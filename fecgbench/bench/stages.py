"""`method=stages` in a run: from its settings to a canceller and a detector, and their key in the cache."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, Protocol

from fecgbench.bench.code_hash import code_digest
from fecgbench.bench.methods import BuiltIn, Identity, Loaded, OwnMethod
from fecgbench.bench.plugins import MISSING, SettingType
from fecgbench.errors import InputError
from fecgbench.methods.own import method_name
from fecgbench.methods.registry import (
    DETECTORS,
    METHODS,
    PAPER_DETECTOR,
    PAPER_METHOD,
    STAGES,
    build_params,
    module_name,
)
from fecgbench.report.entries import stage_name
from fecgbench.values import Extraction, Floats

ROLES = {"canceller": PAPER_METHOD, "detector": PAPER_DETECTOR}
"""The settings that choose the stages, with their defaults."""
_STAGES_MODULE = "fecgbench.methods.stages"  # It loads every family of methods, so it is imported late.


@dataclass(frozen=True)
class Staged(BuiltIn):
    """A canceller with a detector. `params` are those of the built-in code."""

    canceller: str | OwnMethod
    detector: str | OwnMethod

    def identity(self) -> Identity:
        stages = [one if isinstance(one, str) else one.identity().method for one in self._stages]
        digest = code_digest([_STAGES_MODULE, *map(module_name, _sources(*self._stages))])
        return Identity(json.dumps([self.name, stages, self.params, digest], sort_keys=True))

    def load(self) -> Loaded:
        from fecgbench.methods.diagnosis import watched_canceller
        from fecgbench.methods.preparation import run_method
        from fecgbench.methods.stages import Stages

        first, second = (one if isinstance(one, str) else one.detector() for one in self._stages)
        if not isinstance(first, str):
            first = partial(watched_canceller, first)
        return partial(run_method, Stages(first, second, self.params).separate)

    def __call__(self, signals: Floats, fs: float) -> Extraction:
        return self.load()(signals, fs)

    def as_run(self) -> BuiltIn:
        """Return the whole method if these stages make one, so that a run reuses its cached results."""
        from fecgbench.methods.stages import has_pipeline

        if has_pipeline(self.canceller) and self.detector == PAPER_DETECTOR:
            return BuiltIn(self.label, self.canceller, asdict(build_params(self.canceller, self.params)))
        return self

    def own_files(self) -> dict[str, Path]:
        """Return the source files of the user's stages, by name."""
        found: list[dict[str, Path]] = [getattr(one, "own_files", dict)() for one in self._stages]
        return found[0] | found[1]

    @property
    def _stages(self) -> tuple[str | OwnMethod, str | OwnMethod]:
        return self.canceller, self.detector


class StageCode(Protocol):
    """A user's function, loaded and checked."""

    defaults: dict[str, Any]
    kinds: dict[str, SettingType]
    takes_any: bool

    def method(self, label: str, params: dict[str, Any]) -> OwnMethod: ...


class StageChoice:
    """The stages that one entry of `method=stages` names, and the parameters that any pair of them takes.

    In a sweep, each pair gets those parameters that it has. The others leave it as it is.
    """

    learns = False

    def __init__(
        self, entry: Mapping[str, Any], changes: Mapping[str, list[Any]], load: Callable[[object], StageCode]
    ) -> None:
        """Load the user's stages with `load`. `changes` are the values given as `method.KEY=...`."""
        self._load = load
        self._own: dict[str, StageCode] = {}
        self._names: dict[int, str] = {}
        self.kinds: dict[str, SettingType] = dict.fromkeys(ROLES, _StageType("", named=self._named))
        given = {role: changes.get(role, [entry.get(role, default)]) for role, default in ROLES.items()}
        stages = {role: self.kinds[role].swept(values) for role, values in given.items()}
        self._offered: dict[str, list[Any]] = {}
        for pair in product(*stages.values()):
            for key, default in self._defaults(pair):
                self._offered.setdefault(key, []).append(default)
                self.kinds.setdefault(key, SettingType(default))
        for code in self._own.values():
            self.kinds |= {key: kind for key, kind in code.kinds.items() if key not in ROLES}
        self._chosen = {role: names if len(names) > 1 else names[0] for role, names in stages.items()}

    def settings(
        self, entry: Mapping[str, Any], changes: Mapping[str, list[Any]], reserved: Sequence[str]
    ) -> dict[str, Any]:
        """Return the entry with every setting that it has. A default on which pairs differ is left out."""
        takes_any = any(code.takes_any for code in self._own.values())
        for key in entry:
            if key not in (*reserved, *self.kinds) and not takes_any:
                raise InputError(
                    f"{entry['label']} has no parameter {key!r}. It has: {', '.join(self.kinds)}."
                )
        agreed = {key: one[0] for key, one in self._offered.items() if one.count(one[0]) == len(one)}
        changed = {
            key: values[0] for key, values in changes.items() if key in self.kinds and key not in ROLES
        }
        further = {key: value for key, value in (agreed | changed).items() if key not in entry}
        return {"trained_on": None} | dict(entry) | self._chosen | further

    def staged(self, label: str, params: dict[str, Any]) -> Staged:
        """Return the method for one pair of stages, which `params` names."""
        from fecgbench.methods.stages import Stages, built_in_defaults

        pair = [params[role] for role in ROLES]
        stages, taken = [], set(ROLES)
        for name in pair:
            if code := self._own.get(name):
                own = {
                    key: value
                    for key, value in params.items()
                    if key not in ROLES and (key in code.kinds or (code.takes_any and key not in self.kinds))
                }
                needed = [key for key, default in code.defaults.items() if default == MISSING]
                if lacking := [key for key in needed if key not in own]:
                    raise InputError(f"Give a value for method.{lacking[0]}, as in method.{lacking[0]}=...")
                taken |= own.keys()
            stages.append(code.method(label, own) if code else name)
        defaults = built_in_defaults(*self._built_in(pair))
        settings = {key: params[key] for key in defaults if key in params and key not in taken}
        Stages.of(dict(zip(ROLES, self._built_in(pair), strict=True)) | settings)  # Checks the values.
        # Only what differs from a default is in the cache's key, so a pair has one key in every sweep.
        changed = {key: one for key, one in settings.items() if json.dumps(one) != json.dumps(defaults[key])}
        return Staged(label, STAGES, changed, *stages)

    def _named(self, stage: object) -> object:
        """Load a stage if it is the user's, and return the name that it has in the settings."""
        if callable(stage):
            if id(stage) not in self._names:
                name = f"<{method_name(stage)}>"
                name = f"<{method_name(stage)} {len(self._own) + 1}>" if name in self._own else name
                self._names[id(stage)], self._own[name] = name, self._load(stage)
            return self._names[id(stage)]
        if isinstance(stage, str) and set(".:") & set(stage) and stage not in self._own:
            self._own[stage] = self._load(stage)
        return stage

    def _defaults(self, pair: Sequence[Any]) -> Iterator[tuple[str, Any]]:
        """Yield each parameter of a pair with its default. A user's parameter hides a built-in one."""
        from fecgbench.methods.stages import built_in_defaults

        built_in = built_in_defaults(*self._built_in(pair))
        for code in (code for name, code in self._own.items() if name in pair):
            built_in = {key: value for key, value in built_in.items() if key not in code.kinds}
            yield from code.defaults.items()
        yield from built_in.items()

    def _built_in(self, pair: Sequence[Any]) -> list[Any]:
        return [_users_stage if name in list(self._own) else name for name in pair]


@dataclass(frozen=True)
class _StageType(SettingType):
    """A setting that takes a stage. A function that is given in Python is replaced by a name."""

    named: Callable[[object], object] = str

    def swept(self, values: list[Any]) -> list[Any]:
        return [self.named(one) for one in super().swept(values)]


def _users_stage(samples: Floats, fs: float, maternal_beats: object) -> None:
    """Stands for a user's stage where only the built-in code's parameters matter."""


def _sources(canceller: object, detector: object) -> list[str]:
    """Return the built-in methods from which a pair's stages come."""
    names = [canceller, DETECTORS.get(detector) if isinstance(detector, str) else None]
    return [name for name in names if isinstance(name, str) and name in METHODS]


def sources_of(settings: Mapping[str, Any]) -> list[str]:
    """Return the built-in methods whose stages a method's settings name. It has their tuning and papers."""
    return _sources(*(settings[role] for role in ROLES)) if is_stages(settings) else []


def is_stages(settings: Mapping[str, Any]) -> bool:
    """Whether a method's settings are those of `method=stages`, and not of a user's method of that name."""
    return settings.get("name") == STAGES and not {"function", "beats_dir", "command"} & settings.keys()


def shown_names(methods: Sequence[Mapping[str, Any]]) -> dict[str, str]:
    """Return a name such as "TS-c + Matched" for each pair of stages that the user has not labelled."""
    pairs = [one for one in methods if is_stages(one) and one.get("variant_of", one["label"]) == STAGES]
    # If the run only adds the user's cancellers to the paper's baselines, they are named as those are.
    are_baselines = all(
        one["detector"] == PAPER_DETECTOR and one["canceller"] not in METHODS for one in pairs
    )
    names = {}
    for one in pairs:
        canceller, detector = (stage_name(role, one[role]) for role in ROLES)
        others = ", ".join(f"{key}={one[key]}" for key in one.get("varied", ()) if key not in ROLES)
        pair = canceller if are_baselines else f"{canceller} + {detector}"
        names[str(one["label"])] = f"{pair} ({others})" if others else pair
    # Two files may give their functions one name. Their labels, which have the files, then stay.
    return {label: name for label, name in names.items() if list(names.values()).count(name) == 1}
