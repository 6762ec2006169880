"""EEGLAB's .set, whose samples may lie in a .fdt file beside it."""

from pathlib import Path, PureWindowsPath

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.arrays import variable_source
from fecgbench.io.source import Source
from fecgbench.io.variables import Variables, own_name, sibling, strings


def from_matlab(path: Path, variables: Variables) -> Source | None:
    key = next((key for key in ("EEG.data", "data") if key in variables), "")
    has_channels = any(
        other.startswith((sibling(key, "chanlocs"), sibling(key, "nbchan"))) for other in variables
    )
    if not key or not has_channels or sibling(key, "srate") not in variables:
        return None
    if variables.get(sibling(key, "trials"), np.ones(1)).max(initial=1) > 1:
        raise InputError(f"{path.name} is cut into epochs. Save the continuous recording.")
    for stated in strings(variables[key]):
        # A pair of files that was renamed still holds its old name.
        places = (path.with_suffix(".fdt"), path.with_name(PureWindowsPath(stated).name))
        file = next((place for place in places if place.is_file()), None)
        if file is None:
            raise InputError(f"{path.name} keeps its samples in {places[1].name}, which is missing.")
        shape = int(variables[sibling(key, "pnts")].item()), int(variables[sibling(key, "nbchan")].item())
        variables = {**variables, key: np.memmap(file, "<f4", "r", shape=shape)}
    variables = {**variables, sibling(key, "unit"): np.array("uV")}  # EEGLAB's rule. No field states it.
    return variable_source(
        path.name, variables, lambda other, _: "" if other == key else f"EEGLAB's {own_name(other)}"
    )
