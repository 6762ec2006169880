"""A database's SHA256SUMS.txt or RECORDS: which of its files we need, and whether a copy on disk is whole."""

import hashlib
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path

from fecgbench.datasets.store.integrity import faulty_file
from fecgbench.datasets.store.locations import database, whole_records

LISTING = "SHA256SUMS.txt"
RECORDS_FILE = "RECORDS"
# No part of a name starts with a dot or holds a separator, so none can lead out of the folder.
_NAME = re.compile(r"(?:\./)?(\w[\w.-]*(?:/\w[\w.-]*)*)\s*", re.ASCII)
_ENTRY = re.compile(r"([0-9a-fA-F]{64}) [ *]?" + _NAME.pattern, re.ASCII)


def read_checksums(path: Path) -> dict[str, str]:
    entries = map(_ENTRY.fullmatch, path.read_text(encoding="utf-8-sig", errors="replace").splitlines())
    return {entry[2]: entry[1].lower() for entry in entries if entry}


def read_record_names(path: Path) -> list[str]:
    """From a RECORDS file, which names EDF files with their suffix and WFDB records without."""
    lines = map(_NAME.fullmatch, path.read_text(encoding="utf-8-sig", errors="replace").splitlines())
    return [line[1].removesuffix(".edf") for line in lines if line]


def needed_files(name: str, checksums: dict[str, str], folder: Path) -> list[str]:
    """The files of the listed records that we use."""
    suffixes = database(name).suffixes
    return [record + suffix for record in needed_records(name, checksums, folder) for suffix in suffixes]


def needed_records(name: str, files: Iterable[str], folder: Path) -> list[str]:
    about = database(name)
    listed = (
        file.removesuffix(Path(file).suffix)
        for file in sorted(files)
        if fnmatchcase(file, about.records) and file.count("/") == about.records.count("/")
    )
    return _in_subset(name, list(listed), folder)


def present_records(name: str, folder: Path) -> list[str]:
    """The records that we use and that have all their files."""
    return _in_subset(name, whole_records(name, folder), folder)


def damaged_files(name: str, folder: Path) -> list[str]:
    """The needed files on disk that are wrong by the listing or, if there is none, by their own headers."""
    if not (folder / LISTING).is_file():
        faults = (faulty_file(folder, one, database(name).suffixes) for one in present_records(name, folder))
        return [file for file in faults if file]
    checksums = read_checksums(folder / LISTING)
    present = (file for file in needed_files(name, checksums, folder) if (folder / file).is_file())
    return [file for file in present if _sha256(folder / file) != checksums.get(file)]


def _in_subset(name: str, records: list[str], folder: Path) -> list[str]:
    subset = folder / database(name).subset
    if not subset.is_file():
        return records
    wanted = set(subset.read_text(encoding="utf-8", errors="replace").split())
    return [record for record in records if record in wanted]


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
