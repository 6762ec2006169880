"""What a method hands back to `extract`."""

from dataclasses import dataclass

from fecgbench.methods.matched.fetus.heart import Heart
from fecgbench.values import Floats, Indices


@dataclass(frozen=True, eq=False)
class Separation:
    """Both hearts at the working rate. The fields mean what they do in `Extraction`."""

    fetal_beats: Indices
    maternal_beats: Indices
    fetal_ecg: Floats
    maternal_ecg: Floats
    weights: Floats
    grounds: Floats | Heart
    """For the verdict: leads × samples with the mother removed, or the heart that was followed in them."""
    alternative_beats: tuple[Indices, ...] = ()
