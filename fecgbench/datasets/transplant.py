"""Set A's mothers and noise, with the labelled fetus taken out and a known one put in."""

import zlib
from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Integral, Real

import numpy as np

from fecgbench.datasets.cinc2013 import FAULTY_LABELS, Cinc2013
from fecgbench.datasets.simulation.known_fetus import fetal_ecg, stretched, turned
from fecgbench.datasets.simulation.removal import remove_fetus
from fecgbench.datasets.simulation.rhythms import RHYTHMS, make_rhythm
from fecgbench.datasets.subjects import SET_A_SUBJECTS, SIMULATED_RECORDS, SIMULATED_SUBJECTS, set_a_subject
from fecgbench.errors import InputError
from fecgbench.values import Case, Floats, Indices, Recording

_LIMITS = {
    "size": (0, 100), "p_wave": (0, 1), "t_wave": (0, 1), "turn_deg": (0, 180), "twin": (0, 10),
    "seconds": (10, 60), "seed": (0, 2**32), "shape_change": (0, 3),
}  # fmt: skip
_TWIN_AXIS_DEG, _TWIN_WIDTHS = (60, 120), (0.85, 1.15)
_RECORDS_KEPT = 32  # A sweep comes back to every record at each of its points. Each takes 4 MB.
_DECIMALS = 2  # Rounded to 0.01 µV, the samples do not vary with the BLAS in use. Set A has 0.1 µV.


@dataclass(frozen=True)
class Transplant:
    """Four leads at 1 kHz, in µV. A case has the name and the subject of its record in set A.

    The new fetus has the QRS complex of the old one. Changing one setting leaves all else as it was.
    """

    rhythm: str = "steady"
    size: float = 1.0
    """The new fetus's size over that of the old one. 0 for no fetus."""
    p_wave: float = 0.08
    """The P wave's height over that of the QRS complex, each in its largest lead."""
    t_wave: float = 0.12
    turn_deg: float = 0.0
    """How far the fetus turns against the leads, in the middle third of the case."""
    twin: float = 0.0
    """The size of a second fetus over that of the first. It has its own shape and a steady rhythm."""
    seconds: float = 60.0
    seed: int = 0
    data_dir: str | None = None
    shape_change: float = 0.0
    """How much the waves change from beat to beat. 0 is one fixed shape, and 1 a fetus at rest."""

    title = "a simulated fetus in the maternal ECG and noise of set A"
    references = Cinc2013.references
    databases = Cinc2013.databases
    is_simulated = True
    simulator_version = 1
    subjects = SET_A_SUBJECTS
    simulated_subjects = SIMULATED_SUBJECTS

    def __post_init__(self) -> None:
        if not isinstance(self.rhythm, str) or self.rhythm not in RHYTHMS:
            raise InputError(f"Unknown rhythm {self.rhythm!r}. Choose from: {', '.join(RHYTHMS)}.")
        for key, (low, high) in _LIMITS.items():
            value, kind = getattr(self, key), Integral if key == "seed" else Real
            if not (isinstance(value, kind) and low <= float(value) <= high):
                number = "a whole number" if kind is Integral else "a number"
                raise InputError(f"transplant: {key} is {value!r}; it must be {number} from {low} to {high}.")

    def names(self) -> list[str]:
        """Return every subject's first record, then the second ones, and so on.

        The simulated backgrounds end each round, so the first 22 cases are 22 women in real noise.
        """
        seen: Counter[str] = Counter()
        places = {}
        for name in Cinc2013(self.data_dir).names():
            if name not in FAULTY_LABELS:
                seen[set_a_subject(name)] += 1
                places[name] = seen[set_a_subject(name)], name in SIMULATED_RECORDS
        return sorted(places, key=places.__getitem__)

    def load(self, name: str) -> Case:
        if name in FAULTY_LABELS:
            raise InputError(f"transplant has no {name}: its labels are faulty, so its fetus would stay in.")
        background, qrs, maternal_beats = _without_fetus(Cinc2013(self.data_dir), name)
        leads = background.signals[:, : round(self.seconds * background.fs)]
        length = leads.shape[1]
        first, turn, second = np.random.default_rng([self.seed, zlib.crc32(name.encode())]).spawn(3)

        beats, ecg = self._fetus(qrs, self.rhythm, self.size, length, first)
        progress = np.clip(3 * np.arange(length) / length - 1, 0, 1)
        ecg = turned(ecg, self.turn_deg * np.sin(np.pi / 2 * progress) ** 2, turn)
        other = turned(stretched(qrs, second.uniform(*_TWIN_WIDTHS)), second.uniform(*_TWIN_AXIS_DEG), second)
        twin_beats, twin_ecg = self._fetus(other, "steady", self.size * self.twin, length, second)
        return Case(
            name=name,
            subject=set_a_subject(name),
            recording=replace(background, signals=leads + ecg + twin_ecg),
            fetal_beats=beats,
            maternal_beats=maternal_beats[maternal_beats < length],
            fetal_ecg=ecg,
            twin_beats=twin_beats,
            dataset="transplant",
        )

    def sources(self, name: str) -> tuple[Floats, Indices | None]:
        """Return the samples and the labels of the record that the case is made from."""
        case = _original(Cinc2013(self.data_dir), name)
        return case.recording.signals, case.fetal_beats

    def _fetus(
        self, qrs: Floats, rhythm: str, size: float, length: int, rng: np.random.Generator
    ) -> tuple[Indices, Floats]:
        if not size:
            return np.zeros(0, np.int64), np.zeros((len(qrs), length))
        timing, shapes = rng.spawn(2)
        drawn = make_rhythm(rhythm, length, timing)
        beats = np.rint(drawn.beats).astype(np.int64)
        ecg = fetal_ecg(qrs, drawn, length, self.p_wave, self.t_wave, shapes, self.shape_change)
        return beats[(beats >= 0) & (beats < length)], size * ecg


@lru_cache(maxsize=_RECORDS_KEPT)
def _original(set_a: Cinc2013, name: str) -> Case:
    return set_a.load(name)


@lru_cache(maxsize=_RECORDS_KEPT)
def _without_fetus(set_a: Cinc2013, name: str) -> tuple[Recording, Floats, Indices]:
    case = _original(set_a, name)
    assert case.fetal_beats is not None
    removal = remove_fetus(case.recording.signals, case.fetal_beats)
    background = replace(case.recording, signals=removal.background.round(_DECIMALS))
    return background, removal.fetal_qrs.round(_DECIMALS), removal.maternal_beats
