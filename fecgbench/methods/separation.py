"""What a method is given, and what it hands back to `extract`."""

from dataclasses import dataclass, field

import numpy as np

from fecgbench.values import Floats, Indices

MAX_LEADS = 8
"""The most that a method is given."""


@dataclass(frozen=True, eq=False)
class Verdict:
    confidence: Floats
    """For each fetal beat, the probability that it is one."""
    fetal_detected: bool


@dataclass(frozen=True, eq=False)
class Separation:
    """The hearts at the working rate. The fields mean what they do in `Extraction`."""

    fetal_beats: Indices
    maternal_beats: Indices
    fetal_ecg: Floats
    maternal_ecg: Floats
    weights: Floats
    alternative_beats: tuple[Indices, ...] = ()
    verdict: Verdict | None = None
    """Given by a method that has already weighed its beats as `verdict.assess` would."""
    twin_beats: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    twin_confidence: Floats = field(default_factory=lambda: np.zeros(0))
