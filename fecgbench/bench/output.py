"""A run's folder: built aside, and put in place when it is complete."""

import hashlib
import json
import math
import shutil
import tempfile
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import yaml

from fecgbench.bench.columns import FORMAT_VERSION
from fecgbench.errors import InputError
from fecgbench.files import atomic_path, write_text

TABLE_FILE = "scores.csv"
METRICS_FILE = "metrics.json"
CONFIG_FILE = "config.yaml"
PAGE_FILE = "report.html"
FITS_FILE = "fits.csv"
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
    text = yaml.safe_dump(as_plain(content), sort_keys=False, allow_unicode=True, width=110)
    write_text(scratch / CONFIG_FILE, text)


def rows_digest(path: Path) -> str:
    """Return the SHA-256 of a table of scores, whichever line ends a checkout has given it."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def as_plain(settings: Any) -> Any:
    """Return settings as lists, dicts and text, so that YAML needs no anchors or Python tags."""
    return json.loads(json.dumps(settings, default=str))


def publish(scratch: Path, folder: Path) -> None:
    """Copy a finished run into its folder, and remove what only an earlier run wrote there."""
    names = _files(scratch)
    for stale in set(_files_of_earlier_run(folder)) - set(names):
        (folder / stale).unlink(missing_ok=True)
        with suppress(OSError):
            (folder / stale).parent.rmdir()
    # The list of files goes first, so that a folder left half filled is still known to be a run's.
    for name in sorted(names, key=lambda name: name != CONFIG_FILE):
        with atomic_path(folder / name) as target:
            shutil.copyfile(scratch / name, target)


def _files(folder: Path) -> list[str]:
    return [path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()]


def _files_of_earlier_run(folder: Path) -> list[str]:
    try:
        content = yaml.safe_load((folder / CONFIG_FILE).read_bytes())
        listed = set(content["files"]) if "format_version" in content else set()
    except (OSError, yaml.YAMLError, KeyError, TypeError):
        return []
    return [name for name in _files(folder) if name in listed]
