"""Figures kept in the cache. Drawing them again would take a third of a run that is otherwise cached."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache as once
from pathlib import Path

import numpy as np

from fecgbench.bench.cache import Cache
from fecgbench.bench.code_hash import code_digest
from fecgbench.bench.output import scratch_folder
from fecgbench.files import atomic_path
from fecgbench.report.layout import FigureCache


def cached_drawer(cache: Cache) -> FigureCache:
    """Return a figure cache that draws only if the figure's content or the drawing code has changed."""
    code = once(lambda module: code_digest([module]))

    def drawer(content: str, draw: Callable[[Path], None], folder: Path) -> None:
        module = getattr(draw, "func", draw).__module__  # A partial has its function's code.
        key = hashlib.sha256(f"{code(module)} {content}".encode()).hexdigest()
        files = cache.load(key)
        if files is None:
            with scratch_folder() as scratch:
                draw(scratch)
                files = {path.name: np.fromfile(path, np.uint8) for path in scratch.iterdir()}
            with suppress(OSError):  # The extractions have warned of a cache that cannot be written.
                cache.store(key, files)
        for name, stored in files.items():
            with atomic_path(folder / Path(name).name) as target:
                stored.tofile(target)

    return drawer
