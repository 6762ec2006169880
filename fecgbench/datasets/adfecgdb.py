"""The Abdominal and Direct Fetal ECG Database: five women in labour, labelled from a scalp electrode."""

from dataclasses import dataclass

from fecgbench.datasets.base import read_abdominal
from fecgbench.datasets.store import database_dir, whole_records
from fecgbench.datasets.subjects import ADFECGDB_SUBJECTS, adfecgdb_subject
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.io.reading import read
from fecgbench.values import Case, Floats

UNLABELLED_S = {"r10": ((187.0, 211.0),)}  # The labels stop for up to 5 s at a time here.


@dataclass(frozen=True)
class Adfecgdb:
    """Four abdominal leads at 1 kHz for five minutes. The scalp lead is kept apart from them."""

    data_dir: str | None = None

    title = "the Abdominal and Direct Fetal ECG Database"
    references = ("jezewski2012", "goldberger2000")
    databases = ("adfecgdb",)
    subjects = ADFECGDB_SUBJECTS

    def names(self) -> list[str]:
        return whole_records("adfecgdb", database_dir("adfecgdb", self.data_dir))

    def load(self, name: str) -> Case:
        folder = database_dir("adfecgdb", self.data_dir)
        return Case(
            name=name,
            subject=adfecgdb_subject(name),
            recording=read_abdominal(folder / f"{name}.edf"),
            fetal_beats=read_annotated_beats(folder / f"{name}.edf.qrs")[0],
            unlabelled_s=UNLABELLED_S.get(name, ()),
            dataset="adfecgdb",
            scalp_ecg=self.scalp_lead(name),
        )

    def scalp_lead(self, name: str) -> Floats:
        """Return the lead from the fetal scalp, at the rate of the case. It is never a method's input."""
        whole = read(database_dir("adfecgdb", self.data_dir) / f"{name}.edf")
        scalp: Floats = whole.signals[whole.channel_names.index("Direct_1")].copy()
        return scalp
