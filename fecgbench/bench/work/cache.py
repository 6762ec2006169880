"""Extractions on disk, a file each, named by a digest of all that they depend on."""

import hashlib
import os
import re
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pooch

from fecgbench.files import atomic_path
from fecgbench.values import Extraction, Floats

FORMAT_VERSION = 1
BYTES_PER_GB = 10**9
_ENTRY = re.compile(r"[0-9a-f]{64}\.npz")
_PARTIAL = re.compile(r"\.[0-9a-f]{32}\.partial\.npz")
_ABANDONED_AFTER_S = 3600  # A partial file this old was left by a killed run, not by one still writing.
_ARRAYS = ("fetal_beats", "maternal_beats", "weights", "confidence")
_WAVES = ("fetal_ecg", "maternal_ecg")


def entry_key(signals: Floats, fs: float, method_identity: str) -> str:
    digest = hashlib.sha256(f"{FORMAT_VERSION} {method_identity} {float(fs)!r} {signals.shape}".encode())
    digest.update(np.ascontiguousarray(signals, dtype=float).data)
    return digest.hexdigest()


@dataclass(frozen=True)
class Cache:
    """Entries appear whole or not at all, so runs can share a folder without locks."""

    folder: Path

    @classmethod
    def at(cls, folder: str | None) -> "Cache":
        given = folder or os.environ.get("FECGBENCH_CACHE")
        return cls(
            Path(given).expanduser().resolve() if given else pooch.os_cache("fecgbench") / "extractions"
        )

    def load(self, key: str, with_waves: bool) -> Extraction | None:
        """None if the entry is absent or damaged, or lacks waveforms that are wanted."""
        path = self._path(key)
        try:
            with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                if stored["key"] != key:
                    return None
                fields: dict[str, Any] = {name: stored[name] for name in _ARRAYS}
                fields |= {name: stored[name].astype(float) if with_waves else np.empty(0) for name in _WAVES}
                alternatives = tuple(stored[f"arr_{i}"] for i in range(stored["alternatives"]))
                detected = bool(stored["fetal_detected"])
        except Exception:  # The zip's checksums catch damage, but it is reported in many ways.
            return None
        with suppress(OSError):
            os.utime(path)  # `trim` goes by the time of last use.
        return Extraction(**fields, fetal_detected=detected, alternative_beats=alternatives)

    def store(self, key: str, found: Extraction, with_waves: bool) -> None:
        """Waveforms are a hundred times the size of the rest, so they are kept only on request."""
        arrays = {name: getattr(found, name) for name in _ARRAYS}
        arrays |= {name: getattr(found, name).astype(np.float32) for name in _WAVES if with_waves}
        arrays |= {"fetal_detected": found.fetal_detected, "alternatives": len(found.alternative_beats)}
        with atomic_path(self._path(key)) as scratch:
            np.savez(scratch, *found.alternative_beats, key=key, **arrays)

    def usage(self) -> tuple[int, int]:
        """The number of entries, and their bytes."""
        entries = self._files(_ENTRY)
        return len(entries), sum(size for _, size, _ in entries)

    def trim(self, max_bytes: float) -> int:
        """Remove the entries used longest ago until the rest fit, and say how many. Other files stay."""
        for changed, _, path in self._files(_PARTIAL):
            if time.time() - changed > _ABANDONED_AFTER_S:
                path.unlink(missing_ok=True)
        total = removed = 0
        for _, size, path in sorted(self._files(_ENTRY), reverse=True):
            total += size
            if total > max_bytes or max_bytes == 0:
                path.unlink(missing_ok=True)
                removed += 1
        return removed

    def _path(self, key: str) -> Path:
        return self.folder / key[:2] / f"{key}.npz"

    def _files(self, pattern: re.Pattern[str]) -> list[tuple[float, int, Path]]:
        files = []
        for path in self.folder.glob("[0-9a-f][0-9a-f]/*.npz"):
            if pattern.fullmatch(path.name):
                with suppress(FileNotFoundError):  # Another run is trimming too.
                    status = path.stat()
                    files.append((status.st_mtime, status.st_size, path))
        return files
