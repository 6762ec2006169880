"""Which file a name stands for, and which format it is in.

To add a binary format:
1. Write a function `(path) -> Source` in a module here, or in `vendors/` if one maker uses it.
   `vendors/ninfea.py` is a short example. `source.array_source` makes a Source of an array, and
   `table.assemble.column_source` of a table.
2. Describe it with a `Format` below, and add that to `_BINARY` and its name to `_KNOWN`.
   Take it out of `_FOREIGN`, if it is there.

A recorder's own layout of a text or MATLAB file needs no Format: see `vendors/recognition.py`.
"""

import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.io.decoding import open_text, text_encoding
from fecgbench.io.safe_text import one_line
from fecgbench.io.wfdb_header import read_header


@dataclass(frozen=True)
class Format:
    """A kind of file, and where to find the function `(path) -> Source` that opens it."""

    label: str
    module: str
    """The opener's module in `fecgbench.io`. It is imported on use, since each brings its own libraries."""
    opener: str
    suffixes: tuple[str, ...]
    magics: tuple[bytes, ...] = ()
    """The bytes that such a file may start with. With none, it is known by its suffix alone."""


_ZIP = b"PK\x03\x04"
WFDB = Format("WFDB", "wfdb_records", "open_wfdb", (".hea",))
TEXT = Format(
    "a text table",
    "vendors.recognition",
    "open_table",
    (".csv", ".tsv", ".txt", ".tab", ".asc", ".dat", ".lvm"),
)
EDF = Format(
    "EDF or BDF",
    "edf",
    "open_edf",
    (".edf", ".bdf", ".rec"),
    (b"0       ", b"0" + bytes(7), b"\xffBIOSEMI"),
)
MATLAB = Format(
    "a MATLAB or HDF5 file", "vendors.recognition", "open_matlab", (".mat", ".set", ".h5", ".hdf5"),
    (b"MATLAB", b"\x89HDF"),
)  # fmt: skip
NUMPY = Format("a NumPy file", "arrays", "open_numpy", (".npy", ".npz"), (b"\x93NUMPY", _ZIP))
SHEET = Format(
    "a spreadsheet", "table.text", "open_sheet", (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    (_ZIP, b"\xd0\xcf\x11\xe0"),
)  # fmt: skip
WAVE = Format("a WAV file", "arrays", "open_wave", (".wav",), (b"RIFF", b"RIFX", b"RF64"))
ACQ = Format("an AcqKnowledge file", "vendors.biopac", "open_acq", (".acq",))
# These two have suffixes that say nothing, and are known by their header and their name.
NINFEA = Format("a NInFEA file", "vendors.ninfea", "open_bin", ())
SILESIA = Format("a Silesia file", "vendors.silesia", "open_ecg", ())
_BINARY = (EDF, MATLAB, NUMPY, SHEET, WAVE, ACQ)
FORMATS = (WFDB, TEXT, *_BINARY, NINFEA, SILESIA)

MAX_TEXT_BYTES = 10**9
NINFEA_HEADER = "<dQd"
SILESIA_NAME = re.compile(r"B[12]_abSignals_\d+")
_KNOWN = "WFDB, EDF, BDF, CSV or other text, spreadsheets, .mat, .set, HDF5, .npy, .npz, .acq and WAV"
_BY_MNE = "In Python, give mne.io.read_raw({name}) to fecgbench.analyse, or export it as EDF."
_BY_PANDAS = "Save it as CSV, or in Python give a pandas DataFrame of it to fecgbench.analyse."
# What each is called, its suffixes if it is binary, how its content starts, and the way in.
_FOREIGN = (
    # A table may follow a heading in JSON.
    ("JSON", "", rb'(?s)(\{\s*"|\[\s*([\[{]|[-\d.]+,))(?!.*[}\]]\s*\n[^,\s{\[\]}])', _BY_PANDAS),
    ("XML", "", rb"<\?xml", _BY_PANDAS),
    ("a Parquet or Arrow table", ".parquet .feather .arrow", rb"PAR1|ARROW1", _BY_PANDAS),
    ("a BrainVision file", "", rb"Brain ?Vision", _BY_MNE),
    ("in a format of EEG recorders", ".fif .gdf .cnt .eeg .mff .nxe", rb"GDF \d", _BY_MNE),
    ("a LabVIEW TDMS file", ".tdms", rb"TDSm", _BY_PANDAS),
    ("the samples of an EEGLAB file", ".fdt", rb"(?!)", "Give the .set file beside it."),
    ("compressed", ".gz .bz2 .xz .7z .rar", rb"\x1f\x8b\x08", "Unpack it."),
)
_SIGNAL_FILE_SUFFIXES = (".mat", ".wav")  # Besides .dat, a WFDB header may keep its samples in these.
_HEAD_CHARS = 20_000
_MIN_SHEET_CELLS = 500  # The shortest recording that can be analysed: 5 s at 100 Hz.


def seems_a_recording(path: Path) -> bool:
    """Return whether a file in a folder of recordings is one. A short spreadsheet is a list of them."""
    suffix = path.suffix.lower()
    if suffix in SHEET.suffixes:
        from fecgbench.io.table.sheets import longest_side

        return not path.name.startswith("~$") and longest_side(path) >= _MIN_SHEET_CELLS
    return any(suffix in kind.suffixes for kind in FORMATS) or _headerless(path) is not None


@contextmanager
def blaming(file: Path, kind: Format) -> Iterator[None]:
    """Turn whatever a format's library raises on a damaged file into an InputError that names the file."""
    try:
        yield
    except (InputError, Warning):
        raise
    except Exception as error:
        cause = one_line(str(error))[:200] or type(error).__name__
        raise InputError(
            f"{file.name} cannot be read as {kind.label}; it may be truncated or damaged: {cause}"
        ) from error


def ninfea_shape(path: Path) -> tuple[float, int, int] | None:
    """Return the rate, channels and samples, if the file starts with plausible ones, whole or as doubles."""
    with path.open("rb") as file:
        head = file.read(struct.calcsize(NINFEA_HEADER)).ljust(struct.calcsize(NINFEA_HEADER), b"\0")
    fs, *as_doubles = struct.unpack("<3d", head)
    pairs = zip(as_doubles, struct.unpack("<8x2Q", head), strict=True)
    channels, samples = (double if double >= 1 else whole for double, whole in pairs)
    is_plausible = 1 <= fs <= 1e6 and 1 <= channels <= min(samples, 512) and samples < 1e12
    return (fs, int(channels), int(samples)) if is_plausible and channels % 1 == samples % 1 == 0 else None


def identify(path: Path) -> tuple[Path, Format]:
    """Return the file to open, which for WFDB is the header, and its format."""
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


def parts_of(file: Path) -> list[Path]:
    """Return the file and, for a WFDB header, the signal files and segments that it names."""
    if file.suffix.lower() != ".hea" or not file.is_file():
        return [file]
    try:
        header = read_header(file)
        segments = [read_header(path) for path, _ in header.segments if path and path.is_file()]
    except InputError:  # Opening the record explains it.
        return [file]
    signals = (signal.file for one in (header, *segments) for signal in one.signals)
    return [file, *(segment.path for segment in segments), *signals]


def _check_text_size(path: Path) -> None:
    if (size := path.stat().st_size) > MAX_TEXT_BYTES:
        raise InputError(
            f"{path.name} is too large: {size / 1e9:.1f} GB, and the limit for text is "
            f"{MAX_TEXT_BYTES / 1e9:g} GB. Save it as WFDB or EDF, which are read piece by piece."
        )


def _wfdb_header(path: Path) -> Path | None:
    """Return the header of the WFDB record that this name stands for, if it stands for one."""
    if not path.name:
        return None
    suffix = path.suffix.lower()
    if suffix == ".hea":
        return path if path.is_file() else None
    # A CSV or EDF file may lie beside a WFDB copy of itself. Signal files, though, can be .dat or .mat.
    own_format = any(suffix in kind.suffixes for kind in (TEXT, *_BINARY))
    own_format &= suffix not in (".dat", *_SIGNAL_FILE_SUFFIXES)
    whole, stem = path.with_name(f"{path.name}.hea"), path.with_suffix(".hea")
    if not path.is_file():
        return whole if whole.is_file() else stem if suffix == ".dat" and stem.is_file() else None
    if own_format or not stem.is_file():
        return None
    return stem if suffix not in _SIGNAL_FILE_SUFFIXES or path.absolute() in parts_of(stem) else None


def _format_of(path: Path) -> Format:
    """Go by the file's first bytes, and refuse a suffix that contradicts them."""
    with path.open("rb") as file:
        head = file.read(256)
    suffix = path.suffix.lower()
    named = next((kind for kind in _BINARY if suffix in kind.suffixes), None)
    signed = [kind for kind in _BINARY if head.startswith(kind.magics)]
    if not signed:
        _refuse_foreign(path, head)
    found = named if named in signed else next(iter(signed), None)
    if found is EDF and named is not EDF and (b"\n" in head or b"\r" in head):
        found = None  # A table of aligned columns can start with a zero and spaces too.
    if found is not named and head.startswith(_ZIP):
        raise InputError(
            f"{path.name} is a zip archive or a spreadsheet. "
            "Unpack it, or give it its own suffix, such as .xlsx."
        )
    found = found or _headerless(path) or (TEXT if text_encoding(path) else None)
    if found is None and named and (named is MATLAB or not named.magics):
        return named  # MATLAB's version 4 has no signature either.
    if found is None:
        raise InputError(_unknown_binary(path, named))
    if found is TEXT and suffix == ".xls":
        return TEXT  # Recorders name their tables so, for Excel to open them.
    if (named or (TEXT if suffix in TEXT.suffixes else found)) is not found:
        content = "text" if found is TEXT else found.label
        raise InputError(
            f"{path.name} is mislabelled: its name ends in {suffix}, but its content is {content}."
        )
    return found


def _refuse_foreign(path: Path, head: bytes) -> None:
    """Name a format that is not read here, and the way to get its samples in."""
    if path.suffix.lower() == ".eeg" and path.with_suffix(".vhdr").is_file():
        path = path.with_suffix(".vhdr")
    is_text = bool(text_encoding(path))
    if is_text:  # A table may have any suffix, so text is known by its first lines.
        with open_text(path) as file:
            head = file.read(_HEAD_CHARS).strip().encode()
    for label, suffixes, start, way in _FOREIGN:
        if re.match(start, head) or (not is_text and path.suffix.lower() in suffixes.split()):
            advice = way.format(name=repr(path.name))
            raise InputError(f"{path.name} is {label}, which is not read directly. {advice}")


def _headerless(path: Path) -> Format | None:
    if path.suffix.lower() == ".ecg" and SILESIA_NAME.fullmatch(path.stem):
        return SILESIA
    return NINFEA if path.suffix.lower() == ".bin" and ninfea_shape(path) else None


def _unknown_binary(path: Path, named: Format | None) -> str:
    if named:
        return f"{path.name} is mislabelled or damaged: it does not start as {named.label} does."
    if path.suffix.lower() == ".dat":
        return f"{path.name} holds binary data, and its WFDB header {path.stem}.hea is missing."
    return (
        f"{path.name} holds binary data in no known format. The formats are {_KNOWN}. "
        "In Python, fecgbench.analyse also takes a DataFrame, or any recording that MNE has read."
    )
