"""What a method is given, and what it hands back to `extract`."""

from dataclasses import dataclass, field

import numpy as np

from fecgbench.values import Floats, Indices

MAX_LEADS = 8
"""The most that a method is given."""
REDUCTION_MODULE = "fecgbench.methods.reduction"
"""Combines more leads than that. It is loaded by name, so that a baseline otherwise needs no `matched`."""


@dataclass(frozen=True, eq=False)
class Verdict:
    """How far a method's fetal beats can be trusted. The fields mean what they do in `Extraction`."""

    confidence: Floats
    fetal_detected: bool
    fetal_probability: float = np.nan
    cannot_tell: bool = False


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
    """The method's own. If it has none, `extract` lends it that of `matched`, and a run does not."""
    twin_beats: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    twin_confidence: Floats = field(default_factory=lambda: np.zeros(0))
