"""Writing that either completes or leaves nothing behind."""

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Yield a scratch path with the target's suffix, and move it onto the target on success."""
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{uuid.uuid4().hex}.partial{target.suffix}")
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(target: Path, text: str) -> None:
    with atomic_path(target) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


@contextmanager
def staged_folder(target: Path) -> Iterator[Path]:
    """Yield an empty folder on the target's disk, to move finished files from, and then remove it.

    It is not made by `tempfile`, whose folders on Windows leave their files readable by the owner alone.
    """
    nearest = next(place for place in (target, *target.absolute().parents) if place.exists())
    scratch = nearest / f".{uuid.uuid4().hex}.partial"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
