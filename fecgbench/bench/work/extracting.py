"""Run one method on one set of leads, or take its result from the cache.

Every method gets the same treatment. It is timed from the samples to its result, and no judge is lent to it.
"""

import time
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from fecgbench.bench.work.cache import Cache, entry_key
from fecgbench.bench.work.methods import BuiltIn, Identity, OwnMethod
from fecgbench.values import Extraction, Floats

_WAVES = ("fetal_ecg", "maternal_ecg")
_ALTERNATIVES = "alternative_beats"


class NotCached(Exception):
    """Only what is in the cache was asked for."""


@dataclass(frozen=True)
class Extracted:
    found: Extraction
    cpu_s: float
    """What the method took when it was computed."""
    from_cache: bool


@dataclass(frozen=True)
class Extractor:
    method: BuiltIn | OwnMethod
    identity: Identity
    """The method's identity when the run began."""
    cache: Cache | None
    with_waves: bool
    only_cached: bool = False

    def extract(self, signals: Floats, fs: float) -> Extracted:
        key = entry_key(signals, fs, self.identity.for_leads(len(signals)))
        stored = self.cache.load(key) if self.cache else None
        if stored and (_WAVES[0] in stored or not self.with_waves):
            return Extracted(unpack(stored, self.with_waves), float(stored["cpu_s"]), from_cache=True)
        if self.only_cached:
            raise NotCached
        extract = self.method.load()  # Loading is not timed.
        start = time.process_time()
        found = extract(signals, fs)
        cpu_s = time.process_time() - start
        arrays = pack(found, cpu_s, self.with_waves)
        if self.cache:
            self.cache.offer(key, arrays, self.method.identity() == self.identity)
        # A fresh result takes the same round trip, so that no score depends on the cache's use.
        return Extracted(unpack(arrays, self.with_waves), cpu_s, from_cache=False)


def pack(found: Extraction, cpu_s: float, with_waves: bool) -> dict[str, Any]:
    """Return the arrays to cache. Waveforms are large, so they are optional and in single precision."""
    arrays = {name: value for name, value in vars(found).items() if name not in (*_WAVES, _ALTERNATIVES)}
    arrays |= {name: getattr(found, name).astype(np.float32) for name in _WAVES if with_waves}
    arrays |= {f"{_ALTERNATIVES}_{index}": beats for index, beats in enumerate(found.alternative_beats)}
    return arrays | {"cpu_s": cpu_s}


def unpack(arrays: Mapping[str, Any], with_waves: bool) -> Extraction:
    names = [one.name for one in fields(Extraction) if one.name not in (*_WAVES, _ALTERNATIVES)]
    values = {
        name: arrays[name] if np.ndim(arrays[name]) else np.array(arrays[name]).item() for name in names
    }
    values |= {name: arrays[name].astype(float) for name in _WAVES if with_waves}
    alternatives = tuple(beats for name, beats in arrays.items() if name.startswith(_ALTERNATIVES))
    return Extraction(**values, alternative_beats=alternatives)
