"""What a built-in method hands back: its separation of the hearts, its verdict, and its warnings."""

import inspect
import warnings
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


def warn_caller(warning: SignalWarning) -> None:
    """Give a warning that points at the line which called into fecgbench, however deep it arose."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_back and frame.f_globals.get("__name__", "").startswith("fecgbench."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


_MOST_TIMES = 5  # A warning lists no more of a fault's times than this.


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
