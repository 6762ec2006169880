"""The values that pass between layers."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Recording:
    """Sampled leads, as `read` returns them.

    Examples:
        >>> import numpy as np
        >>> import fecgbench
        >>> recording = fecgbench.Recording(np.zeros((2, 5000)), 500.0, ("Abd1", "Abd2"))
        >>> recording.signals.shape[1] / recording.fs
        10.0
    """

    signals: Floats
    """Channels × samples. NaN is a missing sample."""
    fs: float
    """The sampling rate in Hz."""
    channel_names: tuple[str, ...]
    """One for each channel."""
    units: tuple[str, ...] = ()
    """One for each channel, or none if the source does not say."""


def _no_beats() -> Indices:
    return np.zeros(0, np.int64)


def _no_values() -> Floats:
    return np.zeros(0)


@dataclass(frozen=True, eq=False)
class Extraction:
    """What a method found, at the rate and in the units of its input.

    `extract` returns one. Your own method may return one too, and then needs only the fetal beats.

    Examples:
        >>> import numpy as np
        >>> import fecgbench
        >>> found = fecgbench.Extraction(np.array([410, 840, 1270]), confidence=np.array([0.9, 0.3, 1.0]))
        >>> found.fetal_beats[found.confidence > 0.5].tolist()
        [410, 1270]
    """

    fetal_beats: Indices
    """Sorted sample indices, counted from 0."""
    maternal_beats: Indices = field(default_factory=_no_beats)
    """The mother's beats, likewise."""
    fetal_ecg: Floats = field(default_factory=_no_values)
    """The fetal part of `weights @ signals`."""
    maternal_ecg: Floats = field(default_factory=_no_values)
    """The maternal part of `weights @ signals`."""
    weights: Floats = field(default_factory=_no_values)
    """The combination of channels to which the waveforms belong."""
    confidence: Floats = field(default_factory=_no_values)
    """From 0 to 1, for each fetal beat."""
    fetal_detected: bool = True
    """If false, `fetal_beats` is only a best guess."""
    alternative_beats: tuple[Indices, ...] = ()
    """Every beat series that the method chose `fetal_beats` from, where an oracle score is defined."""
    twin_beats: Indices = field(default_factory=_no_beats)
    """The beats of a second fetus, if there is one."""
    twin_confidence: Floats = field(default_factory=_no_values)
    """From 0 to 1, for each of those."""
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
    """A dataset's abdominal leads with what is known of them. Methods see only samples and rate.

    `cases` yields them, a method's `fit` is given them, and your own dataset returns them.

    Examples:
        >>> import numpy as np
        >>> import fecgbench
        >>> leads = fecgbench.Recording(np.zeros((1, 2000)), 1000.0, ("Abd1",))
        >>> case = fecgbench.Case("visit_1", "woman_1", leads, fetal_beats=np.array([400, 830, 1260]))
        >>> case.subject, case.fetal_ecg is None
        ('woman_1', True)
    """

    name: str
    """The name of the record."""
    subject: str
    """The name of the woman. Her cases count once in a mean, and stay together in a fold."""
    recording: Recording
    """The abdominal leads."""
    fetal_beats: Indices | None = None
    """The reference, as sample indices. None where it is unknown, as for all that follows."""
    maternal_beats: Indices | None = None
    """The mother's beats. In set A they are model-labelled."""
    fetal_ecg: Floats | None = None
    """The true fetal part of each channel, known only in simulations."""
    maternal_ecg: Floats | None = None
    """The true maternal part, likewise."""
    unlabelled_s: tuple[tuple[float, float], ...] = ()
    """Stretches, as (start, stop) in seconds, where `fetal_beats` has gaps. They are not scored."""
    twin_beats: Indices | None = None
    """The beats of a second fetus."""
    dataset: str = ""
    """The name of the dataset that it came from, if that is known."""
    scalp_ecg: Floats | None = None
    """A lead from the fetal scalp, at the recording's rate. Only `fit` and scorers see it."""
