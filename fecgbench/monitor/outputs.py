"""From a recording to the files that tell of it."""

import json
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from math import isnan
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.rhythm.heart_rate import SERIES_HZ, BeatSeries, rate_series
from fecgbench.analysis.rhythm.marks import Mark
from fecgbench.files import write_text
from fecgbench.io.reading import open_source
from fecgbench.io.source import Source
from fecgbench.io.wfdb_writing import write_annotations, write_signals
from fecgbench.monitor.blockwise.shelf import Shelf
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.examination import examine
from fecgbench.monitor.findings import Fetus, Findings
from fecgbench.monitor.folder import BEATS, CTG_EVENTS, HEART_RATE, PAGE, RECORD, SUMMARY, TWIN_BEATS
from fecgbench.monitor.notes import caught_warnings
from fecgbench.monitor.page.html import render_page
from fecgbench.monitor.settings import Settings
from fecgbench.monitor.summary import FORMAT_VERSION, summarise
from fecgbench.values import Floats

_MARK_CELLS = np.array(["" if mark is Mark.UNKNOWN else mark.label for mark in Mark])


def process(
    recording: Path | Source,
    folder: Path,
    settings: Settings,
    cores: Cores,
    progress: Callable[[float], None] = lambda share: None,
) -> dict[str, Any]:
    """Analyse a recording, write its files into an empty folder, and return the summary."""
    # After an error a helper may still be writing here. The caller stops it, and removes the whole folder.
    with tempfile.TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as scratch:
        with caught_warnings() as caught:
            whole = open_source(recording) if isinstance(recording, Path) else recording
            findings = examine(whole, settings, Shelf(Path(scratch).absolute()), cores, progress)
        summary = summarise(findings, settings, list(map(str, caught)))
        _write(folder, findings, summary, cores)
    return summary


def _write(folder: Path, findings: Findings, summary: dict[str, Any], cores: Cores) -> None:
    hearts = {"fetal": findings.fetus.beats, "maternal": findings.maternal}
    if findings.twin:
        hearts["twin"] = findings.twin.beats
        _write_beats(folder / TWIN_BEATS, findings.twin)
    finish_record = cores.aside(
        partial(_write_record, folder.absolute(), findings.separated, hearts, summary["settings"]["method"])
    )
    _write_beats(folder / BEATS, findings.fetus)
    times_s = np.arange(0, findings.duration_s, 1 / SERIES_HZ)
    rates = {f"{heart}_bpm": _cells(rate_series(beats, times_s), 1) for heart, beats in hearts.items()}
    for prefix, fetus in (("", findings.fetus), ("twin_", findings.twin)):
        if fetus:
            rates[f"{prefix}ctg_bpm"] = _cells(fetus.ctg.bpm, 1)
            rates[f"{prefix}baseline_bpm"] = _cells(fetus.ctg.baseline, 1)
    _write_columns(folder / HEART_RATE, {"time_s": _cells(times_s, 2), **rates})
    _write_ctg_events(folder / CTG_EVENTS, findings)
    (folder / PAGE).write_bytes(render_page(findings, summary))
    write_text(folder / SUMMARY, json.dumps(summary, indent=2, allow_nan=False) + "\n")
    finish_record()


def _write_record(folder: Path, waves: Source, hearts: dict[str, BeatSeries], method: str) -> None:
    comment = f"Separated by fecgbench, method {method}, format version {FORMAT_VERSION}."
    write_signals(folder / RECORD, waves, [comment])
    for heart, beats in hearts.items():
        write_annotations(folder / f"{RECORD}.{heart[0]}qrs", beats.samples, beats.fs)


def _write_beats(path: Path, fetus: Fetus) -> None:
    beats = fetus.beats
    columns = {
        "sample": map(str, beats.samples.tolist()),
        "time_s": _cells(beats.times_s, 4),
        "rr_ms": _cells(beats.rr_ms, 2),
        "confidence": _cells(beats.confidence, 3),
        "timing": _MARK_CELLS[fetus.rhythm.marks].tolist(),
    }
    _write_columns(path, columns)


def _write_ctg_events(path: Path, findings: Findings) -> None:
    fetuses = enumerate(filter(None, (findings.fetus, findings.twin)), 1)
    events = pd.concat(fetus.ctg.events.assign(fetus=number) for number, fetus in fetuses)
    write_text(path, events.round({"size_bpm": 1}).to_csv(index=False, lineterminator="\n"))


def _write_columns(path: Path, columns: dict[str, Iterable[str]]) -> None:
    rows = chain([tuple(columns)], zip(*columns.values(), strict=True))
    write_text(path, "".join(",".join(row) + "\n" for row in rows))


def _cells(values: Floats, places: int) -> Iterator[str]:
    return ("" if isnan(value) else f"{value:.{places}f}" for value in values.tolist())
