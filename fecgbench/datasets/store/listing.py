"""A database's SHA256SUMS.txt: which of its files we need, and whether a copy on disk is whole."""

import hashlib
import re
from fnmatch import fnmatchcase
from pathlib import Path

from fecgbench.datasets.store.locations import database, whole_records

LISTING = "SHA256SUMS.txt"
# No part of a name starts with a dot or holds a separator, so none can lead out of the folder.
_ENTRY = re.compile(r"([0-9a-fA-F]{64}) [ *]?(?:\./)?(\w[\w.-]*(?:/\w[\w.-]*)*)\s*", re.ASCII)


def read_checksums(path: Path) -> dict[str, str]:
    entries = map(_ENTRY.fullmatch, path.read_text(encoding="utf-8-sig", errors="replace").splitlines())
    return {entry[2]: entry[1].lower() for entry in entries if entry}


def needed_files(name: str, checksums: dict[str, str], folder: Path) -> list[str]:
    """The files of the listed records that we use."""
    about = database(name)
    listed = (
        file.removesuffix(Path(file).suffix)
        for file in sorted(checksums)
        if fnmatchcase(file, about.records) and file.count("/") == about.records.count("/")
    )
    return [record + suffix for record in _in_subset(name, list(listed), folder) for suffix in about.suffixes]


def present_records(name: str, folder: Path) -> list[str]:
    """The records that we use and that have all their files."""
    return _in_subset(name, whole_records(name, folder), folder)


def damaged_files(name: str, folder: Path) -> list[str] | None:
    """The needed files on disk whose checksum is wrong. None if the folder has no listing to go by."""
    if not (folder / LISTING).is_file():
        return None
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
