"""What was found in a user's recording: all that its files and its page are made from."""

from dataclasses import dataclass

from fecgbench.analysis.delineation import Waves
from fecgbench.analysis.rhythm.heart_rate import BeatSeries
from fecgbench.analysis.waves.average_beat import AverageBeat
from fecgbench.io.source import Channel, Source
from fecgbench.values import Floats

NOTICE = "For research use only. This is not a medical device; do not use it to diagnose or to guide care."


@dataclass(frozen=True)
class Stretch:
    start_s: float
    stop_s: float
    cause: str


@dataclass(frozen=True, eq=False)
class Morphology:
    """The average fetal beat of one block. Blocks weigh the leads differently, so they are not pooled."""

    average: AverageBeat
    waves: Waves
    span_s: tuple[float, float]
    confidence: float
    """The mean over the block's beats."""


@dataclass(frozen=True, eq=False)
class Findings:
    leads: Source
    separated: Source
    """The fetal and the maternal wave."""
    left_out: dict[Channel, str]
    channel_faults: list[list[Stretch]]
    fetal_detected: bool
    fetal: BeatSeries
    maternal: BeatSeries
    morphologies: list[Morphology]
    unusable: list[Stretch]
    """Time in which no channel could be used."""
    without_fetus: list[Stretch]
    """Usable time in which no fetus was found."""
    weights: list[tuple[float, Floats]]
    """Each block's start in seconds, and its combination of the leads."""

    @property
    def duration_s(self) -> float:
        return self.leads.length / self.leads.fs

    @property
    def clearest(self) -> Morphology | None:
        """The block with the surest beats; of those that are as sure, the one with the most."""
        return max(self.morphologies, key=lambda m: (round(m.confidence, 2), m.average.count), default=None)
