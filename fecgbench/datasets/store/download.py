"""Fetching a database from PhysioNet, or from a mirror that is laid out like it."""

import logging
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import pooch

from fecgbench.datasets.store.listing import LISTING, needed_files, read_checksums
from fecgbench.datasets.store.locations import VERSION, data_root, database, find_database
from fecgbench.errors import InputError
from fecgbench.files import atomic_path

DEFAULT_BASE_URL = "https://physionet.org/files"
URL_VARIABLE = "FECGBENCH_BASE_URL"
RETRIES = 3
_FINAL_STATUSES = (401, 403, 404, 410)  # Asking again will not help.
_CHUNK_BYTES = 1 << 16


class _FileError(Exception):
    """One file cannot be had, though the others may. Not a ValueError, which pooch would retry."""


def download(
    name: str,
    data_dir: str | Path | None = None,
    base_url: str | None = None,
    progress: Callable[[Sequence[str]], Iterable[str]] = iter,
) -> Path:
    """Fetch the files that are missing or damaged, and return the database's folder.

    A file gets its name only once its checksum is right, so after an interruption this goes on where it was.
    """
    about = database(name)
    url = f"{_checked_url(base_url)}/{about.project}/{VERSION}/"
    folder = find_database(name, data_dir) or data_root(data_dir) / name
    pooch.get_logger().setLevel(logging.WARNING)
    try:
        checksums = _fetch_listing(name, url, folder)
        if about.subset:
            _fetch(url, about.subset, checksums.get(about.subset), folder)
    except _FileError as error:
        raise InputError(f"Cannot get {name} from {url}: {error}. Check the base address.") from error

    failures = []
    for file in progress(needed_files(name, checksums, folder)):
        try:
            _fetch(url, file, checksums.get(file), folder)
        except _FileError as error:
            failures.append(str(error))
    if failures:
        shown = "; ".join(failures[:5]) + "; ..." * (len(failures) > 5)
        raise InputError(f"{name} is incomplete: {shown}. The other files are in {folder}.")
    return folder


def _checked_url(given: str | None) -> str:
    url = os.environ.get(URL_VARIABLE, DEFAULT_BASE_URL) if given is None else given
    if not re.fullmatch(r"https?://[^\s/]+\S*", url):
        raise InputError(f"The base address is {url!r}; it must start with https:// or http://.")
    return url.rstrip("/")


def _fetch_listing(name: str, url: str, folder: Path) -> dict[str, str]:
    """Always anew, and kept only if it lists the database, so that a wrong address spoils nothing."""
    with tempfile.TemporaryDirectory() as scratch:
        listing = _transfer(url, LISTING, None, Path(scratch))
        checksums = read_checksums(listing)
        if not needed_files(name, checksums, folder):
            raise _FileError(f"its {LISTING} lists none of the records")
        with atomic_path(folder / LISTING) as path:
            path.write_bytes(listing.read_bytes())
    return checksums


def _fetch(url: str, file: str, checksum: str | None, folder: Path) -> None:
    if checksum is None:
        raise _FileError(f"{file} is not in the server's {LISTING}")
    _transfer(url, file, checksum, folder)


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
            raise _FileError(f"the server answers {status} for {url.removeprefix(store.base_url)}") from error
        raise
    # A temporary file is private, but a lab shares its data folder.
    Path(scratch).chmod(Path(scratch).parent.stat().st_mode & 0o666)
