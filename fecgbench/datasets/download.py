"""Fetch a public database from its publisher or from a mirror, and check its files."""

import hashlib
import logging
import math
import os
import re
import shutil
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import UTC
from email.utils import parsedate_to_datetime
from fnmatch import fnmatchcase
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import pooch

from fecgbench.datasets.store import VERSION, data_root, database, find_database, whole_records
from fecgbench.errors import InputError, warn
from fecgbench.files import atomic_path
from fecgbench.io.beats.annotations import END_MARK
from fecgbench.io.reading import open_source
from fecgbench.io.wfdb_header import read_header
from fecgbench.io.wfdb_records import has_its_checksums

DEFAULT_BASE_URL = "https://physionet.org/files"
URL_VARIABLE = "FECGBENCH_BASE_URL"
RETRIES = 3
TIMEOUT_S = 30  # For a connection, and for each piece of an answer.
LONGEST_WAIT_S = 120  # If a server asks for a longer pause, the command stops and says when to come back.
_FINAL_STATUSES = (401, 403, 404, 410)  # Asking again will not help.
_CHUNK_BYTES = 1 << 16

LISTING = "SHA256SUMS.txt"
RECORDS_FILE = "RECORDS"
# No part of a name starts with a dot or holds a separator, so none can lead out of the folder.
_NAME = re.compile(r"(?:\./)?(\w[\w.-]*(?:/\w[\w.-]*)*)\s*", re.ASCII)
_ENTRY = re.compile(r"([0-9a-fA-F]{64}) [ *]?" + _NAME.pattern, re.ASCII)


def faulty_file(folder: Path, record: str, suffixes: Sequence[str]) -> str | None:
    """Return the first of a record's files that is absent, or is not whole by its own header."""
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


def read_checksums(path: Path) -> dict[str, str]:
    entries = map(_ENTRY.fullmatch, path.read_text(encoding="utf-8-sig", errors="replace").splitlines())
    return {entry[2]: entry[1].lower() for entry in entries if entry}


def read_record_names(path: Path) -> list[str]:
    """Read a RECORDS file, which names EDF files with their suffix and WFDB records without."""
    lines = map(_NAME.fullmatch, path.read_text(encoding="utf-8-sig", errors="replace").splitlines())
    return [line[1].removesuffix(".edf") for line in lines if line]


def needed_files(name: str, checksums: dict[str, str], folder: Path) -> list[str]:
    """Return the files of the listed records that we use."""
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
    """Return the records that we use and that have all their files."""
    return _in_subset(name, whole_records(name, folder), folder)


def damaged_files(name: str, folder: Path) -> list[str]:
    """Return the files on disk that are wrong by the listing or, if there is none, by their own headers."""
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


class _FileError(Exception):
    """One file cannot be had, though the others may."""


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

    Args:
        name: a key of `store.DATABASES`.
        data_dir: the folder of databases. By default it is FECGBENCH_DATA, or else the user's cache folder.
        base_url: a mirror's address. By default it is FECGBENCH_BASE_URL, or else the publisher's.
        progress: wraps the list of what is to be fetched, as tqdm does.

    Raises:
        InputError: a file cannot be had, or the server asks for a pause of over two minutes.
    """
    about = database(name)
    folder = find_database(name, data_dir) or data_root(data_dir) / name
    pooch.get_logger().setLevel(logging.WARNING)
    if about.address:
        url = f"{_checked_url(base_url, about.address)}/"
        needed, fetch = list(about.names), partial(_fetch_converted, name, url)
    else:
        url = f"{_checked_url(base_url, DEFAULT_BASE_URL)}/{about.project}/{VERSION}/"
        try:
            needed, fetch = _served_by_physionet(name, url, folder)
        except _FileError as error:
            raise InputError(f"Cannot get {name} from {url}: {error}. Check the base address.") from error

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


def _served_by_physionet(name: str, url: str, folder: Path) -> tuple[list[str], partial[None]]:
    """Return the files to fetch and a function that fetches one. Without checksums, they are records."""
    about, checksums = database(name), _fetch_listing(name, url, folder)
    if not checksums:
        return _unlisted_records(name, url, folder), partial(_fetch_record, url, about.suffixes)
    if about.subset:
        _fetch(url, checksums, folder, about.subset)
    return needed_files(name, checksums, folder), partial(_fetch, url, checksums)


def _checked_url(given: str | None, default: str) -> str:
    url = os.environ.get(URL_VARIABLE, default) if given is None else given
    if not re.fullmatch(r"https?://[^\s/]+\S*", url):
        raise InputError(f"The base address is {url!r}; it must start with https:// or http://.")
    return url.rstrip("/")


def _fetch_listing(name: str, url: str, folder: Path) -> dict[str, str]:
    """Fetch the server's checksums, and return them. There are none if the server has no listing.

    The listing is kept only if it names this database's records, so that a wrong address spoils nothing.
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
    """Return the records in the server's RECORDS file or, if it has none, those that we know of."""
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
    """Fetch a record without checksums. Its files are checked against each other, and kept together."""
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


def _fetch_converted(name: str, url: str, folder: Path, record: str) -> None:
    """Fetch a record that is published in another format, and convert it. Both have pinned checksums."""
    converter = import_module(f"{__package__}.{name}")
    checksums = read_checksums(converter.CHECKSUMS_FILE)
    files = [record + suffix for suffix in database(name).suffixes]
    if all((folder / file).is_file() and _sha256(folder / file) == checksums[file] for file in files):
        return
    with tempfile.TemporaryDirectory() as scratch:
        for file in converter.source_files(record):
            try:
                _transfer(url, file, checksums[file], Path(scratch))
            except _AbsentError:  # A mirror of several databases keeps this one in a folder of its name.
                _transfer(f"{url}{name}/", file, checksums[file], Path(scratch))
        converted = converter.convert(record, Path(scratch))
    _keep(converter.CHECKSUMS_FILE, folder / LISTING)
    for file, content in converted.items():
        with atomic_path(folder / file) as path:
            path.write_bytes(content)


def _keep(file: Path, target: Path) -> None:
    with atomic_path(target) as path:
        shutil.copyfile(file, path)


def _transfer(url: str, file: str, checksum: str | None, folder: Path) -> Path:
    """Fetch one file unless it is there already, and try again after a fault that may pass."""
    store = pooch.Pooch(folder, url, {file: checksum})
    attempt = 0
    while True:
        attempt += 1
        try:
            return Path(store.fetch(file, downloader=_get))
        except OSError as error:
            if not hasattr(error, "response"):  # The disk's error, not the network's.
                raise
            time.sleep(_pause_s(error, url, file, attempt))
        except ValueError as error:
            if attempt > RETRIES:
                raise _FileError(f"{file} arrived with a wrong checksum {attempt} times") from error
            time.sleep(attempt)


def _pause_s(error: Any, url: str, file: str, attempt: int) -> float:
    """Return how long to wait after a failed request. Raise an error if it is not to be repeated."""
    response = error.response
    if response is None:
        cause = f"no answer for {TIMEOUT_S} s" if "timed out" in str(error) else type(error).__name__
    else:
        cause = f"the server answers {response.status_code} {response.reason or ''}".strip()
        if response.status_code in _FINAL_STATUSES:
            raise _AbsentError(f"{cause} for {file}") from error
    asked_s = _retry_after_s(response.headers.get("Retry-After", "")) if response is not None else 0
    if attempt > RETRIES or asked_s > LONGEST_WAIT_S:
        times = "once" if attempt == 1 else f"{attempt} times"
        when = f" in {asked_s:.0f} s, as the server asks," if asked_s else ""
        raise InputError(
            f"The transfer of {url}{file} failed {times} ({cause}). "
            f"Run the command again{when} to go on from here."
        ) from error
    if asked_s:
        warn(f"For {file}, {cause} and asks for a pause. Waiting {asked_s:.0f} s.")
    return max(asked_s, attempt)


def _retry_after_s(header: str) -> float:
    """Read a Retry-After header, which holds a number of seconds or a date. Anything else counts as 0."""
    if header.strip().isdecimal():
        return float(header)
    try:
        date = parsedate_to_datetime(header)
    except (ValueError, OverflowError):
        return 0
    return max(0, math.ceil(date.replace(tzinfo=date.tzinfo or UTC).timestamp() - time.time()))


def _get(url: str, scratch: str, store: pooch.Pooch) -> None:
    pooch.HTTPDownloader(chunk_size=_CHUNK_BYTES, timeout=TIMEOUT_S)(url, scratch, store)
    # A temporary file is private, but a lab shares its data folder.
    Path(scratch).chmod(Path(scratch).parent.stat().st_mode & 0o666)
