"""Whether a record's files are whole, by what they say of themselves."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from fecgbench.io.beats.annotations import END_MARK
from fecgbench.io.reading import open_source
from fecgbench.io.signals.wfdb_records import has_its_checksums
from fecgbench.io.wfdb_header import read_header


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
