"""Set A of the PhysioNet/CinC Challenge 2013: 75 labelled minutes of four abdominal leads."""

from dataclasses import dataclass
from pathlib import Path

from fecgbench.datasets.locations import database_dir, whole_records
from fecgbench.io.beat_annotations import read_annotated_beats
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
        folder = database_dir("cinc2013", self.data_dir)
        return [Path(record).name for record in whole_records("cinc2013", folder)]

    def load(self, name: str) -> Case:
        folder = database_dir("cinc2013", self.data_dir) / "set-a"
        return Case(
            name=name,
            subject=SUBJECTS.get(name, name),
            recording=read(folder / f"{name}.hea"),
            fetal_beats=read_annotated_beats(folder / f"{name}.fqrs")[0],
        )
