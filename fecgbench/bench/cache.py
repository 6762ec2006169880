"""Results on disk: a file of named arrays for each, called by a digest of all that it depends on."""

import hashlib
import json
import os
import re
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from fecgbench.bench.workspace import file_stamp
from fecgbench.files import atomic_path
from fecgbench.values import Floats

FORMAT_VERSION = 3
BYTES_PER_GB = 10**9
_FILES_READ = "files_read"
_ENTRY = re.compile(r"[0-9a-f]{64}\.npz")
_PARTIAL = re.compile(r"\.[0-9a-f]{32}\.partial\.npz")
_ABANDONED_AFTER_S = 3600  # A partial file this old was left by a killed run, not by one still writing.


def entry_key(signals: Floats, fs: float, method_identity: str) -> str:
    digest = hashlib.sha256(f"{FORMAT_VERSION} {method_identity} {float(fs)!r} {signals.shape}".encode())
    digest.update(np.ascontiguousarray(signals, dtype=float).data)
    return digest.hexdigest()


def relying_on(stamps: Mapping[str, str], method: object) -> dict[str, str]:
    """Return what an entry notes of the data files that a user's code opened, which no key can foresee."""
    return {_FILES_READ: json.dumps([_places(method), stamps])} if stamps else {}


def is_current(entry: Mapping[str, Any], method: object) -> bool:
    """Whether the files that an entry relies on are unchanged, and are those that the method would open."""
    if _FILES_READ not in entry:
        return True
    places, stamps = json.loads(str(entry[_FILES_READ]))
    return places == _places(method) and all(file_stamp(path) == stamp for path, stamp in stamps.items())


def _places(method: object) -> list[str]:
    """The same code in another folder opens other files."""
    return [str(Path.cwd()), *map(str, getattr(method, "own_files", dict)().values())]


@dataclass(frozen=True)
class Cache:
    """Entries appear whole or not at all, so runs can share a folder without locks."""

    folder: Path

    @classmethod
    def at(cls, folder: str | None) -> "Cache":
        given = folder or os.environ.get("FECGBENCH_CACHE")
        if given:
            return cls(Path(given).expanduser().resolve())
        import pooch  # Slow to load.

        return cls(pooch.os_cache("fecgbench") / "extractions")

    def load(self, key: str) -> dict[str, Any] | None:
        """None if the entry is absent or damaged."""
        path = self._path(key)
        try:
            with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                if stored["key"] != key:
                    return None
                arrays = {name: stored[name] for name in stored["names"].tolist()}
        except Exception:  # The zip's checksums catch damage, but it is reported in many ways.
            return None
        with suppress(OSError):
            os.utime(path)  # `trim` goes by the time of last use.
        return arrays

    def store(self, key: str, arrays: Mapping[str, Any]) -> None:
        with atomic_path(self._path(key)) as scratch:
            np.savez(scratch, key=key, names=list(arrays), **arrays)

    def offer(self, key: str, arrays: Mapping[str, Any], code_is_unchanged: bool) -> None:
        """Store a fresh result, or warn why not. The run goes on either way."""
        reason = "the method's code, or a file that it names, has changed since the run began"
        if code_is_unchanged:
            try:
                self.store(key, arrays)
                return
            except OSError as error:
                reason = f"{self.folder} cannot be written ({error.strerror})"
        warnings.warn(f"Not cached: {reason}.", stacklevel=1)

    def usage(self) -> tuple[int, int]:
        """The number of entries, and their bytes."""
        entries = self._files(_ENTRY)
        return len(entries), sum(size for _, size, _ in entries)

    def trim(self, max_bytes: float) -> int:
        """Remove the entries used longest ago until the rest fit, and say how many. Other files stay."""
        for changed, _, path in self._files(_PARTIAL):
            if time.time() - changed > _ABANDONED_AFTER_S:
                Path(path).unlink(missing_ok=True)
        total = removed = 0
        for _, size, path in sorted(self._files(_ENTRY), reverse=True):
            total += size
            if total > max_bytes or max_bytes == 0:
                Path(path).unlink(missing_ok=True)
                removed += 1
        return removed

    def _path(self, key: str) -> Path:
        return self.folder / key[:2] / f"{key}.npz"

    def _files(self, pattern: re.Pattern[str]) -> list[tuple[float, int, str]]:
        """Every run lists the whole cache, which with pathlib would take a second for 50,000 entries."""
        files = []
        for folder in self.folder.glob("[0-9a-f][0-9a-f]/"):
            with suppress(OSError), os.scandir(folder) as entries:
                for entry in (one for one in entries if pattern.fullmatch(one.name)):
                    with suppress(FileNotFoundError):  # Another run is trimming too.
                        status = entry.stat()
                        files.append((status.st_mtime, status.st_size, entry.path))
        return files
