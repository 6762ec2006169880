"""Digests of data, which say whether two runs were scored on the same cases, on any processor."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from fecgbench.values import Case, Floats, Indices

DIGEST_VERSION = 3
"""Versions 1 and 2 hashed the samples of simulated cases. Version 1 also hashed the line ends of headers."""
_UNSTATED_VERSION = 2  # A run's config.yaml states the version from version 3 on.
_TABLES_AND_FIGURES = (".md", ".csv", ".json", ".png")
_TEXT_SUFFIXES = (".hea", ".csv", ".txt")


def case_digest(dataset: object, case: Case) -> str:
    """Identify a case, by a hash that is the same on every machine.

    A recorded case is identified by its samples and labels. The last bits of a simulated case depend on the
    processor, and a label that is rounded from them may move by a sample. So it is identified by the
    simulator's name, version and settings, and by the recordings that the dataset's `sources` lists.
    """
    if not is_versioned(type(dataset)):
        return _scored_digest(case)
    simulator: Any = dataset
    names = [one.name for one in fields(simulator)] if is_dataclass(dataset) else vars(simulator)
    settings = {name: _plain(getattr(simulator, name)) for name in sorted(names) if name != "data_dir"}
    recipe = f"{type(simulator).__name__} {simulator.simulator_version} {settings} {case.name}"
    return _hash(recipe, simulator.sources(case.name) if hasattr(simulator, "sources") else ())


def is_versioned(kind: type) -> bool:
    """Whether a dataset's class states a simulator's version. A subclass may simulate something else."""
    return bool(vars(kind).get("simulator_version"))


def training_digest(case: Case) -> str:
    """Hash every bit that a method that learns is given. It keys the cache, so it may vary by processor."""
    return _hash(_scored_digest(case), (case.maternal_beats, case.maternal_ecg, case.scalp_ecg))


def digest_version(config: Mapping[str, Any]) -> int:
    """Return the version of the digests in a run's config.yaml."""
    return int(config.get("digest_version", _UNSTATED_VERSION))


def files_digest(files: Mapping[str, Path], version: int = DIGEST_VERSION) -> dict[str, Any]:
    """Hash a database's files by name and content, wherever they lie and however their lines end.

    Args:
        files: each file's path, by its name within the database.
        version: that of the digest which this one is to be compared with.

    Returns:
        The content of a file in results/data.
    """
    digest = hashlib.sha256()
    for name, path in files.items():
        content = path.read_bytes()
        if version > 1 and name.endswith(_TEXT_SUFFIXES):
            content = b"".join(line + b"\n" for line in content.splitlines())
        digest.update(name.encode() + hashlib.sha256(content).digest())
    return {"format_version": version, "files": len(files), "sha256": digest.hexdigest()}


def table_digests(folder: Path) -> dict[str, str]:
    """Return a short hash of each table and figure in a run's folder, by which a later edit is noticed."""
    paths = sorted(path for path in folder.rglob("*") if path.suffix in _TABLES_AND_FIGURES)
    return {
        path.relative_to(folder).as_posix(): hashlib.sha256(
            path.read_bytes().replace(b"\r\n", b"\n")  # Git may change the line ends.
        ).hexdigest()[:16]
        for path in paths
    }


def _scored_digest(case: Case) -> str:
    scored = case.recording.signals, case.fetal_beats, case.fetal_ecg, case.twin_beats
    return _hash(f"{float(case.recording.fs)!r} {case.unlabelled_s}", scored)


def _plain(value: object) -> object:
    """Make 30 and 30.0 the same setting."""
    return float(value) if isinstance(value, Real) else value


def _hash(text: str, arrays: Iterable[Floats | Indices | None]) -> str:
    digest = hashlib.sha256(text.encode())
    for array in arrays:
        if array is not None:
            digest.update(np.ascontiguousarray(array, dtype=float).data)
    return digest.hexdigest()
