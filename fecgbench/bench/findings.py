"""What a worker sends back beside the scores: a method's beats, and where to find a sketch of its signal.

The run's folder keeps the beats, and its page draws the sketch. This module must not load pandas.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fecgbench.bench.columns import Row
from fecgbench.values import Case, Extraction

SKETCH_TALL = 50
"""The level that a sketch gives to the signal's tall peaks. Taller ones are cut off at 127."""
SKETCH_MISSING = -128
_LOWEST_RATE_HZ = 250  # Some ten samples of a fetal QRS.
_TALL_PERCENTILE = 99.5  # Within the peaks of the QRS complexes, and below rare artefacts.


def sketch_step(fs: float) -> int:
    """Return how many samples are averaged into one for drawing."""
    return max(1, int(fs // _LOWEST_RATE_HZ))


def sketch(found: Extraction, fs: float) -> dict[str, Any]:
    """Return the method's residual, or else its fetal waveform, at a byte a sample and about 250 Hz.

    That is 15 kB a minute, little enough to keep in every cache entry. Without either signal it is empty.
    """
    kind, signal = (
        ("residual", found.residual) if len(found.residual) else ("fetal waveform", found.fetal_ecg)
    )
    step = sketch_step(fs)
    coarse = signal[: len(signal) // step * step].reshape(-1, step).mean(axis=1)
    known = np.isfinite(coarse)
    if not known.any():
        return {}
    waves = coarse[known] - np.median(coarse[known])
    tall = np.percentile(np.abs(waves), _TALL_PERCENTILE) or np.abs(waves).max() or 1.0
    levels = np.full(len(coarse), SKETCH_MISSING, np.int8)
    levels[known] = np.rint(np.clip(waves / tall * SKETCH_TALL, -127, 127))
    return {"sketch": levels, "sketch_of": kind}


def with_findings(
    marks: Sequence[Row], case: Case, found: Extraction, stored: str | Mapping[str, Any] | None
) -> list[Row]:
    """Add all of the method's beats to a task's marks. A case without labels gets one mark with only those.

    Args:
        marks: from scoring, one for each matching window.
        case: the record.
        found: what the method returned.
        stored: the key of the cache entry that holds the sketch, or else the arrays that it would hold.
    """
    if isinstance(stored, Mapping):
        stored = {name: stored[name] for name in ("sketch", "sketch_of") if name in stored}
    findings = {
        "fs": case.recording.fs,
        "fetal_beats": found.fetal_beats,
        "twin_beats": found.twin_beats,
        "true_beats": case.fetal_beats,
        "true_twin_beats": case.twin_beats,
        "true_maternal_beats": case.maternal_beats,
        "sketch": stored,
    }
    return [mark | findings for mark in marks or [{}]]
