"""The recordings of a batch, and the names of their folders."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.io.formats import FORMATS, identify, seems_a_recording

TABLE, INDEX = "summary.csv", "index.html"
_SUFFIXES = {suffix for kind in FORMATS for suffix in kind.suffixes}
_NOT_A_RECORDING = re.compile(
    r"\..*|(readme|licen[cs]e|(sha|md5)\d*sums)\b.*|(records|.*\.info)\.txt"
    r"|.*(\.qrs|[._]([fm]qrs|beats))\.\w+",
    re.IGNORECASE,
)


def files_among(paths: Sequence[Path], out: Path) -> list[Path]:
    """Return the paths with each folder replaced by its recordings. Folders are not searched in depth."""
    return [file for path in paths for file in (_in_folder(path, out) if path.is_dir() else [path])]


def find_recordings(paths: Sequence[Path], out: Path) -> dict[str, Path]:
    """Return each recording once, by the name of its output folder."""
    files: dict[Path, Path] = {}
    for file in files_among(paths, out):
        with suppress(InputError):  # It gets its message, and its row, when its turn comes.
            file = identify(file)[0]
        files.setdefault(file.resolve(), file)
    stems = Counter(file.stem.casefold() for file in files.values())
    named: dict[str, Path] = {}
    taken = {TABLE, INDEX}
    for file in files.values():
        wanted = file.stem if stems[file.stem.casefold()] == 1 else f"{file.stem}_{file.suffix[1:]}"
        name = wanted = re.sub(r"[^\w.-]", "_", wanted).strip(".") or "recording"
        copy = 1
        while name.casefold() in taken:
            name = f"{wanted}_{(copy := copy + 1)}"
        taken.add(name.casefold())
        named[name] = file
    return named


def _in_folder(folder: Path, out: Path) -> list[Path]:
    files = [
        file
        for file in sorted(folder.iterdir())
        if file.is_file() and not _NOT_A_RECORDING.fullmatch(file.name) and seems_a_recording(file)
        and file.resolve() != (out / TABLE).resolve()
    ]  # fmt: skip
    if not files:
        raise InputError(f"{folder} holds no recordings. Their names end in {', '.join(sorted(_SUFFIXES))}.")
    return files
