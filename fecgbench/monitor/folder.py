"""An output folder: its files' names, and how they appear whole or not at all."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.io.formats import parts_of

BEATS, TWIN_BEATS, HEART_RATE = "beats.csv", "twin_beats.csv", "heart_rate.csv"
CTG_EVENTS, RECORD, PAGE, SUMMARY = "ctg_events.csv", "separated", "report.html", "summary.json"
TWIN_FILES = (TWIN_BEATS, f"{RECORD}.tqrs")
# The summary is moved into place last, so a folder that has it is complete.
FILES = (
    *TWIN_FILES,
    BEATS,
    HEART_RATE,
    CTG_EVENTS,
    *(f"{RECORD}.{end}" for end in ("dat", "hea", "fqrs", "mqrs")),
    PAGE,
    SUMMARY,
)


def output_folder(given: str | os.PathLike[str]) -> Path:
    """Return the path with a leading ~ expanded, which no shell does in Python or in `--out=~/found`."""
    return Path(os.path.expanduser(given))  # noqa: PTH111


def check_free(out: Path, names: Iterable[str], inputs: Sequence[Path], overwrite: bool) -> None:
    """Refuse to write these names into `out` if that would lose an input, or earlier output unasked."""
    nearest = next(place for place in (out, *out.absolute().parents) if place.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file; --out takes a folder.")
    read = [part for file in inputs for part in parts_of(file) if part.exists()]
    for target in (out / name for name in names if (out / name).exists()):
        if any(map(target.samefile, read)):
            raise InputError(f"{target} is an input, and would be replaced. Give another folder with --out.")
        if target.is_dir():
            raise InputError(f"{target} is a folder, where a file is to go. Give another folder with --out.")
        if not overwrite:
            raise InputError(f"{out} already holds {target.name}. Add --overwrite to replace earlier output.")


def clear_output(out: Path) -> None:
    """Remove earlier output, the summary first. The folder goes too, unless it holds other files."""
    for name in reversed(FILES):
        (out / name).unlink(missing_ok=True)
    with suppress(OSError):
        out.rmdir()


def put_in_place(staged: Path, out: Path) -> None:
    """Move finished files into the output folder, the summary last."""
    out.mkdir(parents=True, exist_ok=True)
    (out / SUMMARY).unlink(missing_ok=True)  # Or it would vouch for a mixture, if this is interrupted.
    for name in FILES:
        if (staged / name).exists():
            (staged / name).replace(out / name)
        else:
            (out / name).unlink(missing_ok=True)  # An earlier output's twin.
