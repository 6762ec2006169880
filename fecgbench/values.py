"""The values that pass between layers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Recording:
    """Sampled leads. NaN is a missing sample."""

    signals: Floats
    """Channels × samples."""
    fs: float
    channel_names: tuple[str, ...]
    units: tuple[str, ...] = ()
    """One for each channel, or none if the source does not say."""


@dataclass(frozen=True, eq=False)
class Extraction:
    """What a method found, at the rate and in the units of its input."""

    fetal_beats: Indices
    maternal_beats: Indices
    fetal_ecg: Floats
    """The fetal part of `weights @ signals`."""
    maternal_ecg: Floats
    """The maternal part of `weights @ signals`."""
    weights: Floats
    confidence: Floats
    """From 0 to 1, for each fetal beat."""
    fetal_detected: bool
    """If false, `fetal_beats` is only a best guess."""
    alternative_beats: tuple[Indices, ...] = ()
    """Every beat series that the method chose `fetal_beats` from, where an oracle score is defined."""


@dataclass(frozen=True, eq=False)
class Case:
    """A dataset's abdominal leads with what is known of them. Methods see only samples and rate."""

    name: str
    subject: str
    """Cases of one subject are resampled together."""
    recording: Recording
    fetal_beats: Indices | None = None
    maternal_beats: Indices | None = None
    fetal_ecg: Floats | None = None
    """The true fetal part of each channel, known only in simulations."""
    maternal_ecg: Floats | None = None
    unlabelled_s: tuple[tuple[float, float], ...] = ()
    """Stretches where `fetal_beats` has gaps, which are not scored."""
