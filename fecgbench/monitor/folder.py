"""An output folder: its files' names, and how they appear whole or not at all."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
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
    """No shell expands the ~ in Python or in `--out=~/found`. One that is nobody's home stays."""
    return Path(os.path.expanduser(given))  # noqa: PTH111


def check_free(out: Path, names: Iterable[str], inputs: Sequence[Path], overwrite: bool) -> None:
    if not (nearest := _nearest_existing(out)).is_dir():
        raise InputError(f"{nearest} is a file; --out takes a folder.")
    read = [part for file in inputs for part in parts_of(file) if part.exists()]
    for target in (out / name for name in names if (out / name).exists()):
        if any(map(target.samefile, read)):
            raise InputError(f"{target} is an input, and would be replaced. Give another folder with --out.")
        if target.is_dir():
            raise InputError(f"{target} is a folder, where a file is to go. Give another folder with --out.")
        if not overwrite:
            raise InputError(f"{out} already holds {target.name}. Add --overwrite to replace earlier output.")


@contextmanager
def staging_for(out: Path) -> Iterator[Path]:
    """An empty folder on the same disk, which is removed afterwards."""
    with tempfile.TemporaryDirectory(prefix=".fecgbench-", dir=_nearest_existing(out)) as folder:
        yield Path(folder)


def put_in_place(staged: Path, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    (out / SUMMARY).unlink(missing_ok=True)  # Or it would vouch for a mixture, if this is interrupted.
    for name in FILES:
        if (staged / name).exists():
            (staged / name).replace(out / name)
        else:
            (out / name).unlink(missing_ok=True)  # An earlier output's twin.


def _nearest_existing(path: Path) -> Path:
    return next(place for place in (path, *path.absolute().parents) if place.exists())
