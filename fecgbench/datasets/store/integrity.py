"""Whether a record's files are whole, by what they say of themselves."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

_CHECKSUM_RANGE = 1 << 16
_END_OF_ANNOTATIONS = b"\0\0"
_EDF_BLOCK = 256  # Bytes of header for the file, and as many for each signal.
_EDF_BEFORE_COUNTS = 216  # For each signal, the bytes of the fields before its samples in a data record.


def faulty_file(folder: Path, record: str, suffixes: Sequence[str]) -> str | None:
    """The first of the record's files that is absent, cut short, altered or something else altogether."""
    for suffix in suffixes:
        path = folder / (record + suffix)
        try:
            with warnings.catch_warnings(action="ignore"):
                is_whole = path.is_file() and _CHECKS.get(suffix, _annotations_end)(path)
        except Exception:  # wfdb refuses a damaged file in many ways.
            is_whole = False
        if not is_whole:
            return record + suffix
    return None


def _header_parses(path: Path) -> bool:
    import wfdb  # Slow to load, and not needed where there is a listing.

    header = wfdb.rdheader(str(path.with_suffix("")))
    return bool(header.n_sig and len(header.file_name) == header.n_sig)


def _samples_add_up(path: Path) -> bool:
    """A WFDB header states the sum of each signal's samples."""
    import wfdb

    header = wfdb.rdheader(str(path.with_suffix("")))
    channels = [index for index, name in enumerate(header.file_name) if name == path.name]
    samples = wfdb.rdrecord(str(path.with_suffix("")), channels=channels, physical=False).d_signal
    stated = [header.checksum[index] for index in channels]
    both = zip(samples.sum(axis=0).tolist(), stated, strict=True)
    return all(wanted is None or (total - wanted) % _CHECKSUM_RANGE == 0 for total, wanted in both)


def _edf_has_its_length(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(_EDF_BLOCK)
        records, signals = int(head[236:244]), int(head[252:256])
        file.seek(_EDF_BLOCK + signals * _EDF_BEFORE_COUNTS)
        samples = sum(int(file.read(8)) for _ in range(signals))
    return path.stat().st_size >= _EDF_BLOCK * (1 + signals) + 2 * samples * records


def _annotations_end(path: Path) -> bool:
    return path.read_bytes().endswith(_END_OF_ANNOTATIONS)


_CHECKS: dict[str, Callable[[Path], bool]] = {
    ".hea": _header_parses,
    ".dat": _samples_add_up,
    ".xyz": _samples_add_up,
    ".edf": _edf_has_its_length,
}
