"""The abdominal signals of Matonia et al. 2020. Having no header, the files are known by name."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from fecgbench.errors import InputError
from fecgbench.io.decoding import open_text
from fecgbench.io.formats import SILESIA_NAME
from fecgbench.io.source import Channel, Source, array_source
from fecgbench.io.table.text import table_source

FS = 500
_STEPS_PER_UV = 10
_CHANNELS = (
    *(Channel(lead, f"Abdomen_{lead + 1}", "uV") for lead in range(4)),
    *(
        Channel(4 + lead, f"Result_{lead + 1}", "uV", 1, "the authors' result, not a lead")
        for lead in range(4)
    ),
)


def open_ecg(path: Path) -> Source:
    if path.stat().st_size % (2 * len(_CHANNELS)):
        raise InputError(f"{path.name} is truncated: it ends inside a row of {len(_CHANNELS)} samples.")
    signals = np.fromfile(path, ">i2").reshape(-1, len(_CHANNELS)).T / _STEPS_PER_UV
    return replace(array_source(path.name, signals, FS), channels=_CHANNELS)


def from_text(path: Path, head: Sequence[str]) -> Source | None:
    if not SILESIA_NAME.fullmatch(path.stem) or len(head[len(head) // 2].split()) != len(_CHANNELS):
        return None
    source = table_source(path.name, partial(open_text, path))
    return replace(source, channels=_CHANNELS, frame_rate=FS)
