"""A method that is a folder of beat files, and the cases for which those files were made."""

import re
import zipfile
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any, Literal

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.beats.series import UNITS
from fecgbench.methods.own import checked_result
from fecgbench.values import Extraction, Indices, Recording

Leads = tuple[int, ...] | Literal["all"]
"""Rows of a recording's signals, counted from 0, or all of them."""

_WFDB_RECORD_SUFFIXES = (".hea", ".dat")
_LEADS_IN_A_NAME = re.compile(r"_([1-9]\d*(?:\+[1-9]\d*)*)")


@dataclass(frozen=True)
class BeatFiles:
    """`RECORD_1+4.ext` holds the beats found on those leads, and `RECORD.ext` those found on `leads`."""

    label: str
    folder: Path
    """A folder or a .zip file."""
    suffix: str | None
    unit: str | None
    first_sample: int = 0
    leads: tuple[Leads, ...] = ()
    """The leads of the files whose names state none. Empty stands for all of a record's leads."""
    dataset: Mapping[str, Any] | None = None
    """The `name` and any settings of the dataset that the files were made for. None is any recorded one."""

    def fits(self, name: str, settings: Mapping[str, Any], is_simulated: bool) -> bool:
        """Whether the files were made for this dataset. Simulated records may share real ones' names."""
        if self.dataset is None:
            return not is_simulated
        actual = {**settings, "name": name}
        return all(np.array_equal(actual.get(key, ()), value) for key, value in self.dataset.items())

    def stated_leads(self, records: Collection[str]) -> tuple[Leads, ...]:
        """Return every set of leads that a file's name or the setting `channels` states."""
        stated: list[Leads] = []
        has_plain_names = False
        for name in _file_names(self.folder):
            # Of the records `s` and `s_1`, the file `s_1.txt` belongs to the second.
            ends = [end for end in range(len(name), 0, -1) if name[:end] in records]
            for rest in (name[end:] for end in ends):
                if self._is_ending(rest):
                    has_plain_names = True
                    break
                if (match := _LEADS_IN_A_NAME.match(rest)) and self._is_ending(rest[match.end() :]):
                    stated.append(tuple(sorted(int(number) - 1 for number in match[1].split("+"))))
                    break
        # With no file at all, each row fails and names the file that it lacks.
        unnamed: tuple[Leads, ...] = ("all",) if has_plain_names or not stated else ()
        return tuple(dict.fromkeys([*stated, *(self.leads or unnamed)]))

    def read(self, record: str, channels: tuple[int, ...], recording: Recording) -> Extraction:
        count, length = recording.signals.shape
        stems = [f"{record}_{'+'.join(str(index + 1) for index in channels)}"]
        if channels in [tuple(range(count)) if one == "all" else one for one in self.leads or ["all"]]:
            stems.append(record)
        with _on_disk(self.folder, self._file_name(stems)) as path:
            beats = beats_in_file(path, recording.fs, self.unit, self.first_sample)
        return checked_result(beats, length, recording.fs)

    def _file_name(self, stems: list[str]) -> str:
        for stem in stems:
            names = [
                name
                for name in _file_names(self.folder)
                if name.startswith(stem) and self._is_ending(name[len(stem) :])
            ]
            if len(names) > 1:
                raise InputError(f"Both {names[0]} and {names[1]} exist; set the method's suffix.")
            if names:
                return names[0]
        sought = " nor ".join(stem + self._ending for stem in stems)
        raise InputError(f"{self.folder.name} has {'neither' if len(stems) > 1 else 'no'} {sought}.")

    @property
    def _ending(self) -> str:
        suffix = self.suffix or "*"
        return suffix if suffix[0] in "._-" else f".{suffix}"

    def _is_ending(self, text: str) -> bool:
        return (
            fnmatchcase(text, self._ending) and "/" not in text and not text.endswith(_WFDB_RECORD_SUFFIXES)
        )


def check_counting(label: str, unit: object, first_sample: object) -> None:
    """Check the two settings that say what a method's numbers mean."""
    if unit not in (None, *UNITS):
        raise InputError(f"{label}: unit={unit} is not allowed; give one of {', '.join(UNITS)}.")
    if type(first_sample) is not int or first_sample not in (0, 1):
        raise InputError(f"{label}: first_sample={first_sample} is not allowed; give 0 or 1.")


def beats_in_file(path: Path, fs: float, unit: str | None, first_sample: int) -> Indices:
    """Return a file's beats as samples from 0. `first_sample` is what the file calls the first sample."""
    from fecgbench.io.beats.files import open_beats  # Loads wfdb and pandas.

    series = open_beats(path, unit, fs).resolved(fs)
    if series.unit == "samples" and first_sample:
        if len(series.values) and series.values.min() < first_sample:
            raise InputError(f"{path.name} holds the sample {series.values.min():g}, but first_sample is 1.")
        series = replace(series, values=series.values - first_sample)
    return np.asarray(np.rint(series.seconds() * fs), dtype=np.int64)


def forget_file_names() -> None:
    """Let the next run in this process see the folders as they are then."""
    _file_names.cache_clear()


@lru_cache(maxsize=16)
def _file_names(folder: Path) -> dict[str, str]:
    """Return each file's name within the folder or archive, with the name by which to open it."""
    if folder.is_dir():
        names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
        return {name: name for name in names}
    with _archive(folder) as archive:
        members = sorted(name for name in archive.namelist() if not name.endswith("/"))
    # Zipping a folder puts its name before every file, and macOS adds files of its own.
    members = [name for name in members if not name.startswith(("__MACOSX/", "."))]
    tops = {name.partition("/")[0] + "/" for name in members}
    top = tops.pop() if len(tops) == 1 else ""
    return {name.removeprefix(top): name for name in members}


@contextmanager
def _on_disk(folder: Path, name: str) -> Iterator[Path]:
    if folder.is_dir():
        yield folder / name
        return
    from fecgbench.io.beats.files import MAX_BYTES

    members, header = _file_names(folder), PurePosixPath(name).with_suffix(".hea").as_posix()
    with TemporaryDirectory() as scratch:
        with _archive(folder) as archive:
            for wanted in {name, header} & members.keys():  # WFDB annotations may have their rate there.
                if (size := archive.getinfo(members[wanted]).file_size) > MAX_BYTES:
                    raise InputError(f"{wanted} has {size:,} bytes; a file of beats may have {MAX_BYTES:,}.")
                Path(scratch, PurePosixPath(wanted).name).write_bytes(archive.read(members[wanted]))
        yield Path(scratch, PurePosixPath(name).name)


@contextmanager
def _archive(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, RuntimeError) as error:  # The second means a password or an odd compression.
        raise InputError(f"{path.name} cannot be read as a .zip file ({error}).") from error
