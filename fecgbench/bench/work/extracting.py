"""One method's extraction from one set of leads, through the cache.

A built-in method has two entries. The inner one holds its beats, and depends only on the prepared leads
and the method's own code. The outer one holds them with their verdict, and spares a cached run the loading
of any method. So an edit to the shared steps does not find the beats again, unless it changes the leads.
"""

import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from fecgbench.bench.work.cache import Cache, entry_key
from fecgbench.bench.work.entrants import BuiltIn, Identity, OwnMethod
from fecgbench.bench.work.stored import Arrays, as_extraction, as_separation, has_waves, pack
from fecgbench.methods.registry import build_params, method_module
from fecgbench.values import Extraction, Floats

_WARM_UP_SAMPLES = 10_000  # Ten seconds reach a method's kernels, so that loading them is not timed.
_warmed_up: set[tuple[str, int]] = set()


class NotCached(Exception):
    """Only what is in the cache was asked for."""


@dataclass(frozen=True)
class Extracted:
    found: Extraction
    cpu_s: float
    """What the method's own step took when it was computed."""
    from_cache: bool


@dataclass(frozen=True)
class Extractor:
    entrant: BuiltIn | OwnMethod
    identity: Identity
    """The entrant's, when the run began."""
    cache: Cache | None
    with_waves: bool
    only_cached: bool = False

    def extract(self, signals: Floats, fs: float) -> Extracted:
        key = entry_key(signals, fs, self.identity.whole)
        arrays, from_cache = self._load(key), True
        if arrays is None:
            if self.only_cached:
                raise NotCached
            arrays, from_cache = self._compute(signals, fs)
            if self.cache:
                self.cache.offer(key, arrays, self.entrant.identity() == self.identity)
        return Extracted(as_extraction(arrays, self.with_waves), float(arrays["cpu_s"]), from_cache)

    def _compute(self, signals: Floats, fs: float) -> tuple[Arrays, bool]:
        if isinstance(self.entrant, BuiltIn):
            return self._built_in(self.entrant, signals, fs)
        self.entrant.detector()  # Loading it is not timed.
        return pack(*_timed(self.entrant, signals, fs), self.with_waves), False

    def _built_in(self, method: BuiltIn, signals: Floats, fs: float) -> tuple[Arrays, bool]:
        # These load scipy and numba.
        from fecgbench.dsp.sampling import WORKING_FS
        from fecgbench.methods.extraction import judged
        from fecgbench.methods.preparation import prepare

        prepared = prepare(signals, fs)
        key = entry_key(prepared.leads, WORKING_FS, self.identity.beats)
        arrays, from_cache = self._load(key), True
        if arrays is None:
            arrays, from_cache = self._separate(method, prepared.leads), False
            if self.cache:
                self.cache.offer(key, arrays, method.identity().beats == self.identity.beats)
        found = judged(prepared, as_separation(arrays, self.with_waves))
        return pack(found, arrays["cpu_s"], self.with_waves), from_cache

    def _separate(self, method: BuiltIn, leads: Floats) -> Arrays:
        separate, params = method_module(method.name).separate, build_params(method.name, method.params)
        if (self.identity.beats, len(leads)) not in _warmed_up:
            _warmed_up.add((self.identity.beats, len(leads)))
            with suppress(Exception), warnings.catch_warnings(action="ignore"):
                separate(leads[:, :_WARM_UP_SAMPLES].copy(), params)
        return pack(*_timed(separate, leads, params), self.with_waves)

    def _load(self, key: str) -> Arrays | None:
        arrays = self.cache.load(key) if self.cache else None
        return arrays if arrays and (has_waves(arrays) or not self.with_waves) else None


def _timed(function: Callable[..., Any], *arguments: object) -> tuple[Any, float]:
    start = time.process_time()
    result = function(*arguments)
    return result, time.process_time() - start
