"""One recording's output folder, which appears whole or not at all."""

import json
import math
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import SERIES_HZ, rate_series
from fecgbench.errors import InputError, SignalWarning
from fecgbench.files import write_text
from fecgbench.io.formats import identify
from fecgbench.io.wfdb_writing import write_annotations, write_signals
from fecgbench.monitor.examination import Settings, examine
from fecgbench.monitor.findings import Findings
from fecgbench.monitor.page.html import render_page
from fecgbench.monitor.summary import FORMAT_VERSION, summarise
from fecgbench.values import Floats

RECORD = "separated"
PAGE = "report.html"
# The summary is moved into place last, so a folder that has it is complete.
FILES = (
    "beats.csv", "heart_rate.csv", f"{RECORD}.dat", f"{RECORD}.hea", f"{RECORD}.fqrs", f"{RECORD}.mqrs",
    PAGE, "summary.json",
)  # fmt: skip


def process(
    path: Path,
    out: Path,
    settings: Settings,
    overwrite: bool = False,
    progress: Callable[[float], None] = lambda share: None,
) -> dict[str, Any]:
    """Analyse a recording, write FILES into `out`, and return the summary."""
    check_free(out, FILES, [identify(path)[0]], overwrite)
    with _staged(out) as folder, tempfile.TemporaryFile(dir=folder) as scratch:
        with _collected_warnings() as notes:
            findings = examine(path, settings, scratch, progress)
        summary = summarise(findings, settings, notes)
        _write(folder, findings, summary)
    return summary


def check_free(out: Path, names: Iterable[str], inputs: Sequence[Path], overwrite: bool) -> None:
    if not (nearest := _nearest_existing(out)).is_dir():
        raise InputError(f"{nearest} is a file; --out takes a folder.")
    for target in (out / name for name in names if (out / name).exists()):
        if any(file.exists() and target.samefile(file) for file in inputs):
            raise InputError(f"{target} is an input, and would be replaced. Give another folder with --out.")
        if target.is_dir():
            raise InputError(f"{target} is a folder, where a file is to go. Give another folder with --out.")
        if not overwrite:
            raise InputError(f"{out} already holds {target.name}. Add --overwrite to replace earlier output.")


def _nearest_existing(path: Path) -> Path:
    return next(place for place in (path, *path.absolute().parents) if place.exists())


@contextmanager
def _staged(out: Path) -> Iterator[Path]:
    """A folder on the same disk, whose files move to `out` if all goes well."""
    with tempfile.TemporaryDirectory(prefix=".fecgbench-", dir=_nearest_existing(out)) as folder:
        yield Path(folder)
        out.mkdir(parents=True, exist_ok=True)
        for name in FILES:
            Path(folder, name).replace(out / name)


@contextmanager
def _collected_warnings() -> Iterator[list[str]]:
    """The messages of the SignalWarnings within, once it has ended. Other warnings pass on."""
    notes: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SignalWarning)
        yield notes
    for warning in caught:
        if warning.category is not SignalWarning:
            warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)
        elif str(warning.message) not in notes:
            notes.append(str(warning.message))


def _write(folder: Path, findings: Findings, summary: dict[str, Any]) -> None:
    fetal, maternal = findings.fetal, findings.maternal
    beats = {
        "sample": (fetal.samples.astype(float), 0),
        "time_s": (fetal.times_s, 4),
        "rr_ms": (fetal.rr_ms, 2),
        "confidence": (fetal.confidence, 3),
    }
    _write_numbers(folder / "beats.csv", beats)
    times_s = np.arange(0, findings.duration_s, 1 / SERIES_HZ)
    rates = {
        "fetal_bpm": (rate_series(fetal, times_s), 1),
        "maternal_bpm": (rate_series(maternal, times_s), 1),
    }
    _write_numbers(folder / "heart_rate.csv", {"time_s": (times_s, 2), **rates})
    comment = (
        f"Separated by fecgbench, method {summary['settings']['method']}, format version {FORMAT_VERSION}."
    )
    write_signals(folder / RECORD, findings.separated, [comment])
    write_annotations(folder / f"{RECORD}.fqrs", fetal.samples, fetal.fs)
    write_annotations(folder / f"{RECORD}.mqrs", maternal.samples, maternal.fs)
    write_text(folder / PAGE, render_page(findings, summary))
    write_text(folder / "summary.json", json.dumps(summary, indent=2, allow_nan=False) + "\n")


def _write_numbers(path: Path, columns: dict[str, tuple[Floats, int]]) -> None:
    """A CSV file from columns with their decimal places. NaN is an empty cell."""
    rows = zip(*(_cells(values, places) for values, places in columns.values()), strict=True)
    write_text(path, "".join(",".join(row) + "\n" for row in chain([tuple(columns)], rows)))


def _cells(values: Floats, places: int) -> Iterator[str]:
    return ("" if math.isnan(value) else f"{value:.{places}f}" for value in values.tolist())
