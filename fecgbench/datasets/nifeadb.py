"""The Non-Invasive Fetal ECG Arrhythmia Database: arrhythmic (ARR) and normal (NR) fetuses, without labels."""

from dataclasses import dataclass

from fecgbench.datasets.locations import database_dir, whole_records
from fecgbench.io.reading import read
from fecgbench.values import Case, Recording

_CHEST_LEAD = "ECG"


@dataclass(frozen=True)
class Nifeadb:
    """Four or five abdominal leads. The mother's chest lead is left out."""

    data_dir: str | None = None

    def names(self) -> list[str]:
        return whole_records("nifeadb", database_dir("nifeadb", self.data_dir))

    def load(self, name: str) -> Case:
        whole = read(database_dir("nifeadb", self.data_dir) / f"{name}.hea")
        rows = [row for row, lead in enumerate(whole.channel_names) if lead != _CHEST_LEAD]
        names, units = (tuple(labels[row] for row in rows) for labels in (whole.channel_names, whole.units))
        return Case(name, name, Recording(whole.signals[rows], whole.fs, names, units))
