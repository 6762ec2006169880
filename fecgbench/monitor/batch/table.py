"""summary.csv: a row for each recording."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.intervals import MEASURES
from fecgbench.analysis.rhythm.events import KINDS
from fecgbench.io.safe_text import write_csv
from fecgbench.monitor.summary import FORMAT_VERSION, count_key

_VARIABILITY = ("stv_ms", "sdrr_ms", "rmssd_ms")
_RANGED = ("pr_ms", "qrs_ms", "qt_ms", "qtc_ms")
_FETAL = (
    *_VARIABILITY, *(f"usual_{name}" for name in _VARIABILITY), *map(count_key, KINDS), *MEASURES,
    *(f"{name[:-3]}_{end}_ms" for name in _RANGED for end in ("low", "high")),
)  # fmt: skip
_CTG = ("baseline_bpm", "accelerations", "decelerations", "stv_without_decelerations_ms", "stv_minutes")
_COLUMNS = (
    "format_version", "file", "folder", "error", "fetal_detected", "fetal_beats", "fetal_bpm", "maternal_bpm",
    "duration_s", "usable_share", "trusted_share", "channels", *_FETAL, "twin_beats", "twin_bpm",
    "hearts_may_be_swapped", "warnings", "fetal_probability", "cannot_tell", "too_short_for_baseline",
    *_CTG,
)  # fmt: skip


@dataclass(frozen=True)
class FileResult:
    """What came of one recording of a batch: its summary, or why it failed."""

    file: Path
    folder: str
    summary: Mapping[str, Any] | None = None
    error: str = ""


def write_table(path: Path, results: Sequence[FileResult]) -> None:
    # As objects, so that counts stay whole numbers beside the empty cells of a recording that failed.
    write_csv(pd.DataFrame(list(map(_row, results)), columns=list(_COLUMNS), dtype=object), path)


def _row(result: FileResult) -> dict[str, Any]:
    row, summary = {"format_version": FORMAT_VERSION, "file": result.file.name}, result.summary
    if summary is None:
        return row | {"error": result.error}
    twin = summary["twin"] or {}
    rates = {
        "fetal": summary["fetal_rate_bpm"],
        "maternal": summary["maternal_rate_bpm"],
        "twin": twin.get("fetal_rate_bpm"),
    }
    return {
        **summary,
        **row,
        **{f"{heart}_bpm": rate and round(rate["median"], 1) for heart, rate in rates.items()},
        **{name: value and round(value, 3) for name, value in _fetal_figures(summary).items()},
        "folder": result.folder,
        "channels": ", ".join(channel["name"] for channel in summary["channels"]),
        "twin_beats": twin.get("fetal_beats"),
        "warnings": " ".join(summary["warnings"]),
    }


def _fetal_figures(summary: Mapping[str, Any]) -> dict[str, float | None]:
    """Return the figures of the first fetus, without those for which the recording is too short."""
    too_short = summary["too_short_for"]
    figures = {name: ms for name, ms in (summary["fetal_variability"] or {}).items() if name not in too_short}
    figures |= {f"usual_{name}": ms for name, ms in (summary["usual_variability"] or {}).items()}
    if summary["rhythm"] and "rhythm" not in too_short:
        figures |= {key: summary["rhythm"][key] for key in map(count_key, KINDS)}
    if summary["ctg"]:
        figures |= {key: summary["ctg"][key] for key in _CTG}
    for name in _RANGED:
        low, high = (summary["interval_ranges"] or {}).get(name) or (None, None)
        figures |= {f"{name[:-3]}_low_ms": low, f"{name[:-3]}_high_ms": high}
    return figures | dict(summary["intervals"] or {})
