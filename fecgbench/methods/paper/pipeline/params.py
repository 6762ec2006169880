"""The parameters of the steps that the paper's method shares with its baselines."""

from dataclasses import dataclass

from fecgbench.dsp.filters import MAINS_HZ
from fecgbench.errors import InputError


@dataclass(frozen=True)
class BeatParams:
    """Preprocessing and beat tracking."""

    low_pass_hz: float = 100.0
    mains_hz: tuple[float, ...] = MAINS_HZ
    baseline_ms: tuple[int, ...] = (201, 601)
    """The moving medians that give the baseline of the waveforms."""
    detrend_ms: int = 101
    """The moving median taken off before beats are sought. It also takes off most of the P and T waves."""
    maternal_bpm: tuple[float, ...] = (30.0, 144.0)
    fetal_bpm: tuple[float, ...] = (60.0, 192.0)
    curve_penalty: float = 10.0
    """What the rate curve pays for a move of 1.2 bpm in 0.2 s."""
    rhythm_penalty: float = 50.0
    """What a beat pays for log²(interval / period), where the lead's median magnitude is 1."""
    voters: int = 5
    """How many combinations vote on the maternal beats."""
    align_beats: bool = True
    """Whether the voted beats are then aligned on their median QRS complex."""
    faster_is_fetal: bool = True
    """Whether the hearts change places when the one found second is the slower."""

    def __post_init__(self) -> None:
        self._require("low_pass_hz", 20, 120)
        self._require("mains_hz", 10, 490)
        self._require("baseline_ms", 20, 4000)
        self._require("detrend_ms", 20, 4000)
        self._require("curve_penalty", 0, 1e6)
        self._require("rhythm_penalty", 0, 1e6)
        self._require("voters", 1, 100)
        if not self.baseline_ms:
            raise InputError("baseline_ms is empty; give at least one window.")
        for name in ("maternal_bpm", "fetal_bpm"):
            self._require(name, 24, 360)
            rates = getattr(self, name)
            if len(rates) != 2 or rates[0] >= rates[1]:
                raise InputError(f"{name} is {list(rates)}; give a lower and then a higher rate.")

    def _require(self, name: str, low: float, high: float) -> None:
        """Refuse a parameter, or an item of one, that is out of range."""
        given = getattr(self, name)
        if not all(low <= value <= high for value in (given if isinstance(given, tuple) else [given])):
            raise InputError(f"{name} is {given!r}; it must be from {low:g} to {high:g}.")


@dataclass(frozen=True)
class PipelineParams(BeatParams):
    """The whole pipeline but its canceller."""

    second_pass: bool = True
    """Whether the mother is estimated again with the fetus taken off."""


@dataclass(frozen=True)
class ShrinkageParams(PipelineParams):
    """The pipeline wherever it uses optimal shrinkage."""

    noise_factor: float = 1.5
    """The paper's C, which keeps the noise level from being underestimated."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("noise_factor", 0, 100)
