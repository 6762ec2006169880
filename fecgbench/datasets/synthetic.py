"""Simulated abdominal leads whose beats and waveforms are known. Needs no download."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
from scipy import signal

from fecgbench.datasets.simulation.dipole import FETUS, MOTHER, beat_samples, surface_ecg
from fecgbench.errors import InputError
from fecgbench.values import Case, Floats, Recording

CHANNELS = 4
MATERNAL_QRS_UV = 100.0
# Fetal over maternal QRS height for s01, s02, ..., repeating: from plain to see, to lost in the noise.
GRADED_RATIOS = (0.35, 0.18, 0.11, 0.08, 0.06, 0.045)
_HUM_HZ = 50
SECONDS_PER_BURST = 15
_LIMITS = {
    "records": (1, 9999), "seconds": (1, 86_400), "fs": (100, 20_000), "seed": (0, 2**32), "ratio": (0, 10),
    "snr_db": (-40, 200), "fetal_bpm": (30, 300), "maternal_bpm": (30, 220),
}  # fmt: skip


@dataclass(frozen=True)
class Synthetic:
    """Two dipole hearts with rate variability and breathing, plus baseline wander, mains and muscle noise.

    A case depends only on its name and these settings, and not on `records`.
    """

    records: int = len(GRADED_RATIOS)
    seconds: float = 30.0
    fs: float = 1000.0
    seed: int = 0
    ratio: float | None = None
    """Fetal over maternal QRS height; 0 for no fetus. By default it falls from record to record."""
    snr_db: float = 15.0
    """The maternal ECG's power over that of the steady noise. Bursts and wander scale with that noise."""
    fetal_bpm: float | None = None
    """By default drawn from 120 to 160."""
    maternal_bpm: float | None = None
    """By default drawn from 65 to 95."""

    title = "synthetic recordings of two dipole hearts"
    is_simulated = True
    simulator_version = 1

    def __post_init__(self) -> None:
        for key, (low, high) in _LIMITS.items():
            value, default = getattr(self, key), getattr(Synthetic, key)
            kind = int if isinstance(default, int) else Real
            if not (value is default or (isinstance(value, kind) and low <= float(value) <= high)):
                number = "a whole number" if kind is int else "a number"
                raise InputError(f"synthetic: {key} is {value!r}; it must be {number} from {low} to {high}.")

    def names(self) -> list[str]:
        return [f"s{number:02d}" for number in range(1, self.records + 1)]

    def load(self, name: str) -> Case:
        if name not in self.names():
            raise InputError(f"synthetic has no record {name!r}; it has s01 to {self.names()[-1]}.")
        index = self.names().index(name)
        # A stream for each part, so that changing one setting leaves the other parts as they were.
        rates, mother, fetus, maternal_rhythm, fetal_rhythm, noise = np.random.default_rng(
            [self.seed, index]
        ).spawn(6)
        maternal_bpm, fetal_bpm, breathing_hz = rates.uniform([65, 120, 0.2], [95, 160, 0.33])
        ratio = GRADED_RATIOS[index % len(GRADED_RATIOS)] if self.ratio is None else self.ratio
        fs, length = float(self.fs), round(self.seconds * self.fs)

        maternal_beats = beat_samples(
            self.maternal_bpm or maternal_bpm, breathing_hz, length, fs, maternal_rhythm
        )
        fetal_beats = beat_samples(self.fetal_bpm or fetal_bpm, breathing_hz, length, fs, fetal_rhythm)
        maternal = surface_ecg(MOTHER, maternal_beats, breathing_hz, (CHANNELS, length), fs, mother)
        fetal = surface_ecg(FETUS, fetal_beats, breathing_hz, (CHANNELS, length), fs, fetus)
        maternal *= MATERNAL_QRS_UV
        fetal *= MATERNAL_QRS_UV * ratio

        level = np.mean([lead.std() for lead in maternal]) * 10 ** (-self.snr_db / 20)
        signals = maternal + fetal
        for lead in signals:
            lead += level * _disturbance(length, fs, breathing_hz, noise)
        names = tuple(f"Abdomen_{number}" for number in range(1, CHANNELS + 1))
        return Case(
            name=name,
            subject=name,
            recording=Recording(signals, fs, names, ("uV",) * CHANNELS),
            fetal_beats=fetal_beats if ratio else fetal_beats[:0],
            maternal_beats=maternal_beats,
            fetal_ecg=fetal,
            maternal_ecg=maternal,
            dataset="synthetic",
        )


def _disturbance(length: int, fs: float, breathing_hz: float, rng: np.random.Generator) -> Floats:
    """What one electrode adds, in units of its steady noise."""
    band = signal.butter(1, [5, min(120, 0.45 * fs)], "bandpass", fs=fs, output="sos")
    noise: Floats = signal.sosfilt(band, rng.normal(size=length))
    noise /= noise.std()
    for _ in range(rng.poisson(length / fs / SECONDS_PER_BURST)):  # A muscle tenses for a second or two.
        start = rng.integers(length)
        burst = noise[start : start + round(rng.uniform(0.5, 2.5) * fs)]
        burst *= 1 + rng.uniform(1, 3) * np.hanning(len(burst))

    tones = [(breathing_hz, 6.0), (rng.uniform(0.03, 0.1), 10.0), (rng.uniform(0.4, 0.7), 2.0)]
    if fs > 2 * _HUM_HZ:
        tones.append((_HUM_HZ, 0.7))
    radians_per_hz = 2 * np.pi * np.arange(length) / fs
    for hertz, height in tones:
        noise += height * rng.uniform(0.5, 1.5) * np.sin(hertz * radians_per_hz + rng.uniform(0, 2 * np.pi))
    return noise
