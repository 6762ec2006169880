"""From the leads to the signals in which fetal beats are sought, and from one of those to a result."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import signal

from fecgbench.dsp.cycles import paste_median_cycle
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.peers.steps.cleaning import clean_leads
from fecgbench.methods.peers.steps.ica import fast_ica
from fecgbench.methods.peers.steps.mother import cancel_mother, detect_mother
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices


@dataclass(frozen=True)
class CancellationParams:
    baseline_hz: float = 5.0
    """The cut-off of the low-pass that gives the baseline."""
    upsampling: int = 4
    """The mother is found and cancelled at this many kHz, so that her beats line up finely."""
    rank: int = 3
    """How many singular components of her stacked beats are subtracted."""
    seed: int = 0
    """Seeds the random start of FastICA."""
    median_beat: bool = False
    """Whether the fetal ECG is the median beat, pasted at each beat found. For sinus rhythm only."""

    def __post_init__(self) -> None:
        self._require(baseline_hz=(0.1, 20), upsampling=(1, 8), rank=(1, 20), seed=(0, 2**32))

    def _require(self, **ranges: tuple[float, float]) -> None:
        for name, (low, high) in ranges.items():
            if not low <= (given := getattr(self, name)) <= high:
                raise InputError(f"{name} is {given!r}; it must be from {low} to {high}.")


@dataclass(frozen=True, eq=False)
class Components:
    """Combinations of the cleaned leads, upsampled, from which the mother may have been taken."""

    signals: Floats
    fs: int
    maternal_beats: Indices
    unmixing: Floats
    """Components × leads."""
    leads: Floats
    """Cleaned, at the working rate, with the mother."""

    @property
    def step(self) -> int:
        return self.fs // WORKING_FS

    def mixed(self, matrix: Floats) -> "Components":
        return replace(self, signals=matrix @ self.signals, unmixing=matrix @ self.unmixing)

    def result(self, index: int, fetal_beats: Indices, median_beat: bool) -> Separation:
        """Take one component as the fetal ECG, in the leads' unit, and what it lost as the maternal ECG."""
        size = np.linalg.norm(self.unmixing[index])
        weights, fetal_ecg = self.unmixing[index] / size, self.signals[index, :: self.step] / size
        fetal, maternal = (
            np.minimum((beats + self.step // 2) // self.step, len(fetal_ecg) - 1)
            for beats in (fetal_beats, self.maternal_beats)
        )
        maternal_ecg = weights @ self.leads - fetal_ecg
        if median_beat:
            fetal_ecg = paste_median_cycle(fetal_ecg, fetal)
        return Separation(fetal, maternal, fetal_ecg, maternal_ecg, weights)


def independent_components(signals: Floats, params: CancellationParams) -> Components:
    """The independent components of the cleaned leads, and the mother's beats."""
    leads = clean_leads(signals, params.baseline_hz)
    unmixing, fs = fast_ica(leads, params.seed), params.upsampling * WORKING_FS
    components = signal.resample(unmixing @ leads, params.upsampling * leads.shape[1], axis=1)
    return Components(components, fs, detect_mother(components, fs), unmixing, leads)


def residual_components(signals: Floats, params: CancellationParams) -> Components:
    """The mother is cancelled in each component, and what remains is unmixed again."""
    found = independent_components(signals, params)
    rests = np.array(
        [cancel_mother(one, found.maternal_beats, found.fs, params.rank) for one in found.signals]
    )
    return replace(found, signals=rests).mixed(fast_ica(rests[:, :: found.step], params.seed))
