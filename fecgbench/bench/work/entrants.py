"""The three ways to enter the tables: a built-in method, a user's function, and beat files made elsewhere."""

import hashlib
import json
from dataclasses import dataclass, replace
from glob import escape
from pathlib import Path
from typing import Any

import numpy as np

from fecgbench.bench.plugins import Plugin
from fecgbench.bench.work.source import code_digest, import_closure
from fecgbench.errors import InputError
from fecgbench.methods.registry import METHOD_NAMES, module_name
from fecgbench.values import Extraction, Floats, Indices, Recording

_EXTRACT = "fecgbench.methods.extraction"
_WFDB_RECORD_SUFFIXES = (".hea", ".dat")


@dataclass(frozen=True)
class Identity:
    """Differs whenever the same samples could give another result."""

    whole: str = ""
    beats: str = ""
    """Of a built-in method without the steps that all of them share."""


@dataclass(frozen=True)
class BuiltIn:
    label: str
    name: str
    params: dict[str, Any]

    def identity(self) -> Identity:
        beats = json.dumps([self.name, self.params, code_digest([module_name(self.name)])], sort_keys=True)
        return Identity(beats + code_digest([_EXTRACT]), beats)


@dataclass(frozen=True)
class OwnFunction:
    """`function(signals, fs, **params)`, which returns fetal beats as sample indices, or an Extraction."""

    label: str
    function: Plugin
    params: dict[str, Any]

    def modules(self) -> list[str]:
        own = [self.function.module]
        if "fecgbench" not in import_closure(own)[0]:
            return own
        # It may call `fecgbench.extract`, which picks its method at run time.
        return [*own, _EXTRACT, *map(module_name, METHOD_NAMES)]

    def identity(self) -> Identity:
        self.function.load()
        files = {key: _file_digest(value) for key, value in self.params.items()}
        name = f"{self.function.module}.{self.function.name}"
        parts = [name, self.params, files, code_digest(self.modules())]
        return Identity(json.dumps(parts, sort_keys=True, default=str))

    def extract(self, signals: Floats, fs: float) -> Extraction:
        found = self.function.load()(signals.copy(), fs, **self.params)
        if isinstance(found, Extraction):
            return _checked_extraction(found, signals.shape[1])
        return beats_alone(np.sort(_checked_beats(found, signals.shape[1])))


@dataclass(frozen=True)
class BeatFiles:
    """`RECORD_1+4.ext` holds the beats found on those channels, and `RECORD.ext` those for any channels."""

    label: str
    folder: Path
    suffix: str | None
    unit: str | None

    def read(self, record: str, channels: str, recording: Recording) -> Extraction:
        from fecgbench.io.beats.files import read_beats  # Loads wfdb and pandas.

        beats = read_beats(self._file(record, channels), recording.fs, unit=self.unit)
        return beats_alone(_checked_beats(beats, recording.signals.shape[1]))

    def _file(self, record: str, channels: str) -> Path:
        suffix = self.suffix or "*"
        ending = suffix if suffix[0] in "._-" else f".{suffix}"
        for stem in (f"{record}_{channels}", record):
            matches = sorted(self.folder.glob(escape(stem) + ending))
            files = [path for path in matches if path.suffix not in _WFDB_RECORD_SUFFIXES]
            if len(files) > 1:
                raise InputError(f"Both {files[0].name} and {files[1].name} exist; set the method's suffix.")
            if files:
                return files[0]
        raise InputError(f"{self.folder.name} has neither {record}_{channels}{ending} nor {record}{ending}.")


Entrant = BuiltIn | OwnFunction | BeatFiles


def beats_alone(beats: Indices) -> Extraction:
    """An Extraction with no waveforms, weights or confidence."""
    nothing = np.empty(0)
    return Extraction(
        fetal_beats=beats,
        maternal_beats=np.empty(0, np.int64),
        fetal_ecg=nothing,
        maternal_ecg=nothing,
        weights=nothing,
        confidence=np.full(len(beats), np.nan),
        fetal_detected=len(beats) > 0,
    )


def _checked_beats(given: object, length: int) -> Indices:
    beats = np.atleast_1d(np.squeeze(np.asarray(given)))
    if beats.ndim != 1 or beats.dtype.kind not in "iuf":
        kind = type(given).__name__
        raise InputError(
            f"The method gave a {kind} of {beats.dtype} {beats.shape}; give one list of samples."
        )
    if not np.array_equal(beats, np.rint(beats)):
        raise InputError(
            "The method gave beats that are not whole numbers; give sample indices, not seconds."
        )
    if len(beats) and (beats.min() < 0 or beats.max() > length):
        span = f"{beats.min():.0f} to {beats.max():.0f}"
        raise InputError(f"The method gave beats from sample {span}, but the record has {length} samples.")
    return beats.astype(np.int64)


def _checked_extraction(found: Extraction, length: int) -> Extraction:
    beats = _checked_beats(found.fetal_beats, length)
    if np.shape(found.confidence) != beats.shape:
        raise InputError(f"The method gave {len(beats)} beats but {np.size(found.confidence)} confidences.")
    order = np.argsort(beats)
    return replace(
        found,
        fetal_beats=beats[order],
        confidence=np.asarray(found.confidence, dtype=float)[order],
        fetal_ecg=np.asarray(found.fetal_ecg, dtype=float),
        maternal_ecg=np.asarray(found.maternal_ecg, dtype=float),
        alternative_beats=tuple(np.sort(_checked_beats(other, length)) for other in found.alternative_beats),
    )


def _file_digest(value: object) -> str | None:
    """A parameter that names a file, such as trained weights, stands for that file's content."""
    try:
        with Path(value).expanduser().open("rb") as file:  # type: ignore[arg-type]
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, TypeError, ValueError, RuntimeError):
        return None
