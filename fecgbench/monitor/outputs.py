"""From a recording to the files that tell of it."""

import json
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.rhythm import SERIES_HZ, BeatSeries, Mark, rate_series
from fecgbench.errors import SignalWarning
from fecgbench.files import write_text
from fecgbench.io.reading import Readable, open_source
from fecgbench.io.safe_text import write_csv
from fecgbench.io.source import Source
from fecgbench.io.wfdb_writing import write_annotations, write_signals
from fecgbench.monitor.blocks import BLOCK_S, ScratchFolder
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.findings import Fetus, Findings, examine
from fecgbench.monitor.folder import BEATS, CTG_EVENTS, HEART_RATE, PAGE, RECORD, SUMMARY, TWIN_BEATS
from fecgbench.monitor.opening import Settings, usable_leads
from fecgbench.monitor.page.html import render_page
from fecgbench.monitor.summary import EVENT_PLACES, FORMAT_VERSION, summarise
from fecgbench.processes import caught_warnings

_AS_ROUNDED = "%s"  # Six digits would not do for the time of a beat after some hours.
_MARK_CELLS = np.array(["" if mark is Mark.UNKNOWN else mark.label for mark in Mark])


def process(
    recording: Readable,
    folder: Path,
    settings: Settings,
    cores: Cores,
    progress: Callable[[float], None] = lambda share: None,
) -> dict[str, Any]:
    """Open a recording, choose its leads, analyse them, and write the files into an empty folder.

    Returns:
        The content of summary.json, which includes the warnings.
    """
    # After an error a helper may still be writing here. The caller stops it, and removes the whole folder.
    with tempfile.TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as scratch:
        with caught_warnings(SignalWarning) as caught:
            whole = open_source(recording)
            if whole.frame_rate:  # Helpers start while the faults are sought.
                cores.expect(int(whole.length / whole.fs / BLOCK_S))
            leads = usable_leads(whole, settings)
            findings = examine(
                leads, settings.method, ScratchFolder(Path(scratch).absolute()), cores, progress
            )
        summary = summarise(findings, settings, list(map(str, caught)))
        _write(folder, findings, summary, cores)
    return summary


def _write(folder: Path, findings: Findings, summary: dict[str, Any], cores: Cores) -> None:
    hearts = {"fetal": findings.fetus.beats, "maternal": findings.maternal}
    if findings.twin:
        hearts["twin"] = findings.twin.beats
        write_csv(_beat_table(findings.twin), folder / TWIN_BEATS, _AS_ROUNDED)
    finish_record = cores.aside(
        partial(_write_record, folder.absolute(), findings.separated, hearts, summary["settings"]["method"])
    )
    write_csv(_beat_table(findings.fetus), folder / BEATS, _AS_ROUNDED)
    write_csv(_rate_table(findings, hearts), folder / HEART_RATE, _AS_ROUNDED)
    write_csv(_event_table(findings), folder / CTG_EVENTS, _AS_ROUNDED)
    (folder / PAGE).write_bytes(render_page(findings, summary))
    write_text(folder / SUMMARY, json.dumps(summary, indent=2, allow_nan=False) + "\n")
    finish_record()


def _write_record(folder: Path, waves: Source, hearts: dict[str, BeatSeries], method: str) -> None:
    comment = f"Separated by fecgbench, method {method}, format version {FORMAT_VERSION}."
    write_signals(folder / RECORD, waves, [comment])
    for heart, beats in hearts.items():
        write_annotations(folder / f"{RECORD}.{heart[0]}qrs", beats.samples, beats.fs)


def _beat_table(fetus: Fetus) -> pd.DataFrame:
    beats = fetus.beats
    columns = {
        "sample": beats.samples,
        "time_s": beats.times_s.round(4),
        "rr_ms": beats.rr_ms.round(2),
        "confidence": beats.confidence.astype(float).round(3),
        "timing": _MARK_CELLS[fetus.rhythm.marks],
    }
    return pd.DataFrame(columns)


def _rate_table(findings: Findings, hearts: dict[str, BeatSeries]) -> pd.DataFrame:
    times_s = np.arange(0, findings.duration_s, 1 / SERIES_HZ)
    rates = {f"{heart}_bpm": rate_series(beats, times_s) for heart, beats in hearts.items()}
    for prefix, fetus in (("", findings.fetus), ("twin_", findings.twin)):
        if fetus:
            rates |= {f"{prefix}ctg_bpm": fetus.ctg.bpm, f"{prefix}baseline_bpm": fetus.ctg.baseline}
    return pd.DataFrame({"time_s": times_s} | {name: bpm.round(1) for name, bpm in rates.items()})


def _event_table(findings: Findings) -> pd.DataFrame:
    fetuses = enumerate(filter(None, (findings.fetus, findings.twin)), 1)
    events = pd.concat(fetus.ctg.events.assign(fetus=number) for number, fetus in fetuses)
    # Columns that were added to the format come last, for programs that read them by place.
    events.insert(4, "fetus", events.pop("fetus"))
    return events.round(EVENT_PLACES)
