"""The values that pass between layers."""

from dataclasses import dataclass, field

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


def _no_beats() -> Indices:
    return np.zeros(0, np.int64)


def _no_values() -> Floats:
    return np.zeros(0)


@dataclass(frozen=True, eq=False)
class Extraction:
    """What a method found, at the rate and in the units of its input. Only the fetal beats are needed."""

    fetal_beats: Indices
    maternal_beats: Indices = field(default_factory=_no_beats)
    fetal_ecg: Floats = field(default_factory=_no_values)
    """The fetal part of `weights @ signals`."""
    maternal_ecg: Floats = field(default_factory=_no_values)
    """The maternal part of `weights @ signals`."""
    weights: Floats = field(default_factory=_no_values)
    confidence: Floats = field(default_factory=_no_values)
    """From 0 to 1, for each fetal beat."""
    fetal_detected: bool = True
    """If false, `fetal_beats` is only a best guess."""
    alternative_beats: tuple[Indices, ...] = ()
    """Every beat series that the method chose `fetal_beats` from, where an oracle score is defined."""
    twin_beats: Indices = field(default_factory=_no_beats)
    """The beats of a second fetus, if there is one."""
    twin_confidence: Floats = field(default_factory=_no_values)
    fetal_probability: float = np.nan
    """The probability that `fetal_beats` are the beats of a fetus. NaN if the method gives none."""
    cannot_tell: bool = False
    """There may be a fetus: its probability is middling, or the heart that was found may be the mother's.

    `fetal_detected` is then false. If both are false, the leads show no fetus.
    """
    residual: Floats = field(default_factory=_no_values)
    """What cleaning and cancelling the mother left of `weights @ signals`. Empty if the method gives none."""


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
    twin_beats: Indices | None = None
    dataset: str = ""
    """The name of the dataset that it came from, if that is known."""
    scalp_ecg: Floats | None = None
    """A lead from the fetal scalp, at the recording's rate. Only `fit` and scorers see it."""
