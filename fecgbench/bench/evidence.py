"""What lies behind a run's scores: its beats for the folder, and its signals for the page."""

import csv
import gzip
import hashlib
import io
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.mistakes import offsets
from fecgbench.bench.code_hash import code_digest
from fecgbench.bench.columns import Row
from fecgbench.bench.findings import SKETCH_MISSING, sketch_step
from fecgbench.bench.grid import GridResults
from fecgbench.bench.plan import Condition, Plan
from fecgbench.bench.table import condition_columns
from fecgbench.files import atomic_path
from fecgbench.io.safe_text import csv_cell
from fecgbench.report.excerpts import Evidence, Trace
from fecgbench.report.page import TableRow, figures_page, scores_page
from fecgbench.report.sheet import Sheet
from fecgbench.report.sweep import LEADING_FIGURES
from fecgbench.values import Extraction, Floats, Recording

BEATS_FILE = "beats.csv.gz"
BEATS_FORMAT_VERSION = 1
_TASK = ("record", "channels", "method", "window_ms")
_RECORDINGS_KEPT = 4  # Methods often fail on the same record, but a recording may be large.
_MOST_SEARCHED_SAMPLES = 100_000_000  # For the mother's beats. It takes about ten seconds, once.
_MATERNAL_DETECTOR = "fecgbench.methods.extraction"


def write_beats(results: GridResults, folder: Path) -> None:
    """Write a row for each case and method that did not fail, with its beats as sample numbers from 0."""
    keys = [*condition_columns(results.table), "record", "channels", "method"]
    cases = {tuple(csv_cell(str(mark.get(key, ""))) for key in keys): mark for mark in results.marks}
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["format_version", *keys, "fs", "fetal_beats", "twin_beats"])
    for case, mark in cases.items():
        beats = (" ".join(map(str, mark[name].tolist())) for name in ("fetal_beats", "twin_beats"))
        writer.writerow([BEATS_FORMAT_VERSION, *case, float(mark["fs"]), *beats])
    with atomic_path(folder / BEATS_FILE) as scratch:
        # Without a time stamp, the same beats give the same bytes.
        scratch.write_bytes(gzip.compress(text.getvalue().encode(), compresslevel=3, mtime=0))


def run_page(
    title: str, plan: Plan, results: GridResults | None, folder: Path, sheets: Sequence[Sheet]
) -> str:
    """Return a run's report.html. The reports must have written their figures to `folder`."""
    if results is None:
        return figures_page(title, folder)
    figures = [folder / name for name in (*LEADING_FIGURES, "leaderboard.png") if (folder / name).exists()]
    return scores_page(title, results.table, _Finder(plan, results).evidence_of, folder, figures, sheets)


class _Finder:
    """Leads from a row of the table back to its recording and its beats."""

    def __init__(self, plan: Plan, results: GridResults) -> None:
        self._cache, self._data_digest = plan.cache, results.data_digest
        self._marks: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
        for mark in results.marks:
            self._marks[tuple(mark.get(key) for key in _TASK)].append(mark)
        self._conditions: list[tuple[dict[str, Any], Condition]] = []
        for grid in plan.grids():
            part = {"part": grid.name} if plan.parts else {}
            for one, _ in grid.conditions:
                self._conditions.append(
                    ({"dataset": one.name, "protocol": one.protocol, **one.columns, **part}, one)
                )
        self._read = lru_cache(_RECORDINGS_KEPT)(self._read_anew)
        self._mothers: dict[tuple[int, str], Floats] = {}
        self._searched_samples = 0

    def evidence_of(self, row: TableRow) -> Evidence | None:
        """Return None for a case in which the method failed."""
        place = next((place for place, (keys, _) in enumerate(self._conditions) if _has(row, keys)), None)
        marks = self._marks[tuple(row[key] for key in _TASK)]
        mark = (
            None
            if place is None
            else next((one for one in marks if _has(one, self._conditions[place][0])), None)
        )
        if place is None or mark is None:
            return None
        record = (place, row["record"])
        correct_s, false_s, missed_s = (
            mark[name].astype(float) for name in ("correct_s", "false_s", "missed_s")
        )
        labels = [mark[name] for name in ("true_beats", "true_twin_beats") if mark[name] is not None]
        found_s = correct_s - offsets(correct_s, np.sort(np.concatenate(labels)) / mark["fs"])
        mother, trace = partial(self._maternal_s, record, mark), partial(self._trace, mark)
        return Evidence(
            record, partial(self._read, *record), correct_s, false_s, missed_s, found_s, mother, trace
        )

    def _read_anew(self, place: int, record: str) -> tuple[Recording, list[tuple[float, float]]]:
        condition = self._conditions[place][1]
        with warnings.catch_warnings(action="ignore"):  # The run has counted them.
            case = condition.dataset().load(record)
        length_s = case.recording.signals.shape[1] / case.recording.fs
        unscored = [(0, condition.trim_s), (length_s - condition.trim_s, length_s), *case.unlabelled_s]
        return case.recording, [
            (max(0.0, float(start)), min(length_s, float(stop))) for start, stop in unscored
        ]

    def _maternal_s(self, record: tuple[int, str], mark: Row) -> Floats:
        """Return the mother's true beats, or else those that our detector finds in all the record's leads.

        A method's own maternal beats will not do: where it follows the mother, they may be the fetus's.
        """
        if mark["true_maternal_beats"] is not None:
            return np.sort(mark["true_maternal_beats"]) / float(mark["fs"])
        if record not in self._mothers:
            condition = self._conditions[record[0]][1]
            identity = (
                self._detector_digest,
                self._data_digest,
                condition.name,
                condition.columns,
                record[1],
            )
            key = hashlib.sha256(repr(identity).encode()).hexdigest()
            stored = (self._cache and self._cache.load(key)) or self._find_mother(record, key)
            self._searched_samples += int(stored["samples"])
            self._mothers[record] = stored["maternal_s"]
        return self._mothers[record]

    def _find_mother(self, record: tuple[int, str], key: str) -> dict[str, Any]:
        found: dict[str, Any] = {"maternal_s": np.zeros(0), "samples": 0}
        if self._searched_samples < _MOST_SEARCHED_SAMPLES:
            from fecgbench.methods.extraction import with_mother  # It loads numba.

            # A record may be flat, or only a cluster's workers may see it. The page then says so.
            with suppress(OSError, ValueError):
                recording = self._read(*record)[0]
                beats = with_mother(recording.signals, recording.fs, Extraction(np.zeros(0, np.int64)))
                found = {"maternal_s": beats.maternal_beats / recording.fs, "samples": recording.signals.size}
                if self._cache:
                    self._cache.store(key, found)
        return found

    @cached_property
    def _detector_digest(self) -> str:
        return code_digest([_MATERNAL_DETECTOR]) if self._cache else ""

    def _trace(self, mark: Row) -> Trace | None:
        stored = mark["sketch"]
        if isinstance(stored, str):
            stored = self._cache and self._cache.load(stored)
        if not stored or "sketch" not in stored:
            return None
        samples = np.where(stored["sketch"] == SKETCH_MISSING, np.nan, stored["sketch"])
        fs, step = mark["fs"], sketch_step(mark["fs"])
        return Trace(f"The method's {stored['sketch_of']}", samples, fs / step, (step - 1) / 2 / fs)


def _has(row: Mapping[Any, Any], keys: Mapping[str, Any]) -> bool:
    return all(
        pd.isna(row.get(key)) if pd.isna(value) else row.get(key) == value for key, value in keys.items()
    )
