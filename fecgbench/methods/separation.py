"""What a method is given, and what it hands back to `extract`."""

from dataclasses import dataclass, field

import numpy as np

from fecgbench.errors import SignalWarning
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
    residual: Floats = field(default_factory=lambda: np.zeros(0))


# Kinds of `SignalWarning` that a caller may want to collect instead of printing.

_MOST_TIMES = 5


class ArtefactWarning(SignalWarning):
    """A fault of some channels was mended before the method saw them."""

    def __init__(self, what: str, channels: tuple[int, ...], times_s: tuple[float, ...] = ()) -> None:
        """`channels` count from zero. A fault that lasts throughout has no `times_s`."""
        super().__init__(what, channels, times_s)
        self.what, self.channels, self.times_s = what, channels, times_s

    def __str__(self) -> str:
        numbers = ", ".join(str(channel + 1) for channel in self.channels)
        times = ", ".join(f"{time_s:.1f}" for time_s in self.times_s[:_MOST_TIMES])
        more = len(self.times_s) - _MOST_TIMES
        when = (f" at {times} s" if times else "") + (f" and {more} more times" if more > 0 else "")
        noun = "channels" if len(self.channels) > 1 else "channel"
        return f"Mended {self.what} in {noun} {numbers}{when}."


class WhichHeartWarning(SignalWarning):
    """The leads do not show which heart is the mother's, so the fetal beats may be hers."""
