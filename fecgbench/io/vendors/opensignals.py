"""OpenSignals, for BITalino and biosignalsplux. A comment in JSON names each device's columns."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from fecgbench.io.arrays import variable_source
from fecgbench.io.decoding import open_text
from fecgbench.io.source import Source
from fecgbench.io.table.text import table_source
from fecgbench.io.variables import Variables

_DIGITAL = re.compile(r"nSeq|[IO]\d|DI")


def from_matlab(path: Path, variables: Variables) -> Source | None:
    """Beside the samples in `raw`, an .h5 file keeps coarser copies for plotting in `support`."""
    devices = {
        key.partition(".raw.")[0] for key in variables if re.search(r"\.raw\.(nSeq|channel_\d+)$", key)
    }
    helpers = tuple(f"{device}.{group}." for device in devices for group in ("support", "events", "plugin"))
    if not devices:
        return None
    kept = {key: value for key, value in variables.items() if not key.startswith(helpers)}
    return variable_source(path.name, kept)


def from_text(path: Path, head: Sequence[str]) -> Source | None:
    if len(head) < 2 or "OpenSignals" not in head[0]:
        return None
    try:
        names = [
            str(name) for device in json.loads(head[1].strip("# \t\n")).values() for name in device["column"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError):
        return None  # The table is still good without them.
    source = table_source(
        path.name, partial(open_text, path), lambda layout: layout.with_last_labels(names, [""] * len(names))
    )
    return source.select(
        [
            replace(c, not_a_lead="a counter or digital line") if _DIGITAL.fullmatch(c.name) else c
            for c in source.channels
        ]
    )
