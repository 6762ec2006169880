"""Event scores pooled over cases, and their table for any labelled run."""

import math
from collections.abc import Sequence

import pandas as pd

from fecgbench.errors import InputError
from fecgbench.report.tables.entries import Entry, blind_cases, entries_of, mark_notes, number, setting
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import Sheet

ODD_RHYTHMS = ("early", "reset", "ventricular", "bigeminy", "dropped")
"""Those of `transplant` that hold early beats or pauses."""
TRUST_NOTE = (
    "F1 counts every detection. The other scores count trusted beats: those with a confidence of 0.5 or "
    "more, in a case where the method reports a fetus. Invented beats are per 1000 true ones."
)
VARIABILITY_NOTE = (
    "RMSSD and STV (short-term variation) are the median absolute errors. A case without a value counts "
    "as the worst, and a dash means that half or more had none."
)
_COUNTS = ["early_beats", "early_kept", "pauses", "pauses_kept", "invented", "tp", "fn"]
_MEANS = ["f1", "rate_agreement", "event_4", "event_5"]
_FIELD_NOTE = (
    "Rate met is the share of 2 s epochs within 10 % of the true rate; gaps are misses. Events 4 and 5 "
    "are the 2013 Challenge's errors of rate (bpm²) and of RR intervals (%), on all detections: the "
    "means over the cases that its scorer would accept. CPU is the median time for a case."
)


def pooled(rows: pd.DataFrame) -> dict[str, float]:
    """Counts are summed before they are divided, so a case weighs as much as it has events."""
    rows = rows.reindex(columns=list(dict.fromkeys([*rows, *_COUNTS, *_MEANS, "cpu_s"])))
    sums = {name: float(rows[name].sum()) for name in _COUNTS}
    events, kept = sums["early_beats"] + sums["pauses"], sums["early_kept"] + sums["pauses_kept"]
    return {
        "cases": len(rows),
        "failed": int((rows["error"].fillna("") != "").sum()),
        **{name: float(rows[name].mean()) for name in _MEANS},
        **{name: sums[name] for name in _COUNTS[:5]},
        "kept_percent": _share(100 * kept, events),
        "invented_per_1000": _share(1000 * sums["invented"], sums["tp"] + sums["fn"]),
        **{name: _median_error(rows, name) for name in ("rmssd_error_ms", "stv_error_ms")},
        "fetal_detected": int(rows["fetal_detected"].astype(bool).sum()),
        "ser_db": _median_ser_db(rows),
        "cpu_s": float(rows["cpu_s"].dropna().median()),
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
    cases = blind_cases(table)
    failed = cases.loc[cases["error"].fillna("") != "", "method"].value_counts(sort=False)
    listed = ", ".join(f"{method_label(str(method))} {count}" for method, count in failed.items())
    return [f"Failed cases, which score 0: {listed}."] * bool(listed)


def event_sheet(entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    entries = [entry for entry in entries if not entry.oracle]
    figures = [pooled(entry.rows) for entry in entries]
    rows = [
        [
            entry.heading,
            number(values["f1"]),
            f"{values['early_kept']:.0f} of {values['early_beats']:.0f}",
            f"{values['pauses_kept']:.0f} of {values['pauses']:.0f}",
            *(
                number(values[name], ".1f")
                for name in ("invented_per_1000", "rmssd_error_ms", "stv_error_ms")
            ),
            *(number(values[name], ".1f") for name in ("rate_agreement", "event_4", "event_5")),
            number(values["cpu_s"]),
        ]
        for entry, values in zip(entries, figures, strict=True)
    ]
    header = [
        "", "F1 (%)", "Early kept", "Pauses kept", "Invented", "RMSSD (ms)", "STV (ms)", "Rate met (%)",
        "Event 4", "Event 5", "CPU (s)",
    ]  # fmt: skip
    notes = [TRUST_NOTE, VARIABILITY_NOTE, _FIELD_NOTE, *mark_notes(entries)]
    numbers = pd.DataFrame({**e.identity, **values} for e, values in zip(entries, figures, strict=True))
    return Sheet(f"Rare beats and heart rate on {setting(entries)}.", header, rows, notes), numbers


def _share(part: float, whole: float) -> float:
    return part / whole if whole else math.nan


def _median_error(rows: pd.DataFrame, name: str) -> float:
    median = float(rows[name].abs().fillna(math.inf).median()) if name in rows else math.nan
    return median if median < math.inf else math.nan


def _median_ser_db(rows: pd.DataFrame) -> float:
    """NaN for a method without waveforms. For one with them, a case without counts as silence: 0 dB."""
    has_waves = "ser_db" in rows and rows["ser_db"].notna().any()
    return float(rows["ser_db"].fillna(0).median()) if has_waves else math.nan
