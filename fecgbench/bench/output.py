"""A run's folder: built aside, and put in place when it is complete."""

import hashlib
import json
import math
import shutil
import tempfile
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import yaml

from fecgbench.bench.columns import FORMAT_VERSION
from fecgbench.bench.digest import table_digests
from fecgbench.errors import InputError
from fecgbench.files import staged_folder, write_text

TABLE_FILE = "scores.csv"
METRICS_FILE = "metrics.json"
CONFIG_FILE = "config.yaml"
PAGE_FILE = "report.html"
FITS_FILE = "fits.csv"
TUNING_FILE = "tuning.csv"
ENVIRONMENT_FILE = "environment.json"
TRACEBACKS_FILE = "tracebacks.txt"


def choose_folder(out: str | None, name: str) -> Path:
    """Return the run's folder. It must be new, empty or an earlier run's, so no user's file is lost."""
    if out is None:
        return Path("outputs", f"{datetime.now():%Y-%m-%d_%H-%M-%S}_{file_name(name)}_{uuid.uuid4().hex[:4]}")
    folder = Path(out).expanduser()
    if not next(path for path in (folder, *folder.absolute().parents) if path.exists()).is_dir():
        raise InputError(f"out={out} cannot be a folder: a file is in the way.")
    if any(folder.glob("[!.]*")) and not _files_of_earlier_run(folder):
        raise InputError(
            f"{folder} holds files that are not from an earlier run; choose another with out=DIR."
        )
    return folder


def file_name(text: str) -> str:
    return "".join(char if char.isalnum() or char in "._-=+" else "_" for char in text).lstrip(".")[:120]


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fecgbench-") as name:
        yield Path(name)


def write_records(scratch: Path, config: Mapping[str, Any], metrics: Mapping[str, float]) -> None:
    """Write metrics.json, and config.yaml with a list of the files that a later run may replace."""
    rounded = {name: float(f"{value:.6g}") for name, value in metrics.items() if math.isfinite(value)}
    write_text(scratch / METRICS_FILE, json.dumps(rounded, indent=2) + "\n")
    content = {"format_version": FORMAT_VERSION, **config, "files": sorted({*_files(scratch), CONFIG_FILE})}
    if (scratch / TABLE_FILE).exists():
        content["scores_sha256"] = rows_digest(scratch / TABLE_FILE)
    content["file_digests"] = table_digests(scratch)
    text = yaml.safe_dump(as_plain(content), sort_keys=False, allow_unicode=True, width=110)
    write_text(scratch / CONFIG_FILE, text)


def rows_digest(path: Path) -> str:
    """Return the SHA-256 of a table of scores, whichever line ends a checkout has given it."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def as_plain(settings: Any) -> Any:
    """Return settings as lists, dicts and text, so that YAML needs no anchors or Python tags."""
    return json.loads(json.dumps(settings, default=str))


def publish(scratch: Path, folder: Path) -> None:
    """Put a finished run in its folder, in place of an earlier run's files. If that fails, those stay.

    The files are first copied to the folder's disk, so that a full disk shows before anything is replaced.
    """
    # config.yaml is the last to leave and the first to arrive, since it marks the folder as a run's.
    new = sorted(_files(scratch), key=lambda name: name != CONFIG_FILE)
    old = {*_files_of_earlier_run(folder), *(name for name in new if (folder / name).is_file())}
    leaving = sorted(old, key=lambda name: name == CONFIG_FILE)
    try:
        with staged_folder(folder) as staged:
            for name in new:
                (staged / "new" / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(scratch / name, staged / "new" / name)
            _move_all_or_none(
                [(folder / name, staged / "old" / name) for name in leaving]
                + [(staged / "new" / name, folder / name) for name in new]
            )
    except OSError as error:
        kept = " The earlier run's files are as they were." if old else ""
        raise InputError(
            f"The results cannot be put in {folder}: {error.strerror or error}.{kept}"
        ) from error
    for name in old - set(new):
        with suppress(OSError):  # The subfolder still holds something.
            (folder / name).parent.rmdir()


def _move_all_or_none(moves: Sequence[tuple[Path, Path]]) -> None:
    with ExitStack() as undo:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()


def _files(folder: Path) -> list[str]:
    return [path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()]


def _files_of_earlier_run(folder: Path) -> list[str]:
    try:
        content = yaml.safe_load((folder / CONFIG_FILE).read_bytes())
        listed = set(content["files"]) if "format_version" in content else set()
    except (OSError, yaml.YAMLError, KeyError, TypeError):
        return []
    return [name for name in _files(folder) if name in listed]
