"""WFDB headers, read as the format's own C library reads them.

The `wfdb` package is stricter about names and dates. It also takes defaults for what it does not
understand, so that `5e2` becomes 5 Hz and `µV` becomes V.
"""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.io.decoding import read_text

NO_FILE = "~"  # Stands for a signal or a segment that was not recorded.
DEFAULT_GAIN = 200  # The format's rule for a gain that is 0 or absent.

_MAX_BYTES = 1 << 20
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# The time and date after the length are not needed, so they may have any form.
_RECORD_LINE = re.compile(
    rf"\S+?(?P<segmented>/\d+)?\s+(?P<count>\d+)"
    rf"(\s+(?!-)(?P<fs>{_NUMBER})(/\S+)?(\s+(?P<frames>\d+)(\.0*)?(\s.*)?)?)?"
)
_SEGMENT_LINE = re.compile(r"(?P<name>\S+)\s+(?P<frames>\d+)(\s.*)?")
_SIGNAL_LINE = re.compile(
    r"(?P<file>\S+)\s+(?P<format>\d+)(x(?P<per_frame>\d+))?(:(?P<skew>\d+))?(\+(?P<offset>\d+))?"
    rf"(\s+(?P<gain>{_NUMBER})(\((?P<baseline>{_NUMBER})\))?(/(?P<unit>\S*))?"
    r"(?P<integers>(\s+[-+]?\d+(\.0*)?){0,5})(\s+(?P<name>.*))?)?"
)


@dataclass(frozen=True)
class SignalLine:
    """One line of a header. A stored value `n` means `(n - baseline) / gain` in `unit`."""

    file: Path
    format: int
    samples_per_frame: int
    skew: int
    """How many frames later than the other signals' its samples lie in the file."""
    offset: int
    """The bytes before the file's first sample."""
    gain: float
    baseline: float
    unit: str
    first_value: int
    checksum: int | None
    name: str


@dataclass(frozen=True)
class Header:
    """A record has signals, or else segments that are records themselves."""

    path: Path
    fs: float | None
    frames: int | None
    signals: tuple[SignalLine, ...]
    segments: tuple[tuple[Path | None, int], ...]
    """Each one's header, or None for a pause, and its number of frames."""
    comments: tuple[str, ...]


def read_header(path: Path) -> Header:
    """Parse a `.hea` file. A rate or a length of 0 counts as not stated."""
    if path.stat().st_size > _MAX_BYTES:
        raise InputError(f"{path.name} is too large for a WFDB header: over {_MAX_BYTES} bytes.")
    every_line = [line.strip(" \t\xa0\x1a\ufeff") for line in read_text(path).split("\n")]
    lines = [line for line in every_line if line and not line.startswith("#")]
    if not lines:
        raise InputError(f"{path.name} is empty.")
    record = _RECORD_LINE.fullmatch(lines[0])
    if record is None:
        raise InputError(f"{path.name} is not a WFDB header: it starts with {lines[0][:60]!r}.")
    # A name may hold a folder, so `mitdb/100` has 100 segments only if its lines are not its signals.
    count, segments = int(record["count"]), int((record["segmented"] or "/0")[1:])
    is_segmented = bool(segments) and (segments == len(lines) - 1 or count != len(lines) - 1)
    promised = segments if is_segmented else count
    if promised != len(lines) - 1:
        noun = "segments" if is_segmented else "signals"
        raise InputError(f"{path.name} promises {promised} {noun} but describes {len(lines) - 1}.")
    return Header(
        path=path,
        fs=float(record["fs"] or 0) or None,
        frames=int(record["frames"] or 0) or None,
        signals=() if is_segmented else tuple(_signal(path, line) for line in lines[1:]),
        segments=tuple(_segment(path, line) for line in lines[1:]) if is_segmented else (),
        comments=tuple(line.strip("# \t") for line in every_line if line.startswith("#")),
    )


def _signal(path: Path, line: str) -> SignalLine:
    fields = _SIGNAL_LINE.fullmatch(line)
    if fields is None:
        raise InputError(f"{path.name} has a damaged signal line: {line[:60]!r}.")
    integers = (int(float(text)) for text in (fields["integers"] or "").split())
    optional = dict(zip(("bits", "zero", "first", "checksum"), integers, strict=False))
    zero = optional.get("zero", 0)
    return SignalLine(
        file=_beside(path, fields["file"]),
        format=int(fields["format"]),
        samples_per_frame=int(fields["per_frame"] or 0) or 1,
        skew=int(fields["skew"] or 0),
        offset=int(fields["offset"] or 0),
        gain=float(fields["gain"] or 0) or DEFAULT_GAIN,
        baseline=float(fields["baseline"] or zero),
        unit=fields["unit"] or "mV",
        first_value=optional.get("first", zero),
        checksum=optional.get("checksum"),
        name=fields["name"] or "",
    )


def _segment(path: Path, line: str) -> tuple[Path | None, int]:
    fields = _SEGMENT_LINE.fullmatch(line)
    if fields is None:
        raise InputError(f"{path.name} has a damaged segment line: {line[:60]!r}.")
    return None if fields["name"] == NO_FILE else _beside(path, f"{fields['name']}.hea"), int(
        fields["frames"]
    )


def _beside(header: Path, name: str) -> Path:
    """Find a file that the header names. Windows ignores case, and macOS stores accents differently."""
    if Path(name).is_absolute() or ".." in Path(name).parts:
        raise InputError(f"{header.name} names {name}, outside its folder. Put that file beside it.")
    file = header.absolute().parent / name
    if name == NO_FILE or file.exists():
        return file
    # The folder in its name may be the one that the record was first written to.
    others = (*file.parent.glob("*"), *header.absolute().parent.glob("*"))
    return next((other for other in others if _folded(other) == _folded(file)), file)


def _folded(file: Path) -> str:
    return unicodedata.normalize("NFC", file.name).casefold()
