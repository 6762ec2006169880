"""Set A of the PhysioNet/CinC Challenge 2013: 75 labelled minutes of four abdominal leads."""

from dataclasses import dataclass
from pathlib import Path

from fecgbench.datasets.store.locations import database_dir, whole_records
from fecgbench.errors import InputError
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.io.reading import read
from fecgbench.values import Case

# These records are excerpts of adfecgdb's five women. Each other record counts as a subject.
_EXCERPTS = {
    "r01": ("a04", "a05", "a22"),
    "r04": ("a13", "a20", "a25"),
    "r07": ("a19", "a23", "a24"),
    "r08": ("a08", "a15", "a17"),
    "r10": ("a03", "a12", "a14"),
}
SUBJECTS = {record: subject for subject, records in _EXCERPTS.items() for record in records}


@dataclass(frozen=True)
class Cinc2013:
    data_dir: str | None = None

    def names(self) -> list[str]:
        return sorted(self._records())

    def load(self, name: str) -> Case:
        record = self._records().get(name)
        if record is None:
            raise InputError(f"cinc2013 has no record {name!r} here; its records are a01 to a75.")
        return Case(
            name=name,
            subject=SUBJECTS.get(name, name),
            recording=read(record.with_suffix(".hea")),
            fetal_beats=read_annotated_beats(record.with_suffix(".fqrs"))[0],
        )

    def _records(self) -> dict[str, Path]:
        folder = database_dir("cinc2013", self.data_dir)
        return {Path(record).name: folder / record for record in whole_records("cinc2013", folder)}
