"""Fetch a database from PhysioNet, or from a mirror that is laid out like it, and check its files."""

import hashlib
import logging
import os
import re
import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

import pooch

from fecgbench.datasets.store import VERSION, data_root, database, find_database, whole_records
from fecgbench.errors import InputError
from fecgbench.files import atomic_path
from fecgbench.io.beats.annotations import END_MARK
from fecgbench.io.reading import open_source
from fecgbench.io.wfdb_header import read_header
from fecgbench.io.wfdb_records import has_its_checksums

# Whether a record's files are whole, by what they say of themselves.


def faulty_file(folder: Path, record: str, suffixes: Sequence[str]) -> str | None:
    """The first of the record's files that is absent, cut short, altered or something else altogether."""
    for suffix in suffixes:
        path = folder / (record + suffix)
        try:
            with warnings.catch_warnings(action="ignore"):
                is_whole = path.is_file() and _CHECKS.get(suffix, _annotations_end)(path)
        except Exception:  # A damaged file can fail in many ways.
            is_whole = False
        if not is_whole:
            return record + suffix
    return None


def _annotations_end(path: Path) -> bool:
    return path.read_bytes().endswith(END_MARK)


_CHECKS: dict[str, Callable[[Path], bool]] = {
    ".hea": lambda path: bool(read_header(path).signals),
    ".dat": has_its_checksums,
    ".xyz": has_its_checksums,
    ".edf": lambda path: bool(open_source(path, must_be_whole=True).channels),
}


# A database's SHA256SUMS.txt or RECORDS: which of its files we need, and whether a copy on disk is whole.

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


# Fetching a database from PhysioNet, or from a mirror that is laid out like it.

DEFAULT_BASE_URL = "https://physionet.org/files"
URL_VARIABLE = "FECGBENCH_BASE_URL"
RETRIES = 3
_FINAL_STATUSES = (401, 403, 404, 410)  # Asking again will not help.
_CHUNK_BYTES = 1 << 16


class _FileError(Exception):
    """One file cannot be had, though the others may. Not a ValueError, which pooch would retry."""


class _AbsentError(_FileError):
    """The server does not have it."""


def download(
    name: str,
    data_dir: str | Path | None = None,
    base_url: str | None = None,
    progress: Callable[[Sequence[str]], Iterable[str]] = iter,
) -> Path:
    """Fetch the files that are missing or damaged, and return the database's folder.

    A file gets its name only once it has been checked, so after an interruption this goes on where it was.
    """
    about = database(name)
    url = f"{_checked_url(base_url)}/{about.project}/{VERSION}/"
    folder = find_database(name, data_dir) or data_root(data_dir) / name
    pooch.get_logger().setLevel(logging.WARNING)
    try:
        checksums = _fetch_listing(name, url, folder)
        if checksums and about.subset:
            _fetch(url, checksums, folder, about.subset)
        needed = needed_files(name, checksums, folder) if checksums else _unlisted_records(name, url, folder)
    except _FileError as error:
        raise InputError(f"Cannot get {name} from {url}: {error}. Check the base address.") from error

    fetch = partial(_fetch, url, checksums) if checksums else partial(_fetch_record, url, about.suffixes)
    failures = []
    for item in progress(needed):
        try:
            fetch(folder, item)
        except _FileError as error:
            failures.append(str(error))
    if len(failures) == len(needed) > 0:
        raise InputError(f"Cannot get {name} from {url}: {failures[0]}. Check the base address.")
    if failures:
        shown = "; ".join(failures[:5]) + ("; ..." if len(failures) > 5 else "")
        raise InputError(f"{name} is incomplete: {shown}. The other files are in {folder}.")
    return folder


def _checked_url(given: str | None) -> str:
    url = os.environ.get(URL_VARIABLE, DEFAULT_BASE_URL) if given is None else given
    if not re.fullmatch(r"https?://[^\s/]+\S*", url):
        raise InputError(f"The base address is {url!r}; it must start with https:// or http://.")
    return url.rstrip("/")


def _fetch_listing(name: str, url: str, folder: Path) -> dict[str, str]:
    """Always anew, and kept only if it lists the database, so that a wrong address spoils nothing.

    Empty if the server has none.
    """
    with tempfile.TemporaryDirectory() as scratch:
        try:
            listing = _transfer(url, LISTING, None, Path(scratch))
        except _AbsentError:
            return {}
        checksums = read_checksums(listing)
        if not needed_files(name, checksums, folder):
            raise _FileError(f"its {LISTING} lists none of the records")
        _keep(listing, folder / LISTING)
    return checksums


def _fetch(url: str, checksums: dict[str, str], folder: Path, file: str) -> None:
    if file not in checksums:
        raise _FileError(f"{file} is not in the server's {LISTING}")
    _transfer(url, file, checksums[file], folder)


def _unlisted_records(name: str, url: str, folder: Path) -> list[str]:
    """Without checksums to go by: those that the server names, or else those that we know of."""
    about = database(name)
    # A RECORDS file may lie at the top, or beside the records.
    places = ["", *(f"{place}/" for place in {Path(one).parent.name for one in about.names} - {""})]
    with tempfile.TemporaryDirectory() as scratch:
        for place in places:
            with suppress(_AbsentError):
                path = _transfer(url, about.subset or place + RECORDS_FILE, None, Path(scratch))
                files = [place + record + about.suffixes[0] for record in read_record_names(path)]
                if records := needed_records(name, files, Path(scratch)):
                    if about.subset:
                        _keep(path, folder / about.subset)
                    return records
    if not about.names:
        raise _FileError(f"neither a {LISTING} nor a {about.subset or RECORDS_FILE} there lists the records")
    return list(about.names)


def _fetch_record(url: str, suffixes: Sequence[str], folder: Path, record: str) -> None:
    """Its files are checked against each other, so they are fetched and kept together."""
    if faulty_file(folder, record, suffixes) is None:
        return
    for _ in range(RETRIES + 1):
        with tempfile.TemporaryDirectory() as scratch:
            files = [_transfer(url, record + suffix, None, Path(scratch)) for suffix in suffixes]
            if (faulty := faulty_file(Path(scratch), record, suffixes)) is None:
                for file, suffix in zip(files, suffixes, strict=True):
                    _keep(file, folder / (record + suffix))
                return
    raise _FileError(f"{faulty} arrived damaged {RETRIES + 1} times")


def _keep(file: Path, target: Path) -> None:
    with atomic_path(target) as path:
        shutil.copyfile(file, path)


def _transfer(url: str, file: str, checksum: str | None, folder: Path) -> Path:
    store = pooch.Pooch(folder, url, {file: checksum}, retry_if_failed=RETRIES)
    try:
        return Path(store.fetch(file, downloader=_get))
    except OSError as error:
        if not hasattr(error, "response"):  # The disk's error, not the network's.
            raise
        raise InputError(
            f"The transfer of {url}{file} failed {RETRIES + 1} times ({type(error).__name__}). "
            "Run the command again to go on from here."
        ) from error
    except ValueError as error:
        raise _FileError(f"{file} arrived with a wrong checksum {RETRIES + 1} times") from error


def _get(url: str, scratch: str, store: pooch.Pooch) -> None:
    try:
        pooch.HTTPDownloader(chunk_size=_CHUNK_BYTES)(url, scratch, store)
    except OSError as error:
        status = getattr(getattr(error, "response", None), "status_code", None)
        if status in _FINAL_STATUSES:
            raise _AbsentError(
                f"the server answers {status} for {url.removeprefix(store.base_url)}"
            ) from error
        raise
    # A temporary file is private, but a lab shares its data folder.
    Path(scratch).chmod(Path(scratch).parent.stat().st_mode & 0o666)
