"""The `rhythms` experiment: which methods keep a sick heart's rhythm, and which put a healthy one in."""

from pathlib import Path

import pandas as pd

from fecgbench.report.plots.score_maps import ScoreMap, draw_score_maps
from fecgbench.report.tables import events
from fecgbench.report.tables.entries import mark_notes, number, setting
from fecgbench.report.tables.sheet import Sheet, write_sheet

_LABELS = {
    "early": "Early, full pause",
    "reset": "Early, no full pause",
    "run": "Tachycardia run",
    "two_to_one": "2:1 block",
    "complete_block": "Complete block",
}
_KEPT_NOTE = (
    "A rhythm's column is the percentage of its early beats or pauses that were kept. A pause is kept if "
    "the beats at both its ends are, and none is invented between. The other columns pool all rhythms."
)
_MANY_INVENTED = 200  # Per 1000: where the colour scale ends.


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    entries = events.contenders(table)
    figures = events.pooled_by(entries, "rhythm")
    f1, kept, invented = (
        events.spread_out(figures, entries, "rhythm", score)
        for score in ("f1", "kept_percent", "invented_per_1000")
    )
    kept = kept[[name for name in kept if name in events.ODD_RHYTHMS]]
    f1, kept, invented = (grid.rename(columns=_label) for grid in (f1, kept, invented))
    overall = [events.pooled(entry.rows) for entry in entries]
    rows = [
        [
            entry.heading,
            number(values["f1"], ".1f"),
            *(number(share, ".0f") for share in shares),
            *(
                number(values[name], ".1f")
                for name in ("invented_per_1000", "rmssd_error_ms", "stv_error_ms")
            ),
        ]
        for entry, values, shares in zip(entries, overall, kept.to_numpy(), strict=True)
    ]
    header = ["", "F1 (%)", *kept.columns, "Invented", "RMSSD (ms)", "STV (ms)"]
    title = f"{len(f1.columns)} rhythms on {setting(entries)}."
    marks = [*events.failure_notes(table), *mark_notes(entries)]
    notes = [_KEPT_NOTE, events.TRUST_NOTE, events.VARIABILITY_NOTE, *marks]
    write_sheet(Sheet(title, header, rows, notes), figures, folder / "rhythms")
    maps = [
        ScoreMap("F1, %", f1, 0, 100),
        ScoreMap("Odd beats kept, %", kept, 0, 100),
        ScoreMap("Beats invented", invented, _MANY_INVENTED, 0),
    ]
    draw_score_maps(maps, "", " ".join([title, events.TRUST_NOTE, *marks]), folder / "rhythms")
    return {
        f"{name}/{entry.key}": round(values[name], 2)
        for entry, values in zip(entries, overall, strict=True)
        for name in ("f1", "kept_percent", "invented_per_1000")
        if pd.notna(values[name])
    }


def _label(rhythm: str) -> str:
    return _LABELS.get(rhythm, rhythm.capitalize())
