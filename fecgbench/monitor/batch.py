"""Several recordings, each with its own folder, and a table of them all."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from fecgbench.errors import InputError
from fecgbench.files import atomic_path
from fecgbench.io.formats import FORMATS, identify
from fecgbench.io.safe_text import csv_cell
from fecgbench.monitor.summary import FORMAT_VERSION

TABLE = "summary.csv"
_SUFFIXES = {suffix for kind in FORMATS for suffix in kind.suffixes}
_NOT_A_RECORDING = re.compile(
    r"\..*|(readme|licen[cs]e|records|(sha|md5)\d*sums)\b.*|.*\.[fm]?qrs\.\w+", re.IGNORECASE
)
_COLUMNS = (
    "format_version", "file", "folder", "error", "fetal_detected", "fetal_beats", "fetal_bpm", "maternal_bpm",
    "duration_s", "usable_share", "trusted_share", "channels",
)  # fmt: skip


def find_recordings(paths: Sequence[Path], out: Path) -> dict[str, Path]:
    """Each recording once, by the name of its output folder. Folders are not searched in depth."""
    files: dict[Path, Path] = {}
    for path in paths:
        for file in _in_folder(path, out) if path.is_dir() else [path]:
            with suppress(InputError):  # It gets its message, and its row, when its turn comes.
                file = identify(file)[0]
            files.setdefault(file.resolve(), file)
    stems = Counter(file.stem.casefold() for file in files.values())
    named: dict[str, Path] = {}
    taken = {TABLE}
    for file in files.values():
        wanted = file.stem if stems[file.stem.casefold()] == 1 else f"{file.stem}_{file.suffix[1:]}"
        name = wanted = re.sub(r"[^\w.-]", "_", wanted).strip(".") or "recording"
        copy = 1
        while name.casefold() in taken:
            name = f"{wanted}_{(copy := copy + 1)}"
        taken.add(name.casefold())
        named[name] = file
    return named


def table_row(file: Path, folder: str, outcome: dict[str, Any] | str) -> dict[str, Any]:
    """From a recording's summary, or from the message that it failed with."""
    row = {"format_version": FORMAT_VERSION, "file": file.name}
    if isinstance(outcome, str):
        return row | {"error": outcome}
    rates = {f"{heart}_bpm": outcome[f"{heart}_rate_bpm"] for heart in ("fetal", "maternal")}
    return {
        **{column: outcome[column] for column in _COLUMNS if column in outcome},
        **row,
        **{column: rate and round(rate["median"], 1) for column, rate in rates.items()},
        "folder": folder,
        "channels": ", ".join(channel["name"] for channel in outcome["channels"]),
    }


def write_table(out: Path, rows: Sequence[dict[str, Any]]) -> None:
    with atomic_path(out / TABLE) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        # Quotes keep a name in one cell also where a spreadsheet splits at semicolons.
        writer = csv.DictWriter(file, _COLUMNS, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
        writer.writeheader()
        for row in rows:
            writer.writerow(
                {key: csv_cell(cell) if isinstance(cell, str) else cell for key, cell in row.items()}
            )


def _in_folder(folder: Path, out: Path) -> list[Path]:
    files = [
        file
        for file in sorted(folder.iterdir())
        if file.suffix.lower() in _SUFFIXES and file.is_file() and not _NOT_A_RECORDING.fullmatch(file.name)
        and file.resolve() != (out / TABLE).resolve()
    ]  # fmt: skip
    if not files:
        raise InputError(f"{folder} holds no recordings: no file ends in {', '.join(sorted(_SUFFIXES))}.")
    return files
