"""A run's report.html: one file, with its script and data inside."""

import base64
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.datasets.subjects import is_simulated_subject
from fecgbench.report.entries import Entry, entries_of, number, split
from fecgbench.report.html import MISSING_LEVEL, pack_samples, templates
from fecgbench.report.sheet import Sheet
from fecgbench.report.summary import overview
from fecgbench.values import Floats, Recording

# The pieces of signal that a page shows. They are few and coarse, so that it stays small and quick.

_MINUTE_S = 60
MOST_RECORDS = 30  # Each is read again for the page.
MOST_SAMPLES = 1_500_000  # 4 MB of the page.
_LOWEST_RATE_HZ = 250  # Some ten samples of a fetal QRS.
_BASELINE_S = 0.3  # Much wider than a QRS, and narrower than a breath.
_TALL_PERCENTILE = 99.5  # Within the peaks of the mother's QRS, and below rare artefacts.
_TALL_LEVEL = 1000  # The whole number that it becomes.


@dataclass(frozen=True)
class Evidence:
    """What lies behind one row of the table. Times are seconds from the record's start."""

    record: Hashable
    """The same for rows of one recording."""
    read: Callable[[], tuple[Recording, list[tuple[float, float]]]]
    """The recording, and the stretches of it that are not scored."""
    correct_s: Floats
    false_s: Floats
    missed_s: Floats


class Excerpts:
    """Keeps each lead's excerpt once, however many methods failed on it."""

    def __init__(self) -> None:
        self.leads: list[dict[str, Any]] = []
        self._places: dict[Hashable, int] = {}
        self._records: set[Hashable] = set()
        self._samples = 0

    def has_room_for(self, record: Hashable) -> bool:
        return self._samples < MOST_SAMPLES and len(self._records | {record}) <= MOST_RECORDS

    def add(self, evidence: Evidence, channels: list[int]) -> dict[str, Any]:
        """The minute with the most mistakes: its beats, and the places of its channels in `leads`."""
        self._records.add(evidence.record)
        recording, unscored = evidence.read()
        length_s = recording.signals.shape[1] / recording.fs
        start_s, stop_s = _worst_minute(np.concatenate([evidence.false_s, evidence.missed_s]), length_s)
        keys = [(evidence.record, channel, start_s) for channel in channels]
        for key, channel in zip(keys, channels, strict=True):
            if key not in self._places:
                self._places[key] = len(self.leads)
                self.leads.append(self._lead(recording, channel, start_s, stop_s))
        beats = {"correct": evidence.correct_s, "false": evidence.false_s, "missed": evidence.missed_s}
        return {
            "start": start_s,
            "stop": stop_s,
            "length": length_s,
            "unscored": unscored,
            "leads": [self._places[key] for key in keys],
            **{kind: _within(times_s, start_s, stop_s) for kind, times_s in beats.items()},
        }

    def _lead(self, recording: Recording, channel: int, start_s: float, stop_s: float) -> dict[str, Any]:
        fs, step = recording.fs, max(1, int(recording.fs // _LOWEST_RATE_HZ))
        first = round(start_s * fs)
        samples = np.asarray(recording.signals[channel, first : round(stop_s * fs)], dtype=float)
        coarse = samples[: len(samples) // step * step].reshape(-1, step).mean(axis=1)
        self._samples += len(coarse)
        return {
            "name": ": ".join([str(channel + 1), *map(str, recording.channel_names[channel : channel + 1])]),
            "fs": fs / step,
            "start": (first + (step - 1) / 2) / fs,
            "tall": _TALL_LEVEL,
            "missing": MISSING_LEVEL,
            "samples": pack_samples(_levels(coarse, fs / step)),
        }


def _worst_minute(mistakes_s: Floats, length_s: float) -> tuple[float, float]:
    minute = int(np.bincount((mistakes_s // _MINUTE_S).astype(int), minlength=1).argmax())
    start_s = max(0.0, min(minute * _MINUTE_S, length_s - _MINUTE_S))
    return start_s, min(length_s, start_s + _MINUTE_S)


def _within(times_s: Floats, start_s: float, stop_s: float) -> list[float]:
    return [round(float(time), 3) for time in times_s if start_s <= time <= stop_s]


def _levels(samples: Floats, fs: float) -> Floats:
    """Remove the baseline, and scale the tall peaks to `_TALL_LEVEL`."""
    known = np.isfinite(samples)
    levels = np.full(len(samples), np.nan)
    if known.any():
        window = np.hanning(min(len(samples), round(2 * _BASELINE_S * fs)) + 2)[1:-1]
        total, weight = (np.convolve(x, window, "same")[known] for x in (np.where(known, samples, 0), known))
        waves = samples[known] - total / weight
        rounding = 1e-9 * np.abs(samples[known]).max()  # All that is left of a flat lead.
        tall = max(np.percentile(np.abs(waves), _TALL_PERCENTILE), rounding) or 1.0
        levels[known] = waves / tall * _TALL_LEVEL
    return levels


# report.html: one file, with its script and data inside.

WORST_RECORDS = 5
TableRow = Mapping[Hashable, Any]
EvidenceOf = Callable[[TableRow], Evidence | None]


def scores_page(
    title: str,
    table: pd.DataFrame,
    evidence_of: EvidenceOf,
    figures: Sequence[Path] = (),
    sheets: Sequence[Sheet] = (),
) -> str:
    """Return the page of a run with scores. It begins with the PNG files in `figures`, and the `sheets`."""
    groups: list[dict[str, Any]] = []
    rankings = []
    for name, group in split(table):
        entries = entries_of(group)
        sheet = overview(entries)[0]
        methods = []
        for entry, cells in zip(entries, sheet.rows, strict=True):
            rankings.append([(row, _case(row)) for row in _worst_rows(entry)])
            methods.append({"cells": list(cells), "cases": [case for _, case in rankings[-1]]})
        words = {"name": name, "title": sheet.title, "header": list(sheet.header), "notes": list(sheet.notes)}
        groups.append(words | {"methods": methods})

    own = [sheet for sheet in sheets if not any(sheet.title.endswith(group["title"]) for group in groups)]
    excerpts = Excerpts()
    # Every method's worst record first, in case there is no room for all.
    for row, case in (pair for rank in zip_longest(*rankings) for pair in rank if pair):
        evidence = evidence_of(row)
        if evidence and excerpts.has_room_for(evidence.record):
            try:
                case["excerpt"] = excerpts.add(evidence, [int(one) - 1 for one in row["channels"].split("+")])
            except (OSError, ValueError) as error:  # A cluster's workers may see files that we do not.
                case["remark"] = f"The record could not be read for this page: {error}"
    return _rendered(title, figures, {"groups": groups, "leads": excerpts.leads}, sheets=own)


def figures_page(title: str, folder: Path) -> str:
    """For a run that scores nothing: the figures and tables that its report wrote."""
    tables = [path.read_text(encoding="utf-8", errors="replace") for path in sorted(folder.rglob("*.md"))]
    return _rendered(title, sorted(folder.rglob("*.png")), tables=tables)


def _worst_rows(entry: Entry) -> list[TableRow]:
    """Each record by its worst channel set. An oracle's beats are not kept."""
    scored = entry.rows.iloc[:0] if entry.oracle else entry.rows.dropna(subset="f1")
    ranked = scored.sort_values("f1", kind="stable").drop_duplicates("record")
    return list(ranked.head(WORST_RECORDS).to_dict("records"))


def _case(row: TableRow) -> dict[str, Any]:
    verdict = ("yes" if row["fetal_detected"] else "no") if row.get("own_verdict", True) else "–"
    is_simulated = row["dataset"] == "cinc2013" and is_simulated_subject(row["subject"])
    record = f"{row['record']} (simulated)" if is_simulated else row["record"]
    counts = [number(row[name], ".0f") for name in ("fn", "fp")]
    cells = [record, row["channels"], number(row["f1"]), *counts, verdict]
    return {"cells": cells, "remark": row["error"] and f"This case failed: {row['error']}"}


def _rendered(
    title: str,
    figures: Sequence[Path],
    data: Mapping[str, Any] | None = None,
    tables: Sequence[str] = (),
    sheets: Sequence[Sheet] = (),
) -> str:
    images = {path.name: base64.b64encode(path.read_bytes()).decode() for path in figures}
    page = templates(__package__).get_template("page.html")
    return page.render(title=title, data=data, figures=images, tables=tables, sheets=sheets)
