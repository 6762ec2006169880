"""The .bin files of the NInFEA database: the rate, the numbers of channels and samples, and then doubles."""

import struct
from dataclasses import replace
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.formats import NINFEA_HEADER, ninfea_shape
from fecgbench.io.source import Source, array_source, shortfall

# As in the database's WFDB headers.
_NAMES = (
    *(f"uni_abd{number}" for number in range(1, 25)),
    *("bi_tho1", "bi_tho2", "bi_tho3", "dc1", "dc2", "dc3", "dc4", "matrsp", "saw", "sync"),
)


def open_bin(path: Path) -> Source:
    shape = ninfea_shape(path)
    if shape is None:
        raise InputError(f"{path.name} does not start as NInFEA's .bin files do.")
    fs, channels, promised = shape
    start = struct.calcsize(NINFEA_HEADER)
    held = min((path.stat().st_size - start) // (8 * channels), promised)
    if not held:
        raise InputError(f"{path.name} holds a header but no samples.")
    samples = np.memmap(path, "<f8", "r", start, (held, channels))
    source = array_source(path.name, samples.T, fs, _NAMES if channels == len(_NAMES) else ())
    return (
        source
        if held == promised
        else replace(source, shortfall=shortfall(path.name, promised, held, "samples"))
    )
