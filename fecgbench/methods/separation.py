"""What a method hands back to `extract`."""

from dataclasses import dataclass

from fecgbench.values import Floats, Indices


@dataclass(frozen=True, eq=False)
class Separation:
    """Both hearts at the working rate. The fields mean what they do in `Extraction`."""

    fetal_beats: Indices
    maternal_beats: Indices
    fetal_ecg: Floats
    maternal_ecg: Floats
    weights: Floats
    residual: Floats
    """Leads × samples in which the fetal beats were sought, the mother removed. The verdict reads it."""
    alternative_beats: tuple[Indices, ...] = ()
