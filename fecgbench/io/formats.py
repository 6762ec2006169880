"""Which file a name stands for, and which format it is in."""

from dataclasses import dataclass
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.io.text.decoding import text_encoding


@dataclass(frozen=True)
class Format:
    label: str
    module: str
    """Loaded on use: each brings its own libraries."""
    opener: str
    suffixes: tuple[str, ...]
    magics: tuple[bytes, ...] = ()


WFDB = Format("WFDB", "wfdb_records", "open_wfdb", (".hea",))
TEXT = Format("a text table", "text_table", "open_table", (".csv", ".tsv", ".txt", ".tab", ".asc", ".dat"))
EDF = Format("EDF or BDF", "edf", "open_edf", (".edf", ".bdf", ".rec"), (b"0       ", b"\xffBIOSEMI"))
MATLAB = Format("a MATLAB file", "matlab", "open_matlab", (".mat",), (b"MATLAB", b"\x89HDF"))
NUMPY = Format("a NumPy file", "numpy_files", "open_numpy", (".npy", ".npz"), (b"\x93NUMPY", b"PK\x03\x04"))
_BINARY = (EDF, MATLAB, NUMPY)
FORMATS = (WFDB, TEXT, *_BINARY)
MAX_TEXT_BYTES = 10**9
_KNOWN = "WFDB, EDF, BDF, CSV or other text, .mat, .npy and .npz"


def identify(path: Path) -> tuple[Path, Format]:
    """The file to open, which for WFDB is the header, and its format."""
    if header := _wfdb_header(path):
        return header, WFDB
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a recording.")
    if not path.is_file():
        raise InputError(f"{path} is not a regular file." if path.exists() else f"{path} does not exist.")
    if path.stat().st_size == 0:
        raise InputError(f"{path.name} is empty.")
    if path.suffix.lower() in TEXT.suffixes and path.suffix.lower() != ".dat":
        _check_text_size(path)
    kind = _format_of(path)
    if kind is TEXT:
        _check_text_size(path)
    return path, kind


def _check_text_size(path: Path) -> None:
    if (size := path.stat().st_size) > MAX_TEXT_BYTES:
        raise InputError(
            f"{path.name} is too large: {size / 1e9:.1f} GB, and the limit for text is "
            f"{MAX_TEXT_BYTES / 1e9:g} GB. Save it as WFDB or EDF, which are read piece by piece."
        )


def _wfdb_header(path: Path) -> Path | None:
    if not path.name:
        return None
    suffix = path.suffix.lower()
    if suffix == ".hea":
        return path if path.is_file() else None
    # A CSV or EDF file may lie beside a WFDB copy of itself. Signal files, though, can be .dat or .mat.
    own_format = any(suffix in kind.suffixes for kind in (TEXT, *_BINARY)) and suffix not in (".dat", ".mat")
    whole, stem = path.with_name(f"{path.name}.hea"), path.with_suffix(".hea")
    if not path.is_file():
        return whole if whole.is_file() else stem if suffix == ".dat" and stem.is_file() else None
    if own_format or not stem.is_file():
        return None
    return stem if suffix != ".mat" or path.name.encode() in stem.read_bytes() else None


def _format_of(path: Path) -> Format:
    with path.open("rb") as file:
        head = file.read(256)
    suffix = path.suffix.lower()
    named = next((kind for kind in _BINARY if suffix in kind.suffixes), None)
    found = next((kind for kind in _BINARY if head.startswith(kind.magics)), None)
    if found is EDF and named is not EDF and (b"\n" in head or b"\r" in head):
        found = None  # A table of aligned columns can start with a zero and spaces too.
    if found is NUMPY and named is not NUMPY and head.startswith(b"PK"):
        raise InputError(f"{path.name} is a zip archive or a spreadsheet. Unpack it, or save it as CSV.")
    if found is None and text_encoding(path):
        found = TEXT
    if found is None and named is MATLAB:
        return MATLAB  # Version 4 has no signature.
    if found is None:
        raise InputError(_unknown_binary(path, named))
    if (named or (TEXT if suffix in TEXT.suffixes else found)) is not found:
        content = "text" if found is TEXT else found.label
        raise InputError(
            f"{path.name} is mislabelled: its name ends in {suffix}, but its content is {content}."
        )
    return found


def _unknown_binary(path: Path, named: Format | None) -> str:
    if named:
        return f"{path.name} is mislabelled or damaged: it does not start as {named.label} does."
    if path.suffix.lower() == ".dat":
        return f"{path.name} holds binary data, and its WFDB header {path.stem}.hea is missing."
    return f"{path.name} holds binary data in no known format. The formats are {_KNOWN}."
