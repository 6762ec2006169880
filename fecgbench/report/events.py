"""Event scores pooled over cases, and their table for any labelled run."""

import math
from collections.abc import Sequence

import pandas as pd

from fecgbench.errors import InputError
from fecgbench.report.entries import (
    Entry,
    blind_cases,
    entries_of,
    has_verdict,
    method_label,
)

ODD_RHYTHMS = ("early", "reset", "ventricular", "bigeminy", "dropped")
"""Those of `transplant` that hold early beats or pauses."""
HEART_BLOCKS = ("two_to_one", "complete_block")
TRUST_NOTE = "Every beat that a method reports is counted. Invented beats are per 1000 true ones."
VARIABILITY_NOTE = (
    "RMSSD and STV (short-term variation) are the median absolute errors. A case without a value counts "
    "as the worst, and a dash means that half or more had none."
)
_COUNTS = ["early_beats", "early_kept", "pauses", "pauses_kept", "invented"]
_OPTIONAL_COUNTS = [
    "trusted_early_kept", "trusted_pauses_kept", "trusted_invented", "overlapped_beats", "overlapped_found",
]  # fmt: skip
_MEANS = ["f1", "rate_agreement", "event_4", "event_5"]
_FORMAT_1_NOTE = (
    "These rows are in format 1. All but F1 count only trusted beats, `matched` judged those of the "
    "baselines, and events 4 and 5 follow the Challenge's first scorer. Run them again to compare methods."
)


def pooled(rows: pd.DataFrame) -> dict[str, float]:
    """Return one method's scores over its cases. Those that need a verdict are NaN if it has none.

    Counts are summed before they are divided, so a case weighs as much as it has events.
    """
    counts = rows.reindex(columns=[*_COUNTS, *_OPTIONAL_COUNTS, "tp", "fn"]).astype(float)
    sums = counts.sum().to_dict() | counts[_OPTIONAL_COUNTS].sum(min_count=1).to_dict()
    scores = rows.reindex(columns=[*_MEANS, "cpu_s"])
    events, beats = sums["early_beats"] + sums["pauses"], sums["tp"] + sums["fn"]
    trusted_kept = sums["trusted_early_kept"] + sums["trusted_pauses_kept"]
    return {
        "cases": len(rows),
        "failed": int((rows["error"].fillna("") != "").sum()),
        **{name: float(scores[name].mean()) for name in _MEANS},
        **{name: sums[name] for name in _COUNTS},
        "kept_percent": _share(100 * (sums["early_kept"] + sums["pauses_kept"]), events),
        "invented_per_1000": _share(1000 * sums["invented"], beats),
        "trusted_kept_percent": _share(100 * trusted_kept, events),
        "trusted_invented_per_1000": _share(1000 * sums["trusted_invented"], beats),
        "overlapped_percent": _share(100 * sums["overlapped_found"], sums["overlapped_beats"]),
        **{name: _median_error(rows, name) for name in ("rmssd_error_ms", "stv_error_ms")},
        "fetal_detected": int(rows["fetal_detected"].eq(True).sum()) if has_verdict(rows) else math.nan,
        "ser_db": _median_ser_db(rows),
        "cpu_s": float(scores["cpu_s"].dropna().median()),
    }


def contenders(table: pd.DataFrame) -> list[Entry]:
    """An entry for each method without an oracle, at the widest window, the best mean F1 first."""
    return sorted(entries_of(blind_cases(table)), key=lambda entry: -entry.rows["f1"].mean())


def pooled_by(entries: Sequence[Entry], column: str) -> pd.DataFrame:
    """A row for each entry and each value of a setting that the run varied."""
    if column not in entries[0].rows:
        raise InputError(f"This report needs a grid over two or more values of dataset.{column}.")
    return pd.DataFrame(
        {**entry.identity, column: value, **pooled(rows)}
        for entry in entries
        for value, rows in entry.rows.groupby(column, sort=False)
    )


def spread_out(figures: pd.DataFrame, entries: Sequence[Entry], column: str, score: str) -> pd.DataFrame:
    """One score of `pooled_by`, with a row for each entry's heading and a column for each value."""
    grid = figures.pivot(index="method", columns=column, values=score)
    grid = grid.reindex(index=[entry.method for entry in entries], columns=figures[column].unique())
    return grid.set_axis([entry.heading for entry in entries]).astype(float)


def failure_notes(table: pd.DataFrame) -> list[str]:
    """Return a line that counts each method's failed cases, if there are any."""
    cases = blind_cases(table)
    failed = cases.loc[cases["error"].fillna("") != "", "method"].value_counts(sort=False)
    listed = ", ".join(f"{method_label(str(method))} {count}" for method, count in failed.items())
    return [f"Failed cases, which score 0: {listed}."] if listed else []


def format_notes(rows: pd.DataFrame) -> list[str]:
    """Say so if the event scores are from before all methods had the same rules."""
    return [_FORMAT_1_NOTE] if (rows["format_version"] == 1).any() else []


def _share(part: float, whole: float) -> float:
    return part / whole if whole else math.nan


def _median_error(rows: pd.DataFrame, name: str) -> float:
    median = float(rows[name].abs().fillna(math.inf).median()) if name in rows else math.nan
    return median if median < math.inf else math.nan


def _median_ser_db(rows: pd.DataFrame) -> float:
    """NaN for a method without waveforms. For one with them, a case without counts as silence: 0 dB."""
    has_waves = "ser_db" in rows and rows["ser_db"].notna().any()
    return float(rows["ser_db"].fillna(0).median()) if has_waves else math.nan
