"""Set A of the PhysioNet/CinC Challenge 2013: 75 labelled minutes of four abdominal leads."""

from dataclasses import dataclass
from pathlib import Path

from fecgbench.datasets.leads import read_abdominal
from fecgbench.datasets.store.locations import database_dir, whole_records
from fecgbench.datasets.subjects import set_a_subject
from fecgbench.errors import InputError
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.values import Case

FAULTY_LABELS = ("a33", "a38", "a47", "a52", "a54", "a71", "a74")


@dataclass(frozen=True)
class Cinc2013:
    """Records a01 to a75, at 1 kHz. Ten of them look simulated: see `subjects.SIMULATED_RECORDS`."""

    data_dir: str | None = None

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
        )

    def _records(self) -> dict[str, Path]:
        folder = database_dir("cinc2013", self.data_dir)
        return {Path(record).name: folder / record for record in whole_records("cinc2013", folder)}
