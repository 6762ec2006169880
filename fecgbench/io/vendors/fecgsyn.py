"""The FECGSYN simulator, which saves the parts of its recording beside it."""

from pathlib import Path

from fecgbench.io.arrays import variable_source
from fecgbench.io.source import MATERNAL_LEAD, Source
from fecgbench.io.variables import Variables, own_name, sibling

_DEFAULT_LEADS, _DEFAULT_ABDOMINAL = 34, 32  # The last two of its default electrodes lie on the chest.


def from_matlab(path: Path, variables: Variables) -> Source | None:
    mixture = next((key for key in variables if own_name(key) == "mixture"), None)
    if mixture is None or sibling(mixture, "mecg") not in variables:
        return None
    has_chest = _DEFAULT_LEADS in variables[mixture].shape

    def not_a_lead(key: str, row: int) -> str:
        if key != mixture:
            return "a part of the simulation, not its recording"
        return MATERNAL_LEAD if has_chest and row >= _DEFAULT_ABDOMINAL else ""

    return variable_source(path.name, variables, not_a_lead)
