"""The paper's simulated database: one adult's ECG as the mother, another's at double speed as the fetus."""

import math
import warnings
import zlib
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path

import numpy as np

from fecgbench.datasets.simulation import donors
from fecgbench.datasets.store import database_dir, whole_records
from fecgbench.dsp.cycles import cut
from fecgbench.dsp.filters import high_pass
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.reading import read
from fecgbench.values import Case, Floats, Indices, Recording

PAPER_CASES = 40
FETUSES = ("healthy", "arrhythmic")
_NOISE_RECORDS = {"muscle": "ma", "electrode": "em", "baseline": "bw"}
NOISES = ("white", *_NOISE_RECORDS)
_REFERENCES = {"ptbdb": "bousseljot1995", "mitdb": "moody2001", "nstdb": "moody1984"}
_QRS_REACH_MS = 50
_MAX_SNR_DB = 300  # Beyond this, one of signal and noise is lost in the other's rounding.


@dataclass(frozen=True)
class SemiReal:
    """Two leads of 57 s at 1 kHz, in mV. A case is named after its mother and its fetus."""

    ratio: float = 0.25
    """The fetal QRS height over the maternal one, in each lead."""
    snr_db: float = 20.0
    """The power of both hearts over that of the added noise, in each lead."""
    fetus: str = "healthy"
    noise: str = "white"
    seed: int = 0
    data_dir: str | None = None

    title = "simulated mixtures of two adults' recorded ECGs"
    is_simulated = True
    simulator_version = 1

    @property
    def databases(self) -> tuple[str, ...]:
        fetus = ("mitdb",) if self.fetus == "arrhythmic" else ()
        noise = ("nstdb",) if self.noise in _NOISE_RECORDS else ()
        return "ptbdb", *fetus, *noise

    @property
    def references(self) -> tuple[str, ...]:
        return "su2019", *(_REFERENCES[name] for name in self.databases), "goldberger2000"

    @property
    def credits(self) -> tuple[str, ...]:
        """Say where the signals and the labels come from, for the header of an exported case."""
        fetal = "model-labelled" if self.fetus == "healthy" else "mitdb's labels"
        return (f"Made from PhysioNet recordings. Maternal beats: model-labelled. Fetal beats: {fetal}.",)

    def __post_init__(self) -> None:
        if not isinstance(self.ratio, Real) or not 0 < self.ratio < math.inf:
            raise InputError(f"ratio is {self.ratio!r}; it must be a number above 0, such as 0.25.")
        if not isinstance(self.snr_db, Real) or not abs(self.snr_db) <= _MAX_SNR_DB:
            raise InputError(f"snr_db is {self.snr_db!r}; it must be a number within ±{_MAX_SNR_DB}.")
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"seed is {self.seed!r}; it must be a whole number from 0.")
        for setting, value, allowed in (("fetus", self.fetus, FETUSES), ("noise", self.noise, NOISES)):
            if value not in allowed:
                raise InputError(f"Unknown {setting} {value!r}. Choose from: {', '.join(allowed)}.")

    def names(self) -> list[str]:
        names = list(self._pairs())
        if self.noise in _NOISE_RECORDS:
            database_dir("nstdb", self.data_dir)
        if len(names) < PAPER_CASES:
            warnings.warn(
                f"The records on disk make {len(names)} of the paper's {PAPER_CASES} simulated cases. "
                "`fecgbench data list` shows what is missing.",
                SignalWarning,
                stacklevel=2,
            )
        return names

    def load(self, name: str) -> Case:
        pairs = self._pairs()
        if name not in pairs:
            raise InputError(f"semireal has no case {name!r}. Choose from: {', '.join(pairs)}.")
        mother_path, fetus_path = pairs[name]
        mother = donors.mother(mother_path)
        fetus = (donors.healthy_fetus if self.fetus == "healthy" else donors.arrhythmic_fetus)(fetus_path)
        fetal_ecg = fetus.leads * self.ratio * qrs_height(mother) / qrs_height(fetus)
        clean = mother.leads + fetal_ecg
        noise = self._noise(name)
        noise *= _rms(high_pass(clean, donors.DRIFT_HZ)) / _rms(noise) * 10 ** (-self.snr_db / 20)
        return Case(
            name=name,
            subject=mother_path.parent.name,
            recording=Recording(clean + noise, WORKING_FS, ("Abdomen_1", "Abdomen_2"), ("mV", "mV")),
            fetal_beats=fetus.beats,
            maternal_beats=mother.beats,
            fetal_ecg=fetal_ecg,
            maternal_ecg=mother.leads,
            dataset="semireal",
        )

    def sources(self, name: str) -> list[Floats | Indices]:
        """Return the stretches of recordings, and the labels, that the case is made from."""
        mother, fetus = self._pairs()[name]
        sources = [donors.maternal_source(mother), *donors.fetal_source(fetus, self.fetus == "healthy")]
        if self.noise in _NOISE_RECORDS:
            sources.append(read(self._noise_record().with_suffix(".hea")).signals)
        return sources

    def _pairs(self) -> dict[str, tuple[Path, Path]]:
        ptb = database_dir("ptbdb", self.data_dir)
        adults = [ptb / record for record in donors.healthy_records(ptb)]
        if len({path.parent for path in adults}) < 2:
            raise InputError(
                f"{ptb} holds long enough records of fewer than two healthy subjects. "
                "Get more with `fecgbench data download ptbdb`."
            )
        if self.fetus == "healthy":
            pairs = pair_adults(adults)
        else:
            mit = database_dir("mitdb", self.data_dir)
            fetuses = whole_records("mitdb", mit)[-PAPER_CASES:]  # The 200 series has most arrhythmias.
            pairs = [(adults[index % len(adults)], mit / record) for index, record in enumerate(fetuses)]
        return {f"{mother.name}-{fetus.name}": (mother, fetus) for mother, fetus in pairs}

    def _noise(self, name: str) -> Floats:
        # The ratio and the SNR stay out of the seed, so a sweep changes nothing else.
        rng = np.random.default_rng([self.seed, zlib.crc32(name.encode())])
        if self.noise == "white":
            return rng.normal(size=(2, donors.SAMPLES))
        return donors.recorded_noise(self._noise_record(), rng)

    def _noise_record(self) -> Path:
        return database_dir("nstdb", self.data_dir) / _NOISE_RECORDS[self.noise]


def pair_adults(records: list[Path]) -> list[tuple[Path, Path]]:
    """Mothers from the start of the list, each with a fetus half-way round it, of another subject.

    With 80 records each is used once, as in the paper. With fewer, some play both parts.
    """
    pairs = []
    for index, mother in enumerate(records[:PAPER_CASES]):
        start = (index + len(records) // 2) % len(records)
        others = (path for path in records[start:] + records[:start] if path.parent != mother.parent)
        pairs.append((mother, next(others)))
    return pairs


def qrs_height(heart: donors.Donor) -> Floats:
    """For each lead, as a column: the median over the beats of the largest deflection, drift removed."""
    complexes = cut(high_pass(heart.leads, donors.DRIFT_HZ), heart.beats, _QRS_REACH_MS, _QRS_REACH_MS)
    return np.asarray(np.median(np.abs(complexes).max(axis=2), axis=1, keepdims=True))


def _rms(leads: Floats) -> Floats:
    return np.asarray(np.sqrt((leads**2).mean(axis=1, keepdims=True)))
