"""ADInstruments' LabChart. Each start of the recorder begins a block, which states when it began."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fecgbench.errors import InputError
from fecgbench.io.decoding import open_text
from fecgbench.io.source import Source
from fecgbench.io.table.assemble import mixed_rate_source
from fecgbench.io.table.clocks import block_offsets_s
from fecgbench.io.table.columns import Column
from fecgbench.io.table.text import table_source
from fecgbench.io.variables import Variables, check_unpacked_size, strings

_DAY_S = 86_400
_BLOCK_START = re.compile(r"ExcelDateTime=[\s,;]*(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)", re.IGNORECASE)


def from_text(path: Path, head: Sequence[str]) -> Source | None:
    if not any(map(_BLOCK_START.match, head)):
        return None
    with open_text(path) as file:
        days = [float(found[1].replace(",", ".")) for found in filter(None, map(_BLOCK_START.match, file))]
    return table_source(path.name, partial(open_text, path), block_starts_s=[_DAY_S * day for day in days])


def from_matlab(path: Path, variables: Variables) -> Source | None:
    """`data` holds every channel of every block end to end. The other arrays are channels × blocks."""
    if not {"data", "datastart", "dataend", "samplerate"} <= variables.keys():
        return None
    titles = strings(variables.get("titles", np.empty(0)))
    count = len(titles) or len(np.atleast_1d(variables["datastart"]))

    def table(key: str, default: float = 0) -> NDArray[Any]:
        return variables.get(key, np.full(variables["datastart"].size, default)).reshape(count, -1)

    starts, ends, rates = table("datastart").astype(int), table("dataend").astype(int), table("samplerate")
    held = starts > 0  # A channel that was switched off has -1.
    channel_rates = [_one_rate(path, own[on]) or rates.max() for own, on in zip(rates, held, strict=True)]
    durations_s = np.max((ends - starts + 1) * held / np.array(channel_rates)[:, None], axis=0)
    stated_s = _DAY_S * np.ravel(variables.get("blocktimes", []))
    offsets_s = block_offsets_s(path.name, durations_s.tolist(), stated_s.tolist())
    total_s = offsets_s[-1] + durations_s[-1]
    check_unpacked_size(path.name, round(8 * total_s * sum(channel_rates)))

    data, unit_texts = variables["data"].ravel(), strings(variables.get("unittext", np.empty(0)))
    shifts, scales, unit_numbers = table("scaleoffset"), table("scaleunits", 1), table("unittextmap")
    columns = []
    for row, fs in enumerate(channel_rates):
        values = np.full(round(offsets_s[-1] * fs) + round(durations_s[-1] * fs), np.nan)
        for block in np.flatnonzero(held[row]):
            samples = data[starts[row, block] - 1 : ends[row, block]].astype(float)
            first = round(offsets_s[block] * fs)
            values[first : first + len(samples)] = (samples + shifts[row, block]) * scales[row, block]
        number = int(unit_numbers[row].max())
        unit = unit_texts[number - 1] if 0 < number <= len(unit_texts) else ""
        columns.append(Column(values, titles[row] if titles else "", unit))
    return mixed_rate_source(path.name, columns, channel_rates)


def _one_rate(path: Path, rates: NDArray[Any]) -> float:
    if len(set(rates)) > 1:
        listed = " and ".join(f"{rate:g}" for rate in sorted(set(rates)))
        raise InputError(f"{path.name} has blocks at {listed} Hz. Export the blocks of one rate.")
    return float(rates.max(initial=0))
