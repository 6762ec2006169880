"""`matched` on a part of a recording, starting from the fetal beats that the part next to it found."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fecgbench.methods.chest import chest_beats
from fecgbench.methods.extraction import judged
from fecgbench.methods.matched.fetus.heart import Heart
from fecgbench.methods.matched.hearts import follow_on
from fecgbench.methods.matched.method import with_waveforms
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS, STEP, condition
from fecgbench.methods.preparation import prepare
from fecgbench.methods.registry import build_params
from fecgbench.values import Extraction, Floats, Indices

_ROUNDS = 3  # The first shape comes from a few seconds of beats, and the next from all that it found.


def resume(
    signals: Floats, fs: float, params: Mapping[str, Any], chest: Floats | None, known: Indices
) -> Extraction:
    """As `extract`, given some of the fetal beats. A known shape shows a fetus that a search misses."""
    prepared, settings = prepare(signals, fs), build_params("matched", params)
    her_beats = None if chest is None else chest_beats(chest, fs, prepared.length)
    leads, fetus = condition(prepared.leads), Heart.at(known * SEARCH_FS / fs)
    maternal: Floats = np.zeros(0) if her_beats is None else her_beats / STEP
    for _ in range(_ROUNDS):
        found = follow_on(leads, settings, maternal, fetus, is_told=her_beats is not None)
        maternal, fetus = found.maternal, found.fetus
    return judged(prepared, with_waveforms(prepared.leads, found))
