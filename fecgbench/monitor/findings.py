"""What was found in a user's recording: all that its files and its page are made from."""

from dataclasses import dataclass

from fecgbench.analysis.rhythm.events import RhythmReading
from fecgbench.analysis.rhythm.heart_rate import BeatSeries
from fecgbench.analysis.rhythm.trace import Cardiotocogram
from fecgbench.io.source import Channel, Source
from fecgbench.monitor.waves import Morphology
from fecgbench.values import Floats

NOTICE = "For research use only. This is not a medical device; do not use it to diagnose or to guide care."


@dataclass(frozen=True)
class Stretch:
    start_s: float
    stop_s: float
    cause: str


@dataclass(frozen=True, eq=False)
class Fetus:
    beats: BeatSeries
    rhythm: RhythmReading
    ctg: Cardiotocogram
    morphology: Morphology | None
    not_found: list[Stretch]
    """Usable time in which it was not found."""


@dataclass(frozen=True, eq=False)
class Findings:
    leads: Source
    chest: Channel | None
    """The lead that told which heart is the mother's."""
    separated: Source
    """The fetal and the maternal wave, and a twin's."""
    without_mother: Source
    """The sum of leads that those waves belong to, with only the mother taken out."""
    left_out: dict[Channel, str]
    channel_faults: list[list[Stretch]]
    fetal_detected: bool
    fetal_probability: float
    """That the recording holds a fetus's beats. NaN if the method gives none."""
    cannot_tell: bool
    """Whether there may be a fetus, although none was detected."""
    fetus: Fetus
    """It has no beats if none was detected."""
    twin: Fetus | None
    maternal: BeatSeries
    hearts_unsure: bool
    """Whether the heart that is given as the fetus's may be the mother's."""
    unusable: list[Stretch]
    """Time in which no channel could be used."""
    weights: list[tuple[float, Floats]]
    """Each block's start in seconds, and its combination of the leads."""
    block_probabilities: list[float]
    """`fetal_probability` in each block."""

    @property
    def duration_s(self) -> float:
        return self.leads.length / self.leads.fs

    @property
    def fetuses(self) -> list[Fetus]:
        return [fetus for fetus in (self.fetus, self.twin) if fetus and self.fetal_detected]
