"""A method's results as the cache holds them.

Waveforms are a hundred times the size of the rest, so they are kept only on request, and in single
precision. Fresh results take the same round trip, so that no score depends on the cache's use.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fecgbench.methods.separation import Separation, Verdict
from fecgbench.values import Extraction

Arrays = Mapping[str, Any]

_SHARED = ("fetal_beats", "maternal_beats", "weights", "twin_beats", "twin_confidence")
_WAVES = ("fetal_ecg", "maternal_ecg")


def pack(found: Separation | Extraction, cpu_s: float, with_waves: bool) -> dict[str, Any]:
    arrays = {name: getattr(found, name) for name in _SHARED}
    arrays |= {name: getattr(found, name).astype(np.float32) for name in _WAVES if with_waves}
    arrays |= {f"alternative_{index}": beats for index, beats in enumerate(found.alternative_beats)}
    if verdict := found.verdict if isinstance(found, Separation) else found:
        arrays |= {"confidence": verdict.confidence, "fetal_detected": verdict.fetal_detected}
    return arrays | {"cpu_s": cpu_s}


def has_waves(arrays: Arrays) -> bool:
    return _WAVES[0] in arrays


def as_separation(arrays: Arrays, with_waves: bool) -> Separation:
    verdict = Verdict(**_verdict_fields(arrays)) if "confidence" in arrays else None
    return Separation(**_shared_fields(arrays, with_waves), verdict=verdict)


def as_extraction(arrays: Arrays, with_waves: bool) -> Extraction:
    return Extraction(**_shared_fields(arrays, with_waves), **_verdict_fields(arrays))


def _shared_fields(arrays: Arrays, with_waves: bool) -> dict[str, Any]:
    fields = {name: arrays[name] for name in _SHARED}
    fields |= {name: arrays[name].astype(float) if with_waves else np.empty(0) for name in _WAVES}
    alternatives = tuple(beats for name, beats in arrays.items() if name.startswith("alternative_"))
    return fields | {"alternative_beats": alternatives}


def _verdict_fields(arrays: Arrays) -> dict[str, Any]:
    return {"confidence": arrays["confidence"], "fetal_detected": bool(arrays["fetal_detected"])}
