"""Set A of the PhysioNet/CinC Challenge 2013: 75 labelled minutes of four abdominal leads."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fecgbench.datasets.base import read_abdominal
from fecgbench.datasets.store import database_dir, whole_records
from fecgbench.datasets.subjects import SET_A_SUBJECTS, SIMULATED_SUBJECTS, set_a_subject
from fecgbench.errors import InputError
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.values import Case, Indices

FAULTY_LABELS = ("a33", "a38", "a47", "a52", "a54", "a71", "a74")
MATERNAL_BEATS_FILE = Path(__file__).with_name("cinc2013_maternal_beats.txt")


def maternal_beats(record: str) -> Indices:
    """Return the mother's beats, which set A lacks. They are model-labelled, by tools/label_mothers.py."""
    lines = map(str.split, MATERNAL_BEATS_FILE.read_text(encoding="utf-8").splitlines())
    return np.array(next((line[1:] for line in lines if line[0] == record), []), dtype=np.int64)


@dataclass(frozen=True)
class Cinc2013:
    """Records a01 to a75, at 1 kHz. Ten of them look simulated: see `subjects.SIMULATED_RECORDS`."""

    data_dir: str | None = None

    title = "set A of the PhysioNet/CinC Challenge 2013"
    references = ("silva2013", "goldberger2000")
    databases = ("cinc2013",)
    subjects = SET_A_SUBJECTS
    simulated_subjects = SIMULATED_SUBJECTS

    def names(self) -> list[str]:
        return sorted(self._records())

    def load(self, name: str) -> Case:
        record = self._records().get(name)
        if record is None:
            raise InputError(f"cinc2013 has no record {name!r} here; its records are a01 to a75.")
        return Case(
            name=name,
            subject=set_a_subject(name),
            recording=read_abdominal(record.with_suffix(".hea")),
            fetal_beats=read_annotated_beats(record.with_suffix(".fqrs"))[0],
            maternal_beats=maternal_beats(name),
            dataset="cinc2013",
        )

    def _records(self) -> dict[str, Path]:
        folder = database_dir("cinc2013", self.data_dir)
        return {Path(record).name: folder / record for record in whole_records("cinc2013", folder)}
