"""The Fetal ECG Arrhythmia Database: arrhythmic (ARR) and normal (NR) fetuses, without labels."""

from dataclasses import dataclass

from fecgbench.datasets.base import read_abdominal
from fecgbench.datasets.store import database_dir, whole_records
from fecgbench.datasets.subjects import nifeadb_subject
from fecgbench.values import Case


@dataclass(frozen=True)
class Nifeadb:
    """Four or five abdominal leads. The mother's chest lead is left out."""

    data_dir: str | None = None

    title = "the Non-Invasive Fetal ECG Arrhythmia Database"
    references = ("behar2019", "goldberger2000")
    databases = ("nifeadb",)

    def names(self) -> list[str]:
        return whole_records("nifeadb", database_dir("nifeadb", self.data_dir))

    def load(self, name: str) -> Case:
        header = database_dir("nifeadb", self.data_dir) / f"{name}.hea"
        return Case(name, nifeadb_subject(name), read_abdominal(header), dataset="nifeadb")
