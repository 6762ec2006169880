"""The `rhythms` experiment: which methods keep a sick heart's rhythm, and which put a healthy one in."""

import math
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, PERCENT, Estimate, subject_mean
from fecgbench.report import events
from fecgbench.report.entries import Entry, by_subject, mark_notes, setting
from fecgbench.report.plots import ScoreMap, draw_score_maps
from fecgbench.report.sheet import Sheet, write_sheet
from fecgbench.report.standings import kept_by_record

_LABELS = {"early": "Early, full pause", "reset": "Early, no full pause"}
_KEPT_NOTE = (
    "A rhythm's column is the percentage of its early beats or pauses that were kept, and Kept is their mean "
    "over rhythms and subjects. A pause is kept if the beats at both its ends are, and none is invented "
    "between."
)
_TRUSTED_NOTE = (
    "The trusted columns count only the beats that a method vouches for itself, and are a dash if it has no "
    "confidence or verdict of its own."
)
_BLOCK_NOTE = (
    "In heart block the ventricles beat at 50 to 78 bpm. The paper says that its method cannot follow that, "
    "and its baselines share its tracker."
)
_MANY_INVENTED = 1000  # Per 1000: where the colour scale ends.


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write one table for heart block and one for the other rhythms. Return the latter's main figures."""
    entries = events.contenders(table)
    by_rhythm = events.pooled_by(entries, "rhythm")
    kept = events.spread_out(by_rhythm, entries, "rhythm", "kept_percent")
    kept = kept[[name for name in kept if name in events.ODD_RHYTHMS]].rename(columns=_label)
    rhythms = by_rhythm["rhythm"].unique()
    blocks, others = (
        _summary(entries, [name for name in rhythms if (name in events.HEART_BLOCKS) == is_block])
        for is_block in (True, False)
    )
    counted = events.format_notes(table) or [events.TRUST_NOTE]
    marks = [*counted, *events.failure_notes(table), *mark_notes(entries)]
    first = {
        "": "{heading}",
        "F1 (%)": "{f1:.1f}",
        f"{CONFIDENCE_PERCENT}% interval": "{low:.1f} to {high:.1f}",
    }
    invented = {"Invented": "{invented_per_1000:.1f}"}
    trusted_invented = {"Invented, trusted": "{trusted_invented_per_1000:.1f}"}

    sheets = []
    if len(others):
        columns = (
            first | {"Kept (%)": "{kept:.0f}"} | {name: f"{{{name}:.0f}}" for name in kept.columns} | invented
        )
        columns |= {"RMSSD (ms)": "{rmssd_error_ms:.1f}", "STV (ms)": "{stv_error_ms:.1f}"}
        columns |= {"Kept, trusted (%)": "{trusted_kept:.0f}"} | trusted_invented
        title = f"Simulated rhythms other than heart block, on {setting(entries)}."
        notes = [_KEPT_NOTE, _TRUSTED_NOTE, events.VARIABILITY_NOTE, *marks]
        sheets.append(Sheet.from_frame(title, others.join(kept, on="heading"), columns, notes))
    if len(blocks):
        title = f"Simulated heart block, 2:1 and complete, on {setting(entries)}."
        sheets.append(
            Sheet.from_frame(title, blocks, first | invented | trusted_invented, [_BLOCK_NOTE, *marks])
        )
    write_sheet(sheets[0], by_rhythm, folder / "rhythms", markdown=sheets)

    parts = {"Other rhythms": others, "Heart block": blocks}
    inventions = {
        name: part.set_index("heading")["invented_per_1000"] for name, part in parts.items() if len(part)
    }
    maps = [
        ScoreMap("Early beats and pauses kept, %", kept, 0, 100),
        ScoreMap("Invented per 1000", pd.DataFrame(inventions), _MANY_INVENTED, 0),
    ]
    note = " ".join([f"Simulated rhythms on {setting(entries)}.", *marks])
    draw_score_maps(maps, "Does a method report the rhythm that is there?", note, folder / "rhythms")
    return {
        f"{prefix}{name}/{row['key']}": round(row[name], 2)
        for prefix, part in (("", others), ("heart_block/", blocks))
        for row in part.to_dict("records")
        for name in ("f1", "kept_percent", "invented_per_1000")
        if pd.notna(row[name])
    }


def kept_share(rows: pd.DataFrame, prefix: str = "") -> Estimate:
    """Estimate the percentage of early beats and pauses kept, in the rhythms that have them.

    `prefix` is "trusted_" for the beats that the method vouches for. A version 1 table lacks those.
    """
    lacking = {name: math.nan for name in (f"{prefix}early_kept", f"{prefix}pauses_kept") if name not in rows}
    rows = rows[rows["rhythm"].isin(events.ODD_RHYTHMS)].assign(**lacking)
    return by_subject(kept_by_record(prefix)(rows), PERCENT)


def _summary(entries: Sequence[Entry], rhythms: Sequence[str]) -> pd.DataFrame:
    """Return a row for each method, pooled over these rhythms."""
    summary = []
    for entry in entries if rhythms else ():
        rows = entry.rows[entry.rows["rhythm"].isin(rhythms)]
        f1, low, high, *_ = subject_mean(rows["f1"], rows["subject"], PERCENT)
        figures = events.pooled(rows) | {"f1": f1, "low": low, "high": high}
        figures |= {"kept": kept_share(rows).mean, "trusted_kept": kept_share(rows, "trusted_").mean}
        summary.append({"heading": entry.heading, "key": entry.key, **figures})
    return pd.DataFrame(summary)


def _label(rhythm: str) -> str:
    return _LABELS.get(rhythm, rhythm.capitalize())
