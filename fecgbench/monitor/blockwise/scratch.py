"""Temporary files for the blocks' waves and averages, because a day of them does not fit in memory."""

import pickle
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from fecgbench.values import Floats

Value = TypeVar("Value")
_SAMPLE = np.dtype(np.float32)


@dataclass(frozen=True)
class StoredWave:
    path: Path
    start: int
    """The sample of the recording at which it starts."""

    def read(self, start: int, stop: int) -> Floats:
        return np.fromfile(self.path, _SAMPLE, stop - start, offset=(start - self.start) * _SAMPLE.itemsize)


@dataclass(frozen=True)
class Stored(Generic[Value]):
    path: Path

    def load(self) -> Value:
        value: Value = pickle.loads(self.path.read_bytes())
        return value


@dataclass(frozen=True)
class ScratchFolder:
    folder: Path
    """Private to one analysis, and removed after it."""

    def put(self, value: Value) -> Stored[Value]:
        return Stored(self._write(pickle.dumps(value)))

    def put_wave(self, wave: Floats, start: int) -> StoredWave:
        return StoredWave(self._write(wave.astype(_SAMPLE).tobytes()), start)

    def _write(self, content: bytes) -> Path:
        path = self.folder / uuid.uuid4().hex
        path.write_bytes(content)
        return path
